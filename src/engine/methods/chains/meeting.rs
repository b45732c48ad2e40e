//! The shortest chain, by breadth-first search on whole sets of executions.
//!
//! The search starts from the executions whose inputs are all 0. The one from all 1 is its mirror
//! image, so the two meet in the middle at the cost of one.

use itertools::Itertools;

use super::diagram::{Choices, Diagram, Diagrams};
use super::links::{Executions, link};
use super::query::{ChainQuery, rule_out_below};
use crate::engine::methods::method::{Bracket, Decline, Method, Query};
use crate::engine::shared::listing::packed::Packed;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::ratio::Ratio;

/// The cost of diagrams grows with the number of graphs. Up to this many, no other method is worth
/// trying first.
pub const FEW_GRAPHS: usize = 600;

pub struct ByDiagrams;

impl Method<ChainQuery<'_>> for ByDiagrams {
    fn admit(&self, query: &ChainQuery) -> Result<(), Decline> {
        query.admit_named_rounds()
    }

    fn narrow(
        &self,
        query: &ChainQuery,
        bracket: &mut Bracket<Ratio>,
        budget: &Budget,
    ) -> Result<()> {
        if query.is_settled(bracket) {
            return Ok(());
        }

        let graphs = query.graphs(budget)?;
        let ruled_out = |executions| rule_out_below(bracket, executions);
        let shortest = chain(query.model.n(), graphs, query.rounds, ruled_out, budget)?;
        query.offer_shortest(bracket, shortest);
        Ok(())
    }
}

/// A step to an execution, by a process that cannot tell it from the one before.
struct Crossing {
    process: usize,
    execution: Choices,
}

/// The shortest chain. On the way it calls `ruled_out` with ever greater lengths below which
/// there is no chain.
pub fn chain(
    n: usize,
    graphs: &[Packed],
    rounds: usize,
    mut ruled_out: impl FnMut(usize),
    budget: &Budget,
) -> Result<Executions> {
    let mut diagrams = Diagrams::new(n, graphs, rounds, budget);
    // Entry k holds the executions at most k steps from the start.
    let mut reached = vec![diagrams.zeros()?];
    loop {
        let steps = reached.len();
        budget.report("length of chains", 2 * steps - 2, 0);

        let before = reached[steps - 1];
        let next = diagrams.neighbours(before)?;
        if next == before {
            return Ok(Executions::new());
        }
        reached.push(next);

        for mirrored_steps in [steps - 1, steps] {
            let mirrored = diagrams.flipped(reached[mirrored_steps])?;
            if let Some(middle) = diagrams.common(next, mirrored)? {
                let mirror_image = middle.clone().flipped(n);
                let to_zeros = descent(&mut diagrams, n, &middle, &reached[..steps])?;
                let to_ones = descent(&mut diagrams, n, &mirror_image, &reached[..mirrored_steps])?;
                return Ok(links(n, graphs, &joined(n, middle, to_zeros, to_ones)));
            }
            ruled_out(steps + mirrored_steps);
        }
    }
}

/// The steps from `start` back through the `layers`, the last of them first.
fn descent(
    diagrams: &mut Diagrams,
    n: usize,
    start: &Choices,
    layers: &[Diagram],
) -> Result<Vec<Crossing>> {
    let mut steps: Vec<Crossing> = Vec::new();
    for &layer in layers.iter().rev() {
        let here = steps.last().map_or(start, |step| &step.execution);
        steps.push(step_into(diagrams, n, here, layer)?);
    }
    Ok(steps)
}

/// A step from `here` into `layer`, by the first process that has one.
fn step_into(
    diagrams: &mut Diagrams,
    n: usize,
    here: &Choices,
    layer: Diagram,
) -> Result<Crossing> {
    for process in 0..n {
        let lookalikes = diagrams.lookalikes(here, process)?;
        if let Some(execution) = diagrams.common(lookalikes, layer)? {
            return Ok(Crossing { process, execution });
        }
    }
    Err(Error::internal(
        "a reached execution has no neighbour in the layer before",
    ))
}

/// The steps from all 0 to all 1: the descent from `middle` backwards, and then the mirror image of
/// the descent from its mirror image.
fn joined(
    n: usize,
    middle: Choices,
    to_zeros: Vec<Crossing>,
    mirrored_to_ones: Vec<Crossing>,
) -> Vec<Crossing> {
    let mut steps = Vec::new();
    let mut origin = middle;
    for step in to_zeros {
        steps.push(Crossing {
            process: step.process,
            execution: origin,
        });
        origin = step.execution;
    }
    steps.reverse();

    for step in mirrored_to_ones {
        steps.push(Crossing {
            process: step.process,
            execution: step.execution.flipped(n),
        });
    }
    steps
}

/// The executions between the steps. The two ends have inputs that all agree, and are no part of
/// the chain.
fn links(n: usize, graphs: &[Packed], steps: &[Crossing]) -> Executions {
    let mut chain = Executions::new();
    for (entry, exit) in steps.iter().tuple_windows() {
        let numbers = entry.execution.graphs().iter();
        let pattern = numbers.map(|&graph| graphs[graph].graph(n)).collect_vec();
        let ones = entry.execution.ones();
        chain.push(link(n, ones, &pattern, entry.process, exit.process));
    }
    chain
}
