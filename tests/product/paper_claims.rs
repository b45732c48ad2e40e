//! The paper's claims do what their statements and scopes say.

use nonsplit::Ratio;
use serde_json::Value;

use crate::support::Sandbox;

/// The rows of the report that `verify` writes with these options.
fn rows(sandbox: &Sandbox, options: &str) -> Vec<Value> {
    let report = sandbox.json(0, &format!("verify {options} --out out"));
    report["claims"].as_array().unwrap().clone()
}

/// As [`rows`], after `check` has accepted the report.
fn checked_rows(sandbox: &Sandbox, options: &str) -> Vec<Value> {
    let rows = rows(sandbox, options);
    sandbox.exits(0, "check out");
    rows
}

fn cases(row: &Value) -> &[Value] {
    row["cases"].as_array().unwrap()
}

fn case<'a>(row: &'a Value, label: &str) -> &'a Value {
    let found = cases(row).iter().find(|case| case["case"] == label);
    found.unwrap_or_else(|| panic!("{} has no case `{label}`", row["id"]))
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

fn ratio(text: &str) -> Ratio {
    text.parse().unwrap()
}

/// The evidence that decides a case.
fn deciding(sandbox: &Sandbox, case: &Value) -> Value {
    let path = format!("out/{}", text(&case["evidence"][0]));
    serde_json::from_str(&sandbox.read(&path)).unwrap()
}

#[test]
fn theorems_7_and_11_are_put_to_every_safe_rule() {
    let options = "--n 3 --claim amortized,resiliency-estimate,resiliency-outages";

    for row in checked_rows(&Sandbox::new(), options) {
        assert_eq!(cases(&row)[0]["algorithm"]["rule"], "midpoint");

        for rule in ["safe:1/3", "safe:1/4"] {
            let is_about_rule = |case: &&Value| case["algorithm"]["rule"] == rule;
            let case = cases(&row).iter().find(is_about_rule).unwrap();
            assert_eq!(case["model"], "rooted");
            assert_eq!(case["tight"], true, "{case}");
        }
    }
}

#[test]
fn theorem_11_is_put_to_every_estimate_as_it_stands() {
    let row = &checked_rows(&Sandbox::new(), "--n 7 --claim resiliency-outages")[0];

    for estimate in 2..7 {
        for rule in ["midpoint", "safe:1/3", "safe:1/4"] {
            assert_eq!(case(row, &format!("{rule}, N={estimate}"))["tight"], true);
        }
        for rule in ["equal-neighbor", "mean-value"] {
            assert_eq!(
                case(row, &format!("{rule}, N={estimate}"))["outcome"],
                "holds"
            );
        }
    }
}

#[test]
fn decision_times_are_exact_wherever_the_scope_lets_hulls_refine_them() {
    let sandbox = Sandbox::new();

    for row in rows(&sandbox, "--n 2..6 --claim decision-time,amortized") {
        let scope = text(&row["scope"]);

        for case in cases(&row) {
            let may_refine = scope.ends_with("hulls")
                || scope.ends_with("hulls for 1/10 in blocks below 4")
                    && case["asserts"]["bound"] == "1/10"
                    && case["algorithm"]["block"] != 4;
            assert!(may_refine || deciding(&sandbox, case)["kind"] == "gap-bound");

            let is_exact = may_refine || case["algorithm"]["rule"] != "mean-value";
            assert_eq!(case["exact"], is_exact, "{scope}\n{case}");
        }
    }
}

#[test]
fn mean_value_decides_before_its_bound() {
    let rows = checked_rows(&Sandbox::new(), "--n 3 --claim decision-time,amortized");

    let plain = case(&rows[0], "mean-value, ε=1/1000");
    assert_eq!(plain["bound"], "18");
    assert_eq!(plain["found"], "14");

    let amortized = case(&rows[1], "mean-value, block 2, ε=1/1000");
    assert_eq!(amortized["bound"], "36");
    assert_eq!(amortized["found"], "28");
}

#[test]
fn both_other_rules_stay_above_one_step_for_ever() {
    for (n, amortized) in [
        (3, "equal-neighbor, block 2"),
        (6, "equal-neighbor, block 5"),
    ] {
        let sandbox = Sandbox::new();
        let row = &checked_rows(&sandbox, &format!("--n {n} --claim quantized-other-rules"))[0];
        assert_eq!(row["outcome"], "refuted");

        for label in ["midpoint", amortized] {
            let case = case(row, label);
            assert_eq!(case["outcome"], "refuted");
            assert!(deciding(&sandbox, case)["loop_from"].is_number());
        }
    }
}

#[test]
fn an_averaging_algorithm_refutes_theorem_6_as_printed() {
    for (n, rule, threshold) in [(2, "two-process", "1/3"), (3, "midpoint", "1/2")] {
        let sandbox = Sandbox::new();
        let options = format!("--n {n} --claim lower-bound-as-printed");
        let row = &checked_rows(&sandbox, &options)[0];
        assert_eq!(row["outcome"], "refuted");

        let alpha = ratio(text(&row["bound"]));
        assert!(ratio(threshold) < alpha && alpha < ratio("1"));

        let certificate = deciding(&sandbox, &cases(row)[0]);
        assert_eq!(certificate["algorithm"]["rule"], rule);
        assert_eq!(certificate["proves"]["statement"], "spread-at-most");
        assert_eq!(certificate["proves"]["rounds"], 1);
        assert_eq!(certificate["proves"]["bound"], row["bound"]);
    }
}
