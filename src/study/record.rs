//! An answer as a part of a shard or a checkpoint.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::Value;

use super::answer::Answer;
use super::jobs::{Part, is_final};
use crate::vocabulary::budget::Stop;
use crate::vocabulary::verdict::Verdict;

/// An answer that serialises as a [`Record`].
pub struct Recorded(pub Answer);

/// A part in format 1. Only `fields` and `stopped` are read, since the rest follows from them.
#[derive(Serialize, Deserialize)]
struct Record<Fields> {
    label: String,
    /// The answer's JSON, less its verdict.
    fields: Fields,
    details: String,
    conclusion: String,
    /// The verdict of the gate, and its statement.
    gate: Option<(Verdict, String)>,
    /// The stop that leaves the question open, and that in words.
    stopped: Option<(Stop, String)>,
    is_one_sided: bool,
}

impl Serialize for Recorded {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(answer) = self;
        let mut fields = answer.fields();
        fields.verdict = None;
        let gate = answer.gates().pop();

        let record = Record {
            label: answer.label(),
            fields,
            details: String::new(),
            conclusion: String::new(),
            gate: gate.map(|gate| (gate.verdict(), gate.to_string())),
            stopped: answer.open_stop().zip(answer.why_open()),
            is_one_sided: answer.is_one_sided(),
        };
        record.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Recorded {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let record = Record::<Value>::deserialize(deserializer)?;
        let mut answer = Answer::from_fields(&record.fields).map_err(de::Error::custom)?;

        if let Some((stop, words)) = record.stopped {
            answer.stopped = Some(stop);
            answer.limit = (words != stop.to_string()).then_some(words);
        }
        Ok(Self(answer))
    }
}

impl Part for Recorded {
    fn is_final(&self) -> bool {
        // An answer that stands despite a stop still says that it was stopped.
        is_final(self.0.stopped)
    }

    fn verdict(&self) -> Verdict {
        self.0.verdict().unwrap_or(Verdict::Holds)
    }
}
