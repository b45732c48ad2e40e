//! Shards and checkpoints.

use std::process::Stdio;
use std::time::Duration;

use itertools::Itertools;

use crate::support::{Sandbox, file_name, parsed, paths_in};

/// Runs each of `count` shards into `folder`.
fn shard(sandbox: &Sandbox, command: &str, count: usize, folder: &str) {
    for index in 0..count {
        sandbox.prints(&format!("{command} --shard {index}/{count} --out {folder}"));
    }
}

#[test]
fn merged_shards_equal_the_whole_run() {
    for command in [
        "graphs --n 5 --count",
        "graphs --n 5 --up-to-iso",
        "graphs --n 3 --model trees --format json",
        "mine --n 4..5 --rounds 5 --top 2 --seed 3",
        "worst --n 3..4 --rounds 1..3 --algorithm midpoint,equal-neighbor",
        "rate --n 3",
        "verify --n 2",
    ] {
        let whole = Sandbox::new();
        let expected = whole.prints(&format!("{command} --out out"));

        let parts = Sandbox::new();
        shard(&parts, command, 3, "shards");
        let merged = parts.prints("merge shards --out out");

        assert_eq!(merged, expected, "{command}");
        assert!(parts.files("out") == whole.files("out"), "{command}");
    }
}

#[test]
fn shards_on_standard_output_merge_too() {
    let sandbox = Sandbox::new();
    let command = "worst --n 3 --rounds 1..4 --at-most 1";
    for index in 0..2 {
        let printed = sandbox.prints(&format!("{command} --shard {index}/2"));
        sandbox.write(&format!("{index}.txt"), printed.replace('\n', "\r\n"));
    }

    let reformatted = format!("\u{feff}{:#}", parsed(&sandbox.read("1.txt")));
    sandbox.write("1.txt", reformatted);

    let merged = sandbox.json(0, "merge 1.txt 0.txt");
    assert_eq!(merged, sandbox.json(0, command));
}

#[test]
fn plain_shards_of_a_listing_part_its_graphs() {
    let sandbox = Sandbox::new();
    let whole = sandbox.prints("graphs --n 4");
    let parts: String = (0..3)
        .map(|index| sandbox.prints(&format!("graphs --n 4 --shard {index}/3")))
        .collect();

    itertools::assert_equal(parts.lines().sorted(), whole.lines().sorted());
}

#[test]
fn merge_refuses_a_bad_set_by_name() {
    let sandbox = Sandbox::new();
    shard(&sandbox, "graphs --n 5 --count", 2, "a");
    shard(&sandbox, "graphs --n 5 --count --model strong", 2, "b");
    shard(&sandbox, "graphs --n 5 --count", 3, "c");
    let first = "a/graphs.shard-0-of-2.json";
    let second = "a/graphs.shard-1-of-2.json";

    sandbox.refuses(&format!("merge {first}"), "missing shards: 1/2");
    sandbox.refuses(&format!("merge a {second}"), "shard 1/2 is repeated");
    for stranger in ["b/graphs.shard-1-of-2.json", "c/graphs.shard-1-of-3.json"] {
        let cause = format!("mismatched shards: {stranger}");
        sandbox.refuses(&format!("merge {first} {stranger}"), &cause);
    }

    let text = sandbox.read(second);
    for damaged in [
        &text[..0],
        &text[..30],
        &text[..text.len() / 2],
        &text[..text.len() - 3],
        &text.replacen("\"count\":", "\"count\":1", 1),
    ] {
        sandbox.write(second, damaged).refuses("merge a", second);
    }
}

const LONG: &str = "mine --n 6 --rounds 8 --effort 2 --threads 1 --out out";

/// The file of a checkpoint, as it was at one moment.
struct Saved {
    name: String,
    text: String,
}

/// The checkpoint, once it has some parts.
fn saved_so_far(sandbox: &Sandbox) -> Option<Saved> {
    for path in paths_in(&sandbox.path("out")) {
        // A draft may be gone before it is read.
        if let Ok(text) = std::fs::read_to_string(&path)
            && text.lines().count() > 3
        {
            let name = format!("out/{}", file_name(&path));
            return Some(Saved { name, text });
        }
    }
    None
}

/// Kills a run once its checkpoint has some parts.
fn killed(sandbox: &Sandbox) -> Saved {
    std::fs::create_dir(sandbox.path("out")).unwrap();
    let mut child = sandbox
        .command(LONG)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();

    let saved = loop {
        let is_running = child.try_wait().unwrap().is_none();
        assert!(is_running, "the run ended with no checkpoint in sight");
        if let Some(saved) = saved_so_far(sandbox) {
            break saved;
        }
        std::thread::sleep(Duration::from_millis(2));
    };

    child.kill().unwrap();
    child.wait().unwrap();
    saved
}

#[test]
fn a_killed_run_resumes_to_the_same_result() {
    let whole = Sandbox::new();
    let expected = whole.prints(LONG);

    let broken = Sandbox::new();
    let Saved { name, text } = killed(&broken);
    broken.refuses(&format!("{LONG} --resume --seed 1"), "other options");

    // A kill can tear the file anywhere.
    for length in [text.len(), text.len() - 9, 20] {
        broken.write(&name, &text[..length]);
        broken.write("out/.draft-mine.json123456", "torn");
        assert_eq!(broken.prints(&format!("{LONG} --resume")), expected);
        assert!(broken.files("out") == whole.files("out"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_failed_write_is_an_error_and_keeps_earlier_results() {
    let sandbox = Sandbox::new();
    sandbox.exits(0, "worst --n 3 --rounds 2 --out out");
    let before = sandbox.files("out");

    let program = env!("CARGO_BIN_EXE_nonsplit");
    let script =
        format!("trap '' XFSZ; ulimit -f 4; '{program}' worst --n 4 --rounds 90 --out out");
    let output = std::process::Command::new("sh")
        .args(["-c", &script])
        .current_dir(sandbox.path("."))
        .output()
        .unwrap();

    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("out/worst."));
    assert!(sandbox.files("out") == before);
}
