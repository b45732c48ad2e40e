//! `mine` against the exact optimum, against the best fixed graphs that we know, and against random sampling.

use std::cmp::Ordering;
use std::time::Instant;

use itertools::Itertools;
use nonsplit::{Graph, Model, Ratio, simulate};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::measure::{Timed, nonsplit, row};

const N: usize = 12;
const ROUNDS: usize = 48;

/// Options, and the rounds up to which they are tried.
const SMALL: [(&str, usize); 12] = [
    ("--n 3 --model nonsplit", 2),
    ("--n 4 --model nonsplit", 2),
    ("--n 3", 5),
    ("--n 4", 6),
    ("--n 5", 4),
    ("--n 3 --amortized", 4),
    ("--n 4 --block 2", 4),
    ("--model trap.txt", 3),
    ("--n 4 --algorithm equal-neighbor --model nonsplit", 2),
    ("--n 3 --algorithm equal-neighbor", 4),
    ("--n 4 --algorithm equal-neighbor", 4),
    ("--n 4 --algorithm equal-neighbor --model async:1", 2),
];

/// The graph on which every 0/1 input agrees after 3 rounds of midpoint, though a real one does not.
const TRAP: &str = "2 0\n0 1\n2 1\n1 2\n3 2\n1 3\n2 3\n";

pub fn run() {
    against_the_optimum();
    against_peers("midpoint");
    against_peers("equal-neighbor");
}

fn against_the_optimum() {
    std::fs::write("trap.txt", TRAP).expect("the folder is writable");

    let mut runs = Vec::new();
    let mut optimal = 0;
    for (options, most_rounds) in SMALL {
        for rounds in 1..=most_rounds {
            let case = format!("{options} --rounds {rounds} --json");
            let mined = nonsplit(&format!("mine {case}"));
            let worst = nonsplit(&format!("worst {case}"));
            if mined.fraction("lower") == worst.fraction("upper") {
                optimal += 1;
            }
            runs.push(mined);
        }
    }

    let name = format!("`mine`, the slowest of {} cases with n ≤ 5", runs.len());
    let slowest = runs
        .into_iter()
        .max_by(Timed::by_seconds)
        .expect("there are cases");
    row(
        &name,
        &slowest,
        &format!("{optimal} of them exactly optimal"),
    );
}

fn against_peers(rule: &str) {
    let arguments = format!("mine --n {N} --rounds {ROUNDS} --algorithm {rule}");
    let mined = nonsplit(&format!("{arguments} --json"));
    let spread = mined.fraction("lower");

    let fixed = spread_on_the_fixed_graph(rule).expect("the graph is rooted");
    let standing = match spread.cmp(&fixed) {
        Ordering::Less => "is worse than",
        Ordering::Equal => "equals",
        Ordering::Greater => "beats",
    };
    let gap = (Ratio::ONE - spread).to_f64();
    let result = format!("spread 1 − {gap:.3e}; {standing} the best fixed graph");
    row(&format!("`{arguments}`"), &mined, &result);

    let sampled = sampling(rule, mined.seconds);
    row("random sampling for as long", &sampled, sampled.last_line());
}

/// A path from process 0, on which each process also hears the last one (midpoint) or all later ones.
fn fixed_graph(rule: &str) -> nonsplit::Result<Graph> {
    let mut edges = (0..N).tuple_windows().collect_vec();
    for [earlier, later] in (1..N).array_combinations() {
        if later == N - 1 || rule != "midpoint" {
            edges.push((later, earlier));
        }
    }
    Graph::from_edges(N, &edges)
}

fn spread_on_the_fixed_graph(rule: &str) -> nonsplit::Result<Ratio> {
    let model = Model::named("rooted", N)?;
    let mut inputs = vec![Ratio::ONE; N];
    inputs[0] = Ratio::ZERO;
    let execution = simulate(
        &model,
        &rule.parse()?,
        &[fixed_graph(rule)?],
        &inputs,
        ROUNDS,
    )?;

    let values = execution.values().unwrap_or_default();
    let extremes = values[ROUNDS].iter().minmax().into_option();
    Ok(extremes.map_or(Ratio::ZERO, |(least, greatest)| greatest - least))
}

/// Whom each process hears in a random graph with root 0: a tree with more edges.
fn random_senders(random: &mut Xoshiro256PlusPlus) -> Vec<Vec<usize>> {
    let density = random.random::<f64>().powi(2);
    let senders_of = |q: usize| {
        let parent = random.random_range(0..q.max(1));
        (0..N)
            .filter(|&p| p == q || p == parent || q > 0 && random.random_bool(density))
            .collect_vec()
    };
    (0..N).map(senders_of).collect()
}

/// The spread after one random graph is repeated, from a 0 at its root.
fn sample(rule: &str, random: &mut Xoshiro256PlusPlus) -> f64 {
    let senders = random_senders(random);
    let mut values = [1.0; N];
    values[0] = 0.0;

    for _ in 0..ROUNDS {
        values = std::array::from_fn(|q| {
            let heard = || senders[q].iter().map(|&p| values[p]);
            match rule {
                "midpoint" => (heard().fold(1.0, f64::min) + heard().fold(0.0, f64::max)) / 2.0,
                _ => heard().sum::<f64>() / senders[q].len() as f64,
            }
        });
    }
    values.into_iter().fold(0.0, f64::max)
}

/// The widest sample that all cores find in `seconds`.
fn sampling(rule: &str, seconds: f64) -> Timed {
    let start = Instant::now();
    let search = |context: rayon::BroadcastContext| {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(context.index() as u64);
        std::iter::repeat_with(|| sample(rule, &mut random))
            .take_while(|_| start.elapsed().as_secs_f64() < seconds)
            .fold(0.0, f64::max)
    };

    Timed::of(|| {
        let widest = rayon::broadcast(search).into_iter().fold(0.0, f64::max);
        format!("spread 1 − {:.3e}", 1.0 - widest)
    })
}
