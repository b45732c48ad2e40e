//! Budgets: a stopped run says what it knows and no more, and a table comes row by row.

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use nonsplit::study::{ModelOptions, Sweep, Workspace, WorstOptions};
use nonsplit::{Budget, Stop, Verdict};

use crate::support::{Sandbox, column, file_name, parsed, paths_in};

const TABLES: [&str; 8] = [
    "worst --n 2..3 --rounds 1..3 --algorithm midpoint,mean-value --model rooted,all",
    "worst --n 3 --rounds 1..4 --quantize 4 --at-most 1",
    "rate --n 2..3 --tolerance 0.1",
    "decision-time --n 2..3 --epsilon 1/4 --at-most 20",
    "optimal --n 2..3 --rounds 1..2",
    "inspect --n 2..3 --broadcast",
    "mine --n 3 --rounds 1..2",
    "atlas --n 2 --algorithm midpoint",
];

#[test]
fn the_headings_that_come_first_have_room_for_every_field() {
    let sandbox = Sandbox::new();
    for table in TABLES {
        for budget in ["", "--time-limit 0"] {
            let ran = sandbox.feed(&format!("{table} {budget} --csv --out out"), "");
            let headings: Vec<&str> = ran.out.lines().next().unwrap().split(',').collect();

            let command = table.split(' ').next().unwrap();
            assert_eq!(sandbox.read(&format!("out/{command}.csv")), ran.out);
            let result = parsed(&sandbox.read(&format!("out/{command}.json")));
            for row in result["rows"].as_array().unwrap() {
                for (field, value) in row.as_object().unwrap() {
                    let is_one_value = value.is_string() || value.is_number() || value.is_boolean();
                    assert!(
                        !is_one_value || headings.contains(&field.as_str()),
                        "{table}: {field}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_table_without_evidence_has_the_figures_of_one_with_it() {
    let sandbox = Sandbox::new();
    let table = format!("{} --csv", TABLES[0]);
    assert_eq!(
        sandbox.prints(&table),
        sandbox.prints(&format!("{table} --out out"))
    );
}

#[test]
fn a_row_has_the_evidence_of_its_question_alone() {
    let sandbox = Sandbox::new();
    sandbox.prints("worst --n 3 --rounds 1..5 --out table");
    sandbox.prints("worst --n 3 --rounds 4 --out alone");

    for role in ["witness", "certificate"] {
        let row = sandbox.read(&format!(
            "table/worst.midpoint-on-rooted-n-3-4-rounds.{role}.json"
        ));
        assert_eq!(row, sandbox.read(&format!("alone/worst.{role}.json")));
    }
}

#[test]
fn rows_are_printed_and_filed_while_a_later_one_is_searched() {
    for (layout, first_row) in [
        ("", "rooted"),
        ("--csv", "rooted,"),
        ("--json", "      \"verdict\""),
    ] {
        let sandbox = Sandbox::new();
        // The second row would take days.
        let mut command = sandbox.command(&format!(
            "worst --n 4 --rounds 1,10000 --algorithm mean-value --out out {layout}"
        ));
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();

        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let has_row = lines.any(|line| line.unwrap().starts_with(first_row));
        let is_running = child.try_wait().unwrap().is_none();
        child.kill().unwrap();
        child.wait().unwrap();

        assert!(has_row && is_running, "{layout}");
        sandbox.exits(
            0,
            "check out/worst.mean-value-on-rooted-n-4-1-round.certificate.json",
        );
    }
}

#[test]
fn a_late_violation_writes_the_rows_before_it_too() {
    let sandbox = Sandbox::new();
    let table = "worst --n 2..3 --rounds 1..2 --at-most 1/2";
    sandbox.exits(1, table);
    sandbox.exits(1, &format!("{table} --out out"));
    assert_eq!(sandbox.files("nonsplit-out"), sandbox.files("out"));
}

#[test]
fn an_interrupted_table_keeps_its_rows_and_resumes() {
    let sandbox = Sandbox::new();
    let options = WorstOptions::new("1..6");
    let sweep = Sweep::new(&ModelOptions::new("rooted", "3"), |n| options.at(n)).unwrap();

    let flag = Arc::new(AtomicBool::new(false));
    let budget = Budget::default().interrupt_on(flag.clone());
    let budget = budget.on_progress(move |_, row, _| flag.store(row >= 3, Relaxed));
    let workspace = Workspace::new(budget).out(sandbox.path("cut"));
    let table = sweep.run(&workspace).unwrap().into_result().unwrap();

    let stops: Vec<_> = table
        .answers()
        .iter()
        .map(|answer| answer.stopped)
        .collect();
    assert_eq!(stops[..3], [None; 3]);
    assert_eq!(stops[3..], [Some(Stop::Interrupted); 3]);
    assert_eq!(table.verdict(), Some(Verdict::Inconclusive));
    assert_eq!(table.to_json(), sandbox.read("cut/worst.json"));
    sandbox.exits(0, "check cut");

    sandbox.prints("worst --n 3 --rounds 1..6 --out cut --resume");
    sandbox.prints("worst --n 3 --rounds 1..6 --out whole");
    assert_eq!(sandbox.files("cut"), sandbox.files("whole"));
}

#[test]
fn a_row_that_was_cut_short_is_done_again_even_if_it_was_decided() {
    let table =
        "worst --n 3 --model snapshot --algorithm own/2+min/4+max/4 --block 2 --rounds 1..4 --json";
    for shard in ["", "--shard 0/2"] {
        let sandbox = Sandbox::new();
        sandbox.exits(3, &format!("{table} {shard} --out cut --memory-limit 1M"));
        let resumed = sandbox.prints(&format!("{table} {shard} --out cut --resume"));
        assert_eq!(
            resumed,
            sandbox.prints(&format!("{table} {shard} --out whole"))
        );
        assert_eq!(sandbox.files("cut"), sandbox.files("whole"));
    }
}

#[test]
fn the_rows_that_a_stop_leaves_say_so_and_pass_the_checker() {
    let sandbox = Sandbox::new();
    for budget in ["--time-limit 0", "--memory-limit 1M"] {
        let result = sandbox.json(
            3,
            &format!("worst --n 3 --rounds 1..1000 --out out {budget}"),
        );
        let last = &result["rows"][999];
        assert_eq!(last["lower"], "0");
        assert_eq!(last["upper"], "1");
        assert!(!column(&result, "verdict").contains("holds"));
        sandbox.exits(0, "check out");

        let mut changed = result.clone();
        changed["rows"][999]["lower"] = "1/2".into();
        sandbox.write("changed.json", changed.to_string());
        sandbox.exits(1, "check changed.json");

        let names = paths_in(&sandbox.path("out"))
            .into_iter()
            .map(|path| file_name(&path));
        assert_eq!(names.filter(|name| name.starts_with('.')).count(), 0);
    }
}

#[test]
fn a_mined_execution_that_does_not_fit_gives_way_to_one_that_does() {
    let model = nonsplit::Model::named("rooted", 16).unwrap();
    let rule = "equal-neighbor".parse().unwrap();
    let mining = nonsplit::Mining::new(1500);

    // Its exact values would take a hundred megabytes.
    let budget = Budget::default().time(std::time::Duration::ZERO).memory(1);
    let mined = nonsplit::mine(&model, &rule, &mining, &budget).unwrap();
    assert_eq!(mined.stopped, Some(Stop::Time));
    assert_eq!(mined.finds[0].witness.pattern().unwrap().len(), 1500);
    nonsplit::check(&mined.finds[0].witness, &Budget::default()).unwrap();
}

#[test]
fn a_step_that_cannot_be_stopped_ends_with_the_process() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("inspect --model - --time-limit 0 --json");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();

    // Standard input stays open, and empty.
    let mut printed = String::new();
    child
        .stdout
        .take()
        .unwrap()
        .read_to_string(&mut printed)
        .unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(3));
    assert_eq!(parsed(&printed)["stopped"], "time");
}

#[test]
#[cfg(target_os = "linux")]
fn a_small_address_space_ends_a_search_and_not_the_process() {
    let line = "ulimit -v 400000 && exec \"$0\" worst --n 8 --rounds 10 --model trees --method hulls --threads 8 --json";
    let mut shell = Command::new("sh");
    let output = shell
        .args(["-c", line, env!("CARGO_BIN_EXE_nonsplit")])
        .output()
        .unwrap();

    assert_eq!(output.status.code(), Some(3));
    assert_eq!(
        parsed(&String::from_utf8_lossy(&output.stdout))["stopped"],
        "memory"
    );
}

#[test]
fn an_execution_past_the_limit_is_told_how_many_rounds_fit() {
    let sandbox = Sandbox::new();
    sandbox.write("ring.txt", "0 1\n1 2\n2 3\n3 4\n4 5\n5 0\n");
    let command = "simulate --pattern ring.txt --initial 0,0,0,0,0,0 --algorithm equal-neighbor";

    let refusal = sandbox.exits(2, &format!("{command} --rounds 10000")).err;
    let (_, advice) = refusal.split_once("take at most ").unwrap();
    let most: usize = advice.split(' ').next().unwrap().parse().unwrap();
    sandbox.exits(0, &format!("{command} --rounds {most}"));
    sandbox.refuses(&format!("{command} --rounds {}", most + 1), "512 MiB");
}
