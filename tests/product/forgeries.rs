//! Files in which several fields are changed together, so that a false figure passes for an unconfirmed one.

use nonsplit::Ratio;
use serde_json::{Value, json};

use crate::support::{Sandbox, parsed};

#[track_caller]
fn assert_rejected(sandbox: &Sandbox, forged: &Value, reason: &str) {
    sandbox.write("out/forged", forged.to_string());
    let printed = sandbox.exits(1, "check out/forged").out;
    assert!(printed.contains(reason), "{printed}");
}

fn set(object: &mut Value, fields: &Value) {
    for (key, value) in fields.as_object().unwrap() {
        object[key] = value.clone();
    }
}

fn barely_above(figure: &Value) -> Value {
    let figure: Ratio = figure.as_str().unwrap().parse().unwrap();
    json!(&figure + &"1e-9".parse::<Ratio>().unwrap())
}

/// Verifies one claim about three processes, and gives the report.
fn report_of(sandbox: &Sandbox, code: i32, claim: &str) -> Value {
    sandbox.write(
        "claims.toml",
        format!("[[claim]]\nid = 'c'\nn = 3\n{claim}"),
    );
    sandbox.exits(code, "verify --claims claims.toml --out out");
    sandbox.prints("check out");
    parsed(&sandbox.read("out/report.json"))
}

/// Sets fields of the only case, and those of its claim that repeat them.
fn set_case(report: &mut Value, fields: &Value) {
    let claim = &mut report["claims"][0];
    set(&mut claim["cases"][0], fields);
    for field in ["found", "tight", "evidence"] {
        claim[field] = claim["cases"][0][field].clone();
    }
}

/// Changes the file that decides the only case.
fn edit_evidence(sandbox: &Sandbox, report: &Value, edit: impl FnOnce(&mut Value)) {
    let name = report["claims"][0]["evidence"][0].as_str().unwrap();
    let path = format!("out/{name}");
    let mut evidence = parsed(&sandbox.read(&path));
    edit(&mut evidence);
    sandbox.write(&path, evidence.to_string());
}

#[test]
fn a_loosened_certificate_does_not_carry_earlier_rounds() {
    let sandbox = Sandbox::new();
    let result = sandbox.checked("worst --n 3 --rounds 3");

    let mut forged = result.clone();
    forged["by_round"][1] = json!("9/10");
    forged["certificate"]["bounds"][1] = json!("9/10");
    assert_rejected(&sandbox, &forged, "shows less than it states");

    let mut forged = result;
    let stopped = json!({
        "upper": "1", "exact": false, "attained": null, "by_round": ["1", "1"],
        "stopped": "time", "verdict": "inconclusive",
    });
    set(&mut forged, &stopped);
    let trivial = json!({"spread": "1", "bounds": [], "states": []});
    set(&mut forged["certificate"], &trivial);
    assert_rejected(&sandbox, &forged, "only a product of bounds");
}

#[test]
fn a_supremum_cannot_be_raised_by_less_than_a_witness_may_miss() {
    let sandbox = Sandbox::new();
    for (rule, reason) in [
        ("midpoint", "checking gives"),
        ("mean-value", "no supremum"),
    ] {
        let question = format!("worst --n 3 --model deaf --rounds 1 --algorithm {rule}");
        let mut forged = sandbox.checked(&question);
        let raised = barely_above(&forged["upper"]);
        forged["certificate"]["spread"] = raised.clone();

        let stopped = json!({
            "lower": raised, "upper": raised, "attained": null, "by_round": [],
            "stopped": "time", "verdict": "inconclusive",
        });
        set(&mut forged, &stopped);
        assert_rejected(&sandbox, &forged, reason);
    }
}

#[test]
fn the_witness_of_mean_value_must_be_near_what_a_report_found() {
    let sandbox = Sandbox::new();
    let claim = "algorithm = 'mean-value'\nrounds = 2\nspread-at-most";

    let mut forged = report_of(&sandbox, 1, &format!("{claim} = '1/2'"));
    let witness = forged["claims"][0]["evidence"][0].clone();
    set_case(&mut forged, &json!({"found": "1", "evidence": [witness]}));
    assert_rejected(&sandbox, &forged, "`found` is 1");

    let report = report_of(&sandbox, 0, &format!("{claim} = '9/10'"));
    for (found, tight, reason) in [
        (json!("9/10"), true, "it is `exact`, but"),
        (
            barely_above(&report["claims"][0]["found"]),
            false,
            "shows less than it states",
        ),
    ] {
        let mut forged = report.clone();
        edit_evidence(&sandbox, &report, |bound| bound["spread"] = found.clone());
        set_case(&mut forged, &json!({"found": found, "tight": tight}));
        assert_rejected(&sandbox, &forged, reason);
    }
}
