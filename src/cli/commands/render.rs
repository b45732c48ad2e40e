//! `render`: its arguments.

use std::path::PathBuf;

use crate::cli::console::Console;
use crate::study::render_file;
use crate::{Result, Verdict};

/// Draw a witness, or turn a report into one page
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nonsplit render nonsplit-out/report.json --output report.html
  nonsplit render mined/mine.witness.json --output figure.tex")]
pub struct RenderCommand {
    /// Evidence, a report, or the --json output of a command; `-` is standard input
    file: PathBuf,
    /// The picture, whose name ends in .svg, .html, .tex or .dot
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
}

impl RenderCommand {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        let rendered = render_file(&self.file, &self.output, &console.workspace)?;
        let text = || format!("wrote {}\n", rendered.output.display());
        console.print(|| rendered.to_json(), text)?;
        Ok(Verdict::Holds)
    }
}
