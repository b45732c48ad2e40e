//! The study layer gives what the command prints, and goes on from the first release's checkpoints.

use std::sync::{Arc, Mutex};

use nonsplit::study::{
    Answer, DecisionTimeOptions, FileStatus, Findings, ModelOptions, Note, Question, RoundCount,
    Sweep, Table, VerifyOptions, Workspace, WorstOptions, check_paths,
};
use nonsplit::{Budget, Model, Verdict};

use crate::support::{Sandbox, fixture};

/// The command that the first release left `verify-checkpoint` from, with all four rows done.
const VERIFY: &str = "verify --n 2..3 --claim product-nonsplit,lower-bound-as-printed --out out";

fn violated_sweep(workspace: &Workspace) -> Table {
    let mut options = WorstOptions::new("1..2");
    options.at_most = Some("1/2".into());
    let sweep = Sweep::new(&ModelOptions::new("rooted", "2..3"), |n| options.at(n)).unwrap();
    sweep.run(workspace).unwrap().into_result().unwrap()
}

fn with_old_checkpoint() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy(&fixture("verify-checkpoint"), "out");
    sandbox
}

#[test]
fn a_sweep_gives_the_commands_json_csv_and_files() {
    let command = "worst --n 2..3 --rounds 1..2 --at-most 1/2 --out command";
    let sandbox = Sandbox::new();
    let table = violated_sweep(&Workspace::default().out(sandbox.path("library")));

    let json = sandbox.exits(1, &format!("{command} --json")).out;
    let csv = sandbox.exits(1, &format!("{command} --csv")).out;
    assert_eq!(table.to_json(), json);
    assert_eq!(table.to_csv(), csv);
    assert_eq!(sandbox.files("library"), sandbox.files("command"));
}

#[test]
fn a_counterexample_is_written_only_where_a_folder_is_named() {
    let unwritten = violated_sweep(&Workspace::default());
    assert_eq!(unwritten.verdict(), Some(Verdict::Violated));
    assert_eq!(unwritten.counterexample(), None);

    let sandbox = Sandbox::new();
    let notes = Arc::new(Mutex::new(Vec::new()));
    let heard = notes.clone();
    let workspace = Workspace::default()
        .fallback(sandbox.path("out"))
        .on_note(move |note| heard.lock().unwrap().push(note.clone()));

    assert!(
        violated_sweep(&workspace)
            .counterexample()
            .unwrap()
            .exists()
    );
    let notes = notes.lock().unwrap();
    assert!(matches!(notes[..], [Note::WroteFiles { count: 10, .. }]));
}

#[test]
fn the_commands_json_reads_as_the_typed_answer() {
    let json = Sandbox::new().json(0, "decision-time --n 3 --model all --epsilon 1/2");
    let read: Answer = serde_json::from_value(json).unwrap();

    let mut options = DecisionTimeOptions::default();
    options.epsilon = Some("1/2".into());
    let question = Question::from(options.at(3).unwrap().next().unwrap());
    let model = Model::named("all", 3).unwrap();
    assert_eq!(read, question.ask(&model, &Budget::default()).unwrap());

    let Some(Findings::DecisionTime(time)) = read.findings else {
        panic!("{read:?}");
    };
    assert_eq!(time.rounds, Some(RoundCount::Never));
}

#[test]
fn the_library_refuses_what_the_commands_arguments_rule_out() {
    assert!(DecisionTimeOptions::default().at(3).is_err());

    let mut options = VerifyOptions::default();
    options.junit = Some("junit.xml".into());
    let shard = "0/2".parse().unwrap();
    let ran = options.run_shard(shard, &Workspace::default(), |_| Ok(true));
    assert!(ran.unwrap_err().to_string().contains("--junit"));
}

#[test]
fn a_rejected_file_names_its_round_and_process() {
    let sandbox = Sandbox::new();
    sandbox.write("edge.txt", "0 1\n");
    let mut execution = sandbox.json(0, "simulate --pattern edge.txt --initial 0,1 --rounds 2");
    sandbox.write("files/right.json", execution.to_string());
    execution["rounds"][1]["values"][1] = "1/3".into();
    sandbox.write("files/wrong.json", execution.to_string());

    let checked = check_paths(&[sandbox.path("files")], &Workspace::default()).unwrap();
    assert_eq!(checked.files[0].status, FileStatus::Valid);
    let rejection = checked.files[1].rejection.as_ref().unwrap();
    assert_eq!(rejection.round(), Some(2));
    assert_eq!(rejection.process(), Some(1));

    let files = &sandbox.json(1, "check files")["files"];
    assert_eq!(files[0].get("round"), None);
    assert_eq!(files[1]["round"], 2);
    assert_eq!(files[1]["process"], 1);
}

#[test]
fn an_old_checkpoint_of_verify_gives_what_a_fresh_run_does() {
    let resumed = with_old_checkpoint();
    let fresh = Sandbox::new();
    let ran = resumed.exits(0, &format!("{VERIFY} --resume"));

    assert!(ran.err.contains("2 outdated parts"), "{}", ran.err);
    assert_eq!(ran.out, fresh.exits(0, VERIFY).out);
    assert!(resumed.files("out").keys().eq(fresh.files("out").keys()));
    resumed.exits(0, "check out");
}

#[test]
fn an_old_checkpoint_of_verify_gives_its_current_rows_and_stays_until_the_run_is_done() {
    let sandbox = with_old_checkpoint();
    let checkpoints = || {
        let names = sandbox.files("out").into_keys();
        names.filter(|name| name.ends_with(".checkpoint")).count()
    };

    // With no time to compute, a row that is decided can only come from the checkpoint.
    let report = sandbox.json(3, &format!("{VERIFY} --resume --time-limit 0"));
    for claim in report["claims"].as_array().unwrap() {
        let is_current = claim["id"] == "product-nonsplit";
        assert_eq!(claim["outcome"] != "inconclusive", is_current, "{claim}");
    }
    assert_eq!(checkpoints(), 2);

    sandbox.exits(0, &format!("{VERIFY} --resume"));
    assert_eq!(checkpoints(), 0);
}

#[test]
fn an_old_checkpoint_of_other_claims_is_refused() {
    for other in [
        "verify --n 2..3 --claim product-nonsplit,safeness",
        "verify --n 2..4 --claim product-nonsplit,lower-bound-as-printed",
    ] {
        let command = format!("{other} --out out --resume");
        with_old_checkpoint().refuses(&command, "other options");
    }
}
