//! What `check` says of results: its words, evidence in the wrong place, and files with nothing to confirm.

use serde_json::{Value, json};

use crate::support::{Sandbox, assert_rejected};

#[test]
fn a_true_violation_is_valid_and_does_not_read_as_a_pass() {
    let sandbox = Sandbox::new();
    sandbox.exits(1, "worst --n 3 --rounds 2 --at-most 1/2 --out out");

    let printed = sandbox.prints("check out/worst.json");
    let last =
        "verdict: holds for the evidence only; 1 of 1 file valid; `violated` recorded in 1 file\n";
    assert!(printed.ends_with(last), "{printed}");

    let confirmed = json!([
        "midpoint on rooted, n=3: the worst spread after 2 rounds is 3/4",
        "midpoint on rooted, n=3: refuted that the spread is at most 1/2 after 2 rounds"
    ]);
    let checked = sandbox.json(0, "check out/worst.json");
    assert_eq!(checked["files"][0]["confirmed"], confirmed);
    assert_eq!(checked["files"][0]["recorded"], "violated");
}

#[test]
fn figures_that_agree_with_each_other_still_need_evidence() {
    let sandbox = Sandbox::new();
    let mut result = sandbox.json(1, "worst --n 3 --rounds 2 --at-most 1/2");
    result["lower"] = json!("1/100");
    result["upper"] = json!("1/100");
    result["by_round"][1] = json!("1/100");
    result["verdict"] = json!("holds");
    assert_rejected(
        &sandbox,
        &result,
        "`upper` is `1/100`, but checking gives `3/4`",
    );

    result["certificate"] = Value::Null;
    assert_rejected(&sandbox, &result, "`certificate` holds no evidence");

    // With no evidence left, a folder does not pass it over.
    result["witness"] = Value::Null;
    sandbox.prints("worst --n 2 --rounds 1 --out out");
    sandbox.write("out/worst.json", result.to_string());
    sandbox.exits(1, "check out");
}

#[test]
fn a_supremum_that_is_not_attained_is_unconfirmed_from_below() {
    let sandbox = Sandbox::new();
    let result = sandbox.checked("worst --n 3 --rounds 2 --algorithm mean-value");
    assert_eq!(result["attained"], false);

    let printed = sandbox.prints("check result.json");
    for listed in [
        "unconfirmed  `lower`",
        "unconfirmed  `attained`",
        "items unconfirmed\n",
    ] {
        assert!(printed.contains(listed), "{printed}");
    }
}

#[test]
fn a_listed_model_is_tied_by_its_graphs() {
    let sandbox = Sandbox::new();
    sandbox
        .write("there.txt", "0 1\n")
        .write("back.txt", "1 0\n");
    let mut result = sandbox.checked("worst --model there.txt --rounds 1");
    let other = sandbox.checked("worst --model back.txt --rounds 1 --method hulls");

    result["certificate"] = other["certificate"].clone();
    assert_rejected(
        &sandbox,
        &result,
        "`certificate`: its model has other graphs",
    );

    let mut table = sandbox.checked("worst --model there.txt --rounds 1..2 --method hulls");
    for field in ["witness", "certificate"] {
        table["rows"][0][field] = other[field].clone();
    }
    assert_rejected(
        &sandbox,
        &table,
        "`rows.1`: `witness`: its model has other graphs",
    );
}

#[test]
fn evidence_serves_only_its_own_row_and_field() {
    let sandbox = Sandbox::new();
    let table = sandbox.checked("worst --n 2 --rounds 1..2 --algorithm midpoint,mean");

    for (row, field, reason) in [
        (1, "certificate", "`rounds` is `1`"),
        (2, "certificate", "not the result's algorithm"),
        (0, "witness", "this `execution` is no certificate"),
    ] {
        let mut changed = table.clone();
        changed["rows"][0]["certificate"] = table["rows"][row][field].clone();
        assert_rejected(&sandbox, &changed, reason);
    }
}

#[test]
fn a_folder_with_nothing_to_confirm_does_not_hold() {
    let sandbox = Sandbox::new();
    sandbox.prints("graphs --n 8 --model link-faults:1 --count --minimal --out large");
    let checked = sandbox.json(3, "check large --out record");
    assert_eq!(checked["files"][0]["status"], "skipped");
    sandbox.exits(3, "check large/graphs.count.json");
    sandbox.exits(3, "check record");

    let mut forged = checked;
    forged["verdict"] = json!("holds");
    assert_rejected(&sandbox, &forged, "`verdict` is `holds`");

    sandbox.prints("graphs --n 3 --count --out small");
    sandbox.prints("check small large record");
}

#[test]
fn simulations_and_merged_results_are_accepted() {
    let sandbox = Sandbox::new();
    sandbox.write("edge.txt", "0 1\n");
    sandbox.prints("simulate --pattern edge.txt --initial 0,1 --out run");
    assert!(sandbox.prints("check run").contains("unconfirmed  `read`"));

    for shard in 0..2 {
        sandbox.prints(&format!(
            "worst --model edge.txt --rounds 1..3 --shard {shard}/2 --out parts"
        ));
    }
    sandbox.prints("merge parts --out parts");
    assert!(
        sandbox
            .prints("check parts")
            .contains("result of `worst` in 3 rows")
    );
}

#[test]
fn the_safeness_of_a_rule_is_worked_out_at_any_n() {
    let sandbox = Sandbox::new();
    let result = json!({
        "format": 1, "kind": "result", "command": "mine", "model": "rooted", "n": 20,
        "algorithm": {"rule": "equal-neighbor"}, "safeness": "1/19", "rounds": 1,
        "stopped": "time", "verdict": "inconclusive"
    });
    assert_rejected(&sandbox, &result, "but checking gives `1/20`");
}
