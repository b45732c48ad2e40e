//! `graphs`: a model's graphs as a stream, or their number.

use std::io::Write;
use std::ops::Range;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::files_read::FilesRead;
use super::jobs::{Job, Part, Run, Shard, Source};
use super::leftovers::Leftovers;
use super::options::ModelOptions;
use super::results::result_json;
use super::workspace::{Note, Workspace};
use crate::engine::{Enumeration, Selection};
use crate::evidence::{Edges, EmbeddedModel, ModelSpec};
use crate::formats::{FileReading, GraphFormat, files, spell};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};

pub(super) const COMMAND: &str = "graphs";
const COUNT_FILE: &str = "graphs.count.json";
/// A count has at most this many units, which keeps its checkpoint small.
const COUNTING_UNITS: usize = 4096;
/// Units that run side by side on each thread in a count.
const COUNTS_PER_THREAD: usize = 64;
/// The same in a list, whose parts are large.
const LISTS_PER_THREAD: usize = 2;

/// The options of `graphs`, for a [`Listing`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GraphOptions {
    /// One model at one n.
    pub models: ModelOptions,
    /// Whether to keep one graph of each isomorphism class.
    pub up_to_iso: bool,
    /// Whether to keep only the graphs that leave the model when any one edge goes.
    pub minimal: bool,
    /// How to write the graphs; none to count them.
    pub format: Option<GraphFormat>,
}

/// The graphs of a model, ready to be listed or counted.
pub struct Listing(pub(super) Wanted);

/// A listing as shards and checkpoints describe it.
#[derive(Serialize, Deserialize)]
pub(super) struct Wanted {
    model: EmbeddedModel,
    up_to_iso: bool,
    minimal: bool,
    /// None for a count.
    format: Option<GraphFormat>,
    /// The names of the processes as the format writes them, if it does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    nodes: Option<Vec<String>>,
    #[serde(skip)]
    files: FilesRead,
}

/// The number of a model's graphs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct GraphCount {
    /// How the model's file was read, if it has one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub read: Vec<FileReading>,
    /// The number of processes.
    pub n: usize,
    /// The name of the model.
    pub model: String,
    /// Whether isomorphic graphs count once.
    pub up_to_iso: bool,
    /// Whether only minimal graphs count.
    pub minimal: bool,
    /// Their number. JSON has it as a string, since its readers round large numbers.
    #[serde(serialize_with = "as_digits")]
    pub count: u64,
    /// The graphs of a listed model that has few, so that `check` can count again.
    #[serde(skip_serializing_if = "Option::is_none")]
    listed: Option<Vec<Edges>>,
}

fn as_digits<S: serde::Serializer>(count: &u64, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(count)
}

impl GraphCount {
    /// The result as JSON text.
    pub fn to_json(&self) -> String {
        result_json(COMMAND, self)
    }
}

/// The graphs of one unit.
#[derive(Serialize, Deserialize)]
struct Batch {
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

impl Listing {
    /// The listing that the options name. A model file is read here.
    pub fn new(options: &GraphOptions) -> Result<Self> {
        let opened = options.models.open()?;
        let model = opened.only()?;
        let mut files = opened.files;

        let mut nodes = None;
        if let Some(format) = options.format
            && !model.process_names().only_count()
        {
            nodes = spell(format, model.names());
            files.loses_names_in = nodes.is_none().then_some(format);
        }

        Ok(Self(Wanted {
            model: EmbeddedModel(model),
            up_to_iso: options.up_to_iso,
            minimal: options.minimal,
            format: options.format,
            nodes,
            files,
        }))
    }

    /// Gives the count; or, with a format, hands the graphs bit by bit to `stream`, which says
    /// whether anyone still reads them. With a `shard`, only its own graphs are counted or listed.
    ///
    /// It costs what [`count_graphs`](crate::count_graphs) or
    /// [`for_each_graph`](crate::for_each_graph) does.
    ///
    /// ```
    /// use nonsplit::study::{GraphOptions, Listing, ModelOptions, Workspace};
    ///
    /// let mut options = GraphOptions::default();
    /// options.models = ModelOptions::new("rooted", "3");
    /// let counted = Listing::new(&options)?.run(None, &Workspace::default(), |_| Ok(true))?;
    /// assert_eq!(counted.map(|graphs| graphs.count), Some(51));
    /// # Ok::<(), nonsplit::Error>(())
    /// ```
    pub fn run(
        &self,
        shard: Option<Shard>,
        workspace: &Workspace,
        stream: impl FnMut(&[u8]) -> Result<bool>,
    ) -> Result<Option<GraphCount>> {
        let source = shard.map_or(Source::Whole, Source::Shard);
        self.run_from(source, workspace, stream)
    }

    /// Does one shard, at its share of the cost, and writes it as a shard file: to the workspace's
    /// folder, and bit by bit to `stream`.
    ///
    /// ```
    /// use nonsplit::study::{GraphOptions, Listing, ModelOptions, Workspace};
    ///
    /// let folder = tempfile::tempdir().unwrap();
    /// let workspace = Workspace::default().out(folder.path());
    /// let mut options = GraphOptions::default();
    /// options.models = ModelOptions::new("rooted", "3");
    /// Listing::new(&options)?.run_shard("0/2".parse()?, &workspace, |_| Ok(true))?;
    /// assert!(folder.path().join("graphs.shard-0-of-2.json").exists());
    /// # Ok::<(), nonsplit::Error>(())
    /// ```
    pub fn run_shard(
        &self,
        shard: Shard,
        workspace: &Workspace,
        stream: impl FnMut(&[u8]) -> Result<bool>,
    ) -> Result<()> {
        self.0.files.announce(workspace);
        let source = Source::Shard(shard);
        let batches = Batches::new(&self.0, &source, &workspace.budget)?;
        let run = batches.start(source, workspace)?;
        run.write_shard(|unit, budget: &Budget| batches.make(unit, budget), stream)?;
        Ok(())
    }

    pub(super) fn run_from(
        &self,
        source: Source,
        workspace: &Workspace,
        stream: impl FnMut(&[u8]) -> Result<bool>,
    ) -> Result<Option<GraphCount>> {
        self.0.files.announce(workspace);
        let batches = Batches::new(&self.0, &source, &workspace.budget)?;
        let run = batches.start(source, workspace)?;

        let mut count = None;
        match (self.0.format, &workspace.out) {
            (None, _) => count = Some(batches.count(&run, workspace)?),
            (Some(format), None) => batches.emit(format, &run, stream)?,
            (Some(format), Some(folder)) => {
                let path = folder.join(format!("{COMMAND}.{}", format.extension()));
                batches.save(&path, format, &run, stream)?;
                workspace.note(Note::Wrote(path));
                // A list in another format stays, since it cannot be told from a user's model file.
                Leftovers::of_result(COUNT_FILE, folder).remove(|_| false, &[], workspace);
            }
        }
        run.finish();
        Ok(count)
    }
}

impl std::fmt::Debug for Listing {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Listing")
            .field("format", &self.0.format)
            .finish_non_exhaustive()
    }
}

/// The tasks of an enumeration, grouped into units.
struct Batches<'a> {
    wanted: &'a Wanted,
    enumeration: Enumeration,
    tasks_per_unit: usize,
}

impl<'a> Batches<'a> {
    fn new(wanted: &'a Wanted, source: &Source, budget: &Budget) -> Result<Self> {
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

    fn start(&self, source: Source, workspace: &'a Workspace) -> Result<Run<'a>> {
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

    fn make(&self, unit: usize, budget: &Budget) -> Result<Batch> {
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

    fn count(&self, run: &Run, workspace: &Workspace) -> Result<GraphCount> {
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
        let count = GraphCount {
            read: run.read().to_vec(),
            n: model.n(),
            model: model.to_string(),
            up_to_iso: self.wanted.up_to_iso,
            minimal: self.wanted.minimal,
            count: total,
            listed: ModelSpec::edge_lists(model),
        };
        workspace.save(COUNT_FILE, || count.to_json())?;
        Ok(count)
    }

    /// Hands the list to `stream` bit by bit, while that returns true.
    fn emit(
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
    fn save(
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
