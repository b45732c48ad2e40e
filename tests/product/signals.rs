//! Ctrl-C, SIGTERM and SIGHUP.
#![cfg(target_os = "linux")]

use std::process::{Child, Command, Output, Stdio};
use std::time::Duration;

use crate::support::{Sandbox, parsed, paths_with_extension, text_of};

/// Far more walks than a test waits for.
const LONG: &str = "mine --n 4 --rounds 3 --effort 5000 --threads 1 --json --out .";
const WAITING: &str = "verify --claims - --junit junit.xml --json";

/// Starts a command with the signals that `options` of `env` give it, whatever this test ignores.
fn start(sandbox: &Sandbox, options: &str, arguments: &str) -> Child {
    Command::new("env")
        .args([options, env!("CARGO_BIN_EXE_nonsplit")])
        .args(arguments.split(' '))
        .current_dir(sandbox.path("."))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn wait_until(child: &mut Child, is_ready: impl Fn() -> bool) {
    while !is_ready() {
        assert!(child.try_wait().unwrap().is_none(), "the run has ended");
        std::thread::sleep(Duration::from_millis(2));
    }
}

/// Sends the signals, one straight after the other.
fn send(child: &Child, signals: &[&str]) {
    let kills = signals
        .iter()
        .map(|signal| format!("kill -{signal} {};", child.id()));
    let script: String = kills.collect();
    Command::new("sh").args(["-c", &script]).status().unwrap();
}

/// Waits for the end without closing standard input.
fn ended(mut child: Child) -> Output {
    let _input = child.stdin.take();
    child.wait_with_output().unwrap()
}

fn has_checkpoint(sandbox: &Sandbox) -> bool {
    let paths = paths_with_extension(&sandbox.path("."), "checkpoint");
    paths.iter().any(|path| text_of(path).lines().count() > 2)
}

#[test]
fn each_signal_ends_a_run_with_what_it_knows() {
    for signals in [&["INT"][..], &["TERM"], &["HUP"], &["TERM", "TERM", "HUP"]] {
        let sandbox = Sandbox::new();
        let mut child = start(&sandbox, "--default-signal", LONG);
        wait_until(&mut child, || has_checkpoint(&sandbox));
        send(&child, signals);

        assert_eq!(ended(child).status.code(), Some(3), "{signals:?}");
        let result = parsed(&sandbox.read("mine.json"));
        assert_eq!(result["stopped"], "interrupted");
        assert!(result["lower"].is_string() && has_checkpoint(&sandbox));
    }
}

#[test]
fn a_signal_ends_the_wait_for_input() {
    for signal in ["INT", "TERM"] {
        let sandbox = Sandbox::new();
        let mut child = start(&sandbox, "--default-signal", WAITING);
        wait_until(&mut child, || sandbox.path("junit.xml").exists());
        send(&child, &[signal]);

        let output = ended(child);
        assert_eq!(output.status.code(), Some(3));
        let result = parsed(&String::from_utf8(output.stdout).unwrap());
        assert_eq!(result["stopped"], "interrupted");
        assert!(sandbox.read("junit.xml").contains("did not finish"));
    }
}

#[test]
fn a_later_signal_ends_a_run_whose_output_nobody_takes() {
    let sandbox = Sandbox::new();
    let mut child = start(&sandbox, "--default-signal", "graphs --n 5 --format dot");
    let output = child.stdout.as_mut().unwrap();
    std::io::Read::read_exact(output, &mut [0]).unwrap();

    while child.try_wait().unwrap().is_none() {
        send(&child, &["TERM"]);
        std::thread::sleep(Duration::from_millis(100));
    }
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
fn a_hangup_that_is_ignored_stops_nothing() {
    let sandbox = Sandbox::new();
    let mut child = start(&sandbox, "--ignore-signal=HUP", WAITING);
    wait_until(&mut child, || sandbox.path("junit.xml").exists());
    send(&child, &["HUP"]);

    let claim = b"[[claim]]\nid = 'a'\nn = 3\nnonsplit-after = 2\n";
    std::io::Write::write_all(child.stdin.as_mut().unwrap(), claim).unwrap();
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(0));
}
