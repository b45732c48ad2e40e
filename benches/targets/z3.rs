//! Z3 as a peer and as a second opinion. It is given our answer, and has only to prove or attain it.
//!
//! The encoding is plain linear real arithmetic: a Boolean for each edge, and reachability from a chosen root unrolled.

use itertools::Itertools;

use crate::measure::{Timed, fraction, nonsplit, row, shell};

/// Rule, model, n and rounds. The first two are the race.
const CASES: [(&str, &str, usize, usize); 7] = [
    ("midpoint", "rooted", 3, 5),
    ("midpoint", "rooted", 4, 3),
    ("midpoint", "nonsplit", 4, 2),
    ("equal-neighbor", "rooted", 3, 3),
    ("equal-neighbor", "nonsplit", 4, 1),
    ("(min + 2*max) / 3", "rooted", 3, 3),
    ("own/2 + max/4 + min/4", "rooted", 3, 3),
];

fn edge(round: usize, p: usize, q: usize) -> String {
    if p == q {
        "true".to_owned()
    } else {
        format!("e{round}_{p}_{q}")
    }
}

fn model_constraint(model: &str, n: usize, round: usize) -> String {
    if model == "nonsplit" {
        let common = |[p, q]: [usize; 2]| {
            format!(
                "(or {})",
                (0..n)
                    .map(|r| format!("(and {} {})", edge(round, r, p), edge(round, r, q)))
                    .join(" ")
            )
        };
        return format!(
            "(assert (and {}))\n",
            (0..n).array_combinations().map(common).join(" ")
        );
    }
    let mut text: String = (0..n)
        .map(|p| format!("(declare-const r{round}_0_{p} Bool)\n"))
        .collect();
    text.extend(
        (0..n)
            .array_combinations()
            .map(|[p, q]| format!("(assert (not (and r{round}_0_{p} r{round}_0_{q})))\n")),
    );
    for (step, q) in (1..n).cartesian_product(0..n) {
        let ways = (0..n)
            .map(|p| format!("(and r{round}_{}_{p} {})", step - 1, edge(round, p, q)))
            .join(" ");
        text += &format!("(define-fun r{round}_{step}_{q} () Bool (or {ways}))\n");
    }
    text + &format!(
        "(assert (and {}))\n",
        (0..n).map(|q| format!("r{round}_{}_{q}", n - 1)).join(" ")
    )
}

fn new_value(rule: &str, n: usize, round: usize, q: usize) -> String {
    let (value, others) = (
        |p: usize| format!("x{}_{p}", round - 1),
        || (0..n).filter(move |&p| p != q),
    );
    let extreme = |order: &str| {
        let step = |best: String, p: usize| {
            format!(
                "(let ((b {best})) (ite (and {} ({order} {1} b)) {1} b))",
                edge(round, p, q),
                value(p)
            )
        };
        others().fold(value(q), step)
    };
    let sum = |term: &dyn Fn(usize) -> String| {
        format!(
            "(+ {})",
            (0..n)
                .map(|p| format!("(ite {} {} 0.0)", edge(round, p, q), term(p)))
                .join(" ")
        )
    };
    let (min, max) = (extreme("<"), extreme(">"));
    match rule {
        "midpoint" => format!("(/ (+ {min} {max}) 2.0)"),
        "(min + 2*max) / 3" => format!("(/ (+ {min} (* 2.0 {max})) 3.0)"),
        "own/2 + max/4 + min/4" => format!("(/ (+ (* 2.0 {}) {min} {max}) 4.0)", value(q)),
        _ => (2..=n).fold(value(q), |other, count| {
            format!(
                "(ite (= {} {count}.0) (/ {} {count}.0) {other})",
                sum(&|_| "1.0".to_owned()),
                sum(&value)
            )
        }),
    }
}

/// Is there an execution whose spread stands in this `relation` to `spread`?
fn ask(
    (rule, model, n, rounds): (&str, &str, usize, usize),
    relation: &str,
    spread: &str,
) -> Option<Timed> {
    let mut text = "(set-logic QF_LRA)\n".to_owned();
    text.extend(
        (0..n).map(|p| format!("(declare-const x0_{p} Real)\n(assert (<= 0.0 x0_{p} 1.0))\n")),
    );
    for round in 1..=rounds {
        text.extend(
            (0..n)
                .permutations(2)
                .map(|ends| format!("(declare-const {} Bool)\n", edge(round, ends[0], ends[1]))),
        );
        text += &model_constraint(model, n, round);
        text.extend((0..n).map(|q| {
            format!(
                "(declare-const x{round}_{q} Real)\n(assert (= x{round}_{q} {}))\n",
                new_value(rule, n, round, q)
            )
        }));
    }
    // The models are symmetric, so it is enough to ask about processes 0 and 1.
    let (top, bottom) = spread.split_once('/').unwrap_or((spread, "1"));
    text += &format!(
        "(assert ({relation} (- x{rounds}_1 x{rounds}_0) (/ {top}.0 {bottom}.0)))\n(check-sat)\n"
    );
    std::fs::write("question.smt2", text).expect("the folder is writable");
    shell("z3 question.smt2")
}

/// The mean seconds of our command, with no shell around it, and of the library call, which also makes the evidence.
fn our_seconds((rule, model, n, rounds): (&str, &str, usize, usize)) -> [f64; 2] {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_nonsplit"));
    command.args([
        "worst",
        "--algorithm",
        rule,
        "--model",
        model,
        "--n",
        &n.to_string(),
        "--rounds",
        &rounds.to_string(),
    ]);
    let call = || {
        nonsplit::worst(
            &nonsplit::Model::named(model, n)?,
            &rule.parse()?,
            rounds,
            &nonsplit::Budget::default(),
        )
    };
    let mean = |succeeds: &mut dyn FnMut() -> bool| {
        let start = std::time::Instant::now();
        assert!((0..100).all(|_| succeeds()));
        start.elapsed().as_secs_f64() / 100.0
    };
    [
        mean(&mut || command.output().is_ok_and(|output| output.status.success())),
        mean(&mut || call().is_ok()),
    ]
}

pub fn run() {
    for case @ (rule, model, n, rounds) in CASES {
        let arguments =
            format!("worst --n {n} --rounds {rounds} --model {model} --algorithm '{rule}'");
        let ours = nonsplit(&format!("{arguments} --json"));
        let spread = fraction(&ours, "upper").to_string();
        let (Some(above), Some(equal)) = (ask(case, ">", &spread), ask(case, "=", &spread)) else {
            return println!("| Z3 | | | not installed |");
        };
        assert_eq!(
            [above.last_line(), equal.last_line()],
            ["unsat", "sat"],
            "Z3 disagrees with `{arguments}`"
        );
        let seconds = our_seconds(case);
        row(
            &format!("`{arguments}`"),
            &Timed {
                seconds: seconds[0],
                ..ours
            },
            &spread,
        );
        let ratios = seconds.map(|seconds| above.seconds / seconds);
        row(
            "Z3 proves that bound",
            &above,
            &format!(
                "{:.0} times the command, {:.0} times the library call",
                ratios[0], ratios[1]
            ),
        );
    }
}
