//! Each reason for which `check` rejects evidence, shown by corrupting a valid file.

use serde_json::Value;

use crate::support::{Sandbox, fixture};

/// `edits` are `pointer=JSON`, parted by semicolons; with nothing after `=` the list item goes.
fn corrupted(text: &str, edits: &str) -> String {
    let mut document: Value = serde_json::from_str(text).unwrap();
    for (pointer, new) in edits.split("; ").map(|edit| edit.split_once('=').unwrap()) {
        let (parent, last) = pointer.rsplit_once('/').unwrap();
        match (document.pointer_mut(parent).unwrap(), new) {
            (Value::Array(items), "") => _ = items.remove(last.parse().unwrap()),
            (Value::Array(items), _) => {
                items[last.parse::<usize>().unwrap()] = serde_json::from_str(new).unwrap()
            }
            (fields, _) => fields[last] = serde_json::from_str(new).unwrap(),
        }
    }
    document.to_string()
}

/// Each line of the table has a fixture, its edits, and the reason that must be given.
#[test]
fn every_corruption_is_rejected_for_its_reason() {
    let sandbox = Sandbox::new();
    sandbox
        .copy(&fixture(""), ".")
        .copy(&fixture("report"), "report");
    let mut failures = Vec::new();
    for line in include_str!("../data/corruptions.txt")
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        let [name, edits, reason] = line.split(" | ").collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let (valid, path) = (
            sandbox.read(&format!("{name}.json")),
            format!("{name}-corrupted.json"),
        );
        let ran = sandbox
            .write(&path, corrupted(&valid, edits))
            .feed(&format!("check {path}"), "");
        if ran.code != 1 || !ran.out.contains(reason) {
            failures.push(format!("{line}\n    {}{}", ran.out, ran.err));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn one_bad_file_fails_a_folder() {
    let sandbox = Sandbox::new();
    sandbox
        .copy(&fixture("report"), "out")
        .write("out/notes.json", "[1]")
        .exits(0, "check out");
    let name = "out/skewed-midpoint.n3.spread-at-most.hull-bound.json";
    let text = sandbox.read(name);
    assert_eq!(
        sandbox
            .write(name, corrupted(&text, "/spread=\"1/3\""))
            .json(1, "check out")["verdict"],
        "violated"
    );
    sandbox
        .write(name, text)
        .write("out/torn.json", "{\"format\": 1, \"ki")
        .refuses("check out", "out/torn.json");
}

#[test]
fn a_file_cannot_say_more_than_is_checked() {
    let (sandbox, text) = (
        Sandbox::new(),
        std::fs::read_to_string(fixture("hull-bound.json")).unwrap(),
    );
    sandbox
        .write("more.json", corrupted(&text, "/outages=1"))
        .refuses("check more.json", "unknown field `outages`");
    sandbox
        .write("twice.json", text.replacen('{', "{\"model\": \"all\",", 1))
        .refuses("check twice.json", "`model` is repeated");
}
