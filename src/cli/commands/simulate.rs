//! `simulate`: one execution.

use std::path::PathBuf;

use crate::cli::context::Context;
use crate::cli::describe;
use crate::cli::options::{AlgorithmOptions, ModelOptions, only};
use crate::engine::simulate;
use crate::evidence::json;
use crate::formats::{ReadOptions, files, parse_graphs};
use crate::vocabulary::counts::counted;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::Graph;
use crate::vocabulary::limits;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

#[derive(clap::Args)]
pub struct Options {
    /// A file with the graph of each round, or a witness; `-` is standard input
    #[arg(long, value_name = "FILE")]
    pattern: PathBuf,
    /// Each process's input in [0, 1], such as 0,1/2,1
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true)]
    initial: String,
    /// Repeat the pattern up to T rounds [default: once through]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    rounds: Option<String>,
    #[command(flatten)]
    models: ModelOptions,
    #[command(flatten)]
    algorithm: AlgorithmOptions,
}

pub fn run(options: &Options, context: &Context) -> Result<Verdict> {
    let value = |(p, text): (usize, &str)| {
        text.parse()
            .map_err(|error: Error| error.at(format!("the initial value of process {p}")))
    };
    let initial: Vec<Ratio> = options
        .initial
        .split(',')
        .enumerate()
        .map(value)
        .collect::<Result<_>>()?;
    let mut reading = options.models.read_options()?;
    let n = *reading.n.get_or_insert(initial.len());
    // The values say what n is where the file leaves that open, and a misfit is then theirs.
    let text = files::read_text(&options.pattern, limits::FILE_BYTES)?;
    let misfit = |error: Error| match parse_graphs(&text, &ReadOptions { n: None, ..reading })
        .map(|own| own[0].n())
    {
        Ok(own) if own != initial.len() => Error::input(format!(
            "it has {own} processes, and --initial {}",
            counted(initial.len(), "value")
        )),
        _ => error,
    };
    let pattern = parse_graphs(&text, &reading)
        .map_err(|error| misfit(error).at(files::display_name(&options.pattern)))?;
    let (_, mut model) = only(options.models.models(Some(n))?, "model at one n")?;
    let algorithm = only(options.algorithm.at(n)?, "algorithm")?;
    if !options.models.is_given() && algorithm.outages == 0 && !pattern.iter().all(Graph::is_rooted)
    {
        context.note("the pattern has a graph that is not rooted, so the model is `all`");
        model = model.unrestricted();
    }
    let rounds = options.rounds.as_ref().map_or(Ok(pattern.len()), |text| {
        only(super::rounds_at(text, n)?, "number of rounds")
    })?;
    let evidence = simulate(&model, &algorithm, &pattern, &initial, rounds)?;
    let execution = evidence
        .execution()
        .ok_or_else(|| Error::internal("a simulation is no execution"))?;
    let table = describe::execution(execution, usize::MAX);
    let text = format!(
        "{algorithm} on {model}, n={n}\n{table}spread: {}\n",
        execution.spread.brief()
    );
    context.deliver("simulate.execution.json", &json::to_value(&evidence), &text)?;
    Ok(Verdict::Holds)
}
