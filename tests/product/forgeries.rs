//! Files in which several fields are changed together, so that a false figure passes for an unconfirmed one.

use nonsplit::Ratio;
use serde_json::{Value, json};

use crate::reports::changes::mend;
use crate::support::{Sandbox, assert_rejected, parsed, set};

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
    set(&mut report["claims"][0]["cases"][0], fields);
    mend(report);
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
    let result = sandbox.checked("worst --n 3 --rounds 3 --method hulls");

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
    assert_rejected(&sandbox, &forged, "past the bounds of the certificate");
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

fn remove(object: &mut Value, fields: &[&str]) {
    for field in fields {
        object
            .as_object_mut()
            .unwrap()
            .shift_remove(*field)
            .unwrap();
    }
}

/// Makes a chain one execution longer, so that it shows `spread`.
fn stretch(chain: &mut Value, spread: &str) {
    let executions = chain["executions"].as_array_mut().unwrap();
    let mut idle = executions[0].clone();
    idle["to"] = idle["from"].clone();
    executions.insert(0, idle);
    chain["spread"] = json!(spread);
}

#[test]
fn a_best_spread_without_its_certificate_is_searched_again() {
    let sandbox = Sandbox::new();
    let mut result = sandbox.checked("optimal --n 3 --rounds 2");
    remove(&mut result, &["algorithm_evidence"]);
    assert_rejected(&sandbox, &result, "`algorithm_evidence` is missing");

    remove(&mut result, &["certificate"]);
    let printed = sandbox.feed("check -", &result.to_string()).out;
    assert!(printed.contains("after 2 rounds is 1/2\n"), "{printed}");

    stretch(&mut result["witness"], "1/3");
    let lowered = json!({"spread": "1/3", "lower": "1/3", "upper": "1/3"});
    set(&mut result, &lowered);
    assert_rejected(&sandbox, &result, "no algorithm guarantees less than 1/2");

    let consensus = json!({
        "spread": "0", "lower": "0", "upper": "0", "exact_consensus": true, "witness": null,
    });
    set(&mut result, &consensus);
    assert_rejected(&sandbox, &result, "no algorithm guarantees less than 1/2");

    result["model"] = json!("link-faults:0");
    assert_eq!(sandbox.feed("check -", &result.to_string()).code, 0);
}

#[test]
fn a_report_cannot_lower_a_best_spread_by_dropping_one_side() {
    let sandbox = Sandbox::new();
    for (code, bound, found) in [(1, "9/10", "0"), (0, "1/5", "1/3")] {
        let claim = format!("rounds = 2\nno-algorithm-beats = '{bound}'");
        let mut forged = report_of(&sandbox, code, &claim);
        edit_evidence(&sandbox, &forged, |evidence| {
            if evidence["kind"] == "chain" {
                stretch(evidence, found);
            } else {
                let breaks = evidence["breaks"].take();
                *evidence = sandbox.checked("worst --n 3 --rounds 2")["certificate"].take();
                evidence["breaks"] = breaks;
            }
        });

        let deciding = forged["claims"][0]["evidence"][0].clone();
        set_case(
            &mut forged,
            &json!({"found": found, "evidence": [deciding]}),
        );
        assert_rejected(&sandbox, &forged, "but the best spread is 1/2");
    }
}

#[test]
fn a_count_is_checked_where_the_graphs_cannot_be_listed() {
    let sandbox = Sandbox::new();
    let mut forged = sandbox.checked("graphs --n 3 --count");
    forged["n"] = json!(6);
    assert_rejected(&sandbox, &forged, "checking gives `1051469032`");

    sandbox.write("edge.txt", "0 1\n");
    let mut forged = sandbox.checked("graphs --model edge.txt --count");
    remove(&mut forged, &["listed"]);
    forged["count"] = json!("2");
    assert_rejected(&sandbox, &forged, "does not fit the size");
}

#[test]
fn a_table_cannot_give_a_list_the_name_of_a_family() {
    let sandbox = Sandbox::new();
    sandbox.checked("worst --n 4 --model psi --closure --rounds 1..2");

    sandbox.write("my listed graphs", "0 1\n");
    sandbox.checked("worst --model 'my listed graphs' --rounds 1..2");

    sandbox.write("star.txt", "0 1\n0 2\n0 3\n");
    let mut forged = sandbox.checked("worst --model star.txt --closure --rounds 1..2");
    forged["rows"][0]["model"] = json!("psi");
    assert_rejected(&sandbox, &forged, "and the result about `psi`");
}

#[test]
fn a_name_that_no_evidence_bears_out_is_not_printed() {
    let sandbox = Sandbox::new();
    let bare_rate = json!({
        "format": 1, "kind": "result", "command": "atlas", "model": "P = NP", "n": 3,
        "algorithm": {"rule": "midpoint"}, "safeness": "1/2", "rounds": 1, "epsilon": "1/2",
        "amortized": false, "rate_lower": "0", "rate_witness": null,
        "stopped": "time", "verdict": "inconclusive",
    });
    let count = json!({
        "model": "P = NP", "n": 2, "up_to_iso": false, "minimal": false, "count": "1",
    });
    let mut listed = count.clone();
    listed["listed"] = json!([[[0, 1]]]);
    let counts =
        json!({"format": 1, "kind": "result", "command": "graphs", "rows": [listed, count]});

    for (result, code) in [(bare_rate, 3), (counts, 0)] {
        let ran = sandbox.feed("check -", &result.to_string());
        assert!(ran.code == code && !ran.out.contains("P = NP"), "{ran:?}");
    }
}

#[test]
fn a_folder_does_not_pass_over_a_disguised_result() {
    let sandbox = Sandbox::new();
    let report = report_of(&sandbox, 0, "nonsplit-after = 2");
    let table = sandbox.checked("worst --n 2 --rounds 1..2");

    for file in [report, table] {
        let mut bare = file.clone();
        remove(&mut bare, &["format", "kind"]);
        let mut shard = file;
        set(&mut shard, &json!({"kind": "shard", "parts": []}));

        for disguised in [bare, shard] {
            sandbox.write("out/other.json", disguised.to_string());
            sandbox.refuses("check out", "other.json");
        }
    }
}

#[test]
fn a_loop_on_a_grid_gives_no_decision_time() {
    let sandbox = Sandbox::new();
    let system = "--n 3 --model nonsplit --quantize 4";
    let never = sandbox.checked(&format!("decision-time {system} --epsilon 1/8"));
    let worst = sandbox.checked(&format!("worst {system} --rounds 2"));

    let forged = json!({
        "format": 1, "kind": "result", "command": "atlas", "model": "nonsplit", "n": 3,
        "algorithm": worst["algorithm"], "safeness": "1/2", "rounds": 2, "amortized": false,
        "worst": worst["lower"], "worst_exact": false, "worst_witness": worst["witness"],
        "rate_lower": "1", "rate_witness": never["witness"],
        "epsilon": "1/2", "decision_time": null, "decision_exact": true,
    });
    let ran = sandbox.feed("check -", &forged.to_string());
    assert!(ran.code == 1 && ran.out.contains("a grid"), "{ran:?}");
}

#[test]
fn a_split_product_does_not_vouch_for_any_algorithm() {
    let sandbox = Sandbox::new();
    let claim = "model = 'all'\nrounds = 2\nspread-at-most = '1/2'";
    let mut forged = report_of(&sandbox, 1, claim);
    edit_evidence(&sandbox, &forged, |evidence| {
        let breaks = evidence["breaks"].take();
        *evidence = sandbox.checked("inspect --n 3 --model all")["witness"].take();
        evidence["breaks"] = breaks;
    });

    let split = forged["claims"][0]["evidence"][0].clone();
    for (rule, reason) in [("2*max - min", "0-safe"), ("two-process", "two-process")] {
        let algorithm = json!({"rule": rule, "block": 1});
        set_case(
            &mut forged,
            &json!({"algorithm": algorithm, "evidence": [split]}),
        );
        assert_rejected(&sandbox, &forged, reason);
    }
}

#[test]
fn what_was_found_must_decide_its_case() {
    let sandbox = Sandbox::new();
    let mut forged = report_of(&sandbox, 1, "rounds = 2\nspread-at-most = '1/2'");
    edit_evidence(&sandbox, &forged, |witness| {
        let breaks = witness["breaks"].take();
        *witness = sandbox.checked("worst --n 3 --rounds 3")["witness"].take();
        witness["breaks"] = breaks;
    });

    let longer = forged["claims"][0]["evidence"][0].clone();
    let fields = json!({"found": "0", "exact": false, "evidence": [longer]});
    set_case(&mut forged, &fields);
    assert_rejected(&sandbox, &forged, "does not decide the case");
}

#[test]
fn other_words_do_not_let_one_case_refute_for_all() {
    let sandbox = Sandbox::new();
    sandbox.prints("verify --n 3 --claim quantized-other-rules --out out");
    let mut forged = parsed(&sandbox.read("out/report.json"));

    let claim = &mut forged["claims"][0];
    claim["statement"] = json!("other words");
    claim["evidence"] = claim["cases"][0]["evidence"].clone();
    let open = json!({
        "outcome": "inconclusive", "evidence": [], "found": null, "exact": false, "tight": null,
    });
    set(&mut claim["cases"][1], &open);
    assert_rejected(&sandbox, &forged, "only cases of one outcome");
}
