//! One block forward: map each polytope by each move, and take the hulls of the images.

mod growth;
mod linear;
mod piecewise;

use super::level::Level;
use super::partition::Partitions;
use crate::engine::shared::listing::dynamics::Dynamics;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use growth::SourceLeaf;

/// The level after `level`, with its cells divided by `partitions`.
pub fn advance(
    dynamics: &Dynamics,
    level: &Level,
    partitions: Partitions,
    budget: &Budget,
) -> Result<Level> {
    let products = dynamics.products(budget)?;
    let mut sources = Vec::new();
    for (index, leaf) in level.leaves.iter().enumerate() {
        budget.check()?;
        sources.push(SourceLeaf {
            index,
            leaf,
            actions: dynamics.actions(&leaf.region.cell),
            moves: dynamics.moves(products, &leaf.region.cell),
        });
    }

    let leaves = if dynamics.rule.is_linear() {
        linear::next_leaves(dynamics, &sources, &partitions, budget)?
    } else {
        piecewise::next_leaves(dynamics, &sources, &partitions, budget)?
    };
    Ok(Level { leaves, partitions })
}
