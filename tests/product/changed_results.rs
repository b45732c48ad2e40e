//! Whatever a command writes, `check` accepts; and it rejects any change that makes the result false.

use std::path::PathBuf;

use nonsplit::study::{Checked, CheckedFile, FileStatus, Workspace, check_paths};
use nonsplit::{MethodName, Ratio, Verdict};
use serde_json::{Value, json};

use crate::random_questions::{Asker, COMMANDS};
use crate::support::{Sandbox, TRAP, parsed};

const VERDICTS: [&str; 3] = ["holds", "violated", "inconclusive"];

/// One field of a result with another value, or with none.
#[derive(Debug)]
struct Change {
    path: Vec<String>,
    value: Option<Value>,
}

impl Change {
    /// Every change outside the evidence, and each piece of evidence taken away.
    fn all(value: &Value, path: &[String]) -> Vec<Self> {
        let to = |key: &str| [path, &[key.to_owned()]].concat();
        let mut changes = Vec::new();
        let is_evidence = !path.is_empty() && value.get("kind").is_some();
        // The graphs of a listed model are the question, and no figure.
        if path == ["listed"] {
            return changes;
        }

        if let Some(fields) = value.as_object().filter(|_| !is_evidence) {
            for (key, field) in fields {
                changes.extend(Self::all(field, &to(key)));
            }
            for (key, added) in [("note", "1/2"), ("verdict", "holds"), ("stopped", "time")] {
                if !fields.contains_key(key) {
                    changes.push(Self {
                        path: to(key),
                        value: Some(json!(added)),
                    });
                }
            }
        }
        for (index, item) in value.as_array().into_iter().flatten().enumerate() {
            changes.extend(Self::all(item, &to(&index.to_string())));
        }

        if let Some(key) = path.last() {
            let others = other_values(key, value)
                .into_iter()
                .filter(|other| other != value);
            for value in others.map(Some).chain([None]) {
                changes.push(Self {
                    path: path.to_vec(),
                    value,
                });
            }
        }
        changes
    }

    fn applied_to(&self, result: &Value) -> Value {
        let mut changed = result.clone();
        let (key, parents) = self.path.split_last().unwrap();
        let pointer: String = parents.iter().map(|key| format!("/{key}")).collect();

        match (changed.pointer_mut(&pointer).unwrap(), self.value.clone()) {
            (Value::Array(items), Some(value)) => items[key.parse::<usize>().unwrap()] = value,
            (Value::Array(items), None) => drop(items.remove(key.parse().unwrap())),
            (fields, Some(value)) => fields[key] = value,
            (fields, None) => drop(fields.as_object_mut().unwrap().shift_remove(key)),
        }
        changed
    }

    /// Whether the changed file is true as well, or says less. These are all the exceptions.
    fn leaves_it_true(&self, result: &Value) -> bool {
        let (row, path) = match &self.path[..] {
            [rows, index, path @ ..] if rows == "rows" => {
                (&result["rows"][index.parse::<usize>().unwrap()], path)
            }
            path => (result, path),
        };
        let is_dropped = self.value.as_ref().is_none_or(Value::is_null);
        let Some(field) = path.first() else {
            // A table with a row less.
            return is_dropped;
        };

        let pieces = || {
            row.as_object()
                .unwrap()
                .values()
                .filter(|field| field.get("kind").is_some())
        };
        let is_blank = pieces().count() == 0 && row.get("stopped").is_some();
        match field.as_str() {
            // Nothing is said of a question that has no findings.
            "model" | "n" | "rounds" | "epsilon" | "anonymous" if is_blank => true,
            "algorithm" => {
                pieces().all(|piece| piece.get("algorithm").is_none()) || is_default(row, path)
            }
            // The verdict is held against the evidence for whatever bound there is.
            "at_most" => result["command"] == "decision-time" || row["verdict"] == "inconclusive",
            // The paper's algorithms need no names.
            "anonymous" => !is_dropped && pieces().all(|piece| piece.get("algorithm").is_some()),
            "tolerance" => !is_dropped,
            "read" | "graphs" | "others" | "algorithm_evidence" | "table" if is_dropped => true,
            // The first release wrote none of these.
            "method" | "worst_upper" | "decision_upper" if is_dropped => true,
            // An execution does not show who found it, so that is only doubted if it is not the certificate's method.
            "method" => self.value.as_ref() == Some(&row["method"]["upper"]),
            // A stopped search may have come less far, and may have been stopped later.
            "by_round" => is_dropped && row.get("stopped").is_some(),
            "stopped" => is_dropped && row.get("at_most").is_some() || row["exact"] == true,
            // On two processes a block of n - 1 is one round.
            "amortized" => row["n"] == 2,
            // A time with no witness is a lower bound for other ε too.
            "epsilon" => row["decision_exact"] == false && row["decision_witness"].is_null(),
            _ => false,
        }
    }

    fn is_listed_in(&self, file: &CheckedFile) -> bool {
        let is_named = |key: &String| {
            file.unconfirmed
                .iter()
                .any(|entry| entry.starts_with(&format!("`{key}`")))
        };
        self.path.iter().any(is_named)
    }
}

/// Whether a setting of the algorithm has the value that it has when it is left out.
fn is_default(row: &Value, path: &[String]) -> bool {
    path.last().is_some_and(|key| key == "block") && row["algorithm"]["block"] == 1
}

fn other_values(key: &str, value: &Value) -> Vec<Value> {
    let words = |words: &[&str]| words.iter().map(|word| json!(word)).collect();
    let mut others: Vec<Value> = match (key, value) {
        ("verdict", _) => words(&VERDICTS),
        ("command", _) => words(&[&COMMANDS[..], &["check"]].concat()),
        ("kind", _) => words(&["report", "shard", "execution"]),
        ("model", _) => words(&["all", "deaf", "9 listed graphs"]),
        ("rule", _) => words(&["midpoint", "mean-value"]),
        ("lower" | "upper", Value::String(name)) if name.parse::<MethodName>().is_ok() => {
            words(&["gaps", "hulls", "grid", "mining", "stalling"])
        }
        ("rounding", _) => words(&["up", "down"]),
        (_, Value::Null) => vec![json!(1), json!("1/2"), json!(true), json!(false)],
        (_, Value::Bool(flag)) => vec![json!(!flag)],
        (_, Value::Number(number)) => {
            let number = number.as_i64().unwrap();
            vec![json!(number + 1), json!(number - 1)]
        }
        (_, Value::String(text)) => nearby_figures(text),
        _ => Vec::new(),
    };
    others.push(Value::Null);
    others
}

fn nearby_figures(text: &str) -> Vec<Value> {
    let Ok(figure) = text.parse::<Ratio>() else {
        return Vec::new();
    };
    let steps = ["1", "-1", "1/1000", "-1/1000"].map(|step| step.parse::<Ratio>().unwrap());
    steps.map(|step| json!(&figure + &step)).into()
}

fn checked(paths: &[PathBuf]) -> Checked {
    check_paths(paths, &Workspace::default()).unwrap()
}

/// The result is accepted, and each change of it is refused, listed, or still true.
fn assert_vouched_for(result: &Value) {
    let sandbox = Sandbox::new();
    let changes = Change::all(result, &[]);
    sandbox.write("result.json", result.to_string());

    let mut paths = vec![sandbox.path("result.json")];
    for (index, change) in changes.iter().enumerate() {
        let name = format!("{index}.json");
        sandbox.write(&name, change.applied_to(result).to_string());
        paths.push(sandbox.path(&name));
    }
    let files = checked(&paths).files;
    let file_at = |path: &PathBuf| {
        files
            .iter()
            .find(|file| path.as_os_str() == file.path.as_str())
            .unwrap()
    };

    let original = file_at(&paths[0]);
    assert!(is_accepted(original), "{}\n{result}", original.detail);

    let mut missed = Vec::new();
    for (change, path) in changes.iter().zip(&paths[1..]) {
        let file = file_at(path);
        let is_still_true = change.leaves_it_true(result) || is_true_count(change, result);
        if file.status == FileStatus::Valid && !change.is_listed_in(file) && !is_still_true {
            missed.push(change);
        }
    }
    assert!(missed.is_empty(), "{missed:?}\n{result}");
}

/// Valid, or with nothing to confirm and nothing false.
fn is_accepted(file: &CheckedFile) -> bool {
    file.status == FileStatus::Valid
        || (file.status == FileStatus::Unchecked && !file.unconfirmed.is_empty())
}

/// Two questions can have one count, and the command says whether these do.
fn is_true_count(change: &Change, result: &Value) -> bool {
    let is_of_question = ["model", "n", "up_to_iso", "minimal"].contains(&change.path[0].as_str());
    if result["command"] != "graphs"
        || !is_of_question
        || change.value.as_ref().is_none_or(Value::is_null)
    {
        return false;
    }

    let changed = change.applied_to(result);
    let model = changed
        .pointer("/read/0/file")
        .unwrap_or(&changed["model"])
        .as_str()
        .unwrap();
    let mut command = format!(
        "graphs --count --first-node 0 --n {} --model '{model}'",
        changed["n"]
    );
    for (field, flag) in [("up_to_iso", " --up-to-iso"), ("minimal", " --minimal")] {
        if changed[field] == true {
            command += flag;
        }
    }
    Sandbox::new().feed(&command, "").out.trim() == changed["count"]
}

fn assert_random_results_vouched_for(command: &str, seeds: u64) {
    for seed in 0..seeds {
        let sandbox = Sandbox::new();
        let out = sandbox.path("out");
        let result = parsed(&Asker::new(seed, &sandbox.path("")).ask(command, &out));
        assert_vouched_for(&result);

        let folder = checked(&[out]);
        let has_valid = folder
            .files
            .iter()
            .any(|file| file.status == FileStatus::Valid);
        let expected = if has_valid {
            Verdict::Holds
        } else {
            Verdict::Inconclusive
        };
        assert_eq!(folder.verdict, expected, "{result}");
        assert!(
            has_valid || result.to_string().contains("stopped"),
            "{result}"
        );
    }
}

#[test]
fn results_of_worst() {
    assert_random_results_vouched_for("worst", 40);
}

#[test]
fn results_of_decision_time() {
    assert_random_results_vouched_for("decision-time", 30);
}

#[test]
fn results_of_rate() {
    assert_random_results_vouched_for("rate", 30);
}

#[test]
fn results_of_optimal() {
    assert_random_results_vouched_for("optimal", 24);
}

#[test]
fn results_of_inspect() {
    assert_random_results_vouched_for("inspect", 24);
}

#[test]
fn results_of_graphs() {
    assert_random_results_vouched_for("graphs", 24);
}

#[test]
fn results_of_mine() {
    assert_random_results_vouched_for("mine", 8);
}

#[test]
fn results_of_atlas() {
    assert_random_results_vouched_for("atlas", 12);
}

#[test]
fn results_that_small_questions_do_not_give() {
    let sandbox = Sandbox::new();
    sandbox.write("trap.txt", TRAP);

    for question in [
        "worst --n 3 --rounds 3 --algorithm mean-value",
        "rate --n 3 --tolerance 1/100",
        "worst --n 3 --rounds 3 --method hulls",
        "rate --n 12 --model trees",
        "decision-time --n 9 --epsilon 1/1000",
        "inspect --n 9",
        "decision-time --n 2 --epsilon 0",
        "decision-time --model trap.txt --epsilon 1/10",
        "inspect --n 4 --model psi,trees --closure",
        "atlas --n 4 --model psi --algorithm mean-value --epsilon 1/2",
    ] {
        assert_vouched_for(&sandbox.json(0, question));
    }
}
