//! The walks in floats against exact executions.

use itertools::{Itertools, iproduct};
use rand::{RngExt, SeedableRng};

use super::changes::{random_plan, try_change};
use super::proposals::Random;
use super::relabelling::{colours, relabelled};
use super::setting::Setting;
use super::walk::Walk;
use crate::engine::shared::running::system::System;
use crate::engine::testing::{sample_algorithms, sample_models, system};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

#[test]
fn the_float_loss_is_that_of_the_exact_execution() {
    let mut random = Random::seed_from_u64(1);
    for (model, algorithm) in iproduct!(&sample_models(5, 5), &sample_algorithms()) {
        let mut plan = random_plan(model, 3, &mut random, &Budget::default());
        let is_in_model = plan.pattern.iter().all(|graph| model.contains(graph));
        assert!(is_in_model, "{model}");
        plan.initial[0] = Ratio::new(random.random_range(0..=7), 7);

        let system = System::new(model, algorithm);
        let setting = Setting::new(algorithm, 4);
        let exact = plan.cycled(4).spread(&system).to_f64();
        let estimate = (-Walk::new(&system, &setting, plan).loss()).exp();

        let tolerance = if setting.is_smooth() { 1e-9 } else { 0.04 };
        assert!(
            (estimate - exact).abs() < tolerance,
            "{model} {algorithm}: {estimate} for {exact}"
        );
    }
}

#[test]
fn a_changed_walk_is_allowed_and_has_the_loss_of_a_fresh_run() {
    const ROUNDS: usize = 6;

    let mut random = Random::seed_from_u64(3);
    for (model, algorithm) in iproduct!(&sample_models(4, 3), &sample_algorithms()) {
        let system = System::new(model, algorithm);
        let setting = Setting::new(algorithm, ROUNDS);
        let period = random.random_range(1..=ROUNDS);
        let mut walk = Walk::new(
            &system,
            &setting,
            random_plan(model, period, &mut random, &Budget::default()),
        );

        for _ in 0..40 {
            let allowed = 1.2 * walk.loss();
            try_change(&mut walk, allowed, &mut random);

            let plan = walk.candidate().plan(model.n()).unwrap().cycled(ROUNDS);
            assert!(
                system.adversary.allows(&plan.pattern),
                "{model} {algorithm}"
            );
            let fresh = Walk::new(&system, &setting, plan).loss();
            assert!((walk.loss() - fresh).abs() < 1e-6, "{model} {algorithm}");
        }
    }
}

#[test]
fn weights_are_the_slopes_of_the_exact_spread() {
    let mut random = Random::seed_from_u64(4);
    let nudge = Ratio::new(1, 1_000_000_000_000);

    for rule in ["midpoint", "equal-neighbor", "safe:1/3"].repeat(10) {
        let system = system("trees", 5, rule);
        let setting = Setting::new(&system.algorithm, 3);
        let mut plan = random_plan(system.model(), 3, &mut random, &Budget::default());
        plan.initial
            .fill_with(|| Ratio::new(random.random_range(1..100_003), 100_003));

        let walk = Walk::new(&system, &setting, plan.clone());
        let spread = plan.spread(&system);
        for (p, weight) in walk.input_weights().iter().enumerate() {
            let mut nudged = plan.clone();
            nudged.initial[p] += nudge.clone();

            let slope = (nudged.spread(&system) - &spread) / (&nudge * &spread);
            assert!((slope.to_f64() - weight).abs() < 1e-6, "{rule} {plan:?}");
        }
    }
}

#[test]
fn colours_ignore_relabelling_and_see_an_edge() {
    let mut random = Random::seed_from_u64(2);
    let model = Model::named("trees", 5).unwrap();
    for names in (0..5).permutations(5) {
        let mut plan = random_plan(&model, 3, &mut random, &Budget::default());
        let colours = |plan: &_| colours(plan, &Budget::default());
        let original = colours(&plan);
        assert_eq!(colours(&relabelled(&plan, &names)), original);

        let (p, q) = plan.pattern[1].edges()[0];
        plan.pattern[1] = plan.pattern[1].without_edge(p, q);
        assert_ne!(colours(&plan), original);
    }
}
