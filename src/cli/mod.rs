//! The command line: arguments in, text out. It decides nothing, and no other layer prints.

mod address_space;
mod arguments;
mod commands;
mod console;
mod control_group;
mod describe;
mod ending;
mod layout;
mod memory;
mod options;
mod progress;
mod questions;
mod resources;
mod signals;
mod watchdog;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::study::fail_junit;
use crate::{Error, Result, Verdict};
use arguments::{Arguments, Command, junit_paths};
use console::Console;
use ending::exit_code;
use watchdog::watched;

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

    let ending = run(arguments);
    if let Err(error) = &ending {
        fail_junit_files(&error.to_string());
    }
    ExitCode::from(exit_code(ending))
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
        Err(Error::Stopped(stop)) => console.report_stop(stop),
        ended => ended,
    }
}

fn dispatch(command: Command, console: &Console) -> Result<Verdict> {
    match command {
        Command::Verify(command) => watched(console, || command.run(console)),
        Command::Graphs(command) => watched(console, || command.run(console)),
        Command::Question(command) => commands::table::run(command, console),
        Command::Simulate(command) => watched(console, || command.run(console)),
        Command::Check(command) => watched(console, || command.run(console)),
        Command::Render(command) => watched(console, || command.run(console)),
        Command::Merge(command) => command.run(console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "nonsplit", &mut script);
            console.stream(&script)?;
            Ok(Verdict::Holds)
        }
    }
}
