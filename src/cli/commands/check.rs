//! `check`: its arguments, and what it made of each file.

use std::path::PathBuf;

use crate::cli::console::Console;
use crate::study::{CheckOptions, Checked, CheckedFile, FileStatus, printable};
use crate::vocabulary::counts::counted;
use crate::{Result, Verdict};

/// Validate evidence in exact arithmetic, without the search that found it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nonsplit check nonsplit-out
  nonsplit check nonsplit-out --claims claims.toml")]
pub struct CheckCommand {
    /// Files and folders; `-` is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Also confirm that each report answers exactly the claims of this TOML file
    #[arg(long, value_name = "FILE")]
    claims: Vec<PathBuf>,
    /// Likewise for the claims that `verify --claim` takes, from that file or else built in
    #[arg(long, value_name = "ID")]
    claim: Vec<String>,
    /// Likewise for the sizes that `verify --n` takes
    #[arg(long, short, value_name = "N", allow_hyphen_values = true)]
    n: Option<String>,
}

impl CheckCommand {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        let options = CheckOptions {
            paths: self.paths,
            claims: self.claims,
            claim: self.claim,
            n: self.n,
        };
        let checked = options.run(&console.workspace)?;
        console.print(|| checked.to_json(), || text(&checked))?;
        Ok(checked.verdict)
    }
}

fn text(checked: &Checked) -> String {
    let mut text = String::new();
    for file in &checked.files {
        text += &format!("{:<10} {}\n", file.status, printable(&file.detail));

        text += &list("confirmed", file.confirmed_beyond_detail());
        text += &list("unconfirmed", &file.unconfirmed);
    }
    text + &last_line(checked)
}

fn list(label: &str, entries: &[String]) -> String {
    let mut text = String::new();
    for entry in entries {
        text += &format!("  {label:<12} {}\n", printable(entry));
    }
    text
}

/// That files are valid must not read as a pass of what they record, or of what is unconfirmed.
fn last_line(checked: &Checked) -> String {
    let count = |is_counted: &dyn Fn(&CheckedFile) -> bool| {
        checked.files.iter().filter(|file| is_counted(file)).count()
    };
    let valid = count(&|file| file.status == FileStatus::Valid);
    let files = counted(count(&|file| file.status != FileStatus::Skipped), "file");

    let mut caveats = String::new();
    for verdict in [Verdict::Violated, Verdict::Inconclusive] {
        let recording = count(&|file| file.recorded == Some(verdict));
        if recording > 0 {
            caveats += &format!("; `{verdict}` recorded in {}", counted(recording, "file"));
        }
    }
    let unconfirmed = checked
        .files
        .iter()
        .flat_map(|file| &file.unconfirmed)
        .count();
    if unconfirmed > 0 {
        caveats += &format!("; {} unconfirmed", counted(unconfirmed, "item"));
    }

    let mut verdict = checked.verdict.to_string();
    if checked.verdict == Verdict::Holds && !caveats.is_empty() {
        verdict += " for the evidence only";
    }
    format!("verdict: {verdict}; {valid} of {files} valid{caveats}\n")
}
