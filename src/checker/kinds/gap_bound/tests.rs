//! The table of gaps, held against real states and against the plain sums of its lemma.

use itertools::{Itertools, iproduct};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::means::Means;
use super::{check, spreads};
use crate::checker::shared::graph::Rows;
use crate::checker::shared::models::network::Network;
use crate::checker::shared::polytopes::safeness::greatest_rho;
use crate::checker::shared::replay::ranges;
use crate::checker::shared::rules::facts::RuleFacts;
use crate::checker::shared::sizes::Sizes;
use crate::checker::shared::testing::{members, random_values, sample_algorithms, seeded};
use crate::evidence::ModelSpec;
use crate::evidence::certificates::{GapBound, GapPremise};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::integer::Int;
use crate::vocabulary::ratio::{Ratio, spread};

/// The greatest sum over all k and l, each in kl equal slices.
fn naive_distance(n: usize, gaps: &[Int], i: usize, j: usize) -> Ratio {
    let sum = |(k, l): (usize, usize)| {
        let rank = |index: usize, count, last| if index + 1 == count { last } else { index + 1 };
        let gap = |slice: usize| {
            let low = rank(slice / l, k, i);
            let high = rank(slice / k, l, j);
            Ratio::of(&gaps[Sizes { low, high }.place(n)], &Int::count(k * l))
        };
        (0..k * l).map(gap).sum::<Ratio>()
    };
    iproduct!(1..=i, 1..=j).map(sum).max().unwrap()
}

#[test]
fn the_distances_of_means_are_the_plain_sums() {
    let mut random = seeded(1);
    for n in 2..=9 {
        let mut gaps = vec![Int::ZERO; Sizes::places(n)];
        for sizes in Sizes::disjoint(n) {
            gaps[sizes.place(n)] = Int::count(random.random_range(0..1000));
        }

        let means = Means::new(n);
        let distances = means.scaled_distances(&gaps);
        for (low, high) in iproduct!(1..=n, 1..=n).filter(|(i, j)| i + j <= n + 1) {
            let found = Ratio::of(&distances[Sizes { low, high }.place(n)], &means.scale);
            assert_eq!(found, naive_distance(n, &gaps, low, high));
        }
    }
}

/// The table's bound after up to four blocks, under each premise that the rule meets.
fn bounds(network: &Network, within: &str, algorithm: &Algorithm) -> Vec<Vec<Ratio>> {
    let rule = RuleFacts::of(&algorithm.rule);
    let rho = greatest_rho(network.n, rule, &network.budget).unwrap();
    let mut premises = vec![GapPremise::Safe(rho)];
    premises.extend(rule.is_mean.then_some(GapPremise::Mean));

    let bounds_by = |(premise, bits)| {
        let certificate = GapBound {
            algorithm: algorithm.clone(),
            within: within.to_owned(),
            premise,
            bits,
            rounds: 0,
            spread: Ratio::ONE,
            bounds: Vec::new(),
            decay: None,
        };
        spreads(network, &certificate, 4).unwrap()
    };
    iproduct!(premises, [None, Some(3)])
        .map(bounds_by)
        .collect()
}

#[test]
fn no_random_execution_passes_the_table() {
    let mut random = seeded(2);
    for (name, n) in iproduct!(["rooted", "nonsplit", "strong", "async:1"], 2..=4) {
        let model = ModelSpec::Name(name.to_owned());
        let network = Network::new(n, &model, &Budget::default()).unwrap();
        // Thin graphs keep the values furthest apart.
        let edges = |rows: &Rows| rows.iter().map(|row| row.count_ones()).sum::<u32>();
        let graphs = members(&network).into_iter().sorted_by_key(edges);
        let graphs = graphs.take(200).collect_vec();

        for algorithm in sample_algorithms() {
            let all_bounds = bounds(&network, name, &algorithm);
            for _ in 0..30 {
                let mut values = random_values(&mut random, n);
                let first_spread = spread(&values);
                for blocks in 1..=4 {
                    let block = [graphs.choose(&mut random).unwrap().clone()];
                    let allowed = ranges(RuleFacts::of(&algorithm.rule), &values, &block).unwrap();
                    values.clear();
                    for ends in allowed {
                        values.push(if random.random() { ends.low } else { ends.high });
                    }

                    for bounds in &all_bounds {
                        assert!(
                            spread(&values) <= &bounds[blocks] * &first_spread,
                            "{algorithm} on {name}"
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn remembered_spreads_are_those_of_a_fresh_table() {
    let model = ModelSpec::Name("rooted".to_owned());
    let new_network = || Network::new(3, &model, &Budget::default()).unwrap();
    let certificate_for = |rho| GapBound {
        algorithm: "midpoint".parse().unwrap(),
        within: "rooted".to_owned(),
        premise: GapPremise::Safe(rho),
        bits: None,
        rounds: 3,
        spread: Ratio::ONE,
        bounds: vec![Ratio::ONE; 3],
        decay: None,
    };
    let checked = certificate_for(Ratio::new(1, 2));
    let other = certificate_for(Ratio::new(1, 3));

    let network = new_network();
    check(&network, &checked).unwrap();
    for (certificate, blocks) in iproduct!([&checked, &other], 0..=5) {
        assert_eq!(
            spreads(&network, certificate, blocks).unwrap(),
            spreads(&new_network(), certificate, blocks).unwrap()
        );
    }
}
