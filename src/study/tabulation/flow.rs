//! A table under way: each answer goes to the files and to the reader, and is then dropped.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::files::{TableFiles, WaitingRows};
use super::reader::{Reader, Row, Shape, Summary, Wanted};
use super::rows::Rows;
use super::sections::Sections;

use crate::formats::FileReading;
use crate::study::answer::Answer;
use crate::study::jobs::{Run, Source};
use crate::study::leftovers::Leftovers;
use crate::study::results::Delivery;
use crate::study::workspace::{Note, Workspace};
use crate::vocabulary::budget::Stop;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::verdict::Verdict;

pub struct Tabulation<'a, R> {
    rows: Rows<'a>,
    run: Run<'a>,
    workspace: &'a Workspace,
    shape: Shape,
    /// Whether each row's JSON is needed.
    needs_json: bool,
    /// Locked, so that another thread can close a table whose search does not end.
    output: Mutex<Output<R>>,
}

struct Output<R> {
    reader: R,
    filing: Filing,
    summary: Summary,
    rows_done: usize,
    is_closed: bool,
}

/// What becomes of the files.
enum Filing {
    /// None are wanted, or all are written.
    Idle,
    IfViolated(WaitingRows),
    Open(Box<TableFiles>),
    /// The rows go on to the reader, so that a full disk does not lose them.
    Failed(Error),
}

/// A table whose rows have all been read.
pub struct Finished<R> {
    pub shape: Shape,
    pub reader: R,
}

impl<'a, R: Reader> Tabulation<'a, R> {
    pub fn start(
        sections: &'a Sections,
        source: Source,
        workspace: &'a Workspace,
        reader: impl FnOnce(&Shape) -> R,
    ) -> Result<Self> {
        let mut rows = Rows::of(sections)?;
        let run = rows.start(source, workspace)?;

        let shape = Shape::of(&rows.asked, run.read());
        let reader = reader(&shape);

        let exports = rows.asked.iter().any(|row| row.question.as_any().exports());
        let filing = match workspace.folder() {
            Some(folder) if workspace.out.is_some() || exports => Filing::open(folder, &shape),
            Some(_) if shape.has_gate() => Filing::IfViolated(WaitingRows::new()),
            _ => Filing::Idle,
        };

        // A gate is decided only by figures that their evidence has borne out.
        let is_filed = !matches!(filing, Filing::Idle);
        let wanted = if is_filed {
            Wanted::Json
        } else {
            reader.wanted()
        };
        rows.wants_evidence = wanted >= Wanted::Evidence || shape.has_gate();

        // The columns of a table are read off the JSON of its rows.
        let needs_json = wanted != Wanted::Evidence;
        let has_checkpoint = workspace.out.is_some() && shape.rows > 1;
        rows.copies = u64::from(needs_json) + u64::from(is_filed) + u64::from(has_checkpoint);

        let output = Output {
            reader,
            filing,
            summary: Summary::default(),
            rows_done: 0,
            is_closed: false,
        };
        Ok(Self {
            rows,
            run,
            workspace,
            shape,
            needs_json,
            output: Mutex::new(output),
        })
    }

    /// The files that were read for it.
    pub fn read(&self) -> &[FileReading] {
        self.run.read()
    }

    fn output(&self) -> MutexGuard<'_, Output<R>> {
        self.output.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Answers all rows, and gives the table's verdict.
    pub fn run(&self) -> Result<Option<Verdict>> {
        let budget = &self.workspace.budget;
        let mut index = 0;
        let mut final_stop = None;
        self.rows.each(&self.run, budget, |answer| {
            let row = self.row(index, answer);
            index += 1;

            let mut output = self.output();
            if output.is_closed {
                return Ok(false);
            }
            self.pass_on(row, &mut output)?;
            final_stop = self.rows.final_stop(budget);
            Ok(final_stop.is_none())
        })?;

        let mut output = self.output();
        self.close(final_stop, &mut output)?;
        Ok(output.summary.verdict())
    }

    /// Closes the table from another thread, for a process that must end at once. None if all its
    /// rows have been passed on, so that it is about to end anyway.
    #[cfg(feature = "cli")]
    pub fn cut_short(&self, stop: Stop) -> Option<Result<Option<Verdict>>> {
        let mut output = self.output();
        if output.rows_done == self.shape.rows {
            return None;
        }

        let closed = self.close(Some(stop), &mut output);
        self.run.leave_checkpoint();
        let written = closed.and_then(|()| output.filing.take_failure());
        Some(written.map(|()| output.summary.verdict()))
    }

    /// The reader, and whether the files could be written.
    pub fn end(self) -> Delivery<Finished<R>> {
        let mut output = self
            .output
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner);
        let finished = Finished {
            shape: self.shape,
            reader: output.reader,
        };
        self.run.deliver(finished, output.filing.take_failure())
    }

    /// Makes the text of the row before the output is locked, since that can take long.
    fn row(&self, index: usize, answer: Answer) -> Row {
        let row = Row::new(answer, self.rows.asked[index].model);
        if self.needs_json {
            row.json();
        }
        row
    }

    fn pass_on(&self, row: Row, output: &mut Output<R>) -> Result<()> {
        if let Err(error) = self.file(&row, &mut output.filing) {
            output.filing = Filing::Failed(error);
        }
        output.summary.count(&row.answer);
        output.rows_done += 1;
        output.reader.take(row)
    }

    fn file(&self, row: &Row, filing: &mut Filing) -> Result<()> {
        if row.answer.verdict() == Some(Verdict::Violated)
            && let Some(folder) = self.workspace.folder()
            && let Filing::IfViolated(waiting) = filing
        {
            let mut files = TableFiles::create(folder, &self.shape)?;
            std::mem::replace(waiting, WaitingRows::new())
                .write_to(&mut files, &self.rows.asked)?;
            *filing = Filing::Open(Box::new(files));
        }

        match filing {
            Filing::IfViolated(waiting) if self.shape.rows > 1 => waiting.push(row),
            Filing::Open(files) => files.write_row(row)?,
            Filing::IfViolated(_) | Filing::Idle | Filing::Failed(_) => {}
        }
        Ok(())
    }

    /// Passes on the rows that `stop` leaves unsearched, and ends the files and the reader.
    fn close(&self, stop: Option<Stop>, output: &mut Output<R>) -> Result<()> {
        if std::mem::replace(&mut output.is_closed, true) {
            return Ok(());
        }
        if let Some(stop) = stop {
            for index in output.rows_done..self.shape.rows {
                self.run.leave_units_out();
                self.pass_on(self.row(index, self.rows.unsearched(index, stop)?), output)?;
            }
        }

        if let Some(folder) = self.workspace.folder() {
            match std::mem::replace(&mut output.filing, Filing::Idle) {
                Filing::Open(files) => {
                    output.summary.counterexample = files.counterexample().cloned();
                    match files.finish(&output.summary) {
                        Ok(written) => self.announce(folder, &written),
                        Err(error) => output.filing = Filing::Failed(error),
                    }
                }
                failed @ Filing::Failed(_) => output.filing = failed,
                Filing::Idle | Filing::IfViolated(_) => {
                    let leftovers =
                        Leftovers::of_violation(self.rows.asked[0].question.as_any(), folder);
                    leftovers.remove(|_| false, &self.rows.sections.inputs, self.workspace);
                }
            }
        }
        output.reader.finish(&output.summary)
    }

    /// Says what was `written`, and removes what an earlier run left beside it.
    fn announce(&self, folder: &Path, written: &BTreeSet<String>) {
        self.workspace.note(match written.first() {
            Some(name) if written.len() == 1 => Note::Wrote(folder.join(name)),
            _ => Note::WroteFiles {
                count: written.len(),
                folder: folder.to_owned(),
            },
        });

        let leftovers = Leftovers::of_question(self.rows.asked[0].question.as_any(), folder);
        leftovers.remove(
            |name| written.contains(name),
            &self.rows.sections.inputs,
            self.workspace,
        );
    }
}

impl Filing {
    fn open(folder: &Path, shape: &Shape) -> Self {
        match TableFiles::create(folder, shape) {
            Ok(files) => Self::Open(Box::new(files)),
            Err(error) => Self::Failed(error),
        }
    }

    fn take_failure(&mut self) -> Result<()> {
        match std::mem::replace(self, Self::Idle) {
            Self::Failed(error) => Err(error),
            Self::Idle | Self::IfViolated(_) | Self::Open(_) => Ok(()),
        }
    }
}
