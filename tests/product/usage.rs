//! Bad arguments, pipes, signals and threads.

use std::io::Read;
use std::process::Stdio;

use crate::support::{Sandbox, TRAP, column, parsed};

/// Arguments, and words that the error must have.
const REFUSALS: &[(&str, &str)] = &[
    ("verify --n 0", "n is 0"),
    ("verify --n 65", "limit of 64"),
    ("verify --claim contracton", "did you mean `contraction`"),
    ("graphs", "--n"),
    ("graphs --n 0", "n is 0"),
    ("graphs --n 9 --count", "too large"),
    ("graphs --n 3..4", "one model"),
    ("graphs --n 3 --model roted", "did you mean `rooted`"),
    ("graphs --n 3 --format png", "unknown format"),
    ("inspect --n 3 --model psi", "at least 4"),
    ("inspect --model empty.d6", "empty.d6"),
    ("inspect --model missing.d6", "missing.d6"),
    (
        "worst --n 3 --rounds 1 --algorithm two-process",
        "needs n=2",
    ),
    ("worst --n 65 --rounds 1", "limit of 64"),
    (
        "worst --n 9 --rounds 1 --method hulls",
        "the method `hulls`",
    ),
    (
        "worst --n 3 --rounds 1 --method grid",
        "the method `grid` does not take",
    ),
    (
        "worst --n 3 --rounds 1 --method stalling",
        "the method `stalling` does not take",
    ),
    ("rate --n 3 --method hull", "did you mean `hulls`"),
    ("worst --n 3 --rounds 99999", "limit of 10000"),
    ("worst --n 3 --rounds -1", "whole number"),
    ("worst --n 3 --rounds 1 --quantize 0", "Q is 0"),
    ("worst --n 3 --rounds 1 --block 0", "block is 0"),
    ("worst --n 3 --rounds 1 --block 2 --outages 3", "outages"),
    ("worst --n 3 --rounds 1 --rounding up", "needs a Q"),
    ("worst --n 3 --rounds 1 --algorithm '(min + max / 2'", "^"),
    ("worst --n 3 --rounds 1 --at-most 1e999999999", "limit"),
    ("worst --n 3 --rounds 1 --threads 0", "--threads"),
    ("worst --n 3 --rounds 1 --time-limit soon", "time limit"),
    ("worst --n 3 --rounds 1 --memory-limit lots", "memory limit"),
    ("worst --n 3 --rounds 1 --resume", "--out"),
    ("worst --n 3 --rounds 1 --shard 2/2", "0 ≤ I < M"),
    ("worst --n 3 --rounds 1 --out trap.txt/out", "trap.txt/out"),
    ("rate --n 3 --tolerance 0", "tolerance"),
    ("decision-time --n 3 --epsilon -1", "negative"),
    ("mine --n 65 --rounds 1", "limit of 64"),
    (
        "simulate --pattern trap.txt --initial 0,1/3,1,1 --quantize 4",
        "off the grid",
    ),
    (
        "simulate --pattern trap.txt --initial 0,1",
        "4 processes, and --initial 2 values",
    ),
    (
        "simulate --pattern trap.txt --initial 0,2,1,1",
        "outside [0, 1]",
    ),
    (
        "simulate --pattern trap.txt --initial 0,1,1,1 --model trees",
        "round 1",
    ),
    ("render trap.txt --output picture.png", ".svg"),
    ("check .", "no evidence"),
    ("merge .", "no shard"),
];

#[test]
fn bad_arguments_name_their_cause() {
    let sandbox = Sandbox::new();
    sandbox.write("empty.d6", "").write("trap.txt", TRAP);

    for (arguments, cause) in REFUSALS {
        sandbox.refuses(arguments, cause);
    }
    assert_eq!(
        sandbox.files(".").len(),
        2,
        "a refused command writes nothing"
    );
}

#[test]
fn names_ignore_case_and_spelling() {
    let sandbox = Sandbox::new();
    let run = |options| sandbox.prints(&format!("worst --n 3 --rounds 2 --json {options}"));
    assert_eq!(
        run("--model NonSplit --algorithm Equal-Neighbour"),
        run("--model nonsplit --algorithm equal-neighbor")
    );
}

#[test]
fn each_format_reads_back_from_standard_input() {
    let sandbox = Sandbox::new();
    let plain = sandbox.prints("graphs --n 4 --model trees");
    for format in ["digraph6", "json", "node-link", "dot", "edges"] {
        let written = sandbox.prints(&format!("graphs --n 4 --model trees --format {format}"));
        let read_back = sandbox.feed("graphs --model -", &written);
        assert_eq!(read_back.out, plain, "{format}");
    }

    let closure = sandbox.feed("graphs --model - --closure --count", "0 1\n1 2\n");
    assert_eq!(closure.out, "6\n");
}

#[test]
fn a_closed_pipe_ends_quietly_and_keeps_the_verdict() {
    let sandbox = Sandbox::new();
    for (arguments, code) in [
        ("graphs --n 6", 0),
        ("worst --n 4 --rounds 40 --at-most 0 --json", 1),
    ] {
        let mut child = sandbox
            .command(arguments)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();

        let mut pipe = child.stdout.take().unwrap();
        pipe.read_exact(&mut [0; 8]).unwrap();
        drop(pipe);

        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(code));
        assert!(!String::from_utf8_lossy(&output.stderr).contains("error"));
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_reports_and_saves_the_bracket() {
    let sandbox = Sandbox::new();
    let child = sandbox
        .command("worst --n 5 --rounds 9000 --out out")
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();

    // The folder is made after the handler is in place.
    while !sandbox.path("out").exists() {
        std::thread::yield_now();
    }
    std::process::Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();

    let output = child.wait_with_output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    let saved = sandbox.read("out/worst.json");
    assert_eq!(output.status.code(), Some(3));
    assert!(printed.ends_with("verdict: inconclusive; interrupted\n"));
    assert!(saved.contains("\"stopped\": \"interrupted\""));
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    for command in [
        "verify --n 3",
        "graphs --n 5 --up-to-iso",
        "worst --n 4 --rounds 8 --algorithm midpoint,equal-neighbor",
        "worst --n 4 --rounds 2 --algorithm mean-value",
        "rate --n 4",
        "optimal --n 3 --rounds 4",
        "inspect --n 5 --model trees --broadcast",
        "mine --n 5 --rounds 6 --top 3 --seed 7",
    ] {
        let one = Sandbox::new();
        let three = Sandbox::new();
        let by_one = one.prints(&format!("{command} --threads 1 --out out"));
        let by_three = three.prints(&format!("{command} --threads 3 --out out"));

        assert!(by_one == by_three, "{command}");
        assert!(one.files("out") == three.files("out"), "{command}");
    }
}

#[test]
fn a_sweep_is_one_table() {
    let command = "worst --n 3..4 --rounds n --algorithm 'midpoint,max(min, mean)' --csv";
    let csv = Sandbox::new().prints(command);

    let lines: Vec<&str> = csv.lines().collect();
    assert_eq!(lines.len(), 5);
    assert!(lines[0].starts_with("model,n,algorithm,safeness,rounds,lower,lower_decimal,"));
    assert!(lines[1].starts_with("rooted,3,midpoint,1/2,3,5/8,0.625,"));
    assert!(lines[4].starts_with("rooted,4,\"max(min, mean)\",1/4,4,263/288,"));
}

#[test]
fn the_atlas_shows_a_bracket_where_it_is_not_exact() {
    let sandbox = Sandbox::new();
    let table = sandbox.prints("atlas --n 3,5 --algorithm mean-value --out atlas");
    let rows = table.lines().skip(1);
    let brackets: Vec<usize> = rows.map(|row| row.matches(" to ").count()).collect();
    assert_eq!(brackets, [0, 0, 0, 2]);

    let plot = sandbox.read("atlas/atlas.svg");
    assert!(plot.contains("amortized mean-value"));

    let result = parsed(&sandbox.read("atlas/atlas.json"));
    assert_eq!(column(&result, "verdict"), "holds holds holds null");
    assert!(result.get("verdict").is_none());
    sandbox.exits(0, "check atlas");
}
