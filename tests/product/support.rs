//! Running the command in a folder of its own.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// The graph on which every 0/1 input agrees after 3 rounds of midpoint, though a real one does not.
pub const TRAP: &str = "2 0\n0 1\n2 1\n1 2\n3 2\n1 3\n2 3\n";

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn fixture(name: &str) -> PathBuf {
    repository("tests/data/format-1").join(name)
}

pub struct Sandbox(TempDir);

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Copies the files of a folder into `name`.
    pub fn copy(&self, folder: &Path, name: &str) -> &Self {
        for entry in std::fs::read_dir(folder)
            .unwrap()
            .map(Result::unwrap)
            .filter(|entry| entry.path().is_file())
        {
            self.write(
                &format!("{name}/{}", entry.file_name().display()),
                std::fs::read(entry.path()).unwrap(),
            );
        }
        self
    }

    /// The files of a folder, with their texts.
    pub fn files(&self, folder: &str) -> BTreeMap<String, String> {
        let entries = std::fs::read_dir(self.path(folder))
            .unwrap()
            .map(Result::unwrap);
        entries
            .map(|entry| {
                (
                    entry.file_name().into_string().unwrap(),
                    std::fs::read_to_string(entry.path()).unwrap(),
                )
            })
            .collect()
    }

    /// Words are parted by spaces, except within single quotes.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_nonsplit"));
        for (index, part) in arguments.split('\'').enumerate() {
            if index % 2 == 0 {
                command.args(part.split_whitespace())
            } else {
                command.arg(part)
            };
        }
        command.current_dir(self.0.path());
        command
    }

    pub fn feed(&self, arguments: &str, input: &str) -> Ran {
        let output = assert_cmd::Command::from_std(self.command(arguments))
            .write_stdin(input)
            .output()
            .unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran {
            code: output.status.code().unwrap(),
            out,
            err,
        }
    }

    #[track_caller]
    pub fn exits(&self, code: i32, arguments: &str) -> Ran {
        let ran = self.feed(arguments, "");
        assert_eq!(
            ran.code, code,
            "nonsplit {arguments}\n{}{}",
            ran.out, ran.err
        );
        ran
    }

    #[track_caller]
    pub fn json(&self, code: i32, arguments: &str) -> Value {
        serde_json::from_str(&self.exits(code, &format!("{arguments} --json")).out).unwrap()
    }

    /// The JSON of a command that answers, after `check` has accepted its evidence.
    #[track_caller]
    pub fn checked(&self, arguments: &str) -> Value {
        let result = self.json(0, arguments);
        self.write("result.json", result.to_string())
            .exits(0, "check result.json");
        result
    }

    #[track_caller]
    pub fn refuses(&self, arguments: &str, cause: &str) {
        let ran = self.exits(2, arguments);
        assert!(
            ran.err.contains(cause),
            "nonsplit {arguments}\nshould name {cause:?}, but says {}",
            ran.err
        );
    }
}

/// One field of each row of a result, parted by spaces.
pub fn column(result: &Value, field: &str) -> String {
    let rows = result["rows"]
        .as_array()
        .map_or(std::slice::from_ref(result), Vec::as_slice);
    rows.iter()
        .map(|row| row[field].to_string().replace('"', ""))
        .collect::<Vec<_>>()
        .join(" ")
}

pub fn number(value: &Value) -> f64 {
    value
        .as_str()
        .unwrap()
        .parse::<nonsplit::Ratio>()
        .unwrap()
        .to_f64()
}
