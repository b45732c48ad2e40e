//! Speed, memory and quality, beside peers in the same run. `cargo bench -- graphs z3` runs only those sections.
//!
//! Memory needs GNU time, and the peers need nauty and z3; what is missing is left out, with a note.

mod measure;
mod mining;
mod plain_loop;
mod z3;

use measure::{Timed, nonsplit, row, shell, side_by_side};

const SECTIONS: [(&str, fn()); 8] = [
    ("verify", verify),
    ("graphs", graphs),
    ("worst", worst),
    ("z3", z3::run),
    ("optimal", optimal),
    ("files", files),
    ("mine", mining::run),
    ("shards", shards),
];

fn main() {
    let chosen: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    let folder = tempfile::tempdir().expect("a folder for the runs' files");
    std::env::set_current_dir(folder.path()).expect("a folder for the runs' files");
    for (name, section) in SECTIONS
        .iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|one| one == name))
    {
        println!("\n## {name}\n\n| run | time | memory | result |\n|---|---|---|---|");
        section();
    }
}

fn report(arguments: &str) -> Timed {
    let timed = nonsplit(arguments);
    row(&format!("`{arguments}`"), &timed, timed.last_line());
    timed
}

fn verify() {
    for arguments in [
        "verify --n 4 --out n4",
        "check n4",
        "verify --n 5",
        "verify --n 6",
    ] {
        report(arguments);
    }
}

fn compare(name: &str, peer: Option<Timed>, ours: &Timed) {
    match peer {
        Some(peer) => row(
            name,
            &peer,
            &format!("{:.1} times as long", peer.seconds / ours.seconds),
        ),
        None => println!("| {name} | | | not installed |"),
    }
}

fn graphs() {
    for (model, belongs) in [
        ("rooted", plain_loop::is_rooted as fn(&_) -> bool),
        ("nonsplit", plain_loop::is_nonsplit),
    ] {
        let (ours, plain) = (
            report(&format!("graphs --n 6 --model {model} --count")),
            plain_loop::count(belongs),
        );
        assert_eq!(ours.last_line(), plain.last_line());
        compare(
            "a plain loop over each graph, on one core",
            Some(plain),
            &ours,
        );
    }
    // Debian prefixes nauty's programs.
    let nauty =
        |pipe: &str| shell(&pipe.replace('@', "nauty-")).or_else(|| shell(&pipe.replace('@', "")));
    let ours = nonsplit("graphs --n 6 --up-to-iso > /dev/null");
    row("`graphs --n 6 --up-to-iso`", &ours, "listed as digraph6");
    compare(
        "`geng 6` into `watercluster2 Z`",
        nauty("@geng -q 6 | @watercluster2 Z > /dev/null"),
        &ours,
    );
    let [rooted, _] = ["rooted", "nonsplit"]
        .map(|model| report(&format!("graphs --n 7 --model {model} --up-to-iso --count")));
    compare(
        "`geng 7` into `watercluster2`, with no filter, against `rooted`",
        nauty("@geng -q 7 | @watercluster2"),
        &rooted,
    );
}

fn worst() {
    for arguments in [
        "worst --n 4 --rounds 50 --out deep",
        "check deep/worst.certificate.json",
        "worst --n 4 --rounds 50 --algorithm '(min + max) / 2'",
        "worst --n 4 --rounds 500",
        "worst --n 5 --rounds 10",
        "worst --n 4 --rounds 20 --algorithm equal-neighbor --out deep",
        "check deep/worst.certificate.json",
        "worst --n 4 --rounds 20 --algorithm mean",
        "worst --n 5 --rounds 6 --algorithm equal-neighbor",
        "worst --n 3 --rounds 6 --algorithm mean-value",
        "worst --n 4 --rounds 3 --algorithm mean-value --out deep",
        "check deep/worst.certificate.json",
        "rate --n 4",
        "rate --n 4 --algorithm equal-neighbor",
        "decision-time --n 4 --amortized --quantize 64",
        "decision-time --n 5 --amortized --quantize 16",
    ] {
        report(arguments);
    }
}

fn optimal() {
    for (n, rounds) in [(3, 4), (3, 5), (3, 6), (3, 7), (4, 2), (4, 3), (4, 4)] {
        report(&format!("optimal --n {n} --rounds {rounds}"));
    }
    (5..=7).for_each(|n| _ = report(&format!("inspect --n {n} --model trees --broadcast")));
}

fn files() {
    for format in ["digraph6", "json", "edges", "dot", "node-link"] {
        nonsplit(&format!("graphs --n 5 --format {format} > rooted.{format}"));
        report(&format!("graphs --model rooted.{format} --count"));
    }
}

/// A ratio near 1/2 drowns in the noise of single runs, so the two sides take turns and each one's best counts.
fn shards() {
    for command in [
        "graphs --n 7 --up-to-iso --count",
        "mine --n 12 --rounds 48",
    ]
    .map(|run| format!("{run} --threads 1"))
    {
        let halves = || {
            side_by_side([0, 1].map(|index| format!("{command} --shard {index}/2 --out shards")))
        };
        let runs: (Vec<Timed>, Vec<Timed>) = (0..5).map(|_| (nonsplit(&command), halves())).unzip();
        let [whole, halves] = [&runs.0, &runs.1].map(|runs| {
            runs.iter()
                .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
                .expect("there are runs")
        });
        row(&format!("`{command}`"), whole, whole.last_line());
        row(
            "its two shards, side by side",
            halves,
            &format!(
                "{:.0}% of that time",
                100.0 * halves.seconds / whole.seconds
            ),
        );
    }
}
