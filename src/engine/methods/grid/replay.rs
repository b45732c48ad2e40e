//! From a way through states in normal form to a plan with real names and real graphs.

use std::cmp::Reverse;

use itertools::Itertools;

use super::lattice::{GridState, width};
use super::search::{FoundState, GridSearch};
use crate::engine::shared::listing::dynamics::Move;
use crate::engine::shared::running::plan::{Picks, Plan};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};

/// A move, and the state in normal form that it is to end in.
#[derive(Clone, Copy)]
pub struct Hop {
    pub taken: Move,
    pub target: GridState,
}

impl Hop {
    /// The hop by which the search first came to `reached` from the layer `before`.
    pub fn to(search: &GridSearch, before: &[FoundState], reached: &FoundState) -> Result<Self> {
        let dynamics = search.dynamics()?;
        let source = &before[reached.way.parent as usize].state;
        let cell = search.lattice.outlook(dynamics, source).cell;

        let moves = dynamics.moves(dynamics.products(&Budget::default())?, &cell);
        Ok(Self {
            taken: moves[reached.way.taken as usize],
            target: reached.state,
        })
    }
}

/// A plan of `blocks` blocks that ends with the greatest spread.
pub fn widest_plan(search: &GridSearch, blocks: usize) -> Result<Plan> {
    plan_for(search, blocks, width)
}

/// A plan of `blocks` blocks that ends with the most distinct values.
pub fn most_varied_plan(search: &GridSearch, blocks: usize) -> Result<Plan> {
    plan_for(search, blocks, |state| search.lattice.count_values(state))
}

/// A plan that leads to the first state with the greatest `measure`.
fn plan_for<T: Ord>(
    search: &GridSearch,
    blocks: usize,
    measure: impl Fn(&GridState) -> T,
) -> Result<Plan> {
    let last = search.layer(blocks).iter();
    let Some(mut index) = last.position_min_by_key(|reached| Reverse(measure(&reached.state)))
    else {
        return Ok(Plan::start(search.lattice.n));
    };

    let mut hops = Vec::new();
    for block in (1..=blocks).rev() {
        let reached = &search.layer(block)[index];
        hops.push(Hop::to(search, search.layer(block - 1), reached)?);
        index = reached.way.parent as usize;
    }
    hops.reverse();
    replay(search, &search.layer(0)[index].state, &hops)
}

/// The plan that makes these hops from `start`.
pub fn replay(search: &GridSearch, start: &GridState, hops: &[Hop]) -> Result<Plan> {
    let lattice = search.lattice;
    let dynamics = search.dynamics()?;
    let products = dynamics.products(&Budget::default())?;
    let fractions = |values: &GridState| {
        let values = values[..lattice.n].iter();
        values.map(|&steps| lattice.fraction(steps)).collect_vec()
    };

    let mut values = *start;
    let mut pattern = Vec::new();
    let mut picked = Vec::new();
    for hop in hops {
        // In a symmetric model the search calls each process by its place; these are the real names.
        let mut names = (0..lattice.n).collect_vec();
        if dynamics.symmetric {
            names.sort_by_key(|&p| values[p]);
        }

        let least = names.iter().map(|&p| values[p]).min().unwrap_or(0);
        let outcome = outcome_of(search, &lattice.normal(values), hop)?;
        for (&name, new_value) in names.iter().zip(outcome) {
            values[name] = least + new_value;
        }

        let graphs = products.pattern(hop.taken.product as usize);
        pattern.extend(graphs.iter().map(|graph| graph.relabelled(&names)));
        picked.push(fractions(&values));
    }

    Ok(Plan {
        initial: fractions(start),
        pattern,
        picks: Picks::Given(picked),
    })
}

/// The first new values that the hop's move allows from `source`, and that its target stands for.
fn outcome_of(search: &GridSearch, source: &GridState, hop: &Hop) -> Result<GridState> {
    let lattice = search.lattice;
    let outlook = lattice.outlook(search.dynamics()?, source);

    let mut outcome = None;
    lattice.for_each_outcome(&outlook, &hop.taken, |values| {
        if outcome.is_none() && lattice.normal(values) == hop.target {
            outcome = Some(values);
        }
    });
    outcome.ok_or_else(|| Error::internal("a quantized move does not replay"))
}
