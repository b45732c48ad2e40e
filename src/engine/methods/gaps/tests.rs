//! Gaps against hulls and the grid, which are exact, on every named model and on random ones.

use itertools::iproduct;

use super::ladder::Ladder;
use super::recurrence::Recurrence;
use super::run::Run;
use super::table::Table;
use crate::engine::testing::{sample_models, system};
use crate::engine::{Choice, Depth, Searches, Subject};
use crate::evidence::Evidence;
use crate::vocabulary::algorithm::{Algorithm, Rounding};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::method_names::MethodName;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

fn algorithms() -> Vec<Algorithm> {
    let parsed = |rule: &str| rule.parse::<Algorithm>().unwrap();
    let plain = [
        "midpoint",
        "equal-neighbor",
        "mean-value",
        "safe:1/3",
        "(2*min + max) / 3",
        "own/2 + mean/2",
        "max(mean, (min + max) / 2)",
    ];

    let mut algorithms = plain.map(parsed).to_vec();
    for rule in ["midpoint", "equal-neighbor"].map(parsed) {
        algorithms.push(rule.clone().block(2));
        algorithms.push(rule.clone().block(2).outages(1));
        algorithms.push(rule.clone().quantize(7, Rounding::Up));
        algorithms.push(rule.block(2).quantize(9, Rounding::Down));
    }
    algorithms
}

/// Calls `test` with each small system, to be answered by gaps and by the method that is exact for it.
fn for_each_system(models: &[Model], test: impl Fn(Subject, Subject, &str)) {
    for (model, algorithm) in iproduct!(models, &algorithms()) {
        let exact = if algorithm.quantize.is_some() {
            MethodName::Grid
        } else {
            MethodName::Hulls
        };
        let [by_gaps, by_exact] = [MethodName::Gaps, exact].map(|name| Subject {
            model,
            algorithm,
            choice: Choice::Only(name),
        });
        test(
            by_gaps,
            by_exact,
            &format!("{algorithm} on {model}, n={}", model.n()),
        );
    }
}

fn assert_valid<'a>(pieces: impl IntoIterator<Item = &'a Evidence>, context: &str) {
    for evidence in pieces {
        if let Err(rejection) = crate::check(evidence, &Budget::default()) {
            panic!("{context}: {}: {rejection}", evidence.kind());
        }
    }
}

#[test]
fn a_bracket_on_the_spread_holds_the_exact_one() {
    let budget = Budget::default();
    let mut models = [
        sample_models(2, 0),
        sample_models(3, 8),
        sample_models(4, 0),
    ]
    .concat();
    models.push(Model::named("psi", 4).unwrap());

    for_each_system(&models, |by_gaps, by_exact, context| {
        let blocks = if by_gaps.model.n() < 4 { 4 } else { 2 };
        let rounds = blocks * by_gaps.algorithm.block;
        let found = by_gaps.worst(rounds, None, &budget).unwrap();
        let exact = by_exact.worst(rounds, None, &budget).unwrap();

        assert!(
            found.lower <= exact.lower && exact.upper <= found.upper,
            "{context}"
        );
        assert!(exact.by_round.starts_with(&found.by_round), "{context}");
        assert!(
            found.attained.is_none() || found.attained == exact.attained,
            "{context}"
        );
        assert_valid([&found.witness, &found.certificate], context);
    });
}

#[test]
fn a_bracket_on_the_decision_time_holds_the_exact_one() {
    let budget = Budget::default();
    let epsilon = Ratio::new(1, 3);

    for_each_system(&sample_models(3, 4), |by_gaps, by_exact, context| {
        let time = |subject| {
            Searches::default()
                .decision_time(subject, &epsilon, None, Depth::AtMost(16), &budget)
                .unwrap()
        };
        let found = time(by_gaps);
        let exact = time(by_exact);

        let [found_most, exact_most] =
            [&found, &exact].map(|time| time.at_most.unwrap_or(usize::MAX));
        assert!(
            found.at_least <= exact_most && exact.at_least <= found_most,
            "{context}"
        );
        assert!(!found.is_never() || exact.at_most.is_none(), "{context}");
        assert!(!exact.is_never() || found.at_most.is_none(), "{context}");
        assert_valid(found.witness.iter().chain(&found.certificate), context);
    });
}

#[test]
fn a_bracket_on_the_rate_meets_that_of_the_exact_method() {
    let budget = Budget::default();
    let tolerance = Ratio::new(1, 100);

    for_each_system(&sample_models(3, 0), |by_gaps, by_exact, context| {
        let rate = |subject| {
            Searches::default()
                .rate(subject, &tolerance, None, &budget)
                .unwrap()
        };
        let found = rate(by_gaps);
        let exact = rate(by_exact);

        assert!(
            found.lower <= exact.upper && exact.lower <= found.upper,
            "{context}"
        );
        assert_valid(found.witness.iter().chain([&found.certificate]), context);
    });
}

#[test]
fn gaps_are_exact_for_the_rules_of_the_paper_on_rooted_graphs_and_trees() {
    let rules = [
        "midpoint",
        "equal-neighbor",
        "mean-value",
        "safe:1/3",
        "(min + 2*max) / 3",
    ];
    for (name, n, rule) in iproduct!(["rooted", "trees"], [2, 3, 5, 9], rules) {
        let subject = Subject {
            model: &Model::named(name, n).unwrap(),
            algorithm: &rule.parse().unwrap(),
            choice: Choice::Only(MethodName::Gaps),
        };
        let found = subject.worst(2 * n + 1, None, &Budget::default()).unwrap();

        let context = format!("{rule} on {name}, n={n}");
        assert_eq!(found.stopped, None, "{context}");
        assert_valid([&found.witness, &found.certificate], &context);
    }
}

#[test]
fn rounded_numbers_hold_the_exact_ones_between_them() {
    let budget = Budget::default();
    for rule in ["safe:1/3", "equal-neighbor"] {
        let system = system("rooted", 5, rule);
        let recurrence = Recurrence::all(&system, &budget).unwrap().pop().unwrap();
        let ladder = Ladder::all(&system).swap_remove(0);

        let [exact, above] = [None, Some(12)].map(|bits| {
            let mut table = Table::new(&recurrence, bits);
            table.deepen_to(30, &budget).unwrap();
            assert_valid([&table.certificate(30)], rule);
            table.spreads
        });
        let mut below = Run::sorted(&ladder, ladder.sorted_block(&system).unwrap(), Some(12));
        below.deepen_to(&system, 30, &budget).unwrap();

        for (below, exact, above) in itertools::multizip((&below.spreads, &exact, &above)) {
            assert!(below <= exact && exact <= above, "{rule}");
        }
        assert!(below.spreads[30] < above[30], "{rule}");
    }
}
