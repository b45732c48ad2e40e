//! Tracing the upper bound back to an input.
//!
//! A *demand* is a set of linear constraints under which a state reaches the bound along the rounds
//! chosen so far. It is pulled back through one arrival after another. At the inputs it is a linear
//! program whose solution is a real worst case. If instead a hull meets a demand that none of its
//! arrivals meets, the hull holds an unreachable state, and dividing it by the demand's forms removes
//! that state. Those forms come from a finite set, so dividing ends.

use std::cmp::Ordering::{Equal, Greater};
use std::sync::Arc;

use hashbrown::HashSet;
use itertools::Itertools;

use super::cutting::{Constraint, Relation, is_origin};
use super::finish::Goal;
use super::level::{Arrival, Leaf, Level, Partitions};
use crate::engine::shared::geometry::cone::Cone;
use crate::engine::shared::geometry::hull::Hull;
use crate::engine::shared::listing::dynamics::{Dynamics, Finish, OrderCell};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::integer::{Int, Vector, cross, difference, dot, negated, unit};

/// Dead ends to collect before dividing, since each division means computing levels again.
const DEAD_ENDS: usize = 24;

/// A demand on one leaf, and what is left of its polytope.
pub struct Demand {
    pub level: usize,
    pub leaf: usize,
    /// Those with a constant term say that the bound is reached; the others pass through the origin.
    pub constraints: Vec<Constraint>,
}

/// A real way to the bound, or arbitrarily close to it.
#[derive(Clone)]
pub struct Trail {
    pub first_cell: OrderCell,
    /// The inputs that follow the trail, and those of them that reach the bound. Both are closed.
    pub inputs: [Cone; 2],
    /// Per block but the last, its piece and the demand on the state after it.
    pub steps: Vec<(Arc<Arrival>, Vec<Constraint>)>,
    pub finish: Finish,
}

pub enum Traced {
    Found(Box<Trail>),
    DeadEnds(Vec<Demand>),
}

struct Frame {
    demand: Demand,
    /// The arrivals before this one have been tried.
    next: usize,
    has_way_back: bool,
}

/// Searches depth first. With `attained`, strict inequalities must hold where the bound is reached,
/// and the search is complete: no trail means that the bound is only approached.
pub fn trace(
    dynamics: &Dynamics,
    levels: &[Level],
    goals: impl Iterator<Item = Goal>,
    attained: bool,
    budget: &Budget,
) -> Result<Traced> {
    let (mut dead_ends, mut visited) = (Vec::new(), HashSet::new());
    for goal in goals {
        let mut stack: Vec<Frame> = Vec::new();
        let mut offer = Some(Demand {
            level: levels.len() - 1,
            leaf: goal.leaf,
            constraints: goal.constraints,
        });
        loop {
            budget.check()?;
            if let Some((demand, inputs)) = offer
                .take()
                .and_then(|demand| narrowed(levels, demand, attained))
            {
                stack
                    .last_mut()
                    .into_iter()
                    .for_each(|frame| frame.has_way_back = true);
                if demand.level == 0 {
                    let step = |frame: Frame| {
                        (
                            levels[frame.demand.level].leaves[frame.demand.leaf].arrivals
                                [frame.next - 1]
                                .clone(),
                            frame.demand.constraints,
                        )
                    };
                    let first_cell = levels[0].leaves[demand.leaf].cell.clone();
                    return Ok(Traced::Found(Box::new(Trail {
                        first_cell,
                        inputs,
                        steps: stack.into_iter().rev().map(step).collect(),
                        finish: goal.finish,
                    })));
                }
                if visited.insert((demand.level, demand.leaf, demand.constraints.clone())) {
                    stack.push(Frame {
                        demand,
                        next: 0,
                        has_way_back: false,
                    });
                }
            }
            let Some(frame) = stack.last_mut() else { break };
            let Demand {
                level,
                leaf,
                constraints,
            } = &frame.demand;
            let may_reach = |arrival: &Arc<Arrival>| {
                let mut bounds = constraints
                    .iter()
                    .filter(|constraint| !constraint.form[0].is_zero());
                bounds.all(|bound| {
                    arrival
                        .touching
                        .iter()
                        .any(|point| dot(&bound.form, point).sign().is_ge())
                })
            };
            let arrivals = &levels[*level].leaves[*leaf].arrivals;
            if let Some(skipped) = arrivals[frame.next..].iter().position(may_reach) {
                let arrival = &arrivals[frame.next + skipped];
                frame.next += skipped + 1;
                offer = Some(Demand {
                    level: level - 1,
                    leaf: arrival.source,
                    constraints: before(dynamics, arrival, constraints),
                });
            } else {
                dead_ends.extend(
                    stack
                        .pop()
                        .filter(|frame| !frame.has_way_back && !attained)
                        .map(|frame| frame.demand),
                );
                if dead_ends.len() >= DEAD_ENDS {
                    return Ok(Traced::DeadEnds(dead_ends));
                }
            }
        }
    }
    Ok(Traced::DeadEnds(dead_ends))
}

/// The demand without the constraints that its whole leaf meets, if any state of the leaf meets it.
fn narrowed(levels: &[Level], demand: Demand, attained: bool) -> Option<(Demand, [Cone; 2])> {
    let leaf = &levels[demand.level].leaves[demand.leaf];
    let (bounds, conditions): (Vec<_>, Vec<_>) = demand
        .constraints
        .into_iter()
        .sorted()
        .dedup()
        .partition(|constraint| !constraint.form[0].is_zero());
    let (mut followed, mut kept) = (leaf.polytope.clone(), Vec::new());
    for constraint in conditions {
        let cut = followed.cut(&constraint.form);
        let is_implied = !cut.has_negative
            && match constraint.relation {
                Relation::Zero => !cut.has_positive,
                Relation::Positive => cut
                    .signs()
                    .all(|(vector, sign)| sign.is_gt() || is_origin(vector)),
                Relation::NotNegative => true,
            };
        if !is_implied {
            followed = cut.side(if constraint.relation == Relation::Zero {
                Equal
            } else {
                Greater
            });
            kept.push(constraint);
        }
    }
    let mut reaching = followed.clone();
    for (index, bound) in bounds.iter().enumerate() {
        if index + 1 < bounds.len() {
            reaching.restrict(&bound.form);
        } else {
            // A form that is not negative somewhere is so at a vertex, which saves the last cut.
            reaching
                .rays
                .retain(|ray| dot(&bound.form, &ray.vector).sign().is_ge());
        }
    }
    let mut strict = kept
        .iter()
        .filter(|constraint| constraint.relation == Relation::Positive)
        .map(|constraint| &constraint.form)
        .chain(&leaf.positive);
    let is_real = !reaching.rays.is_empty()
        && strict
            .all(|form| if attained { &reaching } else { &followed }.is_positive_somewhere(form));
    kept.extend(bounds);
    is_real.then_some((
        Demand {
            constraints: kept,
            ..demand
        },
        [followed, reaching],
    ))
}

/// What `arrival` needs of its own coordinates for the new state to meet `demand`.
pub fn through(arrival: &Arrival, demand: &[Constraint]) -> Vec<Constraint> {
    arrival
        .constraints
        .iter()
        .cloned()
        .chain(
            demand
                .iter()
                .map(|constraint| constraint.pulled_back(&arrival.rows)),
        )
        .collect()
}

/// The demand one block earlier.
fn before(dynamics: &Dynamics, arrival: &Arrival, demand: &[Constraint]) -> Vec<Constraint> {
    let needed = through(arrival, demand);
    if dynamics.rule.high.is_none() {
        return needed;
    }
    // Some pick must meet the demand: add the picks as coordinates, and project them out again.
    let (n, actions) = (dynamics.n, dynamics.actions(&arrival.source_cell));
    let lifted = |form: &[Int]| {
        form.iter()
            .cloned()
            .pad_using(2 * n, |_| Int::ZERO)
            .collect::<Vector>()
    };
    let pick = |p: usize| unit(2 * n, n + p);
    let mut cone = Cone::whole(2 * n);
    arrival
        .source_cell
        .gaps()
        .iter()
        .chain([&unit(n, 0)])
        .for_each(|form| cone.restrict(&lifted(form)));
    for (p, &action) in arrival.step.actions[..n].iter().enumerate() {
        let action = &actions.list[usize::from(action)];
        cone.restrict(&difference(&pick(p), &lifted(&action.branches[0].value)));
        action
            .high
            .iter()
            .for_each(|high| cone.restrict(&difference(&lifted(high), &pick(p))));
    }
    let mut rows = (0..n).map(|p| difference(&pick(p), &pick(0))).collect_vec();
    rows[0] = lifted(std::slice::from_ref(&actions.scale));
    needed
        .iter()
        .for_each(|constraint| cone.restrict(&constraint.pulled_back(&rows).form));
    let shadow = Hull::of(
        n,
        cone.vectors()
            .map(|vector| crate::vocabulary::integer::primitive(vector[..n].into())),
    );
    // The facet h ≥ 0 says nothing about the state.
    shadow
        .inequalities()
        .filter(|form| form[0].sign().is_le() || !is_origin(form))
        .map(Constraint::not_negative)
        .collect()
}

/// Divides the leaf of a dead end by the forms of its demand, and says whether any of them cuts it.
pub fn divide(
    dynamics: &Dynamics,
    leaf: &Leaf,
    partitions: &mut Partitions,
    demand: &Demand,
) -> bool {
    let Leaf {
        cell,
        node,
        polytope,
        ..
    } = leaf;
    let three_ways = dynamics.rule.merges_ties;
    let partition = partitions.entry(cell.clone()).or_default();
    if partition.0[*node].is_some() {
        return false;
    }
    let (bounds, conditions): (Vec<_>, Vec<_>) = demand
        .constraints
        .iter()
        .partition(|constraint| !constraint.form[0].is_zero());
    // Of several bounds the least one counts, and which that is changes where two are equal.
    let switches = bounds
        .iter()
        .array_combinations()
        .map(|[a, b]| Constraint::not_negative(cross(&a.form[0], &b.form, &b.form[0], &a.form)));
    let mut decided: Vec<Vector> = partition
        .path(*node)
        .into_iter()
        .map(|(form, _)| form.clone())
        .chain(cell.gaps())
        .collect();
    let (mut at, mut part) = (*node, polytope.clone());
    for Constraint { relation, form } in conditions.into_iter().cloned().chain(switches) {
        let cut = part.cut(&form);
        let signs = cut
            .signs()
            .filter(|(vector, _)| !is_origin(vector))
            .map(|(_, sign)| sign)
            .dedup()
            .count();
        let cuts = if three_ways {
            signs > 1
        } else {
            cut.has_negative && cut.has_positive
        };
        if cuts && !decided.contains(&form) && !decided.contains(&negated(&form)) {
            let is_slice = relation == Relation::Zero;
            at = partition.divide(at, form.clone(), three_ways)[if is_slice { 1 } else { 2 }];
            part = cut.side(if is_slice { Equal } else { Greater });
            decided.push(form);
        }
    }
    at != *node
}
