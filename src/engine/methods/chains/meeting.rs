//! The shortest chain, by breadth-first search on whole sets of executions.
//!
//! The search starts from the executions whose inputs are all 0. The one from all 1 is its mirror
//! image, so the two meet in the middle at the cost of one.

use itertools::Itertools;

use super::diagram::{Choices, Diagram, Diagrams, Layer};
use super::layers::LayerCopier;
use super::links::{Executions, link, spread_of};
use super::query::ChainQuery;
use crate::engine::methods::method::{Bracket, Decline, Method, Query};
use crate::engine::shared::listing::packed::Packed;
use crate::evidence::chain_bound::ChainProof;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::ratio::Ratio;

/// The cost of diagrams grows with the number of graphs. Up to this many, no other method is worth
/// trying first.
pub const FEW_GRAPHS: usize = 600;

/// Once the budget has ended, a proof of about this size is still copied and written at once.
const BRANCHES_AFTER_A_STOP: usize = 2_000_000;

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
        let mut search = Meeting::new(query.model.n(), graphs, query.rounds, budget);
        let stop = match search.shortest_chain() {
            Ok(chain) => {
                query.offer_shortest(bracket, chain);
                search.certify(query, bracket, usize::MAX, budget).err()
            }
            Err(Error::Stopped(stop)) => Some(stop),
            Err(error) => return Err(error),
        };

        if let Some(stop) = stop {
            search.certify(query, bracket, BRANCHES_AFTER_A_STOP, &Budget::default())?;
            return Err(stop.into());
        }
        Ok(())
    }
}

/// A step to an execution, by a process that cannot tell it from the one before.
struct Crossing {
    process: usize,
    execution: Choices,
}

/// The search, with what it has ruled out so far.
pub struct Meeting<'a> {
    n: usize,
    graphs: &'a [Packed],
    rounds: usize,
    diagrams: Diagrams<'a>,
    /// Entry k holds the views at most k steps from those that saw only 0.
    layers: Vec<Layer>,
    /// No chain has fewer executions. `None` once it is known that there is no chain.
    least_length: Option<usize>,
    budget: &'a Budget,
}

impl<'a> Meeting<'a> {
    pub fn new(n: usize, graphs: &'a [Packed], rounds: usize, budget: &'a Budget) -> Self {
        Self {
            n,
            graphs,
            rounds,
            diagrams: Diagrams::new(n, graphs, rounds, budget),
            layers: Vec::new(),
            least_length: Some(1),
            budget,
        }
    }

    pub fn shortest_chain(&mut self) -> Result<Executions> {
        // Entry k holds the executions at most k steps from the start.
        let mut reached = vec![self.diagrams.zeros()?];
        loop {
            let steps = reached.len();
            self.budget.report("length of chains", 2 * steps - 2, 0);

            let before = reached[steps - 1];
            let views = self.diagrams.views(before)?;
            let next = self.diagrams.executions(&views)?;
            self.layers.push(views);
            if next == before {
                self.least_length = None;
                return Ok(Executions::new());
            }
            reached.push(next);

            for mirrored_steps in [steps - 1, steps] {
                let mirrored = self.diagrams.flipped(reached[mirrored_steps])?;
                if let Some(middle) = self.diagrams.common(next, mirrored)? {
                    return self.chain_through(
                        middle,
                        &reached[..steps],
                        &reached[..mirrored_steps],
                    );
                }
                self.least_length = Some(steps + mirrored_steps);
            }
        }
    }

    /// The chain that comes to `middle` through one list of sets, and leaves it through the mirror
    /// images of the other.
    fn chain_through(
        &mut self,
        middle: Choices,
        from_zeros: &[Diagram],
        mirrored_from_ones: &[Diagram],
    ) -> Result<Executions> {
        let n = self.n;
        let mirror_image = middle.clone().flipped(n);
        let to_zeros = descent(&mut self.diagrams, n, &middle, from_zeros)?;
        let to_ones = descent(&mut self.diagrams, n, &mirror_image, mirrored_from_ones)?;
        Ok(links(n, self.graphs, &joined(n, middle, to_zeros, to_ones)))
    }

    /// Offers what is ruled out, with its proof. That ends at the first layer which takes it past
    /// `most_branches`, and then shows less.
    fn certify(
        &mut self,
        query: &ChainQuery,
        bracket: &mut Bracket<Ratio>,
        most_branches: usize,
        budget: &Budget,
    ) -> Result<(), Stop> {
        if spread_of(self.least_length.unwrap_or(0)) >= bracket.upper.value {
            return Ok(());
        }

        self.diagrams.forget_operations();
        let mut copier = LayerCopier::new(&self.diagrams, self.graphs, self.rounds);
        let needed = match self.least_length {
            Some(length) => &self.layers[..length.div_ceil(2)],
            // The last layer holds all its neighbours, so it is a proof by itself.
            None => &self.layers[self.layers.len() - 1..],
        };
        for layer in needed {
            if copier.size() <= most_branches {
                copier.add(layer, budget)?;
            }
        }

        let proof = copier.finish();
        let length = self.least_length.unwrap_or(0).min(2 * proof.layers.len());
        query.offer_proof(bracket, spread_of(length), || ChainProof::Diagrams(proof));
        Ok(())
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
