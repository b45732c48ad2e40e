//! Long runs as numbered units of work, each of which gives a part. Parts are taken in the order of their units,
//! so the result is the same whether they were computed now, read from a checkpoint, or merged from shards.

mod checkpoint;
mod journal;
mod shard;
mod shards;

use std::io::{BufWriter, Write};
use std::path::Path;

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::context::Context;
use crate::evidence::json;
use crate::formats::files;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::verdict::Verdict;
use checkpoint::Checkpoint;
use journal::Header;
pub use shard::{Shard, is_shard_name};
pub use shards::Shards;

#[derive(clap::Args)]
pub struct Splitting {
    /// Do only part I of M, where 0 ≤ I < M; `merge` joins the parts
    #[arg(long, value_name = "I/M", allow_hyphen_values = true)]
    pub shard: Option<Shard>,
    /// Go on from the checkpoint in --out
    #[arg(long)]
    pub resume: bool,
}

/// Where the parts come from.
pub enum Source {
    Compute(Splitting),
    Merge(Shards),
}

/// What one unit of work gives.
pub trait Part: Serialize + DeserializeOwned + Send {
    /// Whether a larger budget would give the same part.
    fn is_final(&self) -> bool;

    /// What this part alone says of the whole run's verdict.
    fn verdict(&self) -> Verdict {
        if self.is_final() {
            Verdict::Holds
        } else {
            Verdict::Inconclusive
        }
    }
}

/// Whether a search that ended so would end alike with a larger budget.
pub fn is_final(stopped: Option<Stop>) -> bool {
    stopped.is_none_or(|stop| stop == Stop::Reach)
}

/// A run that has yet to start.
pub struct Job<'a, Description> {
    pub command: &'a str,
    /// All that decides the result. Shards carry it, so that `merge` needs no options.
    pub description: Description,
    pub units: usize,
    /// Units that run side by side on each thread; 0 if each unit uses all threads itself.
    pub per_thread: usize,
    /// The folder for checkpoints and shard files.
    pub folder: Option<&'a Path>,
}

/// Computes the part of one unit.
pub trait Work<P>: Fn(usize, &Budget) -> Result<P> + Sync {}
impl<P, F: Fn(usize, &Budget) -> Result<P> + Sync> Work<P> for F {}

pub struct Run<'a> {
    context: &'a Context,
    source: Source,
    header: Header,
    window: usize,
    folder: Option<&'a Path>,
    checkpoint: Option<Checkpoint>,
}

impl<'a, Description: Serialize> Job<'a, Description> {
    pub fn start(&self, source: Source, context: &'a Context) -> Result<Run<'a>> {
        self.folder.map(files::prepare_folder).transpose()?;
        let mut header = Header::new(self.command, self.units);
        let mut checkpoint = None;
        match &source {
            Source::Merge(shards) => shards.expect_units(self.units)?,
            Source::Compute(Splitting { resume: true, .. }) if self.folder.is_none() => {
                return Err(Error::input(
                    "--resume needs --out, the folder that holds the checkpoint",
                ));
            }
            Source::Compute(Splitting { shard, resume }) => {
                let folder = self.folder.filter(|_| self.units > 1);
                if folder.is_some() || shard.is_some() {
                    (header.shard, header.job) = (*shard, json::to_value(&self.description));
                }
                checkpoint = folder
                    .map(|folder| Checkpoint::open(folder, &header, *resume))
                    .transpose()?
                    .flatten();
            }
        }
        let window = (self.per_thread * rayon::current_num_threads()).max(1);
        Ok(Run {
            context,
            source,
            header,
            window,
            folder: self.folder,
            checkpoint,
        })
    }
}

impl Run<'_> {
    pub fn is_shard(&self) -> bool {
        self.header.shard.is_some()
    }

    fn part<P: Part>(&self, unit: usize, work: &impl Work<P>, budget: &Budget) -> Result<P> {
        match (&self.source, &self.checkpoint) {
            (Source::Merge(shards), _) => shards.part(unit),
            (_, Some(checkpoint)) => checkpoint.part(unit, || work(unit, budget)),
            (_, None) => work(unit, budget),
        }
    }

    /// Hands this run's parts to `take` in order, while it returns true. The next window is computed meanwhile.
    pub fn each<P: Part>(
        &self,
        work: impl Work<P>,
        mut take: impl FnMut(usize, P) -> Result<bool>,
    ) -> Result<()> {
        let (budget, total) = (&self.context.budget, self.header.units);
        let mut own =
            (0..total).filter(|&unit| self.header.shard.is_none_or(|shard| shard.owns(unit)));
        let mut ready: Vec<Result<(usize, P)>> = Vec::new();
        loop {
            let (units, mut next) = (own.by_ref().take(self.window).collect_vec(), Vec::new());
            let compute = |&unit: &usize| {
                if self.window > 1 {
                    budget.report(&self.header.command, unit, total);
                }
                Ok((unit, self.part(unit, &work, budget)?))
            };
            let has_failed = ready.iter().any(Result::is_err);
            let goes_on = rayon::in_place_scope(|scope| {
                if !has_failed {
                    scope.spawn(|_| next = units.par_iter().with_max_len(1).map(compute).collect());
                }
                ready.drain(..).try_fold(true, |goes_on, part| {
                    part.and_then(|(unit, part)| Ok(goes_on && take(unit, part)?))
                })
            })?;
            if !goes_on || units.is_empty() {
                return Ok(());
            }
            ready = next;
        }
    }

    /// All parts, in order.
    pub fn parts<P: Part>(&self, work: impl Work<P>) -> Result<Vec<P>> {
        let mut parts = Vec::new();
        self.each(work, |_, part| {
            parts.push(part);
            Ok(true)
        })?;
        Ok(parts)
    }

    /// Writes this shard's parts to its file, and to standard output if there is no folder or JSON was asked for.
    pub fn write_shard<P: Part>(self, work: impl Work<P>) -> Result<Verdict> {
        let (context, seal, mut verdict) = (self.context, self.header.seal(), Verdict::Holds);
        let path = self
            .folder
            .map(|folder| folder.join(self.header.shard_name()));
        let mut fill = |save: &mut dyn FnMut(&str) -> Result<()>| {
            let mut emit = |line: &str| {
                save(line)?;
                Ok(path.is_some() && !context.json
                    || context.stream(line.as_bytes())?
                    || path.is_some())
            };
            emit(&self.header.line("shard"))?;
            self.each(&work, |unit, part: P| {
                verdict = verdict.max(part.verdict());
                emit(&journal::part_line(seal, unit, &part))
            })?;
            emit(journal::END).map(drop)
        };
        match &path {
            None => fill(&mut |_| Ok(()))?,
            Some(path) => {
                files::write_with(path, |file| {
                    let (mut file, failed) =
                        (BufWriter::new(file), |error| Error::file(path, error));
                    fill(&mut |line| file.write_all(line.as_bytes()).map_err(failed))?;
                    file.flush().map_err(failed)
                })?;
                context.note(format_args!(
                    "wrote {}; `nonsplit merge` joins the shards",
                    path.display()
                ));
            }
        }
        self.finish();
        Ok(verdict)
    }

    /// To be called once the results are safely written. The checkpoint stays while a part is not final.
    pub fn finish(mut self) {
        self.checkpoint = self.checkpoint.take().and_then(Checkpoint::remove_if_done);
    }
}

impl Drop for Run<'_> {
    fn drop(&mut self) {
        if let Some(path) = self.checkpoint.take().and_then(Checkpoint::remove_if_empty) {
            self.context
                .note(format_args!("--resume goes on from {}", path.display()));
        }
    }
}
