//! The proofs that need no search to write, against the definition of a chain.

use hashbrown::{HashMap, HashSet};
use itertools::Itertools;

use super::*;
use crate::checker::shared::graph::{Rows, all, are_disjoint, is_subset, product};
use crate::checker::shared::testing::{members, sample_networks};
use crate::checker::shared::views::{first_views, view};
use crate::vocabulary::ratio::Ratio;

/// The length of a shortest chain, by growing a set of views over all executions until it holds one
/// that saw only 1.
fn naive_length(network: &Network, rounds: usize, anonymous: bool) -> Option<usize> {
    let n = network.n;
    let graphs = members(network);
    let patterns = itertools::repeat_n(graphs, rounds).multi_cartesian_product();

    let mut numbers = vec![HashMap::new(); rounds];
    let mut executions = Vec::new();
    let mut reached = HashSet::new();
    let mut goals = HashSet::new();
    for (pattern, ones) in patterns.cartesian_product(0..=all(n)) {
        let mut views = first_views(n, ones, anonymous);
        for (rows, numbers) in pattern.iter().zip(&mut numbers) {
            let numbered = |q: usize| {
                let fresh = numbers.len().try_into().unwrap();
                *numbers.entry(view(&views, q, rows[q])).or_insert(fresh)
            };
            views = (0..n).map(numbered).collect();
        }

        let ancestors: Rows = product(n, &pattern);
        for (&view, &heard) in views.iter().zip(&ancestors) {
            if are_disjoint(heard, ones) {
                reached.insert(view);
            } else if is_subset(heard, ones) {
                goals.insert(view);
            }
        }
        executions.push(views);
    }

    for length in 1.. {
        let touched = executions
            .iter()
            .filter(|views| views.iter().any(|view| reached.contains(view)));
        let next: HashSet<_> = touched.flatten().copied().collect();
        if !next.is_disjoint(&goals) {
            return Some(length);
        }
        if next == reached {
            break;
        }
        reached = next;
    }
    None
}

/// The proof is accepted for the true spread, and for none below it.
fn assert_tight(network: &Network, rounds: usize, anonymous: bool, proof: &ChainProof) {
    let is_accepted = |spread| {
        let bound = ChainBound {
            anonymous,
            rounds,
            spread,
            proof: proof.clone(),
        };
        check(network, &bound).is_ok()
    };

    let shortest = naive_length(network, rounds, anonymous);
    assert_eq!(is_accepted(Ratio::ZERO), shortest.is_none());
    if let Some(length) = shortest {
        assert!(is_accepted(Ratio::ONE / Ratio::count(length)));
        assert!(!is_accepted(Ratio::ONE / Ratio::count(length + 1)));
    }
}

#[test]
fn a_listing_finds_the_shortest_chain() {
    for network in sample_networks(3) {
        let rounds = if members(&network).len() <= 13 { 2 } else { 1 };
        for anonymous in [false, true] {
            assert_tight(&network, rounds, anonymous, &ChainProof::Listing);
        }
    }
}

#[test]
fn pairs_of_rows_decide_one_round() {
    for network in sample_networks(3) {
        assert_tight(&network, 1, false, &ChainProof::Automata(Vec::new()));
    }
}

#[test]
fn a_spread_must_count_executions() {
    for spread in [Ratio::new(2, 5), Ratio::new(-1, 2), Ratio::new(2, 1)] {
        assert!(Forbidden::by_spread(&spread).is_err(), "{spread}");
    }
}
