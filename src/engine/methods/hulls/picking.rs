//! Blocks in which the adversary picks each new value from a range.
//!
//! The ends of each range are linear in the state. So the pairs of a state and its picks form a
//! polytope, and its shadows give the step forward and the step back.

use itertools::Itertools;

use super::arrival::{Arrival, actions_taken};
use super::constraint::{Constraint, pulled_back};
use super::point::{far_first, is_origin};
use crate::engine::shared::geometry::cone::Cone;
use crate::engine::shared::geometry::hull::Hull;
use crate::engine::shared::listing::dynamics::{Action, Dynamics};
use crate::vocabulary::integer::{Int, Vector, difference, dot, primitive, unit};

/// All values that the adversary can pick from the hull of `states`, less that of process 0. The
/// picks at one state form a box, and the corners of the boxes at the vertices span all the others.
pub fn possible_picks<'a>(
    states: impl IntoIterator<Item = &'a Vector>,
    scale: &Int,
    taken: &[&Action],
) -> Cone {
    let mut corners = Vec::new();
    for state in states {
        let denominator = scale * &state[0];
        let ranges = taken.iter().map(|action| range_ends(action, state));
        for picks in ranges.multi_cartesian_product() {
            let relative = picks[1..].iter().map(|pick| pick - &picks[0]);
            let corner = std::iter::once(denominator.clone()).chain(relative);
            corners.push(primitive(corner.collect()));
        }
    }

    let corners = far_first(corners.into_iter(), |corner| corner);
    Hull::of(taken.len(), corners).cone()
}

/// The distinct ends of an action's range at `state`, the upper one first.
fn range_ends(action: &Action, state: &[Int]) -> Vec<Int> {
    let low = dot(&action.branches[0].value, state);
    match action.high.as_ref().map(|high| dot(high, state)) {
        Some(high) if high != low => vec![high, low],
        _ => vec![low],
    }
}

/// The constraints on the old state under which some picks of `arrival` meet `needed`.
pub fn without_picks(
    dynamics: &Dynamics,
    arrival: &Arrival,
    needed: &[Constraint],
) -> Vec<Constraint> {
    let n = dynamics.n;
    let pairs = states_with_picks(dynamics, arrival, needed);
    let states = pairs.vectors().map(|pair| primitive(pair[..n].into()));
    let shadow = Hull::of(n, states);

    // The facet h ≥ 0 says nothing about the state.
    let is_trivial = |form: &Vector| form[0].sign().is_gt() && is_origin(form);
    let facets = shadow.inequalities().filter(|form| !is_trivial(form));
    facets.map(Constraint::not_negative).collect()
}

/// The old states, each followed by n picks that it allows and that meet `needed`.
fn states_with_picks(dynamics: &Dynamics, arrival: &Arrival, needed: &[Constraint]) -> Cone {
    let n = dynamics.n;
    let pick = |p: usize| unit(2 * n, n + p);
    let lifted = |form: &[Int]| -> Vector {
        let entries = form.iter().cloned();
        entries.pad_using(2 * n, |_| Int::ZERO).collect()
    };

    // The state lies in its cell, and its denominator is not negative.
    let mut pairs = Cone::whole(2 * n);
    for gap in arrival.source_cell.gaps() {
        pairs.restrict(&lifted(&gap));
    }
    pairs.restrict(&unit(2 * n, 0));

    // Each pick lies in its range.
    let actions = dynamics.actions(&arrival.source_cell);
    for (p, action) in actions_taken(&actions, &arrival.step, n).iter().enumerate() {
        pairs.restrict(&difference(&pick(p), &lifted(&action.branches[0].value)));
        if let Some(high) = &action.high {
            pairs.restrict(&difference(&lifted(high), &pick(p)));
        }
    }

    // `needed` speaks of the picks less that of process 0, which are `scale` times too large.
    let mut relative = (0..n).map(|p| difference(&pick(p), &pick(0))).collect_vec();
    relative[0] = lifted(std::slice::from_ref(&actions.scale));
    for constraint in needed {
        pairs.restrict(&pulled_back(&constraint.form, &relative));
    }
    pairs
}
