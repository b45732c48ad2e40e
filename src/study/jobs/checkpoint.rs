//! The finished parts of a run, appended to a file as they come.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::adoption::{Adopted, Judge};
use super::header::{Header, JournalKind};
use super::journal::{Journal, part_line};
use super::part::{Part, Work};
use crate::formats::files;
use crate::study::workspace::{Note, Workspace};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};

const EXTENSION: &str = ".checkpoint";
/// A killed process loses no part. A machine that loses power loses at most about this much work.
const SYNC_EVERY: Duration = Duration::from_secs(5);

pub struct Checkpoint {
    path: PathBuf,
    seal: u64,
    appender: Mutex<Appender>,
    /// What earlier runs left in this file. It is kept even by a run that does not resume.
    earlier: Option<Journal>,
    /// Present if the run resumes.
    resumption: Option<Resumption>,
    has_parts: AtomicBool,
    /// Whether some part was not final, and so is not saved.
    lacks_parts: AtomicBool,
    is_of_a_shard: bool,
}

/// The locked file.
struct Appender {
    file: File,
    synced: Instant,
}

/// What a resumed run can take parts from, beside its own file.
struct Resumption {
    /// The shard file that an earlier run finished.
    finished: Option<Journal>,
    adopted: Option<Adopted>,
}

impl Checkpoint {
    /// For a run that starts afresh. None if another process has this very run open, and so keeps
    /// its checkpoint.
    pub fn open(folder: &Path, header: &Header) -> Result<Option<Self>> {
        let seal = header.seal();
        Self::open_at(path_of(folder, header, seal), header, seal)
    }

    /// The same for a run that goes on from the parts that were saved.
    pub fn resume(
        folder: &Path,
        header: &Header,
        judge: Option<Judge>,
        workspace: &Workspace,
    ) -> Result<Option<Self>> {
        let seal = header.seal();
        let path = path_of(folder, header, seal);
        let adopted = adopt_or_refuse(folder, &path, header, judge)?;
        let Some(mut checkpoint) = Self::open_at(path, header, seal)? else {
            return Ok(None);
        };
        files::remove_drafts(folder, &header.stem());

        if let Some(Adopted { journal, outdated }) = &adopted {
            let to_compute = outdated.iter().filter(|&&unit| !checkpoint.had(unit));
            workspace.note(Note::Adopted {
                path: journal.path.clone(),
                outdated: to_compute.count(),
            });
        }
        // A shard file does not say which of its parts a budget cut short. If any, its checkpoint has stayed.
        let mut finished = None;
        if checkpoint.earlier.is_none() {
            finished = Journal::read(&folder.join(header.shard_name()), JournalKind::Shard).ok();
        }
        checkpoint.resumption = Some(Resumption {
            finished: finished.filter(|journal| journal.seal == seal),
            adopted,
        });
        Ok(Some(checkpoint))
    }

    fn open_at(path: PathBuf, header: &Header, seal: u64) -> Result<Option<Self>> {
        let failed = |error| Error::file(&path, error);
        let opened = File::options().create(true).append(true).open(&path);
        let mut file = opened.map_err(failed)?;
        // Some cluster file systems have no locks, and there the run goes on without one.
        if matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock)) {
            return Ok(None);
        }

        let first_line = header.line(JournalKind::Checkpoint);
        let mut earlier = None;
        if file.metadata().map_err(failed)?.len() >= first_line.len() as u64 {
            let journal = Journal::read(&path, JournalKind::Checkpoint)?;
            earlier = Some(journal).filter(|journal| journal.seal == seal);
        }

        // A torn last line is cut off.
        let whole_bytes = earlier.as_ref().map_or(0, |journal| journal.whole_bytes);
        file.set_len(whole_bytes).map_err(failed)?;
        if earlier.is_none() {
            file.write_all(first_line.as_bytes()).map_err(failed)?;
        }

        let synced = Instant::now();
        let has_parts = matches!(&earlier, Some(journal) if journal.units().next().is_some());
        Ok(Some(Self {
            path,
            seal,
            appender: Mutex::new(Appender { file, synced }),
            earlier,
            resumption: None,
            has_parts: has_parts.into(),
            lacks_parts: false.into(),
            is_of_a_shard: header.shard.is_some(),
        }))
    }

    /// Whether an earlier run left the part of `unit` in this file.
    fn had(&self, unit: usize) -> bool {
        matches!(&self.earlier, Some(journal) if journal.has(unit))
    }

    fn adopted(&self) -> Option<&Adopted> {
        self.resumption.as_ref()?.adopted.as_ref()
    }

    /// The saved part if the run resumes and has one; or else the computed part, which is then saved
    /// unless the budget had a say in it.
    pub fn part<P: Part>(&self, unit: usize, work: &impl Work<P>, budget: &Budget) -> Result<P> {
        if let Some(Resumption { finished, .. }) = &self.resumption {
            for journal in [&self.earlier, finished].into_iter().flatten() {
                if let Some(part) = final_part(journal, unit)? {
                    return Ok(part);
                }
            }
        }

        let budget = budget.remembering();
        let part = match self.adopted_part(unit)? {
            Some(part) => part,
            None => work(unit, &budget)?,
        };
        if !part.is_final() || budget.first_stop().is_some() {
            self.lack_parts();
        } else if !self.had(unit) {
            let appended = self.append(&part_line(self.seal, unit, &part));
            appended.map_err(|error| Error::file(&self.path, error))?;
        }
        Ok(part)
    }

    /// Keeps the file, since some part is not in it.
    pub fn lack_parts(&self) {
        self.lacks_parts.store(true, Relaxed);
    }

    fn adopted_part<P: Part>(&self, unit: usize) -> Result<Option<P>> {
        match self.adopted() {
            Some(adopted) if !adopted.outdated.contains(&unit) => {
                final_part(&adopted.journal, unit)
            }
            _ => Ok(None),
        }
    }

    fn append(&self, line: &str) -> std::io::Result<()> {
        let mut appender = self.appender.lock().unwrap_or_else(PoisonError::into_inner);
        appender.file.write_all(line.as_bytes())?;
        self.has_parts.store(true, Relaxed);

        if appender.synced.elapsed() > SYNC_EVERY {
            appender.file.sync_data()?;
            appender.synced = Instant::now();
        }
        Ok(())
    }

    /// Removes the file, and an adopted one, if every part was final. Otherwise gives the
    /// checkpoint back.
    pub fn remove_if_done(self) -> Option<Self> {
        if self.lacks_parts.load(Relaxed) {
            return Some(self);
        }

        if let Some(adopted) = self.adopted() {
            _ = std::fs::remove_file(&adopted.journal.path);
        }
        _ = std::fs::remove_file(&self.path);
        None
    }

    /// Removes the file if it says nothing, and otherwise gives its path.
    pub fn remove_if_empty(&self) -> Option<PathBuf> {
        let marks_a_cut_shard = self.is_of_a_shard && self.lacks_parts.load(Relaxed);
        if self.has_parts.load(Relaxed) || marks_a_cut_shard {
            return Some(self.path.clone());
        }
        _ = std::fs::remove_file(&self.path);
        None
    }
}

fn path_of(folder: &Path, header: &Header, seal: u64) -> PathBuf {
    folder.join(format!("{}{seal:016x}{EXTENSION}", header.stem()))
}

fn final_part<P: Part>(journal: &Journal, unit: usize) -> Result<Option<P>> {
    Ok(journal.part(unit)?.filter(P::is_final))
}

/// Whether `path` is named as the checkpoints of runs with this stem are.
fn is_checkpoint_name(path: &Path, stem: &str) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let rest = name.strip_prefix(stem);
    let seal = rest.and_then(|rest| rest.strip_suffix(EXTENSION));
    seal.is_some_and(|seal| !seal.contains('.'))
}

/// Looks at the command's checkpoints other than `own`. A run that has adopted one and was
/// interrupted adopts it again.
fn adopt_or_refuse(
    folder: &Path,
    own: &Path,
    header: &Header,
    judge: Option<Judge>,
) -> Result<Option<Adopted>> {
    let stem = header.stem();
    let mut others = files::list(folder)?;
    others.retain(|path| path != own && is_checkpoint_name(path, &stem));

    for path in &others {
        if let Some(adopted) = Adopted::without_names(path, header) {
            return Ok(Some(adopted));
        }
    }
    if let Some(judge) = judge
        && let Some(adopted) = others
            .iter()
            .find_map(|path| Adopted::read(path, header, judge))
    {
        return Ok(Some(adopted));
    }
    match others.first() {
        // Resuming with other options than the interrupted run had is most likely a slip.
        Some(other) if !own.exists() => Err(Error::input(format!(
            "{} is from a run with other options; repeat those, or leave out --resume to start afresh",
            other.display()
        ))),
        _ => Ok(None),
    }
}
