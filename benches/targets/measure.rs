//! Timing whole commands, from start to exit.

use std::process::Command;
use std::time::Instant;

/// Short commands are repeated until they have taken this many seconds, and the median counts.
const REPEAT_FOR: f64 = 1.0;

pub struct Timed {
    pub seconds: f64,
    pub megabytes: Option<u64>,
    pub output: String,
}

impl Timed {
    pub fn of(work: impl FnOnce() -> String) -> Self {
        let (start, output) = (Instant::now(), work());
        Self {
            seconds: start.elapsed().as_secs_f64(),
            megabytes: None,
            output,
        }
    }

    pub fn last_line(&self) -> &str {
        self.output.lines().last().unwrap_or_default()
    }
}

/// None if the command is not installed.
fn once(line: &str) -> Option<Timed> {
    let (start, output) = (
        Instant::now(),
        Command::new("sh").args(["-c", line]).output().ok()?,
    );
    let (seconds, text) = (
        start.elapsed().as_secs_f64(),
        String::from_utf8_lossy(&output.stdout).into_owned(),
    );
    match output.status.code() {
        Some(0 | 3) => Some(Timed {
            seconds,
            megabytes: None,
            output: text,
        }),
        Some(127) => None,
        _ => panic!(
            "`{line}` failed: {text}{}",
            String::from_utf8_lossy(&output.stderr)
        ),
    }
}

pub fn shell(line: &str) -> Option<Timed> {
    let mut runs = vec![once(line)?];
    while runs.iter().map(|run| run.seconds).sum::<f64>() < REPEAT_FOR {
        runs.push(once(line)?);
    }
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Some(runs.swap_remove(runs.len() / 2))
}

/// Folders are emptied first, since a run skips the files that are already there.
pub fn nonsplit(arguments: &str) -> Timed {
    let command = format!("'{}' {arguments}", env!("CARGO_BIN_EXE_nonsplit"));
    let folder = arguments
        .split_once("--out ")
        .map(|(_, folder)| format!("rm -rf {folder}; "))
        .unwrap_or_default();
    let metered = once(&format!("{folder}env time -f %M -o memory {command}"));
    let kibibytes = metered.as_ref().and_then(|_| {
        std::fs::read_to_string("memory")
            .ok()?
            .lines()
            .last()?
            .parse::<u64>()
            .ok()
    });
    let timed = metered
        .filter(|run| run.seconds >= REPEAT_FOR)
        .or_else(|| shell(&format!("{folder}exec {command}")));
    Timed {
        megabytes: kibibytes.map(|size| size >> 10),
        ..timed.expect("nonsplit is built")
    }
}

pub fn side_by_side(commands: [String; 2]) -> Timed {
    let [first, second] =
        commands.map(|arguments| format!("'{}' {arguments}", env!("CARGO_BIN_EXE_nonsplit")));
    shell(&format!("{first} & {second} && wait $!")).expect("nonsplit is built")
}

pub fn row(name: &str, timed: &Timed, result: &str) {
    let time = if timed.seconds < 0.02 {
        format!("{:.1} ms", 1e3 * timed.seconds)
    } else if timed.seconds < 1.0 {
        format!("{:.0} ms", 1e3 * timed.seconds)
    } else {
        format!("{:.1} s", timed.seconds)
    };
    println!(
        "| {name} | {time} | {} | {result} |",
        timed
            .megabytes
            .map(|size| format!("{size} MB"))
            .unwrap_or_default()
    );
}

/// A field of a command's JSON output.
pub fn fraction(timed: &Timed, field: &str) -> nonsplit::Ratio {
    let result: serde_json::Value =
        serde_json::from_str(&timed.output).expect("the output is JSON");
    serde_json::from_value(result[field].clone()).expect("the field is a fraction")
}
