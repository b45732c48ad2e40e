//! Running the units of a job, a window at a time.

use std::io::{BufWriter, Write};
use std::path::Path;

use itertools::Itertools;
use rayon::prelude::*;
use serde::Serialize;

use super::adoption::Judge;
use super::checkpoint::Checkpoint;
use super::header::{Header, JournalKind};
use super::journal::{END, part_line};
use super::part::{Gravest, Part, Tally, Work};
use super::shard::Shard;
use super::shards::Shards;
use crate::evidence::json;
use crate::formats::{FileReading, files};
use crate::study::results::Delivery;
use crate::study::workspace::{Note, Workspace};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::verdict::Verdict;

/// Where the parts come from.
pub enum Source {
    /// All are computed.
    Whole,
    /// Those of one shard are computed.
    Shard(Shard),
    /// All are read from shard files.
    Merge(Shards),
}

/// A run that has yet to start.
pub struct Job<'a, 'b, Description> {
    pub command: &'static str,
    /// All that decides the result. Shards carry it, so that `merge` needs no options.
    pub description: Description,
    /// The files that its models came from. Shards carry them too, so `merge` gives none.
    pub read: &'b [FileReading],
    pub units: usize,
    /// Units that run side by side on each thread; 0 if each unit uses all threads itself.
    pub per_thread: usize,
    /// The folder for checkpoints and shard files.
    pub folder: Option<&'a Path>,
    /// Present if a checkpoint with another description may still be of this job.
    pub judge: Option<Judge<'b>>,
}

/// A job under way. Dropped before it is finished, it leaves its checkpoint and says so.
pub struct Run<'a> {
    workspace: &'a Workspace,
    source: Source,
    header: Header,
    /// The units that are computed side by side.
    window: usize,
    folder: Option<&'a Path>,
    checkpoint: Option<Checkpoint>,
}

struct Numbered<P> {
    unit: usize,
    part: P,
}

impl<'a, Description: Serialize> Job<'a, '_, Description> {
    pub fn start(&self, source: Source, workspace: &'a Workspace) -> Result<Run<'a>> {
        if let Some(folder) = self.folder {
            files::prepare_folder(folder)?;
        }

        let mut header = Header::new(self.command, self.units);
        if let Source::Shard(shard) = source {
            header.shard = Some(shard);
        }
        let mut checkpoint = None;
        if let Source::Merge(shards) = &source {
            shards.expect_units(self.units)?;
            header.read = shards.read().to_vec();
        } else {
            header.read = self.read.to_vec();
            checkpoint = self.prepare(&mut header, workspace)?;
        }

        Ok(Run {
            workspace,
            source,
            header,
            window: (self.per_thread * rayon::current_num_threads()).max(1),
            folder: self.folder,
            checkpoint,
        })
    }

    /// Completes the header of a run that computes, and opens its checkpoint if it keeps one.
    fn prepare(&self, header: &mut Header, workspace: &Workspace) -> Result<Option<Checkpoint>> {
        if workspace.resumes && self.folder.is_none() {
            return Err(Error::input(
                "--resume needs --out, the folder that holds the checkpoint",
            ));
        }

        let folder = self.folder.filter(|_| self.units > 1);
        // The description may hold a large model, so it is spelt out only for a file.
        if folder.is_some() || header.shard.is_some() {
            header.job = json::compact(&self.description);
        }
        match folder {
            Some(folder) if workspace.resumes => {
                Checkpoint::resume(folder, header, self.judge, workspace)
            }
            Some(folder) => Checkpoint::open(folder, header),
            None => Ok(None),
        }
    }
}

impl Run<'_> {
    /// The files that were read for it, here or by the shards.
    pub fn read(&self) -> &[FileReading] {
        &self.header.read
    }

    fn part<P: Part>(&self, unit: usize, work: &impl Work<P>) -> Result<Numbered<P>> {
        let budget = &self.workspace.budget;
        if self.window > 1 {
            budget.report(&self.header.command, unit, self.header.units);
        }

        let part = match (&self.source, &self.checkpoint) {
            (Source::Merge(shards), _) => shards.part(unit)?,
            (_, Some(checkpoint)) => checkpoint.part(unit, work, budget)?,
            (_, None) => work(unit, budget)?,
        };
        Ok(Numbered { unit, part })
    }

    fn side_by_side<P: Part>(
        &self,
        units: &[usize],
        work: &impl Work<P>,
    ) -> Vec<Result<Numbered<P>>> {
        let units = units.par_iter().with_max_len(1);
        units.map(|&unit| self.part(unit, work)).collect()
    }

    /// Hands this run's parts to `take` in order, while it returns true. The next window is
    /// computed meanwhile.
    pub fn each<P: Part>(
        &self,
        work: impl Work<P>,
        mut take: impl FnMut(usize, P) -> Result<bool>,
    ) -> Result<()> {
        let shard = self.header.shard;
        let mut own = (0..self.header.units).filter(|&unit| shard.is_none_or(|own| own.owns(unit)));
        let mut ready: Vec<Result<Numbered<P>>> = Vec::new();
        loop {
            let units = own.by_ref().take(self.window).collect_vec();
            let has_failed = ready.iter().any(Result::is_err);

            let mut next = Vec::new();
            let goes_on = if self.workspace.budget.check().is_err() {
                // Units then cost less than waking another thread does.
                let goes_on = hand_over(ready, &mut take)?;
                if goes_on {
                    next.extend(units.iter().map(|&unit| self.part(unit, &work)));
                }
                goes_on
            } else {
                rayon::in_place_scope(|scope| {
                    if !has_failed {
                        scope.spawn(|_| next = self.side_by_side(&units, &work));
                    }
                    hand_over(ready, &mut take)
                })?
            };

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

    /// Writes this shard's file to the folder, if there is one, and to `stream`.
    pub fn write_shard<P: Part>(
        self,
        work: impl Work<P>,
        stream: impl FnMut(&[u8]) -> Result<bool>,
    ) -> Result<Verdict> {
        self.write_tallied_shard(work, Gravest::default(), stream)
    }

    /// The same for parts that give their verdict only together.
    pub fn write_tallied_shard<P: Part>(
        self,
        work: impl Work<P>,
        mut tally: impl Tally<P>,
        mut stream: impl FnMut(&[u8]) -> Result<bool>,
    ) -> Result<Verdict> {
        match self.folder {
            Some(folder) => self.save_shard(folder, work, &mut tally, stream)?,
            None => self.emit_shard(work, &mut tally, &mut stream)?,
        }

        let verdict = tally.verdict()?;
        match verdict {
            None => self.workspace.note(Note::ShardIdle),
            Some(Verdict::Holds) => {}
            Some(verdict) => self.workspace.note(Note::ShardFailed(verdict)),
        }
        self.finish();

        // A job array must not fail for having more tasks than there are units.
        Ok(verdict.unwrap_or(Verdict::Holds))
    }

    fn save_shard<P: Part>(
        &self,
        folder: &Path,
        work: impl Work<P>,
        tally: &mut impl Tally<P>,
        mut stream: impl FnMut(&[u8]) -> Result<bool>,
    ) -> Result<()> {
        let path = folder.join(self.header.shard_name());
        let failed = |error| Error::file(&path, error);
        files::write_with(&path, |file| {
            let mut file = BufWriter::new(file);
            self.emit_shard(work, tally, |line| {
                file.write_all(line).map_err(failed)?;
                // The file is wanted whole, even if nobody reads the stream.
                stream(line)?;
                Ok(true)
            })?;
            file.flush().map_err(failed)
        })?;

        self.workspace.note(Note::WroteShard(path));
        Ok(())
    }

    /// Hands the lines of the shard file to `emit`, which says whether anyone still reads them.
    fn emit_shard<P: Part>(
        &self,
        work: impl Work<P>,
        tally: &mut impl Tally<P>,
        mut emit: impl FnMut(&[u8]) -> Result<bool>,
    ) -> Result<()> {
        let seal = self.header.seal();

        emit(self.header.line(JournalKind::Shard).as_bytes())?;
        self.each(work, |unit, part: P| {
            let is_read = emit(part_line(seal, unit, &part).as_bytes())?;
            tally.add(unit, part)?;
            Ok(is_read || P::CAN_FAIL)
        })?;
        emit(END.as_bytes())?;
        Ok(())
    }

    /// Keeps the checkpoint, since some units were not done.
    pub fn leave_units_out(&self) {
        if let Some(checkpoint) = &self.checkpoint {
            checkpoint.lack_parts();
        }
    }

    /// Says where the run can be resumed from, if it can. Dropping it does that too.
    pub fn leave_checkpoint(&self) {
        if let Some(path) = self
            .checkpoint
            .as_ref()
            .and_then(Checkpoint::remove_if_empty)
        {
            self.workspace.note(Note::Resumable(path));
        }
    }

    /// To be called once the results are safely written. The checkpoint stays while a part is not
    /// final.
    pub fn finish(mut self) {
        self.checkpoint = self.checkpoint.take().and_then(Checkpoint::remove_if_done);
    }

    /// Finishes the run if its result was `written`.
    pub fn deliver<T>(self, result: T, written: Result<()>) -> Delivery<T> {
        if written.is_ok() {
            self.finish();
        }
        Delivery { result, written }
    }
}

/// Hands parts to `take` until it returns false, and says whether it wants more. A failed part is
/// an error even then.
fn hand_over<P>(
    parts: Vec<Result<Numbered<P>>>,
    take: &mut impl FnMut(usize, P) -> Result<bool>,
) -> Result<bool> {
    let mut goes_on = true;
    for numbered in parts {
        let Numbered { unit, part } = numbered?;
        goes_on = goes_on && take(unit, part)?;
    }
    Ok(goes_on)
}

impl Drop for Run<'_> {
    fn drop(&mut self) {
        self.leave_checkpoint();
    }
}
