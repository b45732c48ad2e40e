//! `broadcast-bound`: after so many rounds some process is heard by all.
//!
//! An *audience* is the set that has heard of one process, and a state is a list of audiences. It *covers*
//! another if each audience of the other lies within one of its own.
//!
//! **Lemma.** Start from the state in which each process has only itself as its audience. If each successor of
//! a listed state has a full audience or covers a state of the next list, and each successor of the last list
//! has a full audience, then broadcast takes at most that many rounds.
//!
//! *Proof.* A graph takes a larger audience to a larger one, so a state ends no later than any that it covers.
//! For the same reason only graphs from which no edge can be removed need be tried. In a symmetric model a
//! state ends no later than its relabellings. ∎

use hashbrown::HashSet;
use itertools::Itertools;

use crate::checker::rejection::{Result, Site, require};
use crate::checker::shared::graph::{self, Rows, Set, all, elements, is_subset, only, set_of};
use crate::checker::shared::models::network::Network;
use crate::checker::shared::parallel::check_each;
use crate::evidence::certificates::BroadcastBound;

/// Processes up to which a listed state stands for all its relabellings.
const RELABELLED: usize = 7;

/// A state.
type Audiences = smallvec::SmallVec<[Set; 6]>;

pub fn check(network: &Network, bound: &BroadcastBound) -> Result<()> {
    let n = network.n;
    let budget = &network.budget;
    require!(
        bound.rounds == bound.states.len() + 1,
        "{} rounds do not fit {} list(s) of states",
        bound.rounds,
        bound.states.len()
    );

    let graphs = minimal_graphs(network)?;
    let relabellings = if n <= RELABELLED {
        network.relabellings()
    } else {
        vec![(0..n).collect()]
    };

    let mut states: Vec<Audiences> = vec![(0..n).map(only).collect()];
    let after_the_last = Vec::new();
    for (round, listed) in (1..).zip(bound.states.iter().chain([&after_the_last])) {
        let listed = read_states(n, listed, round)?;
        budget.reserve(listed.len() * relabellings.len() * size_of::<Audiences>())?;
        let known = with_relabellings(&listed, &relabellings);

        check_each(&states, |index, state| {
            budget.check()?;
            let successors: HashSet<Audiences> =
                graphs.iter().map(|rows| successor(state, rows)).collect();
            let is_known = |next: &Audiences| next.contains(&all(n)) || covers_one(next, &known, 0);
            require!(
                successors.iter().all(is_known),
                Site::Round(round) => "state {index} of the round before leads to one that is slower than all listed"
            );
            Ok(())
        })?;
        states = listed;
    }
    Ok(())
}

/// Graphs of the model, such that each of its graphs has all edges of one of them.
fn minimal_graphs(network: &Network) -> Result<Vec<Rows>> {
    let smaller = network.minimal_source();
    let candidates = smaller.as_ref().unwrap_or(network).graphs()?;

    let minimal = candidates
        .iter()
        .filter(|rows| !can_lose_an_edge(network, rows));
    Ok(minimal.cloned().collect())
}

fn can_lose_an_edge(network: &Network, rows: &Rows) -> bool {
    for (q, &row) in rows.iter().enumerate() {
        for p in elements(row).filter(|&p| p != q) {
            let mut thinner = Rows::from_slice(rows);
            thinner[q] &= !only(p);
            if network.contains(&thinner) {
                return true;
            }
        }
    }
    false
}

fn read_states(n: usize, listed: &[Vec<Vec<usize>>], round: usize) -> Result<Vec<Audiences>> {
    require!(
        listed.iter().all(|state| state.len() <= n),
        Site::Round(round) => "a state has more than {n} audiences"
    );
    listed
        .iter()
        .map(|state| state.iter().map(|audience| set_of(n, audience)).collect())
        .collect()
}

/// Each state under each relabelling, sorted for [`covers_one`].
fn with_relabellings(states: &[Audiences], relabellings: &[Vec<usize>]) -> Vec<Audiences> {
    let mut known = Vec::new();
    for (state, names) in states.iter().cartesian_product(relabellings) {
        let audiences = state.iter().map(|&set| graph::renamed_set(set, names));
        let mut renamed: Audiences = audiences.collect();

        // Large audiences first: few states cover them, so the search ends early.
        renamed.sort_unstable_by_key(|&set| (set.count_zeros(), set));
        known.push(renamed);
    }

    known.sort_unstable();
    known.dedup();
    known
}

/// Each audience gains all who hear one of its members.
fn successor(state: &[Set], rows: &[Set]) -> Audiences {
    let grown = |&audience: &Set| {
        let mut informed = 0;
        for (q, &row) in rows.iter().enumerate() {
            if !graph::are_disjoint(row, audience) {
                informed |= only(q);
            }
        }
        informed
    };
    state.iter().map(grown).collect()
}

/// Whether `state` covers one of the sorted `others`. They agree on their first `depth` audiences, and each
/// of those lies within one of `state`.
fn covers_one(state: &[Set], mut others: &[Audiences], depth: usize) -> bool {
    while let Some(first) = others.first() {
        // A list that ends here sorts before all longer ones.
        let Some(&audience) = first.get(depth) else {
            return true;
        };
        let count = others.partition_point(|other| other[depth] == audience);
        let (same, rest) = others.split_at(count);

        let is_within = state.iter().any(|&wider| is_subset(audience, wider));
        if is_within && covers_one(state, same, depth + 1) {
            return true;
        }
        others = rest;
    }
    false
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::checker::shared::testing::{members, sample_networks, seeded};

    #[test]
    fn the_search_for_a_covered_state_finds_what_trying_each_does() {
        let mut random = seeded(2);
        let mut random_state = || -> Audiences {
            let count = random.random_range(1..=4);
            (0..count).map(|_| random.random_range(1..all(4))).collect()
        };

        let mut covering = 0;
        for _ in 0..500 {
            let others = (0..4).map(|_| random_state()).collect_vec();
            let state = random_state();

            let is_within = |&audience: &Set| state.iter().any(|&wider| is_subset(audience, wider));
            let expected = others.iter().any(|other| other.iter().all(is_within));

            let known = with_relabellings(&others, &[vec![0, 1, 2, 3]]);
            assert_eq!(covers_one(&state, &known, 0), expected);
            covering += usize::from(expected);
        }
        assert!((100..400).contains(&covering));
    }

    #[test]
    fn every_graph_has_all_edges_of_a_minimal_one() {
        for network in [3, 4].into_iter().flat_map(sample_networks) {
            let minimal = minimal_graphs(&network).unwrap();
            assert!(minimal.iter().all(|rows| network.contains(rows)));

            for rows in members(&network) {
                let is_within = |thin: &Rows| (0..network.n).all(|q| is_subset(thin[q], rows[q]));
                assert!(minimal.iter().any(is_within), "{rows:?}");
            }
        }
    }
}
