//! `check`: its arguments, and a line for each file.

use std::path::PathBuf;

use crate::cli::console::Console;
use crate::study::{Checked, FileStatus, check_paths, printable};
use crate::vocabulary::counts::counted;
use crate::{Result, Verdict};

/// Validate evidence in exact arithmetic, without the search that found it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nonsplit check nonsplit-out")]
pub struct CheckCommand {
    /// Files and folders; `-` is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
}

impl CheckCommand {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        let checked = check_paths(&self.paths, &console.workspace)?;
        console.print(|| checked.to_json(), || text(&checked))?;
        Ok(checked.verdict)
    }
}

fn text(checked: &Checked) -> String {
    let mut text = String::new();
    for file in &checked.files {
        text += &format!("{:<10} {}\n", file.status, printable(&file.detail));
    }

    let count = |status| {
        checked
            .files
            .iter()
            .filter(|file| file.status == status)
            .count()
    };
    let valid = count(FileStatus::Valid);
    let files = counted(checked.files.len() - count(FileStatus::Skipped), "file");
    text + &format!("verdict: {}; {valid} of {files} valid\n", checked.verdict)
}
