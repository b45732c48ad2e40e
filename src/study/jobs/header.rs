//! The first line of a shard file or a checkpoint, which says what run its parts belong to.

use std::fmt;

use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};
use twox_hash::XxHash64;

use super::shard::Shard;
use crate::evidence::{FORMAT, json};
use crate::formats::FileReading;
use crate::vocabulary::error::{Error, Result};

const START: &str = "{\"format\":";
/// The end of the line, which opens the list of parts.
pub const PARTS: &str = ",\"parts\":[";

/// The two kinds of file that hold parts.
#[derive(Clone, Copy)]
pub enum JournalKind {
    Shard,
    Checkpoint,
}

impl fmt::Display for JournalKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Shard => "shard",
            Self::Checkpoint => "checkpoint",
        })
    }
}

/// The run that the parts belong to.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Header {
    pub command: String,
    pub shard: Option<Shard>,
    pub units: usize,
    /// The job's description as compact JSON. That of 100,000 rows would be a large [`Value`].
    #[serde(deserialize_with = "compact_text")]
    pub job: String,
    /// The files that the job's models came from, so that a merged result can name them.
    #[serde(default)]
    pub read: Vec<FileReading>,
}

fn compact_text<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    Value::deserialize(deserializer).map(|value| value.to_string())
}

impl Header {
    pub fn new(command: &str, units: usize) -> Self {
        Self {
            command: command.to_owned(),
            units,
            ..Self::default()
        }
    }

    /// A hash that all shards of one run share. Of a file it covers the options and the names, and not the
    /// path, which may differ from machine to machine.
    pub fn seal(&self) -> u64 {
        let mut text = format!("{} {} {}", self.command, self.units, self.job);
        for (index, file) in self.read.iter().enumerate() {
            let names = &file.reading.names;
            if file.undirected || file.time_column.is_some() || !names.is_empty() {
                text += &json!([index, file.undirected, file.time_column, names]).to_string();
            }
        }
        XxHash64::oneshot(0, text.as_bytes())
    }

    /// The start of the names of this run's own files.
    pub fn stem(&self) -> String {
        let command = &self.command;
        match self.shard {
            Some(Shard { index, count }) => format!("{command}.shard-{index}-of-{count}."),
            None => format!("{command}."),
        }
    }

    pub fn shard_name(&self) -> String {
        self.stem() + "json"
    }

    pub fn line(&self, kind: JournalKind) -> String {
        let Self {
            command,
            shard,
            units,
            job,
            read,
        } = self;
        let small = json!({ "command": command, "shard": shard, "units": units }).to_string();
        let fields = &small[1..small.len() - 1];

        let mut line = format!("{START}{FORMAT},\"kind\":\"{kind}\",{fields},\"job\":{job}");
        if !read.is_empty() {
            line += &format!(",\"read\":{}", json::compact(read));
        }
        line + PARTS + "\n"
    }

    /// Whether `line` is laid out as [`Self::line`] lays it out.
    pub fn is_line(line: &str) -> bool {
        line.starts_with(START) && line.trim_end().ends_with(PARTS)
    }

    pub fn parse(line: &str, kind: JournalKind) -> Result<Self> {
        let fields = line.trim_end().strip_suffix(PARTS);
        let Some(fields) = fields.filter(|_| line.ends_with('\n')) else {
            let is_ours = line.starts_with(START) || START.starts_with(line);
            return Err(Error::input(if is_ours {
                format!("the {kind} is truncated")
            } else {
                format!("this is no {kind} file as --shard with --out or --json writes it")
            }));
        };

        let value = json::parse(&format!("{fields}}}"))?;
        json::check_format(&value)?;
        if value["kind"] != kind.to_string().as_str() {
            return Err(Error::input(format!(
                "this is no {kind} file; finish its run with --resume"
            )));
        }
        serde_json::from_value(value)
            .map_err(|error| Error::input(format!("the {kind} is damaged: {error}")))
    }
}
