//! Seeded samples and naive computations, for the property tests of the checker.

use std::collections::BTreeSet;

use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use super::graph::{self, Rows, elements, possible_rows};
use super::models::families::FamilyFacts;
use super::models::network::Network;
use crate::evidence::{Edges, ModelSpec};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::families::Family;
use crate::vocabulary::ratio::Ratio;

pub type Random = Xoshiro256PlusPlus;

pub fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

/// A rule of each sort: linear or not, reading extremes or more, comparing, merging ties, leaving a choice.
pub fn sample_algorithms() -> [Algorithm; 8] {
    let rules = [
        "midpoint",
        "equal-neighbor",
        "mean-value",
        "safe:1/3",
        "own/2 + mean/2",
        "(own + min + max) / 3",
        "median",
        "max(own, mean)",
    ];
    rules.map(|rule| rule.parse().unwrap())
}

pub fn all_graphs(n: usize) -> Vec<Rows> {
    let choices = (0..n).map(|q| possible_rows(n, q));
    let graphs = choices.multi_cartesian_product();
    graphs.map(Rows::from_vec).collect()
}

/// The graphs of a model, by its membership test alone.
pub fn members(network: &Network) -> Vec<Rows> {
    let mut graphs = all_graphs(network.n);
    graphs.retain(|rows| network.contains(rows));
    graphs
}

pub fn named(n: usize, family: Family) -> Network {
    Network::named(n, FamilyFacts::of(family), &Budget::default())
}

pub fn listed(n: usize, graphs: &[Rows]) -> Network {
    let spec = ModelSpec::Graphs(graphs.iter().map(edges_of).collect());
    Network::new(n, &spec, &Budget::default()).unwrap()
}

pub fn edges_of(rows: &Rows) -> Edges {
    let into = |(q, &row)| elements(row).map(move |p| (p, q));
    rows.iter().enumerate().flat_map(into).collect()
}

/// Every family, and then two random graphs with and without their relabellings, twice.
pub fn sample_networks(n: usize) -> Vec<Network> {
    let families = Family::with_parameters(n, &[1]).into_iter();
    let mut networks = families.map(|family| named(n, family)).collect_vec();

    let mut random = seeded(0);
    let candidates = all_graphs(n);
    for _ in 0..2 {
        let graphs = candidates.sample(&mut random, 2).cloned().collect_vec();
        let relabelled = (0..n)
            .permutations(n)
            .cartesian_product(&graphs)
            .map(|(names, rows)| graph::renamed(rows, &names));

        networks.push(listed(n, &relabelled.collect_vec()));
        networks.push(listed(n, &graphs));
    }
    networks
}

/// Values from 0 to 1 in few steps, so that ties are common.
pub fn random_values(random: &mut Random, n: usize) -> Vec<Ratio> {
    let value = |_| Ratio::new(random.random_range(0..=6), 6);
    (0..n).map(value).collect()
}

/// The products of one block, by multiplying out every pattern and counting its outages.
pub fn naive_products(network: &Network, algorithm: &Algorithm) -> BTreeSet<Rows> {
    let graphs = match algorithm.outages {
        0 => members(network),
        _ => all_graphs(network.n),
    };

    let mut reached = BTreeSet::from([(graph::silent(network.n), 0)]);
    for _ in 0..algorithm.block {
        let mut next = BTreeSet::new();
        for rows in &graphs {
            let cost = usize::from(!network.contains(rows));
            for (product, outages) in &reached {
                if outages + cost <= algorithm.outages {
                    next.insert((graph::then(product, rows), outages + cost));
                }
            }
        }
        reached = next;
    }
    reached.into_iter().map(|(product, _)| product).collect()
}
