//! A run removes what an earlier one left under its names, and nothing else.

use crate::support::Sandbox;

const VIOLATED: &str = "worst --n 3 --rounds 2 --at-most 1/2";
const PASSING: &str = "worst --n 3 --rounds 2 --at-most 1";
const LONG_RULE: &str = "'own/7 + mean/7 + median/7 + min/7 + max/7 + nth(2)/7 + trimmed(1)/7'";

#[test]
fn a_folder_ends_as_if_only_the_last_run_had_written_to_it() {
    let long_rows = format!("worst --n 2 --rounds 1..2 --algorithm {LONG_RULE}");
    for (earlier, later) in [
        (VIOLATED, PASSING),
        (PASSING, VIOLATED),
        (
            "worst --n 2..3 --rounds 1..3 --at-most 1/2",
            "worst --n 2 --rounds 1..2",
        ),
        ("worst --n 2 --rounds 1..2", PASSING),
        (&long_rows, PASSING),
        (PASSING, "worst --n 2 --rounds 1..2"),
        ("rate --n 2..3 --at-most 1/2", "rate --n 2"),
        (
            "decision-time --n 2..3 --epsilon 1/4 --at-most 2",
            "decision-time --n 2 --epsilon 1/4",
        ),
        (
            "mine --n 3 --rounds 2 --top 3 --at-most 1/2",
            "mine --n 3 --rounds 2",
        ),
        ("inspect --n 2..3 --broadcast", "inspect --n 3"),
        (
            "optimal --n 2 --rounds 1..2 --table",
            "optimal --n 2 --rounds 1",
        ),
        ("atlas --n 2", "atlas --n 2 --algorithm midpoint"),
        ("graphs --n 3 --count", "graphs --n 2"),
        (
            "verify --n 2..3 --claim product-nonsplit,census",
            "verify --n 2 --claim census",
        ),
    ] {
        let sandbox = Sandbox::new();
        sandbox.feed(&format!("{earlier} --out used"), "");
        let ran = sandbox.feed(&format!("{later} --out used"), "");
        sandbox.exits(ran.code, &format!("{later} --out fresh"));

        assert!(
            ran.err.contains("removed"),
            "{earlier}, then {later}: {}",
            ran.err
        );
        assert!(
            sandbox.files("used") == sandbox.files("fresh"),
            "{earlier}, then {later}"
        );
    }
}

#[test]
fn merge_removes_as_the_whole_run_does_and_keeps_the_shards() {
    for (earlier, later) in [
        (VIOLATED, PASSING),
        (
            "verify --n 2 --claim product-nonsplit",
            "verify --n 2 --claim census",
        ),
    ] {
        let sandbox = Sandbox::new();
        sandbox.feed(&format!("{earlier} --out used"), "");
        for folder in ["used", "fresh"] {
            for index in 0..2 {
                sandbox.exits(0, &format!("{later} --shard {index}/2 --out {folder}"));
            }
            sandbox.exits(0, &format!("merge {folder} --out {folder}"));
        }

        assert!(sandbox.files("used") == sandbox.files("fresh"), "{later}");
        sandbox.exits(0, "merge used");
    }
}

#[test]
fn all_other_files_stay() {
    let sandbox = Sandbox::new();
    sandbox.exits(1, &format!("{VIOLATED} --out out"));
    sandbox.exits(1, "rate --n 3 --at-most 1/2 --out out");
    sandbox.exits(0, "verify --n 2 --claim census --out out");
    sandbox.exits(1, &format!("{VIOLATED} --shard 0/1 --out out"));

    let copy = sandbox.read("out/worst.counterexample.json");
    for name in [
        "worst.counterexample.json.bak",
        "worst.counterexample-2.json",
        "worst.witness-2.json",
        "worst.old.counterexample.json",
        "worst.best-n-3.witness.json",
        "worst.midpoint-on-rooted-n-3-2-rounds-copy.witness.json",
        "my.worst.counterexample.json",
        "census.n2.saved.execution.json",
    ] {
        sandbox.write(&format!("out/{name}"), &copy);
    }
    for name in [
        "worst.csv",
        "worst.md",
        "worst.notes.json",
        "worst.midpoint-on-rooted-n-3-9-rounds.witness.json",
        "worst.0123456789abcdef.checkpoint",
    ] {
        sandbox.write(&format!("out/{name}"), "{}");
    }

    let before = sandbox.files("out");
    let ran = sandbox.exits(0, &format!("{PASSING} --out out"));
    sandbox.exits(0, "verify --n 2 --claim census --out out");

    let after = sandbox.files("out");
    let gone = before.keys().filter(|name| !after.contains_key(*name));
    itertools::assert_equal(gone, ["worst.counterexample.json"]);
    assert!(
        ran.err
            .contains("removed 1 file of an earlier run: out/worst.counterexample.json")
    );
}

#[test]
fn a_report_cannot_have_other_files_removed() {
    let sandbox = Sandbox::new();
    sandbox.exits(0, "verify --n 2 --claim census --out out");
    sandbox.exits(0, &format!("{PASSING} --out out"));
    let witness = sandbox.read("out/worst.witness.json");
    sandbox
        .write("a.n2.b.execution.json", witness)
        .write("out/c.n2.d.notes.json", "{}");

    let names = [
        "../a.n2.b.execution.json",
        "c.n2.d.notes.json",
        "worst.witness.json",
    ];
    let cited = format!(r#""evidence": ["{}", "#, names.join(r#"", ""#));
    let report = sandbox
        .read("out/report.json")
        .replace(r#""evidence": ["#, &cited);
    sandbox.write("out/report.json", report);

    let ran = sandbox.exits(0, "verify --n 2 --claim product-nonsplit --out out");
    assert!(ran.err.contains("removed"));
    assert!(
        names
            .iter()
            .all(|name| sandbox.path("out").join(name).exists())
    );
}

#[test]
fn an_input_of_the_run_stays() {
    let sandbox = Sandbox::new();
    sandbox.exits(1, &format!("{VIOLATED} --out out"));
    let ran = sandbox.exits(
        0,
        "worst --rounds 1 --model ./out/../out/worst.counterexample.json --out out",
    );
    assert!(ran.err.contains("stays: this run read it"));
    assert!(sandbox.path("out/worst.counterexample.json").exists());

    let claim = "[[claim]]\nid = 'a'\nn = 3\nrounds = 2\nspread-at-most = '1/2'\n";
    sandbox.write("claims.toml", claim);
    let report = sandbox.json(1, "verify --claims claims.toml --out out");
    let path = report["claims"][0]["evidence"][0].as_str().unwrap();

    let on_witness = format!(
        "{}model = '{path}'",
        claim.replace("'a'", "'b'").replace("1/2", "1")
    );
    sandbox.write("claims.toml", on_witness);
    sandbox.exits(0, "verify --claims claims.toml --out out");
    assert!(sandbox.path(path).exists());
}

#[test]
fn a_run_that_writes_nothing_clears_a_violation_from_the_default_folder() {
    let sandbox = Sandbox::new();
    sandbox.exits(0, PASSING);
    assert!(!sandbox.path("nonsplit-out").exists());

    sandbox.exits(0, "optimal --n 2 --rounds 1 --table");
    let exported = sandbox.files("nonsplit-out");
    for violated in [VIOLATED, "worst --n 3 --rounds 1..3 --at-most 3/4"] {
        sandbox.exits(1, violated);
        let before = sandbox.files("nonsplit-out");
        sandbox.exits(2, "worst --n 3 --rounds 2 --at-most half");
        sandbox.exits(0, &format!("{PASSING} --out elsewhere"));
        assert!(sandbox.files("nonsplit-out") == before);

        assert!(sandbox.exits(0, PASSING).err.contains("removed"));
        sandbox.exits(0, "optimal --n 2 --rounds 1");
        assert!(sandbox.files("nonsplit-out") == exported);
    }
}

#[test]
fn nothing_is_removed_unless_the_new_files_are_written() {
    let sandbox = Sandbox::new();
    sandbox.exits(1, &format!("{VIOLATED} --out out"));
    sandbox.write("out/worst.witness.json/in-the-way", "");

    sandbox.refuses(&format!("{PASSING} --out out"), "worst.witness.json");
    assert!(sandbox.path("out/worst.counterexample.json").exists());
}
