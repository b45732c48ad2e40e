//! Seeded claims files, with their models.

use itertools::{Itertools, iproduct};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use serde_json::json;

use crate::support::Sandbox;

pub type Random = Xoshiro256PlusPlus;

pub const PROPERTIES: [&str; 6] = [
    "spread-at-most",
    "decides-within",
    "rate-at-most",
    "nonsplit-after",
    "broadcast-within",
    "no-algorithm-beats",
];
const MODELS: [&str; 5] = ["rooted", "nonsplit", "trees", "deaf", "all"];
const RULES: [&str; 5] = [
    "midpoint",
    "equal-neighbor",
    "mean-value",
    "safe:1/3",
    "min",
];
const BOUNDS: [&str; 6] = ["1/10", "1/3", "1/2", "2/3", "3/4", "1"];

/// Writes `claims.toml`, with a claim for each of the `properties`.
pub fn write_claims(sandbox: &Sandbox, properties: &[&str], seed: u64) {
    let mut random = Random::seed_from_u64(seed);
    let mut lines = Vec::new();

    for (index, property) in properties.iter().enumerate() {
        let n = random.random_range(2..=3);
        let mut model = pick(&MODELS, &mut random).to_owned();
        if random.random() {
            model = format!("model-{index}.json");
            sandbox.write(&model, graphs(n, &mut random));
        }

        let expect = pick(&["holds", "refuted"], &mut random);
        lines.push(format!("[[claim]]\nid = 'c{index}'\nn = {n}"));
        lines.push(format!("model = '{model}'\nexpect = '{expect}'"));
        lines.push(assertion(property, &mut random));
    }
    sandbox.write("claims.toml", lines.join("\n"));
}

fn pick<'a>(choices: &[&'a str], random: &mut Random) -> &'a str {
    choices.choose(random).unwrap()
}

/// Two edge lists. Each has an edge from process 0, so that it is plain how they count.
fn graphs(n: usize, random: &mut Random) -> String {
    let mut graphs = Vec::new();
    for first in [[0, 1], [0, n - 1]] {
        let pairs = iproduct!(0..n, 0..n).map(|(p, q)| [p, q]);
        let further = pairs.filter(|&[p, q]| p != q && [p, q] != first && random.random());
        graphs.push(further.chain([first]).collect_vec());
    }
    json!(graphs).to_string()
}

fn assertion(property: &str, random: &mut Random) -> String {
    let rounds = random.random_range(0..=3);
    let bound = pick(&BOUNDS, random);
    let rule = pick(&RULES, random);
    let settings = [
        "",
        "",
        "block = 2",
        "block = 2\noutages = 1",
        "quantize = 3",
    ];
    let algorithm = format!("algorithm = '{rule}'\n{}", pick(&settings, random));

    match property {
        "spread-at-most" => format!("{algorithm}\nrounds = {rounds}\n{property} = '{bound}'"),
        "decides-within" => format!("{algorithm}\nepsilon = '{bound}'\n{property} = {rounds}"),
        "rate-at-most" => format!("{algorithm}\ntolerance = 0.1\n{property} = '{bound}'"),
        "no-algorithm-beats" => format!("rounds = {rounds}\n{property} = '{bound}'"),
        _ => format!("{property} = {rounds}"),
    }
}
