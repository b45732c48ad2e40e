//! What all results share: their JSON envelope, and the ways in which a study can end.

use serde::Serialize;
use serde_json::Value;

use crate::evidence::{FORMAT, json};
use crate::formats::FileReading;
use crate::vocabulary::budget::Stop;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::verdict::Verdict;

/// The result of long work, which is not lost to a full disk.
#[derive(Debug)]
#[must_use = "writing the files may have failed"]
#[non_exhaustive]
pub struct Delivery<T> {
    /// The result.
    pub result: T,
    /// Whether its files could be written. If not, the checkpoint stays.
    pub written: Result<()>,
}

impl<T> Delivery<T> {
    /// The result, unless its files could not be written.
    pub fn into_result(self) -> Result<T> {
        self.written.map(|()| self.result)
    }

    /// Whether its files could be written, without giving up the result.
    pub(super) fn status(&self) -> Result<(), &Error> {
        self.written.as_ref().copied()
    }
}

#[derive(Serialize)]
struct Envelope<'a, Fields> {
    format: u32,
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    command: Option<&'a str>,
    #[serde(flatten)]
    fields: Fields,
}

/// The fields of a result, after the files that were read for it.
#[derive(Serialize)]
pub(super) struct WithFiles<'a, Fields> {
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    read: &'a [FileReading],
    #[serde(flatten)]
    fields: Fields,
}

impl<'a, Fields> WithFiles<'a, Fields> {
    pub fn new(read: &'a [FileReading], fields: Fields) -> Self {
        Self { read, fields }
    }
}

fn enveloped(command: Option<&str>, fields: impl Serialize) -> Value {
    json::to_value(&Envelope {
        format: FORMAT,
        kind: "result",
        command,
        fields,
    })
}

/// The JSON result of `command`, which has these fields.
pub(super) fn result_value(command: &str, fields: impl Serialize) -> Value {
    enveloped(Some(command), fields)
}

/// The same as text.
pub(super) fn result_json(command: &str, fields: impl Serialize) -> String {
    json::pretty(&result_value(command, fields))
}

/// The JSON result of a study that ended in [`Error::Stopped`], with nothing to report.
pub fn stop_to_json(stop: Stop) -> String {
    #[derive(Serialize)]
    struct Fields {
        stopped: Stop,
        verdict: Verdict,
    }

    let fields = Fields {
        stopped: stop,
        verdict: Verdict::Inconclusive,
    };
    json::pretty(&enveloped(None, fields))
}

/// The verdict that an error amounts to; none for bad input.
pub fn verdict_of(error: &Error) -> Option<Verdict> {
    match error {
        Error::Rejected(_) => Some(Verdict::Violated),
        Error::Stopped(_) | Error::Internal(_) => Some(Verdict::Inconclusive),
        Error::Input(_) | Error::Limit(_) | Error::File { .. } => None,
    }
}
