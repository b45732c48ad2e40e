//! `merge`: its arguments. It prints as the command that the shards are of.

use std::path::PathBuf;

use super::{graphs, table, verify};
use crate::cli::console::Console;
use crate::cli::watchdog::watched;
use crate::study::{MergeOptions, Merging};
use crate::{Result, Verdict};

/// Join the outputs of --shard into the result of the whole run
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nonsplit graphs --n 5 --count --shard 0/2 --out shards
  nonsplit graphs --n 5 --count --shard 1/2 --out shards
  nonsplit merge shards")]
pub struct MergeCommand {
    /// Shard files, and folders that hold them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print a table as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// For shards of `verify`: also write the report as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

impl MergeCommand {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        let options = MergeOptions {
            paths: self.paths,
            csv: self.csv,
            junit: self.junit,
        };
        let start = || options.start(&console.workspace, |bytes| console.stream(bytes));
        match watched(console, start)? {
            Merging::Table { sweep, source } => {
                table::print(&sweep, source, self.csv, &console.workspace, console)
            }
            Merging::Verification(delivery) => verify::print(delivery, console),
            Merging::Graphs(count) => graphs::print(count, console),
        }
    }
}
