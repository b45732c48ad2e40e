//! The shortest chain, by breadth-first search on whole sets of executions.
//!
//! The search starts from the executions whose inputs are all 0. The one from all 1 is its mirror image, so the two
//! meet in the middle at the cost of one.

use itertools::Itertools;

use super::diagram::{Diagrams, Node, Path};
use super::links::{Executions, link};
use crate::engine::shared::listing::packed::Packed;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::{Set, everyone};

/// Calls `rule_out_below` with ever greater lengths below which there is no chain.
pub fn chain(
    n: usize,
    graphs: &[Packed],
    rounds: usize,
    mut rule_out_below: impl FnMut(usize),
    budget: &Budget,
) -> Result<Executions> {
    let mut diagrams = Diagrams::new(n, graphs, rounds, budget);
    // Entry k holds the executions at most k steps from the start.
    let mut reached = vec![diagrams.zeros()?];
    loop {
        let steps = reached.len();
        budget.report("length of chains", 2 * steps - 2, 0);
        let (before, next) = (reached[steps - 1], diagrams.neighbours(reached[steps - 1])?);
        if next == before {
            return Ok(Executions::new());
        }
        reached.push(next);
        for other_steps in [steps - 1, steps] {
            let mirrored = diagrams.flipped(reached[other_steps])?;
            if let Some(middle) = diagrams.common(next, mirrored)? {
                let flip = |path: &Path| [&[path[0] ^ everyone(n) as usize], &path[1..]].concat();
                let to_zeros = descent(&mut diagrams, n, &middle, &reached[..steps])?;
                let to_ones = descent(&mut diagrams, n, &flip(&middle), &reached[..other_steps])?;
                let paths = to_zeros
                    .iter()
                    .rev()
                    .map(|(_, path)| path.clone())
                    .chain([middle])
                    .chain(to_ones.iter().map(|(_, path)| flip(path)));
                let processes = to_zeros
                    .iter()
                    .rev()
                    .chain(&to_ones)
                    .map(|(process, _)| *process);
                // The two ends have inputs that all agree, and are no part of the chain.
                let links =
                    paths
                        .skip(1)
                        .zip(processes.tuple_windows())
                        .map(|(path, (from, to))| {
                            link(
                                n,
                                path[0] as Set,
                                &path[1..]
                                    .iter()
                                    .map(|&graph| graphs[graph].graph(n))
                                    .collect_vec(),
                                from,
                                to,
                            )
                        });
                return Ok(links.collect());
            }
            rule_out_below(steps + other_steps);
        }
    }
}

/// The steps from `start` back through `layers`: each execution, with the process that cannot tell it from the last.
fn descent(
    diagrams: &mut Diagrams,
    n: usize,
    start: &Path,
    layers: &[Node],
) -> Result<Vec<(usize, Path)>> {
    let mut steps: Vec<(usize, Path)> = Vec::new();
    for &layer in layers.iter().rev() {
        let (here, mut found) = (steps.last().map_or(start, |(_, path)| path), None);
        for process in 0..n {
            let lookalikes = diagrams.lookalikes(here, process)?;
            found = found.or(diagrams
                .common(lookalikes, layer)?
                .map(|path| (process, path)));
        }
        steps.push(found.ok_or_else(|| {
            Error::internal("a reached execution has no neighbour in the layer before")
        })?);
    }
    Ok(steps)
}
