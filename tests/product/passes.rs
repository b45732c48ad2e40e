//! Nothing reads as a pass that is none: empty runs, shards, and JUnit files.

use std::process::Stdio;

use itertools::Itertools;
use nonsplit::study::{VerifyOptions, Workspace};
use nonsplit::{Budget, Claim, Verdict, verify};

use crate::support::Sandbox;

const GOOD: &str = "[[claim]]\nid = 'a'\nn = 3\nnonsplit-after = 2\n";
const GREEN: &str = "verify --claims good.toml --junit junit.xml";

/// The exit codes of all shards, which go to the folder `shards`.
fn codes_of_shards(sandbox: &Sandbox, command: &str, count: usize) -> Vec<i32> {
    let shard = |index| format!("{command} --shard {index}/{count} --out shards");
    (0..count)
        .map(|index| sandbox.feed(&shard(index), "").code)
        .collect()
}

#[test]
fn verifying_nothing_is_an_error_with_its_reason() {
    let sandbox = Sandbox::new();
    let reason = "nothing was verified: `psi` is skipped at n=3 (needs n of at least 4)";
    for options in ["", "--json", "--shard 0/2", "--shard 1/2"] {
        sandbox.refuses(&format!("verify --n 3 --claim psi {options}"), reason);
    }
    sandbox.refuses("verify --n 2..3 --claim psi", "at n=2");
    for text in ["", "# none\n", "claim = []\n"] {
        sandbox.write("none.toml", text);
        sandbox.refuses("verify --claims none.toml", "nothing to verify");
    }
    assert!(!sandbox.path("nonsplit-out").exists());

    let printed = sandbox.prints("verify --n 3 --claim psi,product-nonsplit");
    assert!(printed.ends_with("verdict: holds; 1 as expected, 1 skipped\n"));
}

#[test]
fn shards_that_together_verified_nothing_do_not_merge() {
    // The first release wrote such shards.
    let sandbox = Sandbox::new();
    sandbox.write("shard.json", include_str!("../data/skipped-shard.txt"));
    sandbox.refuses("merge shard.json", "nothing was verified: `psi` is skipped");
    assert!(!sandbox.path("nonsplit-out/report.json").exists());
}

#[test]
fn a_report_of_nothing_passes_no_gate_of_the_library() {
    let mut claims = Claim::later();
    claims.retain(|claim| claim.id() == "psi");
    let report = verify(&claims, &[3], &Budget::default()).unwrap();
    assert_eq!(report.verdict(), Verdict::Inconclusive);
    assert!(
        report
            .to_junit()
            .contains(r#"tests="2" failures="0" errors="1""#)
    );

    let sandbox = Sandbox::new();
    report.write(sandbox.path("out")).unwrap();
    sandbox.exits(0, "check out");
}

#[test]
fn a_shard_with_no_work_says_so() {
    let sandbox = Sandbox::new();
    let command = "verify --n 3 --claim psi,product-nonsplit --out shards";
    let ran = (0..3).map(|index| sandbox.exits(0, &format!("{command} --shard {index}/3")));
    let idle = ran.filter(|ran| ran.err.contains("no work")).collect_vec();

    assert_eq!(idle.len(), 2);
    assert!(
        idle.iter()
            .all(|ran| ran.out.is_empty() && !ran.err.contains("holds"))
    );
    sandbox.exits(0, "merge shards");
}

#[test]
fn the_gravest_shard_exits_as_the_whole_run_does() {
    for (command, code) in [
        ("mine --n 3 --rounds 2 --at-most 1/2", 1),
        ("mine --n 3 --rounds 1..2 --at-most 3/4", 1),
        ("mine --n 2..3 --rounds 2 --at-most 1/2", 1),
        ("mine --n 3 --rounds 2 --at-most 3/4", 3),
        ("mine --n 3 --rounds 2 --at-most 1 --time-limit 0", 3),
        ("mine --n 3 --rounds 2", 0),
        ("worst --n 3 --rounds 1..3 --at-most 3/4", 1),
        ("worst --n 3 --rounds 2..3 --time-limit 0", 3),
        ("rate --n 2..3 --at-most 1/2", 1),
        ("decision-time --n 2..3 --epsilon 1/4 --at-most 2", 1),
        ("verify --claims bad.toml", 1),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("bad.toml", GOOD.replace("= 2", "= 1"));
        let codes = codes_of_shards(&sandbox, command, 2);

        let gravest = [2, 1, 3, 0].into_iter().find(|code| codes.contains(code));
        assert_eq!(gravest, Some(code), "{command}: {codes:?}");
        sandbox.exits(code, "merge shards");
    }
}

#[test]
fn a_resumed_shard_of_mine_is_still_violated() {
    let sandbox = Sandbox::new();
    let command = "mine --n 3 --rounds 2 --at-most 1/2 --resume";
    for _ in 0..2 {
        assert_eq!(codes_of_shards(&sandbox, command, 2), [1, 1]);
    }
}

#[test]
fn a_closed_pipe_does_not_hide_the_violated_row_of_a_shard() {
    let sandbox = Sandbox::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);

    let mut command = sandbox.command("worst --n 2..3 --rounds 2..4 --at-most 1/4 --shard 0/1");
    let status = command.stdout(writer).stderr(Stdio::null()).status();
    assert_eq!(status.unwrap().code(), Some(1));
}

/// A sandbox in which a run has passed.
fn green() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("good.toml", GOOD).exits(0, GREEN);
    assert!(!sandbox.read("junit.xml").contains("<error"));
    sandbox
}

#[test]
fn a_failed_run_names_its_error_in_the_junit_file() {
    for (command, cause) in [
        (
            "verify --claims bad.toml --junit junit.xml",
            "not valid TOML",
        ),
        (
            "verify --claims missing.toml --junit junit.xml",
            "missing.toml",
        ),
        (
            "verify --claim <&> --junit junit.xml",
            "unknown claim `&#60;&#38;&#62;`",
        ),
        (
            "verify --n 3 --claim psi --junit junit.xml",
            "nothing was verified",
        ),
        (
            "verify --time-limit soon --junit junit.xml",
            "the time limit",
        ),
        ("verify --threads 0 --junit junit.xml", "--threads"),
        ("verify --threads many --junit=junit.xml", "many"),
        ("verify --junit junit.xml --clams x", "--clams"),
        ("verify --junit junit.xml --shard 0/2", "--shard"),
        (
            "verify --claims good.toml --out good.toml --junit junit.xml",
            "good.toml",
        ),
        (
            "verify --claims good.toml --out blocked --junit junit.xml",
            "report.json",
        ),
        ("merge missing --junit junit.xml", "missing"),
        ("merge --junit junit.xml", "PATH"),
    ] {
        let sandbox = green();
        sandbox
            .write("bad.toml", "[[")
            .write("blocked/report.json/file", "");
        let before = sandbox.files("nonsplit-out");
        sandbox.exits(2, command);

        let junit = sandbox.read("junit.xml");
        assert!(
            junit.contains(r#"errors="1""#) && junit.contains(cause),
            "{command}\n{junit}"
        );
        assert!(sandbox.files("nonsplit-out") == before, "{command}");
    }
}

#[test]
fn the_library_leaves_no_green_junit_file_either() {
    let sandbox = green();
    let mut options = VerifyOptions::default();
    options.claim = vec!["nope".into()];
    options.junit = Some(sandbox.path("junit.xml"));

    assert!(options.run(&Workspace::default()).is_err());
    assert!(sandbox.read("junit.xml").contains("unknown claim"));
}

#[test]
fn a_killed_run_leaves_a_junit_file_that_says_so() {
    let sandbox = green();
    let mut command = sandbox.command("verify --claims - --junit junit.xml");
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    while !sandbox.read("junit.xml").contains("did not finish") {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(2));
    }

    child.kill().unwrap();
    child.wait().unwrap();
    assert!(sandbox.read("junit.xml").contains(r#"errors="1""#));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_leaves_no_junit_file() {
    let sandbox = green();
    let program = env!("CARGO_BIN_EXE_nonsplit");
    let output = std::process::Command::new("sh")
        .args([
            "-c",
            &format!("trap '' XFSZ; ulimit -f 0; '{program}' {GREEN}"),
        ])
        .current_dir(sandbox.path("."))
        .output();

    assert_eq!(output.unwrap().status.code(), Some(2));
    assert!(!sandbox.path("junit.xml").exists());
}

#[test]
fn a_failed_run_replaces_only_a_junit_file() {
    let sandbox = green();
    sandbox.write(
        "pom.xml",
        "<?xml version='1.0'?><project><testsuite/></project>",
    );
    for name in ["good.toml", "pom.xml", "nonsplit-out/report.json"] {
        let before = sandbox.read(name);
        sandbox.refuses(&format!("verify --claim nope --junit {name}"), "nope");
        sandbox.refuses(&format!("verify --junit {name} --clams"), "--clams");
        assert_eq!(sandbox.read(name), before);
    }

    sandbox.refuses(
        "verify --claims good.toml --junit ./good.toml",
        "this run reads",
    );

    let passed = sandbox.read("junit.xml");
    for command in ["verify --help", "verify --list"] {
        sandbox.exits(0, &format!("{command} --junit junit.xml"));
        assert_eq!(sandbox.read("junit.xml"), passed);
    }
    for old in [
        "",
        "any other text",
        "\u{feff}<?xml version='1.0'?>\n<!-- a > b -->\n<testsuite name='x'/>",
    ] {
        sandbox.write("junit.xml", old).exits(0, GREEN);
        assert_eq!(sandbox.read("junit.xml"), passed);
    }
}

#[test]
fn only_the_suite_counts_what_is_skipped() {
    let sandbox = Sandbox::new();
    sandbox.exits(
        0,
        "verify --n 3 --claim psi,product-nonsplit --junit junit.xml",
    );

    let counts = r#"name="nonsplit" tests="2" failures="0" errors="0""#;
    let opening = format!("<testsuites {counts}>\n  <testsuite {counts} skipped=\"1\">");
    assert!(sandbox.read("junit.xml").contains(&opening));
}
