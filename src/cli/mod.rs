//! The command line: arguments in, text out. No other layer prints.

mod arguments;
mod commands;
mod context;
mod describe;
mod jobs;
mod layout;
mod memory;
mod options;
mod progress;
mod questions;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

use crate::vocabulary::error::Error;
use crate::vocabulary::verdict::Verdict;
use arguments::Arguments;
use context::Context;

/// The exit code for bad usage or input, which is no verdict.
const BAD_INPUT: u8 = 2;

/// Runs the `nonsplit` command with the arguments of this process.
pub fn command_line() -> ExitCode {
    let Arguments { command, common } = Arguments::parse();
    let outcome =
        Context::start(common).and_then(|context| match commands::run(command, &context) {
            Err(Error::Stopped(stop)) => context.report_stop(stop),
            other => other,
        });
    ExitCode::from(outcome.map_or_else(|error| complain(&error), Verdict::exit_code))
}

fn complain(error: &Error) -> u8 {
    _ = writeln!(std::io::stderr(), "error: {error}");
    verdict_of(error).map_or(BAD_INPUT, Verdict::exit_code)
}

/// The verdict that an error amounts to; none for bad input.
fn verdict_of(error: &Error) -> Option<Verdict> {
    match error {
        Error::Rejected(_) => Some(Verdict::Violated),
        Error::Stopped(_) | Error::Internal(_) => Some(Verdict::Inconclusive),
        Error::Input(_) | Error::Limit(_) | Error::File { .. } => None,
    }
}
