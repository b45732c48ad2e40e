//! A cycle that keeps its size is an execution that loops, which is the plainer witness.

use crate::engine::shared::running::plan::{Picks, Plan};
use crate::engine::shared::running::system::System;
use crate::evidence::Evidence;
use crate::evidence::witnesses::{Cycle, Polynomial};
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::Graph;
use crate::vocabulary::ratio::{Ratio, spread};

/// The cycle as an execution that loops at spread 1, if it keeps its size.
pub fn endless_execution(system: &System, cycle: &Cycle) -> Result<Option<Evidence>> {
    match steady_plan(system, cycle) {
        Some(plan) => plan.looping_witness(system),
        None => Ok(None),
    }
}

/// One turn of the cycle, with inputs from 0 to 1.
fn steady_plan(system: &System, cycle: &Cycle) -> Option<Plan> {
    let [least_factor, _] = &cycle.root;
    if *least_factor != Ratio::ONE {
        return None;
    }

    let start = constants(&cycle.initial);
    let least = start.iter().min()?;
    let width = spread(&start);
    let stretched = |values: &[Polynomial]| {
        let values = constants(values).into_iter();
        values.map(|value| (value - least) / &width).collect()
    };

    let block_ends = cycle.rounds.chunks(system.block()).filter_map(<[_]>::last);
    let picks = block_ends.map(|round| stretched(&round.values)).collect();
    let pattern = cycle
        .rounds
        .iter()
        .map(|round| Graph::from_edges(system.n(), &round.edges).ok())
        .collect::<Option<_>>()?;
    Some(Plan {
        initial: stretched(&cycle.initial),
        pattern,
        picks: Picks::Given(picks),
    })
}

/// Where the factor is rational, each value is a constant polynomial.
fn constants(values: &[Polynomial]) -> Vec<Ratio> {
    let constant = |value: &Polynomial| value.first().cloned().unwrap_or_default();
    values.iter().map(constant).collect()
}
