//! Shards and checkpoints.

use std::process::Stdio;

use crate::support::Sandbox;

fn shard(sandbox: &Sandbox, command: &str, count: usize, folder: &str) {
    (0..count).for_each(|index| {
        _ = sandbox.exits(
            0,
            &format!("{command} --shard {index}/{count} --out {folder}"),
        )
    });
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
        let [whole, parts] = [Sandbox::new(), Sandbox::new()];
        shard(&parts, command, 3, "shards");
        assert_eq!(
            parts.exits(0, "merge shards --out out").out,
            whole.exits(0, &format!("{command} --out out")).out,
            "{command}"
        );
        assert!(parts.files("out") == whole.files("out"), "{command}");
    }
}

#[test]
fn shards_on_standard_output_merge_too() {
    let (sandbox, command) = (Sandbox::new(), "worst --n 3 --rounds 1..4 --at-most 1");
    for index in 0..2 {
        sandbox.write(
            &format!("{index}.txt"),
            sandbox
                .exits(0, &format!("{command} --shard {index}/2"))
                .out
                .replace('\n', "\r\n"),
        );
    }
    let reformatted = format!(
        "\u{feff}{:#}",
        serde_json::from_str::<serde_json::Value>(&sandbox.read("1.txt")).unwrap()
    );
    assert_eq!(
        sandbox
            .write("1.txt", reformatted)
            .json(0, "merge 1.txt 0.txt"),
        sandbox.json(0, command)
    );
}

#[test]
fn plain_shards_of_a_listing_part_its_graphs() {
    let sandbox = Sandbox::new();
    let sorted =
        |text: String| itertools::sorted(text.lines().map(str::to_owned)).collect::<Vec<_>>();
    let parts = (0..3)
        .map(|index| {
            sandbox
                .exits(0, &format!("graphs --n 4 --shard {index}/3"))
                .out
        })
        .collect();
    assert_eq!(sorted(parts), sorted(sandbox.exits(0, "graphs --n 4").out));
}

#[test]
fn merge_refuses_a_bad_set_by_name() {
    let sandbox = Sandbox::new();
    shard(&sandbox, "graphs --n 5 --count", 2, "a");
    shard(&sandbox, "graphs --n 5 --count --model strong", 2, "b");
    shard(&sandbox, "graphs --n 5 --count", 3, "c");
    let [first, second] = ["a/graphs.shard-0-of-2.json", "a/graphs.shard-1-of-2.json"];
    sandbox.refuses(&format!("merge {first}"), "missing shards: 1/2");
    sandbox.refuses(&format!("merge a {second}"), "shard 1/2 is repeated");
    sandbox.refuses(
        &format!("merge {first} b/graphs.shard-1-of-2.json"),
        "mismatched shards: b/graphs.shard-1-of-2.json",
    );
    sandbox.refuses(
        &format!("merge {first} c/graphs.shard-1-of-3.json"),
        "mismatched shards: c/graphs.shard-1-of-3.json",
    );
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

/// Kills a run once its checkpoint has some parts, and gives that file's name and text.
fn killed(sandbox: &Sandbox) -> (String, String) {
    std::fs::create_dir(sandbox.path("out")).unwrap();
    let mut child = sandbox
        .command(LONG)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let checkpoint = loop {
        assert!(
            child.try_wait().unwrap().is_none(),
            "the run ended with no checkpoint in sight"
        );
        let paths = std::fs::read_dir(sandbox.path("out"))
            .unwrap()
            .map(|entry| entry.unwrap().path());
        let mut texts = paths.filter_map(|path| {
            Some((
                path.file_name()?.to_str()?.to_owned(),
                std::fs::read_to_string(path).ok()?,
            ))
        });
        if let Some((name, text)) = texts.find(|(_, text)| text.lines().count() > 3) {
            break (format!("out/{name}"), text);
        }
        std::thread::sleep(std::time::Duration::from_millis(2));
    };
    child.kill().unwrap();
    child.wait().unwrap();
    checkpoint
}

#[test]
fn a_killed_run_resumes_to_the_same_result() {
    let [whole, broken] = [Sandbox::new(), Sandbox::new()];
    let (expected, (name, text)) = (whole.exits(0, LONG).out, killed(&broken));
    broken.refuses(&format!("{LONG} --resume --seed 1"), "other options");
    // A kill can tear the file anywhere.
    for length in [text.len(), text.len() - 9, 20] {
        broken
            .write(&name, &text[..length])
            .write("out/.draft-mine.json123456", "torn");
        assert_eq!(broken.exits(0, &format!("{LONG} --resume")).out, expected);
        assert!(broken.files("out") == whole.files("out"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_failed_write_is_an_error_and_keeps_earlier_results() {
    let sandbox = Sandbox::new();
    sandbox.exits(0, "worst --n 3 --rounds 2 --out out");
    let (before, program) = (sandbox.files("out"), env!("CARGO_BIN_EXE_nonsplit"));
    let script = format!("trap '' XFSZ; ulimit -f 4; '{program}' worst --n 4 --rounds 9 --out out");
    let output = std::process::Command::new("sh")
        .args(["-c", &script])
        .current_dir(sandbox.path("."))
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("out/worst."));
    assert!(sandbox.files("out") == before);
}
