//! Going on from a checkpoint with another seal.
//!
//! A seal covers the whole job, so it changes when a release changes one built-in claim. The parts
//! say for themselves what they answer, and those that still answer the same unit can stand.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::Value;

use super::header::{Header, JournalKind};
use super::journal::Journal;
use crate::claims::Fit;
use crate::evidence::json;

/// Says how a saved part stands to the unit of the same number.
pub type Judge<'a> = &'a dyn Fn(usize, Value) -> Fit;

/// A checkpoint of the same job, as another release described it.
pub struct Adopted {
    pub journal: Journal,
    /// The units whose parts must be computed again.
    pub outdated: BTreeSet<usize>,
}

impl Adopted {
    /// The checkpoint at `path`, if it is of the same job, and from a release that kept no names. Its parts
    /// stand, since names change no result.
    pub fn without_names(path: &Path, header: &Header) -> Option<Self> {
        let journal = Journal::read(path, JournalKind::Checkpoint).ok()?;
        let saved = &journal.header;
        if !saved.read.is_empty() || saved.units != header.units {
            return None;
        }

        let mut job: Value = serde_json::from_str(&header.job).ok()?;
        drop_names(&mut job);
        let outdated = BTreeSet::new();
        (json::compact(&job) == saved.job).then_some(Self { journal, outdated })
    }

    /// None if the file cannot be read, or is of another job than `header`.
    pub fn read(path: &Path, header: &Header, judge: Judge) -> Option<Self> {
        let journal = Journal::read(path, JournalKind::Checkpoint).ok()?;
        if journal.header.units != header.units {
            return None;
        }

        let mut outdated = BTreeSet::new();
        for unit in journal.units() {
            match judge(unit, journal.part(unit).ok()??) {
                Fit::Same => {}
                Fit::Outdated => {
                    outdated.insert(unit);
                }
                Fit::Foreign => return None,
            }
        }
        Some(Self { journal, outdated })
    }
}

/// Takes the names off each model in a job's description, where they follow its n and its graphs.
fn drop_names(description: &mut Value) {
    match description {
        Value::Array(items) => items.iter_mut().for_each(drop_names),
        Value::Object(fields) => {
            for (key, field) in fields {
                match field {
                    Value::Array(model) if key == "model" => model.truncate(2),
                    other => drop_names(other),
                }
            }
        }
        _ => {}
    }
}
