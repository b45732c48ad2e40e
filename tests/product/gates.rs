//! A gate must be able to fail: planted faults give exit code 1 and a counterexample that checks.

use crate::support::{Sandbox, parsed};

#[track_caller]
fn assert_violated(sandbox: &Sandbox, arguments: &str) {
    let out = sandbox.exits(1, arguments).out;
    let last_line = out.lines().last().unwrap();
    assert!(last_line.starts_with("verdict: violated"), "{out}");

    let path = out
        .lines()
        .find_map(|line| line.trim().strip_prefix("counterexample: "))
        .unwrap();
    assert!(parsed(&sandbox.read(path))["breaks"].is_object());
    sandbox.exits(0, &format!("check {path}"));
}

#[test]
fn a_false_bound_fails_and_the_true_one_passes() {
    let sandbox = Sandbox::new();
    for (command, false_bound, true_bound) in [
        ("worst --n 4 --rounds 3", "0.874999999999", "7/8"),
        (
            "worst --n 3 --rounds 1 --model nonsplit --algorithm mean-value",
            "0.66666666666",
            "'1 - 1/n'",
        ),
        ("worst --n 3..4 --rounds 2", "3/4", "1"),
        ("rate --n 3", "0.809", "0.81"),
        ("decision-time --n 3 --epsilon 1/2", "3", "4"),
    ] {
        assert_violated(&sandbox, &format!("{command} --at-most {false_bound}"));
        let result = sandbox.json(0, &format!("{command} --at-most {true_bound}"));
        assert_eq!(result["verdict"], "holds");
    }
}

#[test]
fn a_graph_that_is_not_rooted_fails() {
    let sandbox = Sandbox::new();
    let claim = "[[claim]]\nid = 'index'\nmodel = 'model.d6'\nnonsplit-after = 2";
    sandbox.write("claims.toml", claim);

    let rooted = sandbox.prints("graphs --n 3");
    sandbox.write("model.d6", &rooted);
    sandbox.exits(0, "verify --claims claims.toml");
    sandbox.exits(0, "worst --model model.d6 --rounds 2 --at-most 3/4");

    sandbox.write("model.d6", rooted + "&BO?\n");
    for command in [
        "verify --claims claims.toml",
        "worst --model model.d6 --rounds 2 --at-most 3/4",
        "decision-time --model model.d6 --epsilon 1/2 --at-most 1000",
    ] {
        assert_violated(&sandbox, command);
    }
}

#[test]
fn a_rule_that_is_less_safe_than_claimed_fails() {
    let sandbox = Sandbox::new();
    for rule in ["max", "safe:1/3", "'own/2 + mean/2'"] {
        assert_violated(
            &sandbox,
            &format!("worst --n 3 --model nonsplit --rounds 1 --algorithm {rule} --at-most 1/2"),
        );
    }
    sandbox.refuses("worst --n 3 --rounds 1 --algorithm '2*max - min'", "range");
}

#[test]
fn mining_can_refute_but_never_pass() {
    let sandbox = Sandbox::new();
    assert_violated(&sandbox, "mine --n 4 --rounds 3 --at-most 3/4");

    let unrefuted = sandbox.json(3, "mine --n 4 --rounds 3 --at-most 7/8");
    assert_eq!(unrefuted["verdict"], "inconclusive");
}

#[test]
fn a_spent_budget_is_never_a_pass() {
    let sandbox = Sandbox::new();
    for budget in ["--time-limit 0", "--memory-limit 1K"] {
        for command in [
            "verify",
            "graphs --count",
            "inspect",
            "rate",
            "optimal --rounds 3",
            "mine --rounds 9",
        ] {
            let result = sandbox.json(3, &format!("{command} --n 5 {budget}"));
            assert_eq!(result["verdict"], "inconclusive");
        }

        let decision = sandbox.json(3, &format!("decision-time --n 5 --epsilon 1/9 {budget}"));
        assert!(decision.get("rounds").is_none());

        let gate = format!("worst --n 5 --rounds 9 --at-most 0.9 --out bracket {budget}");
        let bracket = sandbox.json(3, &gate);
        assert_ne!(bracket["lower"], bracket["upper"]);
        sandbox.exits(0, "check bracket");
    }
}

#[test]
fn a_wide_tolerance_does_not_hide_a_limit() {
    let rate = "rate --n 3 --quantize 1000000000 --tolerance 1 --method grid";
    Sandbox::new().refuses(rate, "too many states");
}

#[test]
fn a_stopped_rate_on_a_grid_has_a_valid_certificate() {
    let sandbox = Sandbox::new();
    let stopped = "rate --n 3 --quantize 2 --time-limit 0 --out bracket";
    sandbox.exits(3, stopped);
    sandbox.exits(0, "check bracket");

    sandbox.exits(0, &format!("{stopped} --at-most 1"));
    sandbox.exits(0, "check bracket");
}
