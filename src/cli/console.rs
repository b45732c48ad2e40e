//! What every command has: standard output and error, and a workspace.

use std::fmt::Display;
use std::io::{ErrorKind, IsTerminal, Write};
use std::path::Path;

use super::options::{Common, Splitting};
use super::progress::Progress;
use super::resources;
use crate::study::Workspace;
use crate::{Error, Result};

/// Where files go that must be written, if --out is not given.
const DEFAULT_FOLDER: &str = "nonsplit-out";

pub struct Console {
    /// Whether --json was given.
    pub json: bool,
    /// Whether --out was given.
    pub has_out: bool,
    pub workspace: Workspace,
    progress: Progress,
}

impl Console {
    pub fn start(common: Common) -> Result<Self> {
        let mut budget = resources::budget(&common)?;
        resources::start_threads(common.threads)?;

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
        self.stream(printed.as_bytes())?;
        Ok(())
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
