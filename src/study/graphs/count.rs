//! The result of a count.

use serde::Serialize;

use crate::evidence::Edges;
use crate::formats::FileReading;
use crate::study::results::result_json;

pub const COMMAND: &str = "graphs";
pub const COUNT_FILE: &str = "graphs.count.json";

/// The number of a model's graphs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct GraphCount {
    /// How the model's file was read, if it has one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub read: Vec<FileReading>,
    /// The number of processes.
    pub n: usize,
    /// The name of the model.
    pub model: String,
    /// Whether isomorphic graphs count once.
    pub up_to_iso: bool,
    /// Whether only minimal graphs count.
    pub minimal: bool,
    /// Their number. JSON has it as a string, since its readers round large numbers.
    #[serde(serialize_with = "as_digits")]
    pub count: u64,
    /// The graphs of a listed model that has few, so that `check` can count again.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) listed: Option<Vec<Edges>>,
}

fn as_digits<S: serde::Serializer>(count: &u64, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(count)
}

impl GraphCount {
    /// The result as JSON text.
    pub fn to_json(&self) -> String {
        result_json(COMMAND, self)
    }
}
