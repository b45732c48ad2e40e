//! The search in normal forms and moves, held against one with every state and every graph.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::check;
use crate::checker::shared::models::network::Network;
use crate::checker::shared::replay::{self, to_whole};
use crate::checker::shared::rules::facts::RuleFacts;
use crate::checker::shared::testing::{members, sample_algorithms, sample_networks};
use crate::evidence::certificates::GridBound;
use crate::vocabulary::algorithm::{Algorithm, Rounding};
use crate::vocabulary::ratio::Ratio;

const Q: u8 = 3;
const ROUNDS: usize = 2;

/// The value of each process in steps, neither shifted nor sorted.
type State = Vec<i64>;

type Successors = BTreeMap<State, BTreeSet<State>>;

fn naive_successors(network: &Network, algorithm: &Algorithm) -> Successors {
    let rule = RuleFacts::of(&algorithm.rule);
    let graphs = members(network);
    let whole = |steps: &Ratio| to_whole(algorithm, steps).to_i64().unwrap();

    let mut successors = Successors::new();
    for state in std::iter::repeat_n(0..=i64::from(Q), network.n).multi_cartesian_product() {
        let values = state.iter().copied().map(Ratio::from).collect_vec();
        let next = successors.entry(state).or_default();
        for block in graphs.chunks(1) {
            let ranges = replay::ranges(rule, &values, block).unwrap();
            let choices = ranges
                .iter()
                .map(|ends| whole(&ends.low)..=whole(&ends.high));
            next.extend(choices.multi_cartesian_product());
        }
    }
    successors
}

/// Values settle unless some state can change and then come back.
fn naive_settles(successors: &Successors) -> bool {
    successors.iter().all(|(state, next)| {
        let mut open = next.iter().filter(|&other| other != state).collect_vec();
        let mut reached = BTreeSet::new();
        while let Some(other) = open.pop() {
            if reached.insert(other) {
                open.extend(&successors[other]);
            }
        }
        !reached.contains(state)
    })
}

/// The least bound that is true after `ROUNDS` rounds.
fn naive_bound(algorithm: &Algorithm, successors: &Successors) -> GridBound {
    let mut states: BTreeSet<&State> = successors.keys().collect();
    for _ in 0..ROUNDS {
        states = states
            .iter()
            .flat_map(|&state| &successors[state])
            .collect();
    }

    let width = |state: &&State| state.iter().max().unwrap() - state.iter().min().unwrap();
    let distinct = |state: &&State| state.iter().unique().count();
    GridBound {
        algorithm: algorithm.clone(),
        rounds: ROUNDS,
        spread: Ratio::new(states.iter().map(width).max().unwrap(), Q.into()),
        values: states.iter().map(distinct).max().unwrap(),
        settles: None,
    }
}

#[test]
fn exactly_the_true_bounds_are_accepted() {
    let mut networks = sample_networks(3);
    networks.retain(|network| members(network).len() <= 9);

    let mut settling = BTreeSet::new();
    let mut roundings = [Rounding::Down, Rounding::Up, Rounding::Down]
        .into_iter()
        .cycle();
    for (network, algorithm) in networks.iter().cartesian_product(sample_algorithms()) {
        let algorithm = algorithm.quantize(Q.into(), roundings.next().unwrap());
        let successors = naive_successors(network, &algorithm);
        let least = naive_bound(&algorithm, &successors);
        assert!(check(network, &least).is_ok(), "{least:?}");

        let narrower = GridBound {
            spread: &least.spread - Ratio::new(1, 100),
            ..least.clone()
        };
        assert!(check(network, &narrower).is_err(), "{narrower:?}");

        let fewer = GridBound {
            values: least.values - 1,
            ..least.clone()
        };
        assert!(check(network, &fewer).is_err(), "{fewer:?}");

        let settled = GridBound {
            settles: Some(true),
            ..least
        };
        let settles = naive_settles(&successors);
        assert_eq!(check(network, &settled).is_ok(), settles, "{settled:?}");
        settling.insert(settles);
    }
    assert_eq!(settling.len(), 2);
}
