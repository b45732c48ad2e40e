//! The hull search and the grid search against trying every pattern.

use std::time::Duration;

use hashbrown::HashSet;
use itertools::Itertools;

use super::*;
use crate::engine::shared::running::system::Allowed;
use crate::engine::testing::{graphs, naive_products, sample_algorithms, sample_models};
use crate::vocabulary::algorithm::Rounding;
use crate::vocabulary::graph::Graph;
use crate::vocabulary::method_names::MethodName;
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

/// The worst spread after each block, over every pattern and every input that is a multiple of
/// 1/`steps`. A range of picks is tried at its ends, or on a grid at every point.
fn naive(model: &Model, algorithm: &Algorithm, blocks: usize, steps: i64) -> Vec<Ratio> {
    let system = System::new(model, algorithm);
    let products = naive_products(model, algorithm.block, algorithm.outages);
    let grid = (0..=steps)
        .map(|step| Ratio::new(step, steps))
        .collect_vec();

    let picks = |allowed: Allowed| match algorithm.quantize {
        Some(_) => grid
            .iter()
            .filter(|value| allowed.contains(value))
            .cloned()
            .collect_vec(),
        None => [allowed.low, allowed.high].into_iter().dedup().collect(),
    };
    let successors = |(state, product): (&Vec<Ratio>, &Graph)| {
        let ranges = system.allowed_after(state, std::slice::from_ref(product));
        ranges.into_iter().map(picks).multi_cartesian_product()
    };

    let mut states: HashSet<Vec<Ratio>> = itertools::repeat_n(grid.clone(), model.n())
        .multi_cartesian_product()
        .filter(|input| input.contains(&Ratio::ZERO))
        .collect();
    let mut spreads = Vec::new();
    for _ in 0..blocks {
        states = states
            .iter()
            .cartesian_product(&products)
            .flat_map(successors)
            .collect();
        spreads.push(states.iter().map(|state| spread(state)).max().unwrap());
    }
    spreads
}

/// The answer, once the checker has accepted both sides of it, and all methods together have given the same.
fn checked(model: &Model, algorithm: &Algorithm, rounds: usize) -> Worst {
    let first_graphs = graphs(model).into_iter().take(4).collect_vec();
    let context = format!("{algorithm}, {rounds} rounds, {first_graphs:?}");
    let budget = Budget::default();

    let exact_method = match algorithm.quantize {
        Some(_) => MethodName::Grid,
        None => MethodName::Hulls,
    };
    let [by_any, alone] = [Choice::Any, Choice::Only(exact_method)].map(|choice| {
        let answer = WorstSearch::new(model, algorithm, choice)
            .unwrap()
            .worst(rounds, None, &budget);
        let answer = answer.unwrap_or_else(|error| panic!("{context}: {error}"));
        assert_eq!(answer.lower, answer.upper, "{context}");

        for evidence in [&answer.witness, &answer.certificate] {
            if let Err(rejection) = crate::check(evidence, &budget) {
                panic!("{context}: {} {rejection}", evidence.kind());
            }
        }
        answer
    });

    assert_eq!(by_any.by_round, alone.by_round, "{context}");
    assert_eq!(by_any.attained, alone.attained, "{context}");
    alone
}

#[test]
fn no_sampled_input_exceeds_the_answer_and_linear_rules_meet_it() {
    let mut on_four = sample_models(4, 10);
    on_four.retain(|model| model.listed().is_some());
    let models = sample_models(3, 15).into_iter().chain(on_four);

    for (model, rule) in models.cartesian_product(RULES).step_by(2) {
        let algorithm: Algorithm = rule.parse().unwrap();
        let size = 7 - model.n();
        let is_costly = graphs(&model).len() > 6 || rule.starts_with("safe");
        let rounds = if is_costly { 2 } else { size };

        let exact = checked(&model, &algorithm, rounds).by_round;
        let sampled = naive(&model, &algorithm, rounds, size as i64);
        for (exact, sampled) in exact.iter().zip_eq(&sampled) {
            assert!(exact >= sampled, "{rule} {model:?}");
        }
        if algorithm.rule.definition().is_linear() {
            assert_eq!(exact, sampled, "{rule} {model:?}");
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
        let amortized = |rule: &str| rule.parse::<Algorithm>().unwrap().block(2).outages(outages);

        let linear = amortized("equal-neighbor");
        let exact = checked(&model, &linear, 7).upper;
        assert_eq!(exact, naive(&model, &linear, 3, 1)[2], "{model:?}");

        let midpoint = amortized("midpoint");
        let exact = checked(&model, &midpoint, 4).upper;
        assert!(exact >= naive(&model, &midpoint, 2, 4)[1], "{model:?}");
    }
}

#[test]
fn the_grid_search_agrees_with_every_labelled_state() {
    let cases = sample_models(3, 9).into_iter().cartesian_product(RULES);
    for (index, (model, rule)) in cases.enumerate().step_by(2) {
        let q = 1 + index as u64 % 7;
        let block = 1 + index % 3 / 2;
        let rounding = [Rounding::Down, Rounding::Up][index / 3 % 2];
        let algorithm = rule
            .parse::<Algorithm>()
            .unwrap()
            .block(block)
            .quantize(q, rounding);

        let by_round = checked(&model, &algorithm, 4 * block).by_round;
        let by_block = by_round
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

#[test]
fn a_search_that_goes_on_answers_as_separate_ones_do() {
    let budget = Budget::default();
    let mut algorithms = sample_algorithms();
    algorithms.extend(RULES.map(|rule| rule.parse().unwrap()));

    for (model, algorithm) in sample_models(3, 12).iter().cycle().zip(&algorithms) {
        let with_evidence = WorstSearch::new(model, algorithm, Choice::Any).unwrap();
        let without = WorstSearch::new(model, algorithm, Choice::Any).unwrap();

        // With a gap, a repeat and a step back.
        for rounds in [1, 2, 4, 4, 5, 3] {
            let context = format!("{model} {algorithm}, {rounds} rounds");
            let alone = worst(model, algorithm, rounds, &budget).unwrap();
            let gone_on = with_evidence.worst(rounds, None, &budget).unwrap();
            assert_eq!(format!("{gone_on:?}"), format!("{alone:?}"), "{context}");

            let figures = without.figures(rounds, &budget).unwrap();
            assert_eq!(figures.lower, alone.lower, "{context}");
            assert_eq!(figures.upper, alone.upper, "{context}");
            assert_eq!(figures.attained, alone.attained, "{context}");
        }
    }
}

#[test]
fn evidence_that_there_is_no_time_for_gives_way_to_less_that_is_true() {
    let model = Model::named("rooted", 3).unwrap();
    let search = WorstSearch::new(
        &model,
        &"midpoint".parse().unwrap(),
        Choice::Only(MethodName::Hulls),
    )
    .unwrap();
    let rounds = 100;
    let exact = search.worst(rounds, None, &Budget::default()).unwrap();

    // No time suffices to write anything but the smallest evidence so often.
    let spent = Budget::default().time(Duration::ZERO).writing(1 << 20);
    for rounds in [rounds, 3000] {
        let cut = search.worst(rounds, None, &spent).unwrap();
        assert_eq!(cut.stopped, Some(Stop::Time));
        assert!(cut.lower < cut.upper && cut.lower <= exact.upper);
        assert!(
            cut.by_round.len() < exact.by_round.len() && exact.by_round.starts_with(&cut.by_round)
        );

        assert_eq!(cut.witness.execution().unwrap().spread, cut.lower);
        assert_eq!(cut.certificate.certified_spread(), Some(&cut.upper));
        crate::check(&cut.witness, &Budget::default()).unwrap();
        crate::check(&cut.certificate, &Budget::default()).unwrap();
    }
}
