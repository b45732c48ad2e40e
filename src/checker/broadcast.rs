//! Slow broadcasts, and bounds on how slow they can be.
//!
//! A state *covers* another if each audience of the other lies within one of its own. Audiences grow
//! monotonically, so a state ends no later than any that it covers.

use hashbrown::HashSet;
use itertools::Itertools;
use rayon::prelude::*;

use super::graph::{self, Rows, Set, all, elements, set_of};
use super::network::Network;
use super::products::final_product;
use super::rejection::{Result, Site, rejected, require};
use crate::evidence::certificates::BroadcastBound;
use crate::evidence::witnesses::SlowBroadcast;
use crate::vocabulary::families::Family;

/// Processes up to which a listed state stands for all its relabellings.
const RELABELLED: usize = 7;

pub fn check_slow(network: &Network, slow: &SlowBroadcast) -> Result<()> {
    let known = elements(graph::heard_by_all(&final_product(
        network,
        &slow.rounds,
        slow.loop_from,
    )?))
    .collect_vec();
    if let Some(&p) = known.first() {
        return Err(rejected(format!("all have heard of process {p}")).blaming(p));
    }
    Ok(())
}

/// Whether `state` covers one of the sorted `states`, which agree on their first `depth` audiences.
fn covers_one(state: &[Set], mut states: &[Rows], depth: usize) -> bool {
    while let Some(first) = states.first() {
        let Some(audience) = first.get(depth) else {
            return true;
        };
        let (same, rest) =
            states.split_at(states.partition_point(|other| other[depth] == *audience));
        if state.iter().any(|wider| audience & !wider == 0) && covers_one(state, same, depth + 1) {
            return true;
        }
        states = rest;
    }
    false
}

pub fn check_bound(network: &Network, bound: &BroadcastBound) -> Result<()> {
    let n = network.n;
    require!(
        bound.rounds == bound.states.len() + 1,
        "{} rounds do not fit {} list(s) of states",
        bound.rounds,
        bound.states.len()
    );
    // A graph is no slower than one with fewer edges, and every rooted graph contains a tree.
    let trees = Network::named(n, Family::Trees, &network.budget);
    let graphs = if network.family == Some(Family::Rooted) {
        trees.graphs()?
    } else {
        network.graphs()?
    };
    let is_minimal = |rows: &&Rows| {
        let without = |(p, q): (usize, usize)| -> Rows {
            (0..n)
                .map(|at| rows[at] & !(Set::from(at == q) << p))
                .collect()
        };
        (0..n)
            .cartesian_product(0..n)
            .filter(|&(p, q)| p != q && graph::has(rows[q], p))
            .all(|edge| !network.contains(&without(edge)))
    };
    let graphs = graphs.iter().filter(is_minimal).collect_vec();
    let relabellings = if n <= RELABELLED {
        network.relabellings()
    } else {
        vec![(0..n).collect()]
    };
    let (mut states, budget) = (vec![graph::silent(n)], &network.budget);
    for (round, listed) in (1..).zip(bound.states.iter().chain([&Vec::new()])) {
        let read = |state: &Vec<Vec<usize>>| {
            state
                .iter()
                .map(|audience| set_of(n, audience))
                .collect::<Result<Rows>>()
        };
        require!(
            listed.iter().all(|state| state.len() <= n),
            Site::Round(round) => "a state has more than {n} audiences"
        );
        let listed = listed.iter().map(read).collect::<Result<Vec<Rows>>>()?;
        budget.reserve(listed.len() * relabellings.len() * size_of::<Rows>())?;
        // Large audiences first: few states cover them, so the search ends early.
        let renamed = |(state, names): (&Rows, &Vec<usize>)| {
            state
                .iter()
                .map(|&set| graph::renamed_set(set, names))
                .sorted_by_key(|&set| (set.count_zeros(), set))
                .collect()
        };
        let known: Vec<Rows> = listed
            .iter()
            .cartesian_product(&relabellings)
            .map(renamed)
            .sorted_unstable()
            .dedup()
            .collect();
        let check_state = |(index, state): (usize, &Rows)| {
            budget.check()?;
            let informed = |rows: &Rows, audience: Set| {
                (0..n)
                    .filter(|&q| rows[q] & audience != 0)
                    .fold(0, |set, q| set | 1 << q)
            };
            let successors: HashSet<Rows> = graphs
                .iter()
                .map(|rows| {
                    state
                        .iter()
                        .map(|&audience| informed(rows, audience))
                        .collect()
                })
                .collect();
            let is_known = |next: &Rows| next.contains(&all(n)) || covers_one(next, &known, 0);
            require!(
                successors.iter().all(is_known),
                Site::Round(round) => "state {index} of the round before leads to one that is slower than all listed"
            );
            Ok(())
        };
        states
            .par_iter()
            .enumerate()
            .map(check_state)
            .find_first(Result::is_err)
            .unwrap_or(Ok(()))?;
        states = listed;
    }
    Ok(())
}
