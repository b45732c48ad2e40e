//! How far heavy commands go past a limit. The target is a second, and a quarter of the memory.

use std::process::{Command, Stdio};
use std::time::Instant;

use crate::measure::{PROGRAM, Timed, metered_megabytes, row};

const SECONDS: f64 = 1.0;
const MEGABYTES: u64 = 100;

/// Ends the runs that never reach their memory limit.
const PATIENCE: &str = "--time-limit 10";

const COMMANDS: [&str; 15] = [
    "worst --n 3 --rounds 1..1000",
    "worst --n 3 --rounds 1..1000 --json --out cut",
    "worst --n 2,3 --model rooted,deaf,strong,trees,all --rounds 1..10000 --csv",
    "worst --n 3 --rounds 10000 --out cut",
    "worst --n 6 --rounds 20 --method hulls",
    "worst --n 64 --rounds 1000 --algorithm equal-neighbor --out cut",
    "rate --n 64 --model strong",
    "optimal --n 5 --rounds 3",
    "mine --n 64 --rounds 2000",
    "mine --n 64 --rounds 2000 --model nonsplit --top 20 --json --out cut",
    "worst --n 8 --rounds 10 --model trees --method hulls",
    "atlas --n 2..12",
    "verify --n 64 --out cut",
    "simulate --pattern path.txt --initial 0,1/3,1 --rounds 10000 --algorithm equal-neighbor --json",
    "graphs --model long-path.txt --closure --count",
];

pub fn run() {
    let path =
        |n: usize| String::from_iter((1..n).map(|p| format!("{} {p}\n{p} {}\n", p - 1, p - 1)));
    std::fs::write("path.txt", path(3)).expect("the folder takes files");
    std::fs::write("long-path.txt", path(10)).expect("the folder takes files");

    for command in COMMANDS {
        let timed = metered("", &format!("{command} --time-limit {SECONDS}"));
        let overrun = (timed.seconds - SECONDS).max(0.0);
        let result = format!(
            "{}, {overrun:.2} s past `--time-limit {SECONDS}`",
            timed.output
        );
        row(&format!("`{command}`"), &timed, &result);

        let timed = metered(
            "",
            &format!("{command} {PATIENCE} --memory-limit {MEGABYTES}M"),
        );
        let share = timed.megabytes.map_or(String::new(), |peak| {
            format!(", {}% of it", 100 * peak / MEGABYTES)
        });
        row(
            &format!("the same within {MEGABYTES}M"),
            &timed,
            &format!("{}{share}", timed.output),
        );

        let timed = metered("ulimit -v 400000;", &format!("{command} {PATIENCE}"));
        row("the same under `ulimit -v 400000`", &timed, &timed.output);
    }
}

/// One run after the shell's `setting`. Its output is the way that it ended.
fn metered(setting: &str, arguments: &str) -> Timed {
    _ = std::fs::remove_dir_all("cut");
    _ = std::fs::remove_file("memory");
    let has_meter = Command::new("time").arg("--version").output().is_ok();
    let meter = if has_meter {
        "env time -f %M -o memory"
    } else {
        ""
    };

    let line = format!("{setting} {meter} '{PROGRAM}' {arguments}");
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &line])
        .stdout(Stdio::null())
        .stderr(Stdio::null());

    let start = Instant::now();
    let status = shell.status().expect("there is a shell");
    Timed {
        seconds: start.elapsed().as_secs_f64(),
        megabytes: metered_megabytes(),
        output: status
            .code()
            .map_or("killed".to_owned(), |code| format!("exit {code}")),
    }
}
