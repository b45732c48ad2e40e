//! Forged and true reports, and the words with which the command answers.

use serde_json::{Value, json};

use super::changes::mend;
use crate::support::{Sandbox, fixture, parsed, repository, set};

/// Midpoint halves the spread on the star, and not on the path. Both models have one graph.
const CLAIMS: &str = "
[[claim]]
id = 'path'
model = 'path.txt'
rounds = 1
spread-at-most = '1/2'

[[claim]]
id = 'star'
model = 'star.txt'
rounds = 1
spread-at-most = '1/2'
";

fn verified() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("path.txt", "0 1\n1 2\n");
    sandbox.write("star.txt", "0 1\n0 2\n");
    sandbox.write("claims.toml", CLAIMS);
    sandbox.exits(1, "verify --claims claims.toml --out out");
    sandbox
}

/// Writes `out/forged`: the report after `edit`, with claims and verdict to match.
fn forge(sandbox: &Sandbox, edit: impl FnOnce(&mut Value)) {
    let mut report = parsed(&sandbox.read("out/report.json"));
    edit(&mut report["claims"]);
    mend(&mut report);
    sandbox.write("out/forged", report.to_string());
}

#[track_caller]
fn says(sandbox: &Sandbox, code: i32, arguments: &str, words: &str) {
    let out = sandbox.exits(code, arguments).out;
    assert!(out.contains(words), "should say {words:?}:\n{out}");
}

#[test]
fn figures_denials_and_a_census_cannot_be_forged() {
    let sandbox = verified();
    sandbox.prints("verify --n 3 --claim census --out census");
    sandbox.write("out/c", sandbox.read("census/census.n3.graphs.census.json"));
    let census = json!({
        "asserts": null, "algorithm": null, "model": "all", "model_sha256": null,
        "outcome": "holds", "bound": "0", "found": "0", "evidence": ["c"],
    });

    for (index, fields, reason) in [
        (
            1,
            json!({"found": "9/10"}),
            "`found` is 9/10, but by its evidence",
        ),
        (0, json!({"negated": true, "outcome": "holds"}), "`negated`"),
        (
            0,
            json!({"outcome": "inconclusive"}),
            "has figures or evidence",
        ),
        (0, census, "it has no `asserts`"),
    ] {
        forge(&sandbox, |claims| {
            set(&mut claims[index]["cases"][0], &fields)
        });
        says(&sandbox, 1, "check out/forged", reason);
    }
}

#[test]
fn a_file_model_is_tied_by_its_content() {
    let sandbox = verified();
    let borrow = |claims: &mut Value, digest: Value| {
        claims[0]["cases"] = claims[1]["cases"].clone();
        claims[0]["cases"][0]["model_sha256"] = digest;
        claims.as_array_mut().unwrap().pop();
    };

    forge(&sandbox, |claims| {
        borrow(claims, claims[0]["cases"][0]["model_sha256"].clone());
    });
    says(
        &sandbox,
        1,
        "check out/forged",
        "another model of the same size",
    );

    forge(&sandbox, |claims| borrow(claims, Value::Null));
    says(
        &sandbox,
        0,
        "check out/forged",
        "`model`: claim `path` at n=3",
    );
    let with_claims = "check out/forged --claims claims.toml --claim path";
    says(&sandbox, 1, with_claims, "its model has other graphs");
}

#[test]
fn statements_come_from_the_evidence_and_not_from_the_words() {
    let sandbox = verified();
    let words = json!({"statement": "P = NP", "scope": "P = NP", "expected": "refuted"});
    forge(&sandbox, |claims| set(&mut claims[0], &words));

    let out = sandbox.prints("check out/forged");
    assert!(out.contains("n=3: refuted that the spread is at most 1/2 after 1 round"));
    assert!(out.contains("unconfirmed  `expected`") && !out.contains("P = NP"));

    let reason = "claim `path` at n=3: `expected` is \"refuted\", but the claim has \"holds\"";
    says(&sandbox, 1, "check out/forged --claims claims.toml", reason);
}

#[test]
fn check_takes_the_options_by_which_verify_chose_its_claims() {
    let sandbox = verified();
    says(
        &sandbox,
        0,
        "check out --claims claims.toml",
        "exactly the 2 claims",
    );
    let fewer = "check out --claims claims.toml --claim star";
    says(
        &sandbox,
        1,
        fewer,
        "claim `path` at n=3 once more than was asked",
    );

    sandbox.copy(&repository("examples/gate"), "gate");
    let options = "--claims gate/claims.toml --claim skewed-midpoint --n 2";
    sandbox.prints(&format!("verify {options} --out some"));
    says(
        &sandbox,
        1,
        "check some --claims gate/claims.toml",
        "give `check` the same",
    );
    sandbox.prints(&format!("check some {options}"));

    sandbox.prints("worst --n 2 --rounds 1 --out worst");
    sandbox.refuses("check worst --claims claims.toml", "there is none in worst");
}

#[test]
fn two_claims_files_may_share_an_id() {
    let sandbox = verified();
    sandbox.write(
        "more.toml",
        "[[claim]]\nid = 'path'\nn = 3\nnonsplit-after = 2",
    );
    let options = "--claims claims.toml --claims more.toml";
    sandbox.exits(1, &format!("verify {options} --out out"));

    says(&sandbox, 0, "check out", "appears more than once");
    sandbox.prints(&format!("check out {options}"));
    sandbox.exits(1, "check out --claims claims.toml");
}

#[test]
fn a_printed_and_a_merged_report_are_checked_too() {
    let sandbox = verified();
    let printed = sandbox.exits(1, "verify --claims claims.toml --out out --json");
    let ran = sandbox.feed("check - --claims claims.toml", &printed.out);
    assert_eq!(ran.code, 0, "{ran:?}");

    sandbox.copy(&sandbox.path("out"), "moved");
    sandbox.write("moved/printed", printed.out);
    says(&sandbox, 0, "check moved/printed", "and not those in out");

    sandbox.exits(0, "verify --claims claims.toml --out parts --shard 0/2");
    sandbox.exits(1, "verify --claims claims.toml --out parts --shard 1/2");
    sandbox.exits(1, "merge parts --out merged");
    sandbox.prints("check merged --claims claims.toml");
}

#[test]
fn a_built_in_claim_cannot_be_changed_or_emptied() {
    let sandbox = Sandbox::new();
    sandbox.prints("verify --n 3 --claim product-nonsplit-shorter,safeness --out out");

    forge(&sandbox, |claims| claims[0]["expected"] = json!("holds"));
    says(&sandbox, 1, "check out/forged", "`expected` is \"holds\"");

    // Other words do not make it the claim of another release.
    for (fields, reason) in [
        (
            json!({"negated": true, "outcome": "holds"}),
            "`negated` is true",
        ),
        (Value::Null, "it lacks the case `rooted`"),
    ] {
        forge(&sandbox, |claims| {
            claims[0]["scope"] = json!("other");
            match fields {
                Value::Null => claims[0]["cases"] = json!([]),
                _ => set(&mut claims[0]["cases"][0], &fields),
            }
        });
        says(&sandbox, 1, "check out/forged", reason);
    }

    forge(&sandbox, |claims| {
        claims[1]["scope"] = json!("other");
        claims[1]["cases"].as_array_mut().unwrap().pop();
    });
    says(&sandbox, 1, "check out/forged", "it lacks the case");
}

#[test]
fn reports_of_the_first_release_are_valid_and_list_what_they_lack() {
    let sandbox = Sandbox::new();
    sandbox
        .copy(&fixture("report"), "out")
        .copy(&fixture(""), "in");
    says(&sandbox, 0, "check out", "`model`: claim `index`");

    let out = sandbox.prints("check out --claims in/claims.toml");
    assert!(out.contains("`exact`: claim `optimal`") && !out.contains("`model`"));

    // A run of all built-in claims that had no time, and so holds only what each asks.
    sandbox.copy(&repository("tests/data/first-release"), "built-in");
    says(
        &sandbox,
        0,
        "check built-in",
        "`cases`: claim `amortized` at n=3",
    );
}
