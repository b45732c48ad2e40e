//! Files that a release wrote or read open in every later one. The fixtures never change; a new format adds a folder.

use crate::support::{Sandbox, column, fixture};

#[test]
fn evidence_and_reports_of_format_1_check() {
    let result = Sandbox::new().json(0, &format!("check '{}'", fixture("").display()));
    assert_eq!(
        result["files"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|file| file["status"] == "valid")
            .count(),
        33
    );
}

#[test]
fn evidence_of_format_1_is_read_whole() {
    let paths = std::fs::read_dir(fixture(""))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut kinds = std::collections::BTreeSet::new();
    for path in paths.filter(|path| {
        path.extension().is_some_and(|end| end == "json") && !path.ends_with("result.json")
    }) {
        let evidence = nonsplit::Evidence::read(&path).unwrap();
        let [before, after] = [std::fs::read_to_string(&path).unwrap(), evidence.to_json()]
            .map(|text| serde_json::from_str::<serde_json::Value>(&text).unwrap());
        assert_eq!(before, after);
        kinds.insert(evidence.kind());
    }
    assert_eq!(kinds.len(), 15);
}

#[test]
fn claims_of_format_1_verify() {
    let report = Sandbox::new().json(
        0,
        &format!("verify --claims '{}'", fixture("claims.toml").display()),
    );
    assert_eq!(report["claims"].as_array().unwrap().len(), 6);
}

#[test]
fn shards_of_format_1_merge() {
    let merge = |name: &str| {
        Sandbox::new().json(
            0,
            &format!("merge '{}'", fixture("shards").join(name).display()),
        )
    };
    assert_eq!(merge("graphs")["count"], "51");
    assert_eq!(merge("mine")["lower"], "3/4");
    assert_eq!(column(&merge("worst"), "upper"), "1/2 1/4");
    assert_eq!(merge("verify")["verdict"], "holds");
}

#[test]
fn a_checkpoint_of_format_1_resumes() {
    let sandbox = Sandbox::new();
    // With no time to compute, the answered row can only come from the checkpoint.
    let result = sandbox.copy(&fixture("checkpoint"), "out").json(
        3,
        "worst --n 4 --rounds 3,9000 --out out --resume --time-limit 0",
    );
    assert_eq!(column(&result, "exact"), "true false");
}

#[test]
fn a_later_format_is_refused() {
    let (sandbox, text) = (
        Sandbox::new(),
        std::fs::read_to_string(fixture("execution.json")).unwrap(),
    );
    sandbox
        .write("later.json", text.replace("\"format\": 1", "\"format\": 2"))
        .refuses("check later.json", "format 2 is unknown");
}
