//! `mine` against the exact optimum, against the best fixed graphs that we know, and against random sampling.

use std::time::Instant;

use itertools::Itertools;
use nonsplit::{Graph, Model, Ratio, simulate};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::measure::{Timed, fraction, nonsplit, row};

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

fn gap(spread: &Ratio) -> String {
    format!("spread 1 − {:.3e}", (Ratio::ONE - spread).to_f64())
}

/// A path from process 0, on which each process also hears the last one (midpoint) or all later ones.
fn fixed_graph(rule: &str) -> nonsplit::Result<Ratio> {
    let later = (1..N)
        .cartesian_product(1..N)
        .filter(|&(p, q)| p > q && (p == N - 1 || rule != "midpoint"));
    let graph = Graph::from_edges(N, &(0..N).tuple_windows().chain(later).collect_vec())?;
    let inputs = (0..N).map(|p| Ratio::from(i64::from(p > 0))).collect_vec();
    let execution = simulate(
        &Model::named("rooted", N)?,
        &rule.parse()?,
        &[graph],
        &inputs,
        ROUNDS,
    )?;
    let values = execution.values().unwrap_or_default();
    Ok(values[ROUNDS]
        .iter()
        .minmax()
        .into_option()
        .map(|(least, greatest)| greatest - least)
        .unwrap_or_default())
}

/// One random rooted graph, a tree with more edges, repeated from a 0 at its root.
fn sample(rule: &str, random: &mut Xoshiro256PlusPlus) -> f64 {
    let density = random.random::<f64>().powi(2);
    let heard = |q: usize| {
        let parent = random.random_range(0..q.max(1));
        (0..N)
            .filter(|&p| p == q || p == parent || q > 0 && random.random_bool(density))
            .collect_vec()
    };
    let (rows, mut values) = (
        (0..N).map(heard).collect_vec(),
        std::array::from_fn::<f64, N, _>(|p| f64::from(p > 0)),
    );
    for _ in 0..ROUNDS {
        values = std::array::from_fn(|q| {
            let heard = || rows[q].iter().map(|&p| values[p]);
            match rule {
                "midpoint" => (heard().fold(1.0, f64::min) + heard().fold(0.0, f64::max)) / 2.0,
                _ => heard().sum::<f64>() / rows[q].len() as f64,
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
        format!(
            "spread 1 − {:.3e}",
            1.0 - rayon::broadcast(search).into_iter().fold(0.0, f64::max)
        )
    })
}

pub fn run() {
    std::fs::write("trap.txt", "2 0\n0 1\n2 1\n1 2\n3 2\n1 3\n2 3\n")
        .expect("the folder is writable");
    let cases = SMALL.iter().flat_map(|(options, most)| {
        (1..=*most).map(move |rounds| format!("{options} --rounds {rounds} --json"))
    });
    let compare = |case: String| {
        let mined = nonsplit(&format!("mine {case}"));
        (
            fraction(&mined, "lower") == fraction(&nonsplit(&format!("worst {case}")), "upper"),
            mined,
        )
    };
    let (exact, runs): (Vec<bool>, Vec<Timed>) = cases.map(compare).unzip();
    let slowest = runs
        .iter()
        .max_by(|a, b| a.seconds.total_cmp(&b.seconds))
        .expect("there are cases");
    let tally = format!(
        "{} of them exactly optimal",
        exact.iter().filter(|&&is_exact| is_exact).count()
    );
    row(
        &format!("`mine`, the slowest of {} cases with n ≤ 5", runs.len()),
        slowest,
        &tally,
    );
    for rule in ["midpoint", "equal-neighbor"] {
        let arguments = format!("mine --n {N} --rounds {ROUNDS} --algorithm {rule}");
        let (mined, fixed) = (
            nonsplit(&format!("{arguments} --json")),
            fixed_graph(rule).expect("the graph is rooted"),
        );
        let standing = ["is worse than", "equals", "beats"]
            [(fraction(&mined, "lower").cmp(&fixed) as i8 + 1) as usize];
        row(
            &format!("`{arguments}`"),
            &mined,
            &format!(
                "{}; {standing} the best fixed graph",
                gap(&fraction(&mined, "lower"))
            ),
        );
        let sampled = sampling(rule, mined.seconds);
        row("random sampling for as long", &sampled, sampled.last_line());
    }
}
