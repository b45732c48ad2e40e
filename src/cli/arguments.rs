//! The list of commands. The help of each is in its file.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Parser, Subcommand};

use super::commands::check::CheckCommand;
use super::commands::graphs::GraphsCommand;
use super::commands::merge::MergeCommand;
use super::commands::render::RenderCommand;
use super::commands::simulate::SimulateCommand;
use super::commands::verify::VerifyCommand;
use super::options::Common;
use super::questions::QuestionCommand;

const EPILOGUE: &str = "Examples:
  nonsplit verify --n 4
  nonsplit worst --n 4 --rounds 10
  nonsplit check nonsplit-out

Exit codes: 0 answered, and every claim came out as expected; 1 violated, or evidence rejected;
2 bad usage or input; 3 inconclusive, because a budget ran out.";

/// Exact worst cases of approximate consensus in dynamic networks, with evidence
#[derive(Parser)]
#[command(name = "nonsplit", version, after_help = EPILOGUE, max_term_width = 110)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub enum Command {
    Verify(VerifyCommand),
    Graphs(GraphsCommand),
    #[command(flatten)]
    Question(QuestionCommand),
    Simulate(SimulateCommand),
    Check(CheckCommand),
    Render(RenderCommand),
    Merge(MergeCommand),
    /// Print a script that completes these commands in a shell
    #[command(after_help = "Examples:
  nonsplit completions bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// The values of `--junit` among `words`, which need not be sound as a whole.
pub fn junit_paths(words: impl Iterator<Item = OsString>) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    let mut is_value = false;
    for word in words.take_while(|word| word != "--") {
        if is_value {
            paths.push(PathBuf::from(&word));
        } else if let Some(path) = word.to_str().and_then(|word| word.strip_prefix("--junit=")) {
            paths.push(PathBuf::from(path));
        }
        is_value = word == "--junit";
    }
    paths
}
