//! The commands, each from its options to its verdict.

mod check;
pub mod graphs;
mod render;
pub mod simulate;
mod sweep;
pub mod verify;

use std::path::{Path, PathBuf};

use clap::CommandFactory;
use itertools::iproduct;

use super::arguments::{Arguments, Command};
use super::context::Context;
use super::jobs::{Shards, Source};
use super::options::{counts_at, only, rules};
use super::questions::{Question, Table};
use crate::engine::Mining;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;
use crate::vocabulary::{formula, limits};

fn rounds_at(text: &str, n: usize) -> Result<Vec<usize>> {
    counts_at(text, n, "the number of rounds", limits::ROUNDS)
}

/// The value at `n` of the formula that `option` gives, if it was given.
fn value_at(option: &str, text: Option<&String>, n: usize) -> Result<Option<Ratio>> {
    text.map(|text| formula::evaluate(text, n).map_err(|error| error.at(option)))
        .transpose()
}

pub fn run(command: Command, context: &Context) -> Result<Verdict> {
    match command {
        Command::Verify(options) => verify::run(options, context),
        Command::Graphs(options) => graphs::run(options, context),
        Command::Simulate(options) => simulate::run(&options, context),
        Command::Check { paths } => check::run(&paths, context),
        Command::Render { file, output } => render::run(&file, &output, context),
        Command::Merge { paths, csv, junit } => merge(&paths, csv, junit.as_deref(), context),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "nonsplit", &mut script);
            context.stream(&script).map(|_| Verdict::Holds)
        }
        Command::Inspect { broadcast, sweep } => sweep::run(sweep, context, |_| {
            Ok(vec![Question::Inspect { broadcast }])
        }),
        Command::Worst {
            rounds,
            at_most,
            sweep,
            algorithm,
        } => sweep::run(sweep, context, |n| {
            let at_most = value_at("--at-most", at_most.as_ref(), n)?;
            let cells = iproduct!(algorithm.at(n)?, rounds_at(&rounds, n)?);
            Ok(cells.map(move |(algorithm, rounds)| Question::Worst {
                algorithm,
                rounds,
                at_most: at_most.clone(),
            }))
        }),
        Command::DecisionTime {
            epsilon,
            at_most,
            sweep,
            algorithm,
        } => sweep::run(sweep, context, |n| {
            let epsilon = value_at("--epsilon", epsilon.as_ref(), n)?;
            let at_most = at_most
                .as_ref()
                .map(|text| formula::evaluate_count(text, n).map_err(|error| error.at("--at-most")))
                .transpose()?;
            Ok(algorithm.at(n)?.into_iter().map(move |algorithm| {
                let step = Ratio::new(1, algorithm.quantize.unwrap_or(1).max(1) as i64);
                Question::DecisionTime {
                    algorithm,
                    epsilon: epsilon.clone().unwrap_or(step),
                    at_most,
                }
            }))
        }),
        Command::Rate {
            tolerance,
            at_most,
            sweep,
            algorithm,
        } => sweep::run(sweep, context, |n| {
            let tolerance: Ratio = tolerance
                .parse()
                .map_err(|error: Error| error.at("--tolerance"))?;
            let at_most = value_at("--at-most", at_most.as_ref(), n)?;
            let question = move |algorithm| Question::Rate {
                algorithm,
                tolerance: tolerance.clone(),
                at_most: at_most.clone(),
            };
            Ok(algorithm.at(n)?.into_iter().map(question))
        }),
        Command::Optimal {
            rounds,
            anonymous,
            table,
            sweep,
        } => sweep::run(sweep, context, |n| {
            Ok(rounds_at(&rounds, n)?
                .into_iter()
                .map(|rounds| Question::Optimal {
                    rounds,
                    anonymous,
                    table,
                }))
        }),
        Command::Mine {
            rounds,
            seed,
            top,
            effort,
            at_most,
            sweep,
            algorithm,
        } => sweep::run(sweep, context, |n| {
            let at_most = value_at("--at-most", at_most.as_ref(), n)?;
            let mining = move |rounds| Mining {
                rounds,
                seed,
                top,
                effort,
                at_most: at_most.clone(),
            };
            let cells = iproduct!(algorithm.at(n)?, rounds_at(&rounds, n)?);
            Ok(cells.map(move |(algorithm, rounds)| Question::Mine {
                algorithm,
                mining: mining(rounds),
            }))
        }),
        Command::Atlas {
            algorithm,
            rounds,
            epsilon,
            sweep,
        } => sweep::run(sweep, context, |n| {
            let rounds = only(rounds_at(&rounds, n)?, "number of rounds")?;
            let epsilon = formula::evaluate(&epsilon, n).map_err(|error| error.at("--epsilon"))?;
            let question = move |(rule, amortized): (Algorithm, bool)| {
                let algorithm = rule.block(if amortized { (n - 1).max(1) } else { 1 });
                Question::Atlas {
                    algorithm,
                    amortized,
                    rounds,
                    epsilon: epsilon.clone(),
                }
            };
            Ok(iproduct!(rules(&algorithm)?, [false, true]).map(question))
        }),
    }
}

fn merge(paths: &[PathBuf], csv: bool, junit: Option<&Path>, context: &Context) -> Result<Verdict> {
    let shards = Shards::open(paths)?;
    match shards.command() {
        command @ ("verify" | "graphs") if csv => Err(Error::input(format!(
            "--csv is for tables; these are shards of `{command}`"
        ))),
        "verify" => verify::merge(shards, junit, context),
        command if junit.is_some() => Err(Error::input(format!(
            "--junit is for `verify`; these are shards of `{command}`"
        ))),
        "graphs" => graphs::list(&shards.description()?, Source::Merge(shards), context),
        _ => sweep::answer(
            &shards.description::<Table>()?,
            Source::Merge(shards),
            csv,
            context,
        ),
    }
}
