//! The last block: the greatest difference between two new values. It is linear on each branch of two
//! actions, so it is greatest at a vertex, whatever the new order.

use itertools::Itertools;

use super::constraint::Constraint;
use super::cutter::Cutter;
use super::level::{Leaf, Level};
use super::partition::Boundary;
use crate::engine::shared::geometry::cone::Cone;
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

/// A part of a leaf on which a finish is linear.
struct FinishPiece<'a> {
    polytope: &'a Cone,
    /// The high value less the low one, at the scale of the actions.
    lead: Vector,
    /// What cuts the part out of the leaf.
    cuts: &'a [Constraint],
}

/// An upper bound on the spread one block after `level`.
pub fn greatest_spread(dynamics: &Dynamics, level: &Level, budget: &Budget) -> Result<Ratio> {
    let mut greatest = Ratio::ZERO;
    for leaf in &level.leaves {
        budget.check()?;
        let actions = dynamics.actions(&leaf.region.cell);
        let finishes = dynamics.finishes(&leaf.region.cell);

        let is_linear = actions.list.iter().all(|action| action.branches.len() == 1);
        let spread = if is_linear {
            greatest_at_vertices(leaf, &actions, &finishes)
        } else {
            greatest_on_pieces(leaf, &actions, &finishes, budget)?
        };
        greatest = greatest.max(spread);
    }
    Ok(greatest)
}

/// Where no action branches, each is evaluated once at a vertex, and all finishes share the values.
fn greatest_at_vertices(leaf: &Leaf, actions: &Actions, finishes: &[Finish]) -> Ratio {
    let mut greatest = Ratio::ZERO;
    for vertex in leaf.polytope.vectors() {
        let bottom = |action: &Action| dot(&action.branches[0].value, vertex);
        let top = |action: &Action| dot(highest(action, &action.branches[0].value), vertex);
        let bottoms = actions.list.iter().map(bottom).collect_vec();
        let tops = actions.list.iter().map(top).collect_vec();

        let leads = finishes.iter().map(|finish| {
            let [high, low] = finish.actions.map(usize::from);
            &tops[high] - &bottoms[low]
        });
        if let Some(lead) = leads.max() {
            greatest = greatest.max(unscaled(&lead, actions, vertex));
        }
    }
    greatest
}

fn greatest_on_pieces(
    leaf: &Leaf,
    actions: &Actions,
    finishes: &[Finish],
    budget: &Budget,
) -> Result<Ratio> {
    let mut greatest = Ratio::ZERO;
    for finish in finishes {
        budget.check()?;
        for_each_piece(leaf, actions, finish, |piece| {
            for vertex in piece.polytope.vectors() {
                let spread = unscaled(&dot(&piece.lead, vertex), actions, vertex);
                if spread > greatest {
                    greatest = spread;
                }
            }
        });
    }
    Ok(greatest)
}

/// The ways in which the polytopes of `level` reach the positive `spread`. They are found only as
/// they are asked for, since the first often suffices.
pub fn goals<'a>(
    dynamics: &'a Dynamics,
    level: &'a Level,
    spread: &'a Ratio,
) -> impl Iterator<Item = Goal> + 'a {
    (0..level.leaves.len()).flat_map(move |leaf| {
        let cell = &level.leaves[leaf].region.cell;
        let actions = dynamics.actions(cell);
        let finishes = dynamics.finishes(cell);
        (0..finishes.len())
            .flat_map(move |index| goals_of_finish(level, leaf, &actions, finishes[index], spread))
    })
}

fn goals_of_finish(
    level: &Level,
    leaf: usize,
    actions: &Actions,
    finish: Finish,
    spread: &Ratio,
) -> Vec<Goal> {
    let denominator = spread.denominator();
    let needed = &spread.numerator() * &actions.scale;

    let mut goals = Vec::new();
    for_each_piece(&level.leaves[leaf], actions, &finish, |piece| {
        // This form is at least 0 where the lead is at least the spread.
        let mut excess: Vector = piece
            .lead
            .iter()
            .map(|weight| weight * &denominator)
            .collect();
        excess[0] = -&needed;

        let mut vertices = piece.polytope.vectors();
        if vertices.any(|vertex| dot(&excess, vertex).sign().is_ge()) {
            let mut constraints = piece.cuts.to_vec();
            constraints.push(Constraint::not_negative(primitive(excess)));
            goals.push(Goal {
                leaf,
                finish,
                constraints,
            });
        }
    });
    goals
}

fn for_each_piece(
    leaf: &Leaf,
    actions: &Actions,
    finish: &Finish,
    mut visit: impl FnMut(FinishPiece),
) {
    let [high, low] = finish
        .actions
        .map(|index| &actions.list[usize::from(index)]);

    // Within one cell every action is continuous, even if the rule merges ties.
    let mut cutter = Cutter::new(Boundary::Shared, &[]);
    cutter.for_each_branch(&leaf.polytope, &[high, low], &mut |cutter, part, values| {
        visit(FinishPiece {
            polytope: part,
            lead: difference(highest(high, &values[0]), &values[1]),
            cuts: cutter.cuts(),
        });
    });
}

/// The most that an action can give on a branch with this `value`.
fn highest<'a>(action: &'a Action, value: &'a Vector) -> &'a Vector {
    action.high.as_ref().unwrap_or(value)
}

/// The true size of `lead`, which the forms of `actions` gave at `vertex`.
fn unscaled(lead: &Int, actions: &Actions, vertex: &Vector) -> Ratio {
    Ratio::of(lead, &(&actions.scale * &vertex[0]))
}
