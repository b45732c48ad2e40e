//! Dividing a region at a dead end.
//!
//! The region's hull meets a demand that none of its arrivals meets. Once the region is divided by the
//! demand's forms, the part that follows the demand has a hull of its own, which falls short of the
//! bound. Those forms come from a finite set, so dividing ends.

use itertools::Itertools;

use super::constraint::Constraint;
use super::demand::Demand;
use super::level::Leaf;
use super::partition::{Boundary, Partitions};
use crate::engine::shared::listing::dynamics::Dynamics;
use crate::vocabulary::integer::{cross, negated};

/// Divides the leaf of a dead end by the forms of its demand, and says whether any of them cuts it.
pub fn divide(
    dynamics: &Dynamics,
    leaf: &Leaf,
    partitions: &mut Partitions,
    demand: &Demand,
) -> bool {
    let region = &leaf.region;
    let partition = partitions.entry(region.cell.clone()).or_default();
    if partition.nodes[region.node].is_some() {
        // Another dead end has divided this leaf already.
        return false;
    }

    let path = partition.path(region.node);
    let mut decided = path.iter().map(|turn| turn.form.clone()).collect_vec();
    decided.extend(region.cell.gaps());

    // Only the side that follows the demand is divided further.
    let boundary = Boundary::of(&dynamics.rule);
    let mut node = region.node;
    let mut part = leaf.polytope.clone();
    for Constraint { relation, form } in dividers(demand) {
        let cut = part.cut(&form);
        let is_decided = decided.contains(&form) || decided.contains(&negated(&form));
        if is_decided || !boundary.divides(&cut) {
            continue;
        }

        let children = partition.divide(node, form.clone(), boundary);
        node = children.on(relation.side());
        part = cut.side(relation.side());
        decided.push(form);
    }
    node != region.node
}

/// The constraints to divide by. All pass through the origin, so that regions are closed under scaling.
fn dividers(demand: &Demand) -> Vec<Constraint> {
    let constraints = demand.constraints.iter().cloned();
    let (thresholds, mut dividers): (Vec<_>, Vec<_>) =
        constraints.partition(Constraint::is_threshold);

    // Of several thresholds the least one counts, and which that is changes where two are equal.
    for [a, b] in thresholds.iter().array_combinations() {
        let switch = cross(&a.form[0], &b.form, &b.form[0], &a.form);
        dividers.push(Constraint::not_negative(switch));
    }
    dividers
}
