//! Each reason for which `check` rejects evidence, shown by corrupting a valid file.

use nonsplit::{Budget, Error, Evidence, check, find_fault};
use serde_json::Value;

use crate::support::{Sandbox, fixture};

/// `edits` are `pointer=JSON`, parted by semicolons; with nothing after `=` the list item goes.
fn corrupted(text: &str, edits: &str) -> String {
    let mut document: Value = serde_json::from_str(text).unwrap();
    for edit in edits.split("; ") {
        let (pointer, new) = edit.split_once('=').unwrap();
        let (parent, key) = pointer.rsplit_once('/').unwrap();

        match document.pointer_mut(parent).unwrap() {
            Value::Array(items) if new.is_empty() => {
                items.remove(key.parse().unwrap());
            }
            Value::Array(items) => {
                let index: usize = key.parse().unwrap();
                items[index] = serde_json::from_str(new).unwrap();
            }
            fields => fields[key] = serde_json::from_str(new).unwrap(),
        }
    }
    document.to_string()
}

fn fixture_text(name: &str) -> String {
    std::fs::read_to_string(fixture(&format!("{name}.json"))).unwrap()
}

/// A line of the table of corruptions.
#[derive(Debug)]
struct Corruption {
    fixture: &'static str,
    edits: &'static str,
    reason: &'static str,
    /// The round and the process that the rejection carries, as `round 2, process 0`.
    site: &'static str,
}

impl Corruption {
    fn all() -> impl Iterator<Item = Self> {
        include_str!("../data/corruptions.txt")
            .lines()
            .filter(|line| !line.is_empty() && !line.starts_with('#'))
            .map(Self::parse)
    }

    fn parse(line: &'static str) -> Self {
        let columns: Vec<&str> = line.split(" | ").collect();
        assert!((3..=4).contains(&columns.len()), "{line}");
        Self {
            fixture: columns[0],
            edits: columns[1],
            reason: columns[2],
            site: columns.get(3).unwrap_or(&""),
        }
    }

    fn text(&self) -> String {
        corrupted(&fixture_text(self.fixture), self.edits)
    }
}

#[test]
fn every_corruption_is_rejected_for_its_reason() {
    let sandbox = Sandbox::new();
    sandbox.copy(&fixture(""), ".");
    sandbox.copy(&fixture("report"), "report");

    let mut failures = Vec::new();
    for corruption in Corruption::all() {
        let path = format!("{}-corrupted.json", corruption.fixture);
        sandbox.write(&path, corruption.text());

        let ran = sandbox.feed(&format!("check {path}"), "");
        if ran.code != 1 || !ran.out.contains(corruption.reason) {
            failures.push(format!("{corruption:?}\n    {}{}", ran.out, ran.err));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_rejection_carries_its_round_and_process() {
    let budget = Budget::default();
    for corruption in Corruption::all() {
        if ["result", "report/report"].contains(&corruption.fixture) {
            continue;
        }
        let evidence = Evidence::from_json(&corruption.text()).unwrap();
        let rejection = find_fault(&evidence, &budget).unwrap().unwrap();

        let round = rejection.round().map(|round| format!("round {round}"));
        let process = rejection.process().map(|p| format!("process {p}"));
        let site: Vec<String> = [round, process].into_iter().flatten().collect();
        assert_eq!(site.join(", "), corruption.site, "{corruption:?}");

        let Err(Error::Rejected(words)) = check(&evidence, &budget) else {
            panic!("`check` does not reject {corruption:?}");
        };
        assert_eq!(words, rejection.to_string());
    }
}

#[test]
fn neither_valid_evidence_nor_a_spent_budget_is_a_fault() {
    let evidence = Evidence::read(fixture("hull-bound.json")).unwrap();
    assert_eq!(find_fault(&evidence, &Budget::default()).unwrap(), None);

    let spent = Budget::default().time(std::time::Duration::ZERO);
    let outcome = find_fault(&evidence, &spent);
    assert!(matches!(outcome, Err(Error::Stopped(_))));
}

#[test]
fn one_bad_file_fails_a_folder() {
    let sandbox = Sandbox::new();
    sandbox.copy(&fixture("report"), "out");
    sandbox.write("out/notes.json", "[1]");
    sandbox.exits(0, "check out");

    let name = "out/skewed-midpoint.n3.spread-at-most.hull-bound.json";
    let text = sandbox.read(name);
    sandbox.write(name, corrupted(&text, "/spread=\"1/3\""));
    assert_eq!(sandbox.json(1, "check out")["verdict"], "violated");

    sandbox.write(name, text);
    sandbox.write("out/torn.json", "{\"format\": 1, \"ki");
    sandbox.refuses("check out", "out/torn.json");
}

#[test]
fn a_file_cannot_say_more_than_is_checked() {
    let sandbox = Sandbox::new();
    let text = fixture_text("hull-bound");

    sandbox.write("more.json", corrupted(&text, "/outages=1"));
    sandbox.refuses("check more.json", "unknown field `outages`");

    sandbox.write("twice.json", text.replacen('{', "{\"model\": \"all\",", 1));
    sandbox.refuses("check twice.json", "`model` is repeated");
}
