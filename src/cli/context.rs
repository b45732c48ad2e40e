//! What every command has: a budget, standard output, and a folder for its files.

use std::io::{ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use serde_json::{Value, json};

use super::memory;
use super::options::Common;
use super::progress::Progress;
use crate::evidence::{FORMAT, json};
use crate::formats::files;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::counts::counted;
use crate::vocabulary::error::{Error, Result, quoted};
use crate::vocabulary::limits;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

/// Where files go that must be written, if --out is not given.
const DEFAULT_FOLDER: &str = "nonsplit-out";

pub struct Context {
    pub json: bool,
    pub out: Option<PathBuf>,
    pub budget: Budget,
    progress: Option<Progress>,
}

/// The JSON result of `command`, which has these fields.
pub fn result(command: &str, fields: Value) -> Value {
    let mut result = json!({ "format": FORMAT, "kind": "result", "command": command });
    fields
        .as_object()
        .into_iter()
        .flatten()
        .for_each(|(key, field)| result[key] = field.clone());
    result
}

fn parse_seconds(text: &str) -> Result<Duration> {
    let seconds = text
        .trim()
        .trim_end_matches('s')
        .parse::<Ratio>()
        .ok()
        .filter(|seconds| seconds.sign().is_ge());
    let seconds = seconds.ok_or_else(|| {
        Error::input(format!(
            "the time limit is {}; it must be a number of seconds",
            quoted(text)
        ))
    })?;
    Ok(Duration::try_from_secs_f64(seconds.to_f64()).unwrap_or(Duration::MAX))
}

/// The first Ctrl-C ends the search in order, and the second at once.
fn interruption() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let shared = flag.clone();
    // Without the handler Ctrl-C still ends the process, so a failure loses only the report.
    _ = ctrlc::set_handler(move || {
        if shared.swap(true, Relaxed) {
            std::process::exit(Verdict::Inconclusive.exit_code().into());
        }
        _ = writeln!(
            std::io::stderr(),
            "\nstopping, to report what is known; Ctrl-C again quits at once"
        );
    });
    flag
}

fn start_threads(threads: Option<usize>) -> Result<()> {
    if threads == Some(0) {
        return Err(Error::input("--threads is 0; it must be at least 1"));
    }
    limits::at_most(
        "the number of threads",
        threads.unwrap_or(0),
        limits::THREADS,
    )?;
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0))
        .stack_size(8 << 20);
    pool.build_global()
        .map_err(|error| Error::limit(format!("cannot start the threads: {error}")))
}

impl Context {
    pub fn start(common: Common) -> Result<Self> {
        let bytes = common
            .memory_limit
            .as_deref()
            .map_or_else(|| Ok(memory::default_limit()), memory::parse_size)?;
        let mut budget = Budget::default().memory(bytes).interrupt_on(interruption());
        if let Some(text) = &common.time_limit {
            budget = budget.time(parse_seconds(text)?);
        }
        start_threads(common.threads)?;
        let progress = Progress::start();
        if let Some(progress) = progress.clone() {
            budget =
                budget.on_progress(move |stage, done, total| progress.update(stage, done, total));
        }
        Ok(Self {
            json: common.json,
            out: common.out,
            budget,
            progress,
        })
    }

    /// The folder for files that must be written.
    pub fn folder(&self) -> &Path {
        self.out.as_deref().unwrap_or(Path::new(DEFAULT_FOLDER))
    }

    /// Writes to standard output, and says whether anyone still reads it. A closed pipe changes no verdict.
    pub fn stream(&self, bytes: &[u8]) -> Result<bool> {
        let mut output = std::io::stdout().lock();
        self.progress
            .iter()
            .filter(|_| output.is_terminal())
            .for_each(Progress::hide);
        match output.write_all(bytes).and_then(|()| output.flush()) {
            Ok(()) => Ok(true),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
            Err(error) => Err(Error::file(Path::new("standard output"), error)),
        }
    }

    /// Prints the result: as JSON if that was asked for, or else as `text`.
    pub fn print(&self, result: &Value, text: &str) -> Result<()> {
        self.progress.iter().for_each(Progress::hide);
        self.stream(
            if self.json {
                json::pretty(result)
            } else {
                text.to_owned()
            }
            .as_bytes(),
        )
        .map(drop)
    }

    /// A remark on standard error.
    pub fn note(&self, text: impl std::fmt::Display) {
        self.progress.iter().for_each(Progress::hide);
        _ = writeln!(std::io::stderr(), "{text}");
    }

    /// Writes files into [`Self::folder`], given their names and texts.
    pub fn write(&self, named: &[(String, String)]) -> Result<()> {
        let stem = named.last().map_or("", |(name, _)| name);
        files::write_together(
            self.folder(),
            stem,
            named
                .iter()
                .map(|(name, text)| (name.as_str(), text.as_bytes())),
        )?;
        match named {
            [(name, _)] => self.note(format_args!("wrote {}", self.folder().join(name).display())),
            _ => self.note(format_args!(
                "wrote {} to {}",
                counted(named.len(), "file"),
                self.folder().display()
            )),
        }
        Ok(())
    }

    /// Prints the result, and writes it as `name` if --out was given.
    pub fn deliver(&self, name: &str, result: &Value, text: &str) -> Result<()> {
        if self.out.is_some() {
            self.write(&[(name.to_owned(), json::pretty(result))])?;
        }
        self.print(result, text)
    }

    /// The end of a command that has no partial answer.
    pub fn report_stop(&self, stop: Stop) -> Result<Verdict> {
        self.note(format_args!("verdict: inconclusive; {stop}"));
        let result = json!({ "format": FORMAT, "kind": "result", "stopped": stop, "verdict": Verdict::Inconclusive });
        self.print(&result, "").map(|()| Verdict::Inconclusive)
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        self.progress.iter().for_each(Progress::hide);
    }
}
