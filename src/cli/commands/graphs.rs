//! `graphs`: its arguments, and what goes to standard output.

use crate::cli::console::Console;
use crate::cli::options::{ModelArguments, Splitting};
use crate::study::{GraphCount, GraphFormat, GraphOptions, Listing};
use crate::{Error, Result, Verdict};

/// List or count the graphs of a model
#[derive(clap::Args)]
#[command(after_help = "Examples:
  nonsplit graphs --n 5 --count
  nonsplit graphs --n 4 --model nonsplit --minimal --up-to-iso --format dot")]
pub struct GraphsCommand {
    #[command(flatten)]
    models: ModelArguments,
    /// Print only their number
    #[arg(long)]
    count: bool,
    /// Keep one graph of each isomorphism class
    #[arg(long)]
    up_to_iso: bool,
    /// Keep the graphs that leave the model when any one edge goes
    #[arg(long)]
    minimal: bool,
    /// digraph6, json, node-link, dot or edges [default: digraph6]
    #[arg(long, conflicts_with = "count")]
    format: Option<GraphFormat>,
    #[command(flatten)]
    splitting: Splitting,
}

impl GraphsCommand {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        let format = match self.format {
            Some(format) => format,
            None if console.json => GraphFormat::Json,
            None => GraphFormat::Digraph6,
        };
        let listing = Listing::new(&GraphOptions {
            models: self.models.into(),
            up_to_iso: self.up_to_iso,
            minimal: self.minimal,
            format: (!self.count).then_some(format),
        })?;
        let workspace = console.workspace_for(&self.splitting);

        // Without --json and --out a shard prints its graphs as the whole run does, for a pipe.
        if let Some(shard) = self.splitting.shard
            && (console.json || console.has_out)
        {
            listing.run_shard(shard, &workspace, console.shard_stream(console.has_out))?;
            return Ok(Verdict::Holds);
        }

        if console.json && !matches!(format, GraphFormat::Json | GraphFormat::NodeLink) {
            return Err(Error::input(format!(
                "--json contradicts --format {format}"
            )));
        }
        let stream = |bytes: &[u8]| console.stream(bytes);
        print(
            listing.run(self.splitting.shard, &workspace, stream)?,
            console,
        )
    }
}

/// Prints the count, if there is one. A list was printed as it came.
pub fn print(graphs: Option<GraphCount>, console: &Console) -> Result<Verdict> {
    if let Some(graphs) = graphs {
        console.print(|| graphs.to_json(), || format!("{}\n", graphs.count))?;
    }
    Ok(Verdict::Holds)
}
