//! The checker's rules against the engines' definitions, and each fact of a rule against what it computes.

use itertools::Itertools;
use rand::seq::IndexedRandom;

use super::facts::RuleFacts;
use crate::checker::shared::graph::{Rows, all, elements, only};
use crate::checker::shared::numbers::Ends;
use crate::checker::shared::replay;
use crate::checker::shared::testing::{all_graphs, random_values, sample_algorithms, seeded};
use crate::vocabulary::expression::Expression;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

/// A rule, a graph and two states.
struct Trial<'a> {
    rule: &'a Rule,
    rows: &'a Rows,
    values: Vec<Ratio>,
    others: Vec<Ratio>,
}

fn for_each_trial(test: impl Fn(&Trial)) {
    let mut rules = sample_algorithms().map(|algorithm| algorithm.rule).to_vec();
    let more = [
        "two-process",
        "safe:1/2",
        "trimmed(1)",
        "min(nth(3), nth(-2))",
    ];
    rules.extend(more.map(|rule| rule.parse().unwrap()));

    let mut random = seeded(4);
    for rule in &rules {
        let n = rule.only_size().unwrap_or(4);
        let graphs = all_graphs(n);
        for _ in 0..100 {
            test(&Trial {
                rule,
                rows: graphs.choose(&mut random).unwrap(),
                values: random_values(&mut random, n),
                others: random_values(&mut random, n),
            });
        }
    }
}

fn ranges(rule: &Rule, values: &[Ratio], rows: &Rows) -> Vec<Ends<Ratio>> {
    replay::ranges(RuleFacts::of(rule), values, std::slice::from_ref(rows)).unwrap()
}

fn naive_value(expression: &Expression, own: &Ratio, sorted: &[Ratio]) -> Ratio {
    let value = |part| naive_value(part, own, sorted);
    match expression {
        Expression::Term(term) => {
            let rank = sorted.partition_point(|value| value < own);
            let averaged = &sorted[term.ranks(rank, sorted.len())];
            averaged.iter().cloned().sum::<Ratio>() / Ratio::count(averaged.len())
        }
        Expression::Sum(parts) => {
            let parts = parts.iter();
            parts.map(|(weight, part)| weight * value(part)).sum()
        }
        Expression::Min(sides) => value(&sides[0]).min(value(&sides[1])),
        Expression::Max(sides) => value(&sides[0]).max(value(&sides[1])),
    }
}

#[test]
fn each_rule_gives_what_its_definition_does() {
    for_each_trial(|trial| {
        let definition = trial.rule.definition();
        let high = definition.high.as_ref().unwrap_or(&definition.low);
        let leaves_a_choice = RuleFacts::of(trial.rule).leaves_a_choice();
        assert_eq!(leaves_a_choice, definition.high.is_some());

        let found = ranges(trial.rule, &trial.values, trial.rows);
        for (q, own) in trial.values.iter().enumerate() {
            let heard = elements(trial.rows[q]).map(|p| trial.values[p].clone());
            let mut sorted = heard.sorted().collect_vec();
            if definition.merges_ties {
                sorted.dedup();
            }

            let expected = Ends {
                low: naive_value(&definition.low, own, &sorted),
                high: naive_value(high, own, &sorted),
            };
            assert_eq!(found[q], expected, "{}", trial.rule);
        }
    });
}

#[test]
fn a_rule_said_to_be_linear_is_additive() {
    for_each_trial(|trial| {
        if !RuleFacts::of(trial.rule).is_linear {
            return;
        }
        let sum = |left: &[Ratio], right: &[Ratio]| {
            left.iter().zip(right).map(|(a, b)| a + b).collect_vec()
        };
        let image = |values: &[Ratio]| {
            let ranges = ranges(trial.rule, values, trial.rows).into_iter();
            ranges.map(|range| range.low).collect_vec()
        };

        let of_sum = image(&sum(&trial.values, &trial.others));
        let expected = sum(&image(&trial.values), &image(&trial.others));
        assert_eq!(of_sum, expected, "{}", trial.rule);
    });
}

#[test]
fn a_rule_said_to_read_only_extremes_needs_no_other_sender() {
    for_each_trial(|trial| {
        if !RuleFacts::of(trial.rule).reads_only_extremes {
            return;
        }
        let mut thinned = trial.rows.clone();
        for (q, row) in thinned.iter_mut().enumerate() {
            let senders = elements(*row).sorted_by_key(|&p| &trial.values[p]);
            let senders = senders.collect_vec();
            *row = only(q) | only(senders[0]) | only(senders[senders.len() - 1]);
        }

        let expected = ranges(trial.rule, &trial.values, trial.rows);
        let found = ranges(trial.rule, &trial.values, &thinned);
        assert_eq!(found, expected, "{}", trial.rule);
    });
}

#[test]
fn a_rule_said_to_ignore_its_own_value_gives_the_same_to_all_who_hear_alike() {
    for_each_trial(|trial| {
        if RuleFacts::of(trial.rule).ignores_own {
            let n = trial.values.len();
            let complete = Rows::from_elem(all(n), n);
            let found = ranges(trial.rule, &trial.values, &complete);
            assert!(found.iter().all_equal(), "{}", trial.rule);
        }
    });
}

#[test]
fn a_rule_said_to_be_a_mean_is_one_of_the_two() {
    for_each_trial(|trial| {
        if RuleFacts::of(trial.rule).is_mean {
            let found = ranges(trial.rule, &trial.values, trial.rows);
            let means = [Rule::EqualNeighbor, Rule::MeanValue];
            let is_it = |mean: &Rule| ranges(mean, &trial.values, trial.rows) == found;
            assert!(means.iter().any(is_it), "{}", trial.rule);
        }
    });
}
