//! The command line: arguments in, text out. It decides nothing, and no other layer prints.

mod arguments;
mod commands;
mod console;
mod control_group;
mod describe;
mod layout;
mod memory;
mod options;
mod progress;
mod questions;
mod resources;
mod signals;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::study::{fail_junit, stop_to_json, verdict_of};
use crate::{Error, Result, Stop, Verdict};
use arguments::{Arguments, Command, junit_paths};
use console::Console;

/// The exit code for bad usage or input, which is no verdict.
const BAD_INPUT: u8 = 2;

/// Runs the `nonsplit` command with the arguments of this process.
pub fn command_line() -> ExitCode {
    let arguments = Arguments::try_parse().unwrap_or_else(|error| {
        // Help and the version come as errors too.
        if error.use_stderr() {
            let text = error.to_string();
            let cause = text.split("\n\n").next().unwrap_or_default();
            fail_junit_files(cause.trim_start_matches("error: "));
        }
        error.exit()
    });

    ExitCode::from(match run(arguments) {
        Ok(verdict) => verdict.exit_code(),
        Err(error) => {
            fail_junit_files(&error.to_string());
            _ = writeln!(std::io::stderr(), "error: {error}");
            verdict_of(&error).map_or(BAD_INPUT, Verdict::exit_code)
        }
    })
}

/// An error may come before the study starts or after it ends, and must leave no pass either way.
fn fail_junit_files(cause: &str) {
    for path in junit_paths(std::env::args_os()) {
        fail_junit(&path, cause);
    }
}

fn run(arguments: Arguments) -> Result<Verdict> {
    let console = Console::start(arguments.common)?;
    match dispatch(arguments.command, &console) {
        Err(Error::Stopped(stop)) => report_stop(stop, &console),
        ended => ended,
    }
}

fn dispatch(command: Command, console: &Console) -> Result<Verdict> {
    match command {
        Command::Verify(command) => command.run(console),
        Command::Graphs(command) => command.run(console),
        Command::Question(command) => commands::table::run(command, console),
        Command::Simulate(command) => command.run(console),
        Command::Check(command) => command.run(console),
        Command::Render(command) => command.run(console),
        Command::Merge(command) => command.run(console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "nonsplit", &mut script);
            console.stream(&script)?;
            Ok(Verdict::Holds)
        }
    }
}

/// The end of a command that has no partial answer.
fn report_stop(stop: Stop, console: &Console) -> Result<Verdict> {
    console.note(format_args!("verdict: inconclusive; {stop}"));
    console.print(|| stop_to_json(stop), String::new)?;
    Ok(Verdict::Inconclusive)
}
