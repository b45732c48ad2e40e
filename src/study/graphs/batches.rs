//! Counting or listing a model's graphs in units, which shards and checkpoints can share out.

use std::io::Write;
use std::ops::Range;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::count::{COMMAND, GraphCount};
use crate::engine::{Enumeration, Selection};
use crate::evidence::{EmbeddedModel, ModelSpec};
use crate::formats::{GraphFormat, files};
use crate::study::files_read::FilesRead;
use crate::study::jobs::{Job, Part, Run, Source};
use crate::study::workspace::{Note, Workspace};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};

/// A count has at most this many units, which keeps its checkpoint small.
const COUNTING_UNITS: usize = 4096;
/// Units that run side by side on each thread in a count.
const COUNTS_PER_THREAD: usize = 64;
/// The same in a list, whose parts are large.
const LISTS_PER_THREAD: usize = 2;

/// A listing as shards and checkpoints describe it.
#[derive(Serialize, Deserialize)]
pub struct Wanted {
    pub model: EmbeddedModel,
    pub up_to_iso: bool,
    pub minimal: bool,
    /// None for a count.
    pub format: Option<GraphFormat>,
    /// The names of the processes as the format writes them, if it does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub nodes: Option<Vec<String>>,
    #[serde(skip)]
    pub files: FilesRead,
}

/// The graphs of one unit.
#[derive(Serialize, Deserialize)]
pub struct Batch {
    count: u64,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    text: String,
}

impl Part for Batch {
    const CAN_FAIL: bool = false;

    fn is_final(&self) -> bool {
        true
    }
}

/// The tasks of an enumeration, grouped into units.
pub struct Batches<'a> {
    wanted: &'a Wanted,
    enumeration: Enumeration,
    tasks_per_unit: usize,
}

impl<'a> Batches<'a> {
    pub fn new(wanted: &'a Wanted, source: &Source, budget: &Budget) -> Result<Self> {
        if wanted
            .nodes
            .as_ref()
            .is_some_and(|nodes| nodes.len() != wanted.model.0.n())
        {
            return Err(Error::input("the shard's names do not fit its model"));
        }

        let is_sharded = !matches!(source, Source::Whole);
        let selection = Selection {
            up_to_iso: wanted.up_to_iso,
            minimal: wanted.minimal,
        };
        let enumeration = Enumeration::new(&wanted.model.0, selection, is_sharded, budget)?;
        let tasks_per_unit = match wanted.format {
            Some(_) => 1,
            None => enumeration.tasks().div_ceil(COUNTING_UNITS).max(1),
        };
        Ok(Self {
            wanted,
            enumeration,
            tasks_per_unit,
        })
    }

    pub fn start(&self, source: Source, workspace: &'a Workspace) -> Result<Run<'a>> {
        let job = Job {
            command: COMMAND,
            description: self.wanted,
            read: &self.wanted.files.read,
            units: self.enumeration.tasks().div_ceil(self.tasks_per_unit),
            per_thread: match self.wanted.format {
                Some(_) => LISTS_PER_THREAD,
                None => COUNTS_PER_THREAD,
            },
            folder: workspace.out.as_deref(),
            judge: None,
        };
        job.start(source, workspace)
    }

    fn tasks_of(&self, unit: usize) -> Range<usize> {
        let first = unit * self.tasks_per_unit;
        first..self.enumeration.tasks().min(first + self.tasks_per_unit)
    }

    pub fn make(&self, unit: usize, budget: &Budget) -> Result<Batch> {
        let mut count = 0;
        let mut text = Vec::new();
        for task in self.tasks_of(unit) {
            budget.check()?;
            match self.wanted.format {
                None => count += self.enumeration.count_task(task),
                Some(format) => self.enumeration.visit_task(task, |rows| {
                    if count > 0 {
                        text.extend_from_slice(format.separator().as_bytes());
                    }
                    match self.wanted.nodes.as_deref() {
                        Some(nodes) => format.write_with(rows, nodes, &mut text),
                        None => format.write(rows, &mut text),
                    }
                    count += 1;
                }),
            }
        }

        let text = String::from_utf8(text).map_err(|error| Error::internal(error.to_string()))?;
        Ok(Batch { count, text })
    }

    pub fn count(&self, run: &Run, workspace: &Workspace) -> Result<GraphCount> {
        let mut total: u64 = 0;
        let make = |unit, budget: &Budget| self.make(unit, budget);
        let ended = run.each(make, |_, batch| {
            total = total.saturating_add(batch.count);
            Ok(true)
        });
        if let Err(Error::Stopped(_)) = ended {
            workspace.note(Note::CountedSoFar(total));
        }
        ended?;

        let EmbeddedModel(model) = &self.wanted.model;
        Ok(GraphCount {
            read: run.read().to_vec(),
            n: model.n(),
            model: model.to_string(),
            up_to_iso: self.wanted.up_to_iso,
            minimal: self.wanted.minimal,
            count: total,
            listed: ModelSpec::edge_lists(model),
        })
    }

    /// Hands the list to `stream` bit by bit, while that returns true.
    pub fn emit(
        &self,
        format: GraphFormat,
        run: &Run,
        mut stream: impl FnMut(&[u8]) -> Result<bool>,
    ) -> Result<()> {
        stream(format.header().as_bytes())?;

        let mut separator = "";
        let make = |unit, budget: &Budget| self.make(unit, budget);
        run.each(make, |_, batch| {
            if batch.count == 0 {
                return Ok(true);
            }
            let goes_on = stream(separator.as_bytes())? && stream(batch.text.as_bytes())?;
            separator = format.separator();
            Ok(goes_on)
        })?;

        stream(format.footer().as_bytes())?;
        Ok(())
    }

    /// Writes the whole list to a file, and to `stream` for as long as that is read.
    pub fn save(
        &self,
        path: &Path,
        format: GraphFormat,
        run: &Run,
        mut stream: impl FnMut(&[u8]) -> Result<bool>,
    ) -> Result<()> {
        let mut is_read = true;
        files::write_with(path, |file| {
            self.emit(format, run, |text| {
                is_read = is_read && stream(text)?;
                let written = file.write_all(text);
                written.map_err(|error| Error::file(path, error))?;
                Ok(true)
            })
        })
    }
}
