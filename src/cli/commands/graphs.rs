//! `graphs`: a model's graphs as a stream, or their number.

use std::io::Write;

use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::cli::context::{self, Context};
use crate::cli::jobs::{Job, Part, Run, Source, Splitting, Work};
use crate::cli::options::{ModelOptions, only};
use crate::engine::{Enumeration, Selection};
use crate::evidence::EmbeddedModel;
use crate::formats::{GraphFormat, files};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::verdict::Verdict;

const COMMAND: &str = "graphs";
/// A count has at most this many units, which keeps its checkpoint small.
const COUNTING_UNITS: usize = 4096;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    models: ModelOptions,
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

#[derive(Serialize, Deserialize)]
pub struct Listing {
    model: EmbeddedModel,
    up_to_iso: bool,
    minimal: bool,
    /// None for a count.
    format: Option<GraphFormat>,
}

#[derive(Default, Serialize, Deserialize)]
struct Batch {
    count: u64,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    text: String,
}

impl Part for Batch {
    fn is_final(&self) -> bool {
        true
    }
}

pub fn run(options: Options, context: &Context) -> Result<Verdict> {
    let (_, model) = only(options.models.models(None)?, "model at one n")?;
    let format = options.format.unwrap_or(if context.json {
        GraphFormat::Json
    } else {
        GraphFormat::Digraph6
    });
    if context.json
        && options.splitting.shard.is_none()
        && !matches!(format, GraphFormat::Json | GraphFormat::NodeLink)
    {
        return Err(Error::input(format!(
            "--json contradicts --format {format}"
        )));
    }
    let Options {
        up_to_iso, minimal, ..
    } = options;
    let listing = Listing {
        model: EmbeddedModel(model),
        up_to_iso,
        minimal,
        format: (!options.count).then_some(format),
    };
    list(&listing, Source::Compute(options.splitting), context)
}

pub fn list(listing: &Listing, source: Source, context: &Context) -> Result<Verdict> {
    let is_sharded = !matches!(source, Source::Compute(Splitting { shard: None, .. }));
    let selection = Selection {
        up_to_iso: listing.up_to_iso,
        minimal: listing.minimal,
    };
    let enumeration = Enumeration::new(&listing.model.0, selection, is_sharded, &context.budget)?;
    let tasks = enumeration.tasks();
    let stride = if listing.format.is_some() {
        1
    } else {
        tasks.div_ceil(COUNTING_UNITS).max(1)
    };
    let work = |unit: usize, budget: &Budget| {
        let (mut count, mut text) = (0, Vec::new());
        for task in unit * stride..tasks.min((unit + 1) * stride) {
            budget.check()?;
            match listing.format {
                None => count += enumeration.count_task(task),
                Some(format) => enumeration.visit_task(task, |rows| {
                    text.extend_from_slice(
                        if count == 0 { "" } else { format.separator() }.as_bytes(),
                    );
                    format.write(rows, &mut text);
                    count += 1;
                }),
            }
        }
        Ok(Batch {
            count,
            text: String::from_utf8(text).map_err(|error| Error::internal(error.to_string()))?,
        })
    };
    let per_thread = if listing.format.is_some() { 2 } else { 64 };
    let job = Job {
        command: COMMAND,
        description: listing,
        units: tasks.div_ceil(stride),
        per_thread,
        folder: context.out.as_deref(),
    };
    let run = job.start(source, context)?;
    if run.is_shard() && (context.json || context.out.is_some()) {
        return run.write_shard(work);
    }
    match (listing.format, &context.out) {
        (None, _) => count(listing, &run, work, context)?,
        (Some(format), None) => stream(format, &run, work, |text| context.stream(text))?,
        (Some(format), Some(folder)) => {
            let path = folder.join(format!("{COMMAND}.{}", format.extension()));
            let mut is_read = true;
            files::write_with(&path, |file| {
                stream(format, &run, work, |text| {
                    is_read = is_read && context.stream(text)?;
                    file.write_all(text)
                        .map(|()| true)
                        .map_err(|error| Error::file(&path, error))
                })
            })?;
            context.note(format_args!("wrote {}", path.display()));
        }
    }
    run.finish();
    Ok(Verdict::Holds)
}

fn count(listing: &Listing, run: &Run, work: impl Work<Batch>, context: &Context) -> Result<()> {
    let mut total: u64 = 0;
    let counted = run.each(work, |_, batch| {
        total = total.saturating_add(batch.count);
        Ok(true)
    });
    if let Err(Error::Stopped(_)) = counted {
        context.note(format_args!("there are at least {total} graphs"));
    }
    counted?;
    let (
        model,
        Listing {
            up_to_iso, minimal, ..
        },
    ) = (&listing.model.0, listing);
    let fields = json!({ "n": model.n(), "model": model.to_string(), "up_to_iso": up_to_iso, "minimal": minimal, "count": total.to_string() });
    context.deliver(
        "graphs.count.json",
        &context::result(COMMAND, fields),
        &format!("{total}\n"),
    )
}

/// Hands the listing to `emit` bit by bit, while that returns true.
fn stream(
    format: GraphFormat,
    run: &Run,
    work: impl Work<Batch>,
    mut emit: impl FnMut(&[u8]) -> Result<bool>,
) -> Result<()> {
    emit(format.header().as_bytes())?;
    let mut separator = "";
    run.each(work, |_, batch| {
        if batch.count == 0 {
            return Ok(true);
        }
        Ok(
            emit(std::mem::replace(&mut separator, format.separator()).as_bytes())?
                && emit(batch.text.as_bytes())?,
        )
    })?;
    emit(format.footer().as_bytes()).map(drop)
}
