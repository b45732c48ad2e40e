//! Answering the rows of a table. Its units of work are the questions, or, in mining, their walks.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::sections::{Asked, Sections};
use crate::engine::{Haul, Miner, WorstSearch};
use crate::study::answer::Answer;

use crate::study::jobs::{Job, Part, Run, Shard, Source, is_final};
use crate::study::mined_gates::MinedGates;
use crate::study::questions::{Findings, MineQuestion, Question, WorstQuestion};
use crate::study::record::Recorded;
use crate::study::workspace::Workspace;
use crate::vocabulary::budget::{Budget, Grace, Stop};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::verdict::Verdict;

/// Walks that run side by side on each thread.
const WALKS_PER_THREAD: usize = 16;

/// What the rows that start after a stop may spend together on their brackets. The rest are not searched.
const LATE_ROWS_TIME: Duration = Duration::from_millis(150);

/// The rows of a sweep, found valid and of one kind.
pub struct Rows<'a> {
    pub sections: &'a Sections,
    pub command: &'static str,
    pub asked: Vec<Asked<'a>>,
    pub wants_evidence: bool,
    /// How many times the evidence is written out.
    pub copies: u64,
    /// None, or one for each row.
    mined: Vec<MinedRow<'a>>,
    units_per_row: usize,
    series: Mutex<Option<Series>>,
    /// What has been spent of [`LATE_ROWS_TIME`].
    late_time: Mutex<Duration>,
}

/// A row that is mined walk by walk.
struct MinedRow<'a> {
    question: &'a MineQuestion,
    miner: Miner<'a>,
    /// The budget of its walks, which the first one fixes.
    budget: OnceLock<Box<Budget>>,
}

/// Rows of `worst` about one algorithm in one model, which are one search.
struct Series {
    /// One of the rows.
    row: usize,
    /// Dropped once no row will use it.
    search: Option<WorstSearch>,
    /// What has ended the search for good.
    stop: Option<Stop>,
}

impl Part for Haul {
    fn is_final(&self) -> bool {
        is_final(self.stopped)
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Rows<'a> {
    pub fn of(sections: &'a Sections) -> Result<Self> {
        let asked = sections.asked();
        let mut mined = Vec::new();
        for (index, row) in asked.iter().enumerate() {
            match row.question {
                Question::Mine(question) => mined.push(MinedRow {
                    question,
                    miner: question.miner(row.model)?,
                    budget: OnceLock::new(),
                }),
                // Its rounds play no part in that.
                Question::Worst(_) if index > 0 && row.has_system_of(&asked[index - 1]) => {}
                question => question.as_any().validate(row.model)?,
            }
        }

        let mut commands = asked.iter().map(|row| row.question.as_any().command());
        let units_per_row = mined.first().map_or(1, |row| row.miner.walks());
        let are_walks_alike = mined.iter().all(|row| row.miner.walks() == units_per_row);
        match commands.next() {
            Some(command) if commands.all(|other| other == command) && are_walks_alike => {
                Ok(Self {
                    sections,
                    command,
                    asked,
                    wants_evidence: true,
                    copies: 1,
                    mined,
                    units_per_row,
                    series: Mutex::default(),
                    late_time: Mutex::default(),
                })
            }
            _ => Err(Error::input(
                "the table has no questions, or questions of several kinds",
            )),
        }
    }

    pub fn start(&self, source: Source, workspace: &'a Workspace) -> Result<Run<'a>> {
        let is_mined = !self.mined.is_empty();
        let job = Job {
            command: self.command,
            description: self.sections,
            read: &self.sections.files.read,
            units: self.asked.len() * self.units_per_row,
            per_thread: if is_mined { WALKS_PER_THREAD } else { 0 },
            folder: workspace.out.as_deref(),
            judge: None,
        };
        job.start(source, workspace)
    }

    pub fn write_shard(
        &self,
        shard: Shard,
        workspace: &'a Workspace,
        stream: impl FnMut(&[u8]) -> Result<bool>,
    ) -> Result<Verdict> {
        let run = self.start(Source::Shard(shard), workspace)?;
        if self.mined.is_empty() {
            return run.write_shard(|row, budget: &Budget| self.answer(row, budget), stream);
        }

        let miners = self.mined.iter().map(|row| &row.miner);
        let gates = MinedGates::new(miners, &workspace.budget);
        let walk = |unit, _: &Budget| self.walk(unit, &workspace.budget);
        run.write_tallied_shard(walk, gates, stream)
    }

    /// Hands the answers to `take` in order, while it returns true.
    pub fn each(
        &self,
        run: &Run,
        budget: &Budget,
        mut take: impl FnMut(Answer) -> Result<bool>,
    ) -> Result<()> {
        if self.mined.is_empty() {
            let answer = |row, budget: &Budget| self.answer(row, budget);
            return run.each(answer, |_, Recorded(answer)| take(answer));
        }

        let mut hauls = Vec::new();
        run.each(
            |unit, _: &Budget| self.walk(unit, budget),
            |unit, haul| {
                hauls.push(haul);
                if hauls.len() < self.units_per_row {
                    return Ok(true);
                }
                take(self.conclude(
                    unit / self.units_per_row,
                    std::mem::take(&mut hauls),
                    budget,
                )?)
            },
        )
    }

    /// The stop after which no row is searched or read any more. Memory may yet be freed, so it is none.
    pub fn final_stop(&self, budget: &Budget) -> Option<Stop> {
        let stop = budget.check().err().filter(|&stop| stop != Stop::Memory)?;
        let is_over =
            self.is_late_time_spent() || budget.with_grace(Grace::Witness).check() == Err(stop);
        is_over.then_some(stop)
    }

    fn is_late_time_spent(&self) -> bool {
        *locked(&self.late_time) > LATE_ROWS_TIME
    }

    /// Does `work`, and counts its time if it starts after a `stop`. If that time is spent, gives the stop.
    fn unless_too_late<T>(&self, stop: Option<Stop>, work: impl FnOnce() -> T) -> Result<T, Stop> {
        let Some(stop) = stop else {
            return Ok(work());
        };
        if self.is_late_time_spent() {
            return Err(stop);
        }

        let started = Instant::now();
        let done = work();
        *locked(&self.late_time) += started.elapsed();
        Ok(done)
    }

    pub fn unsearched(&self, index: usize, stop: Stop) -> Result<Answer> {
        let row = &self.asked[index];
        Answer::unsearched(row.name, row.model, row.question, stop)
    }

    fn answer(&self, index: usize, budget: &Budget) -> Result<Recorded> {
        let row = &self.asked[index];
        let budget = &budget.writing(self.copies);
        if self.asked.len() == 1 {
            let mut answer = Answer::blank(row.name, row.model, row.question)?;
            answer.fill(row.question.search(row.model, budget))?;
            return Ok(Recorded(answer));
        }

        let mut latest = locked(&self.series);
        latest.take_if(|series| !row.has_system_of(&self.asked[series.row]));
        let series = latest.get_or_insert(Series {
            row: index,
            search: None,
            stop: None,
        });

        let stop = series.stop.or_else(|| budget.check().err());
        let searched = self.unless_too_late(stop, || self.search(index, series, budget));
        let answer = searched.unwrap_or_else(|stop| {
            series.search = None;
            self.unsearched(index, stop)
        });
        answer.map(Recorded)
    }

    fn search(&self, index: usize, series: &mut Series, budget: &Budget) -> Result<Answer> {
        let row = &self.asked[index];
        let mut answer = Answer::blank(row.name, row.model, row.question)?;
        budget.report(&answer.label(), index, self.asked.len());

        let budget = &budget.silent();
        let filled = match row.question {
            Question::Worst(question) => self.go_on(question, series, &mut answer, budget),
            question => answer.fill(question.search(row.model, budget)),
        };
        match filled {
            Err(Error::Limit(limit)) => answer.give_up(limit),
            filled => filled?,
        }
        Ok(answer)
    }

    /// Fills in `answer` from the search of its series.
    fn go_on(
        &self,
        question: &WorstQuestion,
        series: &mut Series,
        answer: &mut Answer,
        budget: &Budget,
    ) -> Result<()> {
        let model = self.asked[series.row].model;
        let search = match &mut series.search {
            Some(search) => search,
            none => none.insert(question.start(model)?),
        };

        let budget = &budget.ended_by(series.stop);
        if self.wants_evidence {
            let reached = question.go_on(search, model, budget);
            answer.fill(reached.map(|reached| reached.map(Findings::Worst)))?;
        } else {
            let reached = question.outline(search, model, budget)?;
            answer.outline = Some(Box::new(reached.findings));
            answer.stopped = reached.stopped;
        }

        if !is_final(answer.stopped) {
            series.stop = answer.stopped;
        }
        Ok(())
    }

    fn walk(&self, unit: usize, budget: &Budget) -> Result<Haul> {
        let MinedRow {
            miner, budget: own, ..
        } = &self.mined[unit / self.units_per_row];
        let index = unit % self.units_per_row;

        let walked = self.unless_too_late(budget.check().err(), || {
            let own =
                own.get_or_init(|| Box::new(miner.budget_to_search(&budget.writing(self.copies))));
            miner.walk(index, own)
        });
        walked.unwrap_or_else(|stop| Ok(Haul::empty(stop)))
    }

    /// The answer that the walks of a row give.
    fn conclude(&self, index: usize, hauls: Vec<Haul>, budget: &Budget) -> Result<Answer> {
        let row = &self.asked[index];
        let MinedRow {
            question, miner, ..
        } = &self.mined[index];
        if let Some(stop) = hauls[0].stopped
            && hauls.iter().all(Haul::is_empty)
        {
            return self.unsearched(index, stop);
        }

        let stop = budget.check().err().filter(|_| index > 0);
        let budget = budget.writing(self.copies);
        let mined = match self.unless_too_late(stop, || miner.conclude(hauls, &budget)) {
            Ok(mined) => mined,
            Err(stop) => Err(stop.into()),
        };

        let mut answer = Answer::blank(row.name, row.model, row.question)?;
        let reached = mined.and_then(|mined| question.conclude(row.model, mined));
        answer.fill(reached.map(|reached| reached.map(Findings::Mine)))?;
        Ok(answer)
    }
}
