//! Seeded sample models and naive searches, for the property tests of the engines.

use itertools::Itertools;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use super::shared::listing::enumerate;
use super::shared::running::system::{Allowed, System};
use crate::vocabulary::adversary::Adversary;
use crate::vocabulary::algorithm::{Algorithm, Rounding};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::expression::Expression;
use crate::vocabulary::graph::Graph;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::{Definition, Rule};

const NAMES: [&str; 10] = [
    "rooted",
    "nonsplit",
    "strong",
    "trees",
    "bidirectional",
    "deaf",
    "async:1",
    "link-faults:2",
    "snapshot",
    "all",
];

/// Named models, and then `count` random ones.
pub fn sample_models(n: usize, count: u64) -> Vec<Model> {
    let named = NAMES.map(|name| Model::named(name, n).unwrap());
    let random = (0..count).map(|seed| random_model(n, seed));
    named.into_iter().chain(random).collect()
}

/// One to three graphs, mostly rooted, and for some seeds with all their relabellings.
fn random_model(n: usize, seed: u64) -> Model {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let size = random.random_range(1..=3);
    let may_be_unrooted = seed % 5 == 4;

    let random_graph = || Graph::from_rows((0..n).map(|_| random.random_range(0..1 << n)));
    let graphs = std::iter::repeat_with(random_graph)
        .filter(|graph| may_be_unrooted || graph.is_rooted())
        .take(size);
    let model = Model::from_graphs(graphs).unwrap();

    if seed % 3 == 2 && n < 4 {
        return model.closure().unwrap();
    }
    model
}

/// A rule of each kind, an algorithm with blocks and outages, and one on a grid.
pub fn sample_algorithms() -> Vec<Algorithm> {
    let parsed = |rule: &str| rule.parse::<Algorithm>().unwrap();
    vec![
        parsed("midpoint"),
        parsed("equal-neighbor"),
        parsed("mean-value"),
        parsed("safe:1/3"),
        parsed("own/2 + max(median, own)/2"),
        parsed("equal-neighbor").block(2).outages(1),
        parsed("midpoint").quantize(7, Rounding::Up),
    ]
}

pub fn system(model: &str, n: usize, rule: &str) -> System {
    System::new(&Model::named(model, n).unwrap(), &rule.parse().unwrap())
}

pub fn adversary(model: &Model, block: usize, outages: usize) -> Adversary {
    let algorithm = Algorithm::of(Rule::Midpoint).block(block).outages(outages);
    System::new(model, &algorithm).adversary
}

pub fn graphs(model: &Model) -> Vec<Graph> {
    enumerate::graphs(model, &Budget::default()).unwrap()
}

pub fn count_outages(model: &Model, pattern: &[Graph]) -> usize {
    pattern
        .iter()
        .filter(|graph| !model.contains(graph))
        .count()
}

/// The products of every pattern of `block` rounds with at most `outages` graphs outside the model.
pub fn naive_products(model: &Model, block: usize, outages: usize) -> Vec<Graph> {
    let choices = match outages {
        0 => graphs(model),
        _ => graphs(&model.unrestricted()),
    };

    // Each product with the outages that it took.
    let mut products = vec![(Graph::empty(model.n()), 0)];
    for _ in 0..block {
        products = products
            .iter()
            .cartesian_product(&choices)
            .map(|((product, used), graph)| {
                let used = used + count_outages(model, std::slice::from_ref(graph));
                (product.then(graph), used)
            })
            .filter(|(_, used)| *used <= outages)
            .unique()
            .collect();
    }
    products
        .into_iter()
        .map(|(product, _)| product)
        .sorted()
        .dedup()
        .collect()
}

/// What a rule allows a process that holds `own` and heard `heard`, straight from its expressions.
pub fn naive_range(rule: &Definition, own: &Ratio, mut heard: Vec<Ratio>) -> Allowed {
    heard.sort();
    if rule.merges_ties {
        heard.dedup();
    }

    let rank = heard.partition_point(|value| value < own);
    Allowed {
        low: naive_value(&rule.low, rank, &heard),
        high: naive_value(rule.high.as_ref().unwrap_or(&rule.low), rank, &heard),
    }
}

fn naive_value(expression: &Expression, own: usize, sorted: &[Ratio]) -> Ratio {
    let value = |part| naive_value(part, own, sorted);
    match expression {
        Expression::Term(term) => {
            let averaged = &sorted[term.ranks(own, sorted.len())];
            averaged.iter().cloned().sum::<Ratio>() / Ratio::count(averaged.len())
        }
        Expression::Sum(parts) => parts
            .iter()
            .map(|(weight, part)| weight * value(part))
            .sum(),
        Expression::Min(sides) => value(&sides[0]).min(value(&sides[1])),
        Expression::Max(sides) => value(&sides[0]).max(value(&sides[1])),
    }
}
