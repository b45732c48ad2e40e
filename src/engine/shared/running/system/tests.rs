//! The rule on a block's product, against relaying message by message as the paper does.

use std::collections::BTreeSet;

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use super::*;
use crate::engine::testing::{naive_range, system};
use crate::vocabulary::graph::members;

/// A value with its sender. Under a rule that merges ties, values are not signed.
type Message = BTreeSet<(Option<usize>, Ratio)>;

/// The values that each process has after relaying, as in the paper's Algorithms 2, 3 and 4.
fn relayed(rule: &Definition, values: &[Ratio], block: &[Graph]) -> Vec<Vec<Ratio>> {
    let first = |(p, value): (usize, &Ratio)| {
        let sender = (!rule.merges_ties).then_some(p);
        Message::from([(sender, value.clone())])
    };
    let mut messages = values.iter().enumerate().map(first).collect_vec();

    for graph in block {
        let merged = |&row| members(row).flat_map(|p| messages[p].clone()).collect();
        messages = graph.rows().iter().map(merged).collect();
    }

    let unsigned = |message: Message| message.into_iter().map(|(_, value)| value).collect();
    messages.into_iter().map(unsigned).collect()
}

#[test]
fn messages_agree_with_the_rule_on_the_product() {
    let rules = [
        "midpoint",
        "equal-neighbor",
        "mean-value",
        "safe:1/3",
        "median",
        "own/2 + max/2",
        "min(own, mean)",
        "max(min(own, nth(2)), trimmed(1))/3 + 2*min(mean, max(own, median))/3",
    ];
    let mut random = Xoshiro256PlusPlus::seed_from_u64(7);

    for rule in rules.repeat(40) {
        let n = random.random_range(2..7);
        let system = system("all", n, rule);
        let values = (0..n)
            .map(|_| Ratio::new(random.random_range(0..5), 4))
            .collect_vec();
        let block = (0..3)
            .map(|_| Graph::from_rows((0..n).map(|_| 1 << random.random_range(0..n))))
            .collect_vec();

        let naive = relayed(&system.rule, &values, &block)
            .into_iter()
            .zip(&values)
            .map(|(heard, own)| naive_range(&system.rule, own, heard))
            .collect_vec();
        assert_eq!(system.allowed_after(&values, &block), naive, "{rule}");
    }
}

/// The new value of `process` when all hear all.
fn new_value(rule: &str, process: usize, values: &[i64]) -> String {
    let n = values.len();
    let values = values.iter().map(|&value| value.into()).collect_vec();
    let allowed = system("all", n, rule).allowed_after(&values, &[Graph::complete(n)]);
    allowed[process].low.to_string()
}

#[test]
fn terms_mean_what_the_manual_says() {
    for (rule, expected) in [
        ("Mid-Point", "10"),
        ("equal-neighbour", "35/6"),
        ("mean-value", "34/5"),
        ("median", "5/2"),
        ("nth(2)", "1"),
        ("nth(-2)", "9"),
        ("nth(99)", "20"),
        ("nth(-99)", "0"),
        ("trimmed(1)", "15/4"),
        ("trimmed(7)", "5/2"),
        ("own/2 + max(mean, own)/2", "59/12"),
    ] {
        assert_eq!(new_value(rule, 4, &[9, 0, 1, 1, 4, 20]), expected, "{rule}");
    }
    assert_eq!(new_value("two-process", 0, &[0, 1]), "2/3");
}

#[test]
fn a_pattern_that_the_schedule_forbids_cannot_be_filled_up() {
    let algorithm = "midpoint".parse::<Algorithm>().unwrap().block(3).outages(1);
    let system = System::new(&Model::named("trees", 3).unwrap(), &algorithm);

    let mut one_outage = vec![Graph::empty(3)];
    system.resize(&mut one_outage, 7).unwrap();
    assert_eq!(one_outage.len(), 7);
    assert!(system.adversary.allows(&one_outage));

    let mut two_outages = vec![Graph::empty(3); 2];
    assert!(system.resize(&mut two_outages, 7).is_err());
}
