//! What every command has: standard output and error, and a workspace.

use std::fmt::Display;
use std::io::{ErrorKind, IsTerminal, Write};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::address_space::AddressSpace;
use super::options::{Common, Splitting};
use super::progress::Progress;
use super::resources;
use crate::study::{Workspace, stop_to_json};
use crate::{Error, Result, Stop, Verdict};

/// Where files go that must be written, if --out is not given.
const DEFAULT_FOLDER: &str = "nonsplit-out";

pub struct Console {
    /// Whether --json was given.
    pub json: bool,
    /// Whether --out was given.
    pub has_out: bool,
    pub workspace: Workspace,
    progress: Progress,
    printed: Mutex<Printed>,
}

/// What has gone to standard output.
#[derive(Clone, Copy, PartialEq)]
enum Printed {
    Nothing,
    Part,
    /// The result is out, or none will follow.
    All,
}

impl Console {
    pub fn start(common: Common) -> Result<Self> {
        let space = AddressSpace::of_this_process();
        let threads = resources::threads(common.threads, space)?;
        if let Some(space) = space {
            space.restart_with_few_arenas(threads);
        }

        let most_memory = space.map(|space| space.most_memory(threads));
        let mut budget = resources::budget(&common, most_memory)?;
        resources::start_threads(threads)?;

        let progress = Progress::default();
        if progress.start() {
            let bar = progress.clone();
            budget = budget.on_progress(move |stage, done, total| bar.update(stage, done, total));
        }

        let bar = progress.clone();
        let mut workspace = Workspace::new(budget)
            .fallback(DEFAULT_FOLDER)
            .on_note(move |remark| note(&bar, remark));
        if let Some(folder) = &common.out {
            workspace = workspace.out(folder);
        }

        Ok(Self {
            json: common.json,
            has_out: common.out.is_some(),
            workspace,
            progress,
            printed: Mutex::new(Printed::Nothing),
        })
    }

    /// The workspace of a command that can resume.
    pub fn workspace_for(&self, splitting: &Splitting) -> Workspace {
        let workspace = self.workspace.clone();
        if splitting.resume {
            workspace.resume()
        } else {
            workspace
        }
    }

    /// Writes to standard output, and says whether anyone still reads it. A closed pipe changes no
    /// verdict.
    pub fn stream(&self, bytes: &[u8]) -> Result<bool> {
        self.write(bytes, Printed::Part)
    }

    fn printed(&self) -> MutexGuard<'_, Printed> {
        self.printed.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Writes bytes, after which so much is `printed`.
    fn write(&self, bytes: &[u8], printed: Printed) -> Result<bool> {
        let mut so_far = self.printed();
        if *so_far == Printed::All {
            return Ok(false);
        }
        *so_far = printed;

        let mut output = std::io::stdout().lock();
        if self.progress.is_shown() && output.is_terminal() {
            self.progress.hide();
        }

        match output.write_all(bytes).and_then(|()| output.flush()) {
            Ok(()) => Ok(true),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
            Err(error) => Err(Error::file(Path::new("standard output"), error)),
        }
    }

    /// A stream for a shard file, which is printed unless it `is_saved` and no JSON was asked for.
    pub fn shard_stream(&self, is_saved: bool) -> impl FnMut(&[u8]) -> Result<bool> {
        move |bytes| {
            if is_saved && !self.json {
                return Ok(true);
            }
            self.stream(bytes)
        }
    }

    /// Prints a result: as JSON if that was asked for, or else as text.
    pub fn print(
        &self,
        json: impl FnOnce() -> String,
        text: impl FnOnce() -> String,
    ) -> Result<()> {
        let printed = if self.json { json() } else { text() };
        self.progress.hide();
        self.write(printed.as_bytes(), Printed::All)?;
        Ok(())
    }

    /// The end of a command that has no partial answer.
    pub fn report_stop(&self, stop: Stop) -> Result<Verdict> {
        self.note(format_args!("verdict: inconclusive; {stop}"));
        self.print(|| stop_to_json(stop), String::new)?;
        Ok(Verdict::Inconclusive)
    }

    /// The same from another thread, after which the command prints no more. None if its result is out.
    pub fn report_overrun(&self, stop: Stop) -> Option<Result<Verdict>> {
        let printed = std::mem::replace(&mut *self.printed(), Printed::All);
        if printed == Printed::All {
            return None;
        }

        self.progress.hide();
        self.note(format_args!("verdict: inconclusive; {stop}"));
        if self.json && printed == Printed::Nothing {
            // The exit code says as much if this fails.
            _ = std::io::stdout().write_all(stop_to_json(stop).as_bytes());
        }
        Some(Ok(Verdict::Inconclusive))
    }

    /// A remark on standard error.
    pub fn note(&self, remark: impl Display) {
        note(&self.progress, remark);
    }
}

fn note(progress: &Progress, remark: impl Display) {
    progress.aside(|| _ = writeln!(std::io::stderr(), "{remark}"));
}

impl Drop for Console {
    fn drop(&mut self) {
        self.progress.hide();
    }
}
