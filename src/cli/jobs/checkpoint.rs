//! The finished parts of a run, appended to a file as they come.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::Part;
use super::journal::{Header, Journal, part_line};
use crate::formats::files;
use crate::vocabulary::error::{Error, Result};

const EXTENSION: &str = ".checkpoint";
/// A killed process loses no part. A machine that loses power loses at most about this much work.
const SYNC_EVERY: Duration = Duration::from_secs(5);

pub struct Checkpoint {
    path: PathBuf,
    seal: u64,
    /// The locked file, and when it was last synced.
    file: Mutex<(File, Instant)>,
    /// What earlier runs left in this file.
    earlier: Option<Journal>,
    /// The shard file that an earlier run finished.
    finished: Option<Journal>,
    resumes: bool,
    has_parts: AtomicBool,
    lacks_parts: AtomicBool,
}

impl Checkpoint {
    /// None if another process has this very run open, and so keeps its checkpoint.
    pub fn open(folder: &Path, header: &Header, resumes: bool) -> Result<Option<Self>> {
        let (stem, seal) = (header.stem(), header.seal());
        let path = folder.join(format!("{stem}{seal:016x}{EXTENSION}"));
        if resumes && !path.exists() {
            refuse_others(folder, &stem)?;
        }
        let failed = |error| Error::file(&path, error);
        let mut file = File::options()
            .create(true)
            .append(true)
            .open(&path)
            .map_err(failed)?;
        // Some cluster file systems have no locks, and there the run goes on without one.
        if matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock)) {
            return Ok(None);
        }
        let (first_line, size) = (
            header.line("checkpoint"),
            file.metadata().map_err(failed)?.len(),
        );
        let earlier = (size >= first_line.len() as u64)
            .then(|| Journal::read(&path, "checkpoint"))
            .transpose()?;
        let earlier = earlier.filter(|journal| journal.seal == seal);
        file.set_len(earlier.as_ref().map_or(0, |journal| journal.whole_bytes))
            .map_err(failed)?;
        if earlier.is_none() {
            file.write_all(first_line.as_bytes()).map_err(failed)?;
        }
        if resumes {
            files::remove_drafts(folder, &stem);
        }
        let finished = resumes
            .then(|| Journal::read(&folder.join(header.shard_name()), "shard").ok())
            .flatten();
        Ok(Some(Self {
            path,
            seal,
            file: Mutex::new((file, Instant::now())),
            has_parts: earlier
                .as_ref()
                .is_some_and(|journal| !journal.places.is_empty())
                .into(),
            earlier,
            finished: finished.filter(|journal| journal.seal == seal),
            resumes,
            lacks_parts: false.into(),
        }))
    }

    /// The saved part if the run resumes and has one; or else the computed part, which is then saved.
    pub fn part<P: Part>(&self, unit: usize, compute: impl FnOnce() -> Result<P>) -> Result<P> {
        for journal in self
            .earlier
            .iter()
            .chain(&self.finished)
            .filter(|_| self.resumes)
        {
            if let Some(part) = journal.part::<P>(unit)?.filter(P::is_final) {
                return Ok(part);
            }
        }
        let part = compute()?;
        if !part.is_final() {
            self.lacks_parts.store(true, Relaxed);
        } else if !self
            .earlier
            .as_ref()
            .is_some_and(|journal| journal.places.contains_key(&unit))
        {
            self.append(&part_line(self.seal, unit, &part))
                .map_err(|error| Error::file(&self.path, error))?;
        }
        Ok(part)
    }

    fn append(&self, line: &str) -> std::io::Result<()> {
        let (file, synced) = &mut *self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.write_all(line.as_bytes())?;
        self.has_parts.store(true, Relaxed);
        if synced.elapsed() > SYNC_EVERY {
            file.sync_data()?;
            *synced = Instant::now();
        }
        Ok(())
    }

    /// Removes the file if every part was final, and otherwise gives the checkpoint back.
    pub fn remove_if_done(self) -> Option<Self> {
        if self.lacks_parts.load(Relaxed) {
            return Some(self);
        }
        _ = std::fs::remove_file(&self.path);
        None
    }

    /// Removes the file if it holds no part, and otherwise gives its path.
    pub fn remove_if_empty(self) -> Option<PathBuf> {
        if self.has_parts.load(Relaxed) {
            return Some(self.path);
        }
        _ = std::fs::remove_file(&self.path);
        None
    }
}

/// Resuming with other options than the interrupted run had is most likely a slip.
fn refuse_others(folder: &Path, stem: &str) -> Result<()> {
    let is_checkpoint = |path: &&PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name.strip_prefix(stem)
            .and_then(|rest| rest.strip_suffix(EXTENSION))
            .is_some_and(|seal| !seal.contains('.'))
    };
    match files::list(folder)?.iter().find(is_checkpoint) {
        Some(other) => Err(Error::input(format!(
            "{} is from a run with other options; repeat those, or leave out --resume to start afresh",
            other.display()
        ))),
        None => Ok(()),
    }
}
