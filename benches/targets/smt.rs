//! A worst case as a formula in SMT-LIB.
//!
//! The encoding is plain linear real arithmetic: a Boolean for each edge, and reachability from a chosen root unrolled.

use itertools::Itertools;

/// The executions of a rule in a model.
#[derive(Clone, Copy)]
pub struct Instance {
    pub rule: &'static str,
    pub model: &'static str,
    pub n: usize,
    pub rounds: usize,
}

/// Asks whether there is an execution whose spread stands in this `relation` to `spread`.
pub fn script(instance: Instance, relation: &str, spread: &str) -> String {
    let mut text = "(set-logic QF_LRA)\n".to_owned();
    for p in 0..instance.n {
        let input = value(0, p);
        text += &format!("(declare-const {input} Real)\n(assert (<= 0.0 {input} 1.0))\n");
    }
    for round in 1..=instance.rounds {
        text += &one_round(instance, round);
    }

    // The models are symmetric, so it is enough to ask about processes 0 and 1.
    let low = value(instance.rounds, 0);
    let high = value(instance.rounds, 1);
    let (top, bottom) = spread.split_once('/').unwrap_or((spread, "1"));
    text + &format!("(assert ({relation} (- {high} {low}) (/ {top}.0 {bottom}.0)))\n(check-sat)\n")
}

/// The variable for the value of `p` after `round`.
fn value(round: usize, p: usize) -> String {
    format!("x{round}_{p}")
}

/// The term that says that `q` hears `p` in `round`.
fn edge(round: usize, p: usize, q: usize) -> String {
    if p == q {
        "true".to_owned()
    } else {
        format!("e{round}_{p}_{q}")
    }
}

fn apply(operator: &str, mut terms: impl Iterator<Item = String>) -> String {
    format!("({operator} {})", terms.join(" "))
}

fn one_round(Instance { rule, model, n, .. }: Instance, round: usize) -> String {
    let mut text = String::new();
    for (p, q) in (0..n).cartesian_product(0..n) {
        if p != q {
            text += &format!("(declare-const {} Bool)\n", edge(round, p, q));
        }
    }

    text += &match model {
        "nonsplit" => is_nonsplit(n, round),
        _ => is_rooted(n, round),
    };

    for q in 0..n {
        let name = value(round, q);
        let term = Receiver { n, round, q }.new_value(rule);
        text += &format!("(declare-const {name} Real)\n(assert (= {name} {term}))\n");
    }
    text
}

fn is_nonsplit(n: usize, round: usize) -> String {
    let have_common_sender = |[p, q]: [usize; 2]| {
        let both_hear = |r| format!("(and {} {})", edge(round, r, p), edge(round, r, q));
        apply("or", (0..n).map(both_hear))
    };
    let pairs = (0..n).array_combinations();
    format!("(assert {})\n", apply("and", pairs.map(have_common_sender)))
}

/// At most one process is reached in no steps, and all are in n − 1.
fn is_rooted(n: usize, round: usize) -> String {
    let reached = |steps: usize, p: usize| format!("r{round}_{steps}_{p}");
    let mut text = String::new();
    for p in 0..n {
        text += &format!("(declare-const {} Bool)\n", reached(0, p));
    }
    for [p, q] in (0..n).array_combinations() {
        text += &format!("(assert (not (and {} {})))\n", reached(0, p), reached(0, q));
    }

    for (steps, q) in (1..n).cartesian_product(0..n) {
        let through = |p| format!("(and {} {})", reached(steps - 1, p), edge(round, p, q));
        let some_way = apply("or", (0..n).map(through));
        text += &format!("(define-fun {} () Bool {some_way})\n", reached(steps, q));
    }

    let all_reached = apply("and", (0..n).map(|q| reached(n - 1, q)));
    text + &format!("(assert {all_reached})\n")
}

/// Process `q` of `n` in one round. Its methods give terms in what it hears.
struct Receiver {
    n: usize,
    round: usize,
    q: usize,
}

impl Receiver {
    fn new_value(&self, rule: &str) -> String {
        let own = self.sent_by(self.q);
        let min = self.extreme("<");
        let max = self.extreme(">");
        match rule {
            "midpoint" => format!("(/ (+ {min} {max}) 2.0)"),
            "(min + 2*max) / 3" => format!("(/ (+ {min} (* 2.0 {max})) 3.0)"),
            "own/2 + max/4 + min/4" => format!("(/ (+ (* 2.0 {own}) {min} {max}) 4.0)"),
            _ => self.mean(),
        }
    }

    fn sent_by(&self, p: usize) -> String {
        value(self.round - 1, p)
    }

    /// The value that comes first in this `order`.
    fn extreme(&self, order: &str) -> String {
        let mut best = self.sent_by(self.q);
        for p in (0..self.n).filter(|&p| p != self.q) {
            let hears = edge(self.round, p, self.q);
            let sent = self.sent_by(p);
            best = format!("(let ((b {best})) (ite (and {hears} ({order} {sent} b)) {sent} b))");
        }
        best
    }

    /// One case for each number of senders, which keeps the division linear.
    fn mean(&self) -> String {
        let senders = self.sum_over_senders(|_| "1.0".to_owned());
        let total = self.sum_over_senders(|p| self.sent_by(p));

        let mut mean = self.sent_by(self.q);
        for count in 2..=self.n {
            mean = format!("(ite (= {senders} {count}.0) (/ {total} {count}.0) {mean})");
        }
        mean
    }

    fn sum_over_senders(&self, term: impl Fn(usize) -> String) -> String {
        let if_heard = |p| format!("(ite {} {} 0.0)", edge(self.round, p, self.q), term(p));
        apply("+", (0..self.n).map(if_heard))
    }
}
