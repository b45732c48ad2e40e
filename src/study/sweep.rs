//! Many questions as one job. Its units are the questions, or, in mining, their walks.

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::answer::Answer;
use super::files_read::FilesRead;
use super::jobs::{Job, Part, Run, Shard, Source, is_final};
use super::leftovers::Leftovers;
use super::mined_gates::MinedGates;
use super::options::{ModelOptions, NamedModel};
use super::questions::{Findings, MineQuestion, Question};
use super::record::Recorded;
use super::results::Delivery;
use super::table::Table;
use super::workspace::Workspace;
use crate::engine::{Haul, Miner};
use crate::evidence::EmbeddedModel;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use crate::vocabulary::verdict::Verdict;

/// Walks that run side by side on each thread.
const WALKS_PER_THREAD: usize = 16;

/// Questions of one kind, put to each of some models.
pub struct Sweep(pub(super) Sections);

/// A sweep as shards and checkpoints describe it.
#[derive(Serialize, Deserialize)]
pub(super) struct Sections {
    sections: Vec<Section>,
    #[serde(skip)]
    files: FilesRead,
    /// The files that the models were read from.
    #[serde(skip)]
    inputs: Vec<PathBuf>,
}

/// The questions to one model.
#[derive(Serialize, Deserialize)]
struct Section {
    name: String,
    model: EmbeddedModel,
    questions: Vec<Question>,
}

/// One question to one model, which gives one row.
struct Asked<'a> {
    name: &'a str,
    model: &'a Model,
    question: &'a Question,
}

/// A row that is mined walk by walk.
struct MinedRow<'a> {
    question: &'a MineQuestion,
    miner: Miner<'a>,
}

impl Part for Haul {
    fn is_final(&self) -> bool {
        is_final(self.stopped)
    }
}

impl Sweep {
    /// Puts to each of the `models` the `questions` for its n. Model files are read here.
    pub fn new<Questions: IntoIterator<Item: Into<Question>>>(
        models: &ModelOptions,
        questions: impl Fn(usize) -> Result<Questions>,
    ) -> Result<Self> {
        let mut sections = Vec::new();
        let mut room = limits::CELLS;
        let opened = models.open()?;
        for NamedModel { name, model } in opened.models {
            let questions = questions(model.n())?.into_iter().take(room + 1);
            let questions: Vec<Question> = questions.map(Into::into).collect();
            if questions.len() > room {
                return Err(Error::limit(format!(
                    "the table is past the limit of {} rows",
                    limits::CELLS
                )));
            }

            room -= questions.len();
            sections.push(Section {
                name,
                model: EmbeddedModel(model),
                questions,
            });
        }
        let inputs = models.paths();
        Ok(Self(Sections {
            sections,
            files: opened.files,
            inputs,
        }))
    }

    /// Answers every question, at the sum of their costs, and writes the files that the workspace
    /// has a folder for.
    ///
    /// Bad input is refused before any search. Among several questions, one that is past a limit
    /// is left open, so that it does not cost the others their answers.
    ///
    /// ```
    /// use nonsplit::Verdict;
    /// use nonsplit::study::{ModelOptions, Sweep, Workspace, WorstOptions};
    ///
    /// let mut options = WorstOptions::new("1..2");
    /// options.at_most = Some("1 - 1/n".into());
    /// let sweep = Sweep::new(&ModelOptions::new("nonsplit", "2..3"), |n| options.at(n))?;
    ///
    /// let table = sweep.run(&Workspace::default())?.into_result()?;
    /// assert_eq!(table.answers().len(), 4);
    /// assert_eq!(table.verdict(), Some(Verdict::Holds));
    /// # Ok::<(), nonsplit::Error>(())
    /// ```
    pub fn run(&self, workspace: &Workspace) -> Result<Delivery<Table>> {
        self.run_from(Source::Whole, workspace)
    }

    /// Does one shard of [`run`](Self::run), at its share of the cost, and gives the verdict of its
    /// own rows. The shard file goes to the workspace's folder, and bit by bit to `stream`, which
    /// says whether anyone still reads it.
    ///
    /// ```
    /// use nonsplit::study::{ModelOptions, Sweep, Workspace, WorstOptions};
    ///
    /// let options = WorstOptions::new("1..4");
    /// let sweep = Sweep::new(&ModelOptions::new("rooted", "2"), |n| options.at(n))?;
    /// let mut file = Vec::new();
    /// sweep.run_shard("0/2".parse()?, &Workspace::default(), |bytes| {
    ///     file.extend_from_slice(bytes);
    ///     Ok(true)
    /// })?;
    /// assert!(file.starts_with(br#"{"format":1,"kind":"shard","command":"worst""#));
    /// # Ok::<(), nonsplit::Error>(())
    /// ```
    pub fn run_shard(
        &self,
        shard: Shard,
        workspace: &Workspace,
        stream: impl FnMut(&[u8]) -> Result<bool>,
    ) -> Result<Verdict> {
        self.0.files.announce(workspace);
        let rows = Rows::of(self)?;
        let run = rows.start(Source::Shard(shard), workspace)?;
        if rows.mined.is_empty() {
            run.write_shard(|row, budget: &Budget| rows.answer(row, budget), stream)
        } else {
            let miners = rows.mined.iter().map(|row| &row.miner);
            let gates = MinedGates::new(miners, &workspace.budget);
            run.write_tallied_shard(
                |unit, budget: &Budget| rows.walk(unit, budget),
                gates,
                stream,
            )
        }
    }

    pub(super) fn run_from(
        &self,
        source: Source,
        workspace: &Workspace,
    ) -> Result<Delivery<Table>> {
        self.0.files.announce(workspace);
        let rows = Rows::of(self)?;
        let run = rows.start(source, workspace)?;
        let table = Table {
            command: rows.command,
            read: run.read().to_vec(),
            answers: rows.answers(&run, &workspace.budget)?,
            models: rows.asked.iter().map(|row| row.model.clone()).collect(),
            folder: workspace.folder().map(ToOwned::to_owned),
        };

        let exports = rows.asked.iter().any(|row| row.question.as_any().exports());
        let is_violated = table.verdict() == Some(Verdict::Violated);
        let question = rows.asked[0].question.as_any();
        let written = match workspace.folder() {
            Some(folder) if workspace.out.is_some() || is_violated || exports => {
                let files = table.files();
                let names = BTreeSet::from_iter(files.iter().map(|file| file.name.as_str()));
                workspace.write(folder, &files).map(|()| {
                    let leftovers = Leftovers::of_question(question, folder);
                    leftovers.remove(|name| names.contains(name), &self.0.inputs, workspace);
                })
            }
            Some(folder) => {
                let leftovers = Leftovers::of_violation(question, folder);
                leftovers.remove(|_| false, &self.0.inputs, workspace);
                Ok(())
            }
            None => Ok(()),
        };
        Ok(run.deliver(table, written))
    }

    fn asked(&self) -> Vec<Asked<'_>> {
        let mut asked = Vec::new();
        for section in &self.0.sections {
            asked.extend(section.questions.iter().map(|question| Asked {
                name: &section.name,
                model: &section.model.0,
                question,
            }));
        }
        asked
    }
}

impl std::fmt::Debug for Sweep {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Sweep")
            .field("rows", &self.asked().len())
            .finish_non_exhaustive()
    }
}

/// The rows of a sweep, found valid and of one kind.
struct Rows<'a> {
    sweep: &'a Sweep,
    command: &'static str,
    asked: Vec<Asked<'a>>,
    /// None, or one for each row.
    mined: Vec<MinedRow<'a>>,
    units_per_row: usize,
}

impl<'a> Rows<'a> {
    fn of(sweep: &'a Sweep) -> Result<Self> {
        let asked = sweep.asked();
        let mut mined = Vec::new();
        for row in &asked {
            row.question.as_any().validate(row.model)?;
            if let Question::Mine(question) = row.question {
                let miner = question.miner(row.model)?;
                mined.push(MinedRow { question, miner });
            }
        }

        let mut commands = asked.iter().map(|row| row.question.as_any().command());
        let units_per_row = mined.first().map_or(1, |row| row.miner.walks());
        let are_walks_alike = mined.iter().all(|row| row.miner.walks() == units_per_row);
        match commands.next() {
            Some(command) if commands.all(|other| other == command) && are_walks_alike => {
                Ok(Self {
                    sweep,
                    command,
                    asked,
                    mined,
                    units_per_row,
                })
            }
            _ => Err(Error::input(
                "the table has no questions, or questions of several kinds",
            )),
        }
    }

    fn start(&self, source: Source, workspace: &'a Workspace) -> Result<Run<'a>> {
        let is_mined = !self.mined.is_empty();
        let job = Job {
            command: self.command,
            description: &self.sweep.0,
            read: &self.sweep.0.files.read,
            units: self.asked.len() * self.units_per_row,
            per_thread: if is_mined { WALKS_PER_THREAD } else { 0 },
            folder: workspace.out.as_deref(),
            judge: None,
        };
        job.start(source, workspace)
    }

    fn answers(&self, run: &Run, budget: &Budget) -> Result<Vec<Answer>> {
        if self.mined.is_empty() {
            let parts = run.parts(|row, budget: &Budget| self.answer(row, budget))?;
            return Ok(parts.into_iter().map(|Recorded(answer)| answer).collect());
        }

        let mut answers = Vec::new();
        let mut hauls = Vec::new();
        let walk = |unit, budget: &Budget| self.walk(unit, budget);
        run.each(walk, |_, haul| {
            hauls.push(haul);
            if hauls.len() == self.units_per_row {
                answers.push(self.conclude(answers.len(), std::mem::take(&mut hauls), budget)?);
            }
            Ok(true)
        })?;
        Ok(answers)
    }

    fn answer(&self, index: usize, budget: &Budget) -> Result<Recorded> {
        let row = &self.asked[index];
        let mut answer = Answer::blank(row.name, row.model, row.question)?;
        if self.asked.len() == 1 {
            answer.fill(row.question.search(row.model, budget))?;
            return Ok(Recorded(answer));
        }

        budget.report(&answer.label(), index, self.asked.len());
        match answer.fill(row.question.search(row.model, &budget.silent())) {
            Err(Error::Limit(limit)) => answer.give_up(limit),
            filled => filled?,
        }
        Ok(Recorded(answer))
    }

    fn walk(&self, unit: usize, budget: &Budget) -> Result<Haul> {
        let row = &self.mined[unit / self.units_per_row];
        row.miner.walk(unit % self.units_per_row, budget)
    }

    /// The answer that the walks of a row give.
    fn conclude(&self, index: usize, hauls: Vec<Haul>, budget: &Budget) -> Result<Answer> {
        let row = &self.asked[index];
        let MinedRow { question, miner } = &self.mined[index];
        let reached = question.conclude(row.model, miner.conclude(hauls, budget)?)?;

        let mut answer = Answer::blank(row.name, row.model, row.question)?;
        answer.fill(Ok(reached.map(Findings::Mine)))?;
        Ok(answer)
    }
}
