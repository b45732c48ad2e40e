use itertools::Itertools;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::engine::testing::sample_models;
use crate::vocabulary::algorithm::Rounding;

fn algorithms() -> Vec<Algorithm> {
    let rules = [
        "midpoint",
        "equal-neighbor",
        "mean-value",
        "safe:1/3",
        "own/2 + max(median, own)/2",
    ];
    let plain = rules.map(|rule| rule.parse::<Algorithm>().unwrap());
    let variants = [
        plain[1].clone().block(2).outages(1),
        plain[0].clone().quantize(7, Rounding::Up),
    ];
    plain.into_iter().chain(variants).collect()
}

#[test]
fn the_float_loss_is_that_of_the_exact_execution() {
    let mut random = Random::seed_from_u64(1);
    for (model, algorithm) in sample_models(5, 5).iter().cartesian_product(&algorithms()) {
        let mut plan = random_plan(model, 3, &mut random);
        assert!(
            plan.pattern.iter().all(|graph| model.contains(graph)),
            "{model}"
        );
        plan.initial[0] = Ratio::new(random.random_range(0..=7), 7);
        let system = System::new(model, algorithm);
        let (exact, setting) = (
            plan.cycled(4).spread(&system).to_f64(),
            Setting::new(algorithm, 4),
        );
        let estimate = (-Walk::new(&system, &setting, plan).loss()).exp();
        let tolerance = if setting.is_smooth() { 1e-9 } else { 0.04 };
        assert!(
            (estimate - exact).abs() < tolerance,
            "{model} {algorithm}: {estimate} for {exact}"
        );
    }
}

#[test]
fn finds_are_valid_and_never_above_the_worst_case() {
    let budget = Budget::default();
    for (model, algorithm) in sample_models(3, 4).iter().zip(algorithms().iter().cycle()) {
        let mined = mine(model, algorithm, &Mining::new(3).top(2), &budget).unwrap();
        mined
            .finds
            .iter()
            .for_each(|find| crate::check(&find.witness, &budget).unwrap());
        let worst = crate::worst(model, algorithm, 3, &budget).unwrap().upper;
        assert!(
            mined.lower <= worst && worst.to_f64() - mined.lower.to_f64() < 0.05,
            "{model} {algorithm}: {} of {worst}",
            mined.lower
        );
    }
}

#[test]
fn colours_ignore_relabelling_and_see_an_edge() {
    let (mut random, model) = (Random::seed_from_u64(2), Model::named("trees", 5).unwrap());
    for names in (0..5).permutations(5) {
        let mut plan = random_plan(&model, 3, &mut random);
        let colours = finds::colours(&plan);
        assert_eq!(finds::colours(&finds::relabelled(&plan, &names)), colours);
        let (p, q) = plan.pattern[1].edges()[0];
        plan.pattern[1] = plan.pattern[1].without_edge(p, q);
        assert_ne!(finds::colours(&plan), colours);
    }
}
