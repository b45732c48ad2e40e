//! The hull search and the grid search against trying every pattern.

use hashbrown::HashSet;
use itertools::Itertools;

use super::*;
use crate::engine::shared::running::plan::block_ranges;
use crate::engine::testing::{graphs, naive_products, sample_models};
use crate::vocabulary::algorithm::Rounding;
use crate::vocabulary::ratio::spread;

const RULES: [&str; 9] = [
    "midpoint",
    "equal-neighbor",
    "mean-value",
    "safe:1/3",
    "(min + 2*max) / 3",
    "own/2 + mean/2",
    "own/2 + max/2",
    "median",
    "max(mean, (own + min) / 2)",
];

/// The worst spread after each block, over every pattern and every input that is a multiple of 1/`steps`.
/// A range of picks is tried at its ends, or on a grid at every point.
fn naive(model: &Model, algorithm: &Algorithm, blocks: usize, steps: i64) -> Vec<Ratio> {
    let (rule, products) = (
        algorithm.rule.definition(),
        naive_products(model, algorithm.block, algorithm.outages),
    );
    let inputs = (0..model.n())
        .map(|_| (0..=steps).map(|step| Ratio::new(step, steps)))
        .multi_cartesian_product();
    let mut states: HashSet<Vec<Ratio>> = inputs
        .filter(|input| input.contains(&Ratio::ZERO))
        .collect();
    let picks = |(low, high): (Ratio, Ratio)| match algorithm.quantize {
        Some(_) => (0..=steps)
            .map(|step| Ratio::new(step, steps))
            .filter(|value| low <= *value && *value <= high)
            .collect_vec(),
        None => [low, high].into_iter().dedup().collect(),
    };
    let mut step = || {
        let ranges = states
            .iter()
            .cartesian_product(&products)
            .map(|(state, product)| {
                block_ranges(algorithm, &rule, state, std::slice::from_ref(product))
            });
        states = ranges
            .flat_map(|ranges| ranges.into_iter().map(picks).multi_cartesian_product())
            .collect();
        states.iter().map(|state| spread(state)).max().unwrap()
    };
    (0..blocks).map(|_| step()).collect()
}

/// The answer, once the checker has accepted both sides of it.
fn checked(model: &Model, algorithm: &Algorithm, rounds: usize) -> Worst {
    let context = format!(
        "{algorithm}, {rounds} rounds, {:?}",
        graphs(model).iter().take(4).collect_vec()
    );
    let answer = worst(model, algorithm, rounds, &Budget::default())
        .unwrap_or_else(|error| panic!("{context}: {error}"));
    assert_eq!(answer.lower, answer.upper, "{context}");
    for evidence in [&answer.witness, &answer.certificate] {
        crate::check(evidence, &Budget::default())
            .unwrap_or_else(|rejection| panic!("{context}: {} {rejection}", evidence.kind()));
    }
    answer
}

#[test]
fn no_sampled_input_exceeds_the_answer_and_linear_rules_meet_it() {
    let small = sample_models(3, 15)
        .into_iter()
        .map(|model| (model, 4))
        .chain(
            sample_models(4, 10)
                .into_iter()
                .skip(10)
                .map(|model| (model, 3)),
        );
    for ((model, steps), rule) in small.cartesian_product(RULES).step_by(2) {
        let algorithm: Algorithm = rule.parse().unwrap();
        let rounds = if graphs(&model).len() > 6 || rule.starts_with("safe") {
            2
        } else {
            7 - model.n()
        };
        let (answer, sampled) = (
            checked(&model, &algorithm, rounds),
            naive(&model, &algorithm, rounds, steps),
        );
        assert!(
            answer
                .by_round
                .iter()
                .zip_eq(&sampled)
                .all(|(exact, sampled)| exact >= sampled),
            "{rule} {model:?}"
        );
        if algorithm.rule.definition().is_linear() {
            assert_eq!(answer.by_round, sampled, "{rule} {model:?}");
        }
    }
}

#[test]
fn blocks_and_outages_agree_with_every_product() {
    for (model, outages) in sample_models(3, 9)
        .into_iter()
        .cartesian_product([0, 1])
        .step_by(3)
    {
        let algorithm = "equal-neighbor"
            .parse::<Algorithm>()
            .unwrap()
            .block(2)
            .outages(outages);
        assert_eq!(
            checked(&model, &algorithm, 7).upper,
            naive(&model, &algorithm, 3, 1)[2],
            "{model:?}"
        );
        let algorithm = "midpoint"
            .parse::<Algorithm>()
            .unwrap()
            .block(2)
            .outages(outages);
        assert!(
            checked(&model, &algorithm, 4).upper >= naive(&model, &algorithm, 2, 4)[1],
            "{model:?}"
        );
    }
}

#[test]
fn the_grid_search_agrees_with_every_labelled_state() {
    for (index, (model, rule)) in sample_models(3, 9)
        .into_iter()
        .cartesian_product(RULES)
        .enumerate()
        .step_by(2)
    {
        let (q, block) = (1 + index as u64 % 7, 1 + index % 3 / 2);
        let algorithm = rule
            .parse::<Algorithm>()
            .unwrap()
            .block(block)
            .quantize(q, [Rounding::Down, Rounding::Up][index / 3 % 2]);
        let by_block = checked(&model, &algorithm, 4 * block)
            .by_round
            .into_iter()
            .skip(block - 1)
            .step_by(block)
            .collect_vec();
        assert_eq!(
            by_block,
            naive(&model, &algorithm, 4, q as i64),
            "{algorithm} {model:?}"
        );
    }
}
