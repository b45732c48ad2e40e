//! A table of questions as a job. Its units are the questions, or, in mining, their walks.

use serde::{Deserialize, Serialize};

use super::{Answer, Question, mine};
use crate::cli::context::Context;
use crate::cli::jobs::{self, Job, Part, Run, Source};
use crate::engine::{Haul, Miner};
use crate::evidence::EmbeddedModel;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use crate::vocabulary::verdict::Verdict;

#[derive(Serialize, Deserialize)]
pub struct Table {
    sections: Vec<Section>,
}

#[derive(Serialize, Deserialize)]
struct Section {
    name: String,
    model: EmbeddedModel,
    questions: Vec<Question>,
}

struct Cell<'a> {
    name: &'a str,
    model: &'a Model,
    question: &'a Question,
}

impl Part for Haul {
    fn is_final(&self) -> bool {
        jobs::is_final(self.stopped)
    }
}

impl Table {
    pub fn new<Questions: IntoIterator<Item = Question>>(
        models: Vec<(String, Model)>,
        questions: impl Fn(usize) -> Result<Questions>,
    ) -> Result<Self> {
        let (mut sections, mut room) = (Vec::new(), limits::CELLS);
        for (name, model) in models {
            let questions: Vec<Question> =
                questions(model.n())?.into_iter().take(room + 1).collect();
            room = room.checked_sub(questions.len()).ok_or_else(|| {
                Error::limit(format!(
                    "the table is past the limit of {} rows",
                    limits::CELLS
                ))
            })?;
            sections.push(Section {
                name,
                model: EmbeddedModel(model),
                questions,
            });
        }
        Ok(Self { sections })
    }

    fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        self.sections.iter().flat_map(
            |Section {
                 name,
                 model,
                 questions,
             }| {
                questions.iter().map(|question| Cell {
                    name,
                    model: &model.0,
                    question,
                })
            },
        )
    }

    pub fn command(&self) -> &'static str {
        self.cells()
            .next()
            .map_or("", |cell| cell.question.command())
    }

    /// Whether a question asks for a file.
    pub fn exports(&self) -> bool {
        self.cells()
            .any(|cell| matches!(cell.question, Question::Optimal { table: true, .. }))
    }

    /// None, or one for each cell.
    fn miners(&self) -> Result<Vec<Miner<'_>>> {
        let miners = self.cells().filter_map(|cell| match cell.question {
            Question::Mine { algorithm, mining } => Some(Miner::new(cell.model, algorithm, mining)),
            _ => None,
        });
        miners.collect()
    }

    pub fn start<'a>(&'a self, source: Source, context: &'a Context) -> Result<Run<'a>> {
        self.cells()
            .try_for_each(|cell| cell.question.validate(cell.model))?;
        let (cells, miners) = (self.cells().count(), self.miners()?);
        let walks = miners.first().map_or(1, Miner::walks);
        let is_uniform = self
            .cells()
            .all(|cell| cell.question.command() == self.command());
        if cells == 0 || !is_uniform || miners.iter().any(|miner| miner.walks() != walks) {
            return Err(Error::input(
                "the table has no questions, or questions of several kinds",
            ));
        }
        let (units, per_thread) = (cells * walks, if miners.is_empty() { 0 } else { 16 });
        Job {
            command: self.command(),
            description: self,
            units,
            per_thread,
            folder: context.out.as_deref(),
        }
        .start(source, context)
    }

    pub fn write_shard(&self, run: Run) -> Result<Verdict> {
        let (cells, miners): (Vec<Cell>, _) = (self.cells().collect(), self.miners()?);
        if miners.is_empty() {
            return run.write_shard(|unit, budget: &Budget| answer(&cells, unit, budget));
        }
        run.write_shard(|unit, budget: &Budget| walk(&miners, unit, budget))
    }

    pub fn answers(&self, run: &Run, budget: &Budget) -> Result<Vec<Answer>> {
        let (cells, miners): (Vec<Cell>, _) = (self.cells().collect(), self.miners()?);
        if miners.is_empty() {
            return run.parts(|unit, budget: &Budget| answer(&cells, unit, budget));
        }
        let (mut answers, mut hauls) = (Vec::new(), Vec::new());
        run.each(
            |unit, budget: &Budget| walk(&miners, unit, budget),
            |_, haul| {
                let (
                    Cell {
                        name,
                        model,
                        question,
                    },
                    miner,
                ) = (&cells[answers.len()], &miners[answers.len()]);
                hauls.push(haul);
                if hauls.len() == miner.walks() {
                    let mut answer = Answer::new(name, model, question)?;
                    mine::answer(miner, std::mem::take(&mut hauls), &mut answer, budget)?;
                    answers.push(answer);
                }
                Ok(true)
            },
        )?;
        Ok(answers)
    }
}

fn walk(miners: &[Miner], unit: usize, budget: &Budget) -> Result<Haul> {
    let walks = miners[0].walks();
    miners[unit / walks].walk(unit % walks, budget)
}

/// In a sweep, a question that is past a limit is left open, so that it does not cost the others their answers.
fn answer(cells: &[Cell], index: usize, budget: &Budget) -> Result<Answer> {
    let (
        Cell {
            name,
            model,
            question,
        },
        is_sweep,
    ) = (&cells[index], cells.len() > 1);
    let mut answer = Answer::new(name, model, question)?;
    if is_sweep {
        budget.report(&answer.label, index, cells.len());
    }
    match question.answer(
        model,
        &mut answer,
        &if is_sweep {
            budget.silent()
        } else {
            budget.clone()
        },
    ) {
        Err(Error::Stopped(stop)) => answer.stop(Some(stop)),
        Err(Error::Limit(reason)) if is_sweep => answer.give_up(reason),
        other => other?,
    }
    if answer.conclusion.is_empty() {
        answer.conclusion = "no answer".to_owned();
    }
    Ok(answer)
}
