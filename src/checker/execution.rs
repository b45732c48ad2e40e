//! Executions, replayed round by round.

use std::collections::BTreeSet;

use super::graph::{self, Rows, elements};
use super::network::Network;
use super::rejection::{Result, Site, rejected, require};
use super::rule;
use crate::evidence::witnesses::{EmptyAverage, Execution, Round};
use crate::vocabulary::algorithm::{Algorithm, Rounding};
use crate::vocabulary::ratio::{Ratio, spread};
use crate::vocabulary::rule::Rule;

/// The values after `round` rounds, which the execution must have.
pub fn values_after(execution: &Execution, round: usize) -> &[Ratio] {
    round
        .checked_sub(1)
        .map_or(&execution.initial, |index| &execution.rounds[index].values)
}

/// The graphs of rounds that each list n values.
pub fn pattern<V>(
    network: &Network,
    algorithm: &Algorithm,
    initial: &[V],
    rounds: &[Round<V>],
) -> Result<Vec<Rows>> {
    let n = network.n;
    require!(
        initial.len() == n,
        "there are {} initial values for {n} processes",
        initial.len()
    );
    for (index, round) in rounds.iter().enumerate() {
        require!(
            round.values.len() == n,
            Site::Round(index + 1) => "there are {} values for {n} processes",
            round.values.len()
        );
    }
    network.pattern(
        rounds.iter().map(|round| &round.edges),
        algorithm.block,
        algorithm.outages,
    )
}

/// The least and the greatest value that `rule` allows each process after a block, before rounding.
pub fn ranges(rule: &Rule, values: &[Ratio], block: &[Rows]) -> Result<Vec<[Ratio; 2]>> {
    let values: Vec<_> = values.iter().map(|value| vec![value.clone()]).collect();
    let ranges = rule::ranges(
        rule,
        &values,
        &graph::product(values.len(), block),
        &mut |value| Ok(value[0].sign()),
    );
    let ranges = ranges.map_err(|_| rejected("a number has no sign"))?;
    Ok(ranges
        .into_iter()
        .map(|range| range.map(|end| end.into_iter().sum()))
        .collect())
}

/// `value` as a whole number of steps.
pub fn to_whole(algorithm: &Algorithm, value: &Ratio) -> Ratio {
    if algorithm.rounding == Some(Rounding::Up) {
        value.ceil()
    } else {
        value.floor()
    }
}

pub fn check(network: &Network, execution: &Execution) -> Result<()> {
    let Execution {
        algorithm,
        initial,
        rounds,
        ..
    } = execution;
    let pattern = pattern(network, algorithm, initial, rounds)?;
    let steps = algorithm.quantize.map(|q| Ratio::count(q as usize));
    let rounded = |value: &Ratio| {
        steps
            .as_ref()
            .map_or(value.clone(), |q| to_whole(algorithm, &(value * q)) / q)
    };
    for (p, value) in initial.iter().enumerate() {
        require!(
            (Ratio::ZERO..=Ratio::ONE).contains(value),
            Site::Process(p) => "the initial value {} is outside [0, 1]",
            value.brief()
        );
        require!(
            rounded(value) == *value,
            Site::Process(p) => "the initial value {} is off the grid",
            value.brief()
        );
    }
    for round in 1..=rounds.len() {
        network.budget.check()?;
        let before = values_after(execution, round - 1);
        let allowed = if round % algorithm.block == 0 {
            ranges(
                &algorithm.rule,
                before,
                &pattern[round - algorithm.block..round],
            )?
        } else {
            before
                .iter()
                .map(|value| [value.clone(), value.clone()])
                .collect()
        };
        for (p, (value, range)) in values_after(execution, round)
            .iter()
            .zip(allowed)
            .enumerate()
        {
            let [low, high] = range.each_ref().map(rounded);
            let expected = || {
                if low == high {
                    low.brief()
                } else {
                    format!("{} to {}", low.brief(), high.brief())
                }
            };
            require!(
                low <= *value && *value <= high,
                Site::Update { round, process: p } => "the value is {}, but the algorithm gives {}",
                value.brief(),
                expected()
            );
            require!(
                rounded(value) == *value,
                Site::Update { round, process: p } => "the value {} is off the grid",
                value.brief()
            );
        }
    }
    let last = values_after(execution, rounds.len());
    require!(
        execution.spread == spread(last),
        "the spread is stated as {}, but it is {}",
        execution.spread.brief(),
        spread(last).brief()
    );
    if let Some(start) = execution.loop_from {
        require!(
            start < rounds.len(),
            "`loop_from` is {start}, but there are only {} rounds",
            rounds.len()
        );
        require!(
            start % algorithm.block == 0 && rounds.len() % algorithm.block == 0,
            "the loop is not made of whole blocks"
        );
        for (p, (first, again)) in values_after(execution, start).iter().zip(last).enumerate() {
            require!(
                first == again,
                Site::Update { round: rounds.len(), process: p } => "the loop ends with {}, but it starts from {}",
                again.brief(),
                first.brief()
            );
        }
    }
    Ok(())
}

/// Algorithm 3 as printed: each V_p starts empty, and takes the union of the sets heard.
pub fn check_empty_average(network: &Network, run: &EmptyAverage) -> Result<()> {
    let n = network.n;
    require!(
        run.initial.len() == n && run.process < n,
        "the inputs or the process do not fit n={n}"
    );
    require!(
        run.rounds.len() == n - 1,
        "a block has {} rounds, not {}",
        n - 1,
        run.rounds.len()
    );
    let mut sets = vec![BTreeSet::<Ratio>::new(); n];
    for (index, graph) in network
        .pattern(run.rounds.iter().map(|round| &round.edges), 1, 0)?
        .iter()
        .enumerate()
    {
        sets = graph
            .iter()
            .map(|&heard| elements(heard).flat_map(|p| sets[p].clone()).collect())
            .collect();
        let stated = run.rounds[index]
            .values
            .iter()
            .map(|set| set.iter().cloned().collect::<BTreeSet<_>>());
        require!(
            stated.eq(sets.iter().cloned()),
            Site::Round(index + 1) => "the sets are not those that the algorithm computes",
        );
    }
    Ok(())
}
