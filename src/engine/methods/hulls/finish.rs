//! The last block: the greatest difference between two new values. It is linear on each branch of two
//! actions, so it is greatest at a vertex, whatever the new order.

use itertools::Itertools;

use super::advance::for_each_branch;
use super::cutting::{Constraint, Cutter};
use super::level::{Leaf, Level};
use crate::engine::shared::listing::dynamics::{Action, Actions, Dynamics, Finish};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::integer::{Int, Vector, difference, dot, primitive};
use crate::vocabulary::ratio::Ratio;

/// A way to end with the greatest spread, from the states of `leaf` that meet `constraints`.
pub struct Goal {
    pub leaf: usize,
    pub finish: Finish,
    pub constraints: Vec<Constraint>,
}

fn top<'a>(action: &'a Action, branch: &'a Vector) -> &'a Vector {
    action.high.as_ref().unwrap_or(branch)
}

/// Visits each linear piece of a finish, with its vertices, the scaled difference, and its constraints.
fn for_each_piece(
    leaf: &Leaf,
    actions: &Actions,
    finish: &Finish,
    visit: &mut dyn FnMut(&crate::engine::shared::geometry::cone::Cone, Vector, &[Constraint]),
) {
    let taken = finish
        .actions
        .map(|action| &actions.list[usize::from(action)]);
    for_each_branch(
        &mut Cutter::new(false, &[]),
        &leaf.polytope,
        &taken,
        &mut Vec::new(),
        &mut |cutter, cone, forms| {
            visit(
                cone,
                difference(top(taken[0], &forms[0]), &forms[1]),
                &cutter.constraints,
            );
        },
    );
}

/// An upper bound on the spread one block after `level`.
pub fn greatest_spread(dynamics: &Dynamics, level: &Level, budget: &Budget) -> Result<Ratio> {
    let mut greatest = Ratio::ZERO;
    for leaf in &level.leaves {
        budget.check()?;
        let (actions, finishes) = (dynamics.actions(&leaf.cell), dynamics.finishes(&leaf.cell));
        let mut offer = |scaled: &Int, vertex: &Vector| {
            greatest = Ratio::of(scaled, &(&actions.scale * &vertex[0])).max(greatest.clone())
        };
        if actions.list.iter().all(|action| action.branches.len() == 1) {
            for vertex in leaf.polytope.vectors() {
                let ends = |action: &Action| {
                    [
                        top(action, &action.branches[0].value),
                        &action.branches[0].value,
                    ]
                    .map(|form| dot(form, vertex))
                };
                let ends = actions.list.iter().map(ends).collect_vec();
                let apart = |finish: &Finish| {
                    &ends[usize::from(finish.actions[0])][0]
                        - &ends[usize::from(finish.actions[1])][1]
                };
                finishes
                    .iter()
                    .map(apart)
                    .max()
                    .inspect(|scaled| offer(scaled, vertex));
            }
        } else {
            for finish in finishes.iter() {
                budget.check()?;
                for_each_piece(leaf, &actions, finish, &mut |cone, form, _| {
                    cone.vectors()
                        .for_each(|vertex| offer(&dot(&form, vertex), vertex))
                });
            }
        }
    }
    Ok(greatest)
}

/// The ways in which the polytopes of `level` reach the positive `spread`.
pub fn goals<'a>(
    dynamics: &'a Dynamics,
    level: &'a Level,
    spread: &'a Ratio,
) -> impl Iterator<Item = Goal> + 'a {
    level
        .leaves
        .iter()
        .enumerate()
        .flat_map(move |(index, leaf)| {
            let (actions, finishes) = (dynamics.actions(&leaf.cell), dynamics.finishes(&leaf.cell));
            let (needed, denominator) = (
                -&(&spread.numerator() * &actions.scale),
                spread.denominator(),
            );
            (0..finishes.len()).flat_map(move |number| {
                let mut goals = Vec::new();
                for_each_piece(
                    leaf,
                    &actions,
                    &finishes[number],
                    &mut |cone, form, conditions| {
                        let mut goal: Vector =
                            form.iter().map(|weight| weight * &denominator).collect();
                        goal[0] = needed.clone();
                        if cone
                            .vectors()
                            .any(|vertex| dot(&goal, vertex).sign().is_ge())
                        {
                            let constraints = conditions
                                .iter()
                                .cloned()
                                .chain([Constraint::not_negative(primitive(goal))])
                                .collect();
                            goals.push(Goal {
                                leaf: index,
                                finish: finishes[number],
                                constraints,
                            });
                        }
                    },
                );
                goals
            })
        })
}
