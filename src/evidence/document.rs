//! Any JSON file that a command writes.

use std::path::Path;

use serde_json::Value;

use super::report::ReportFile;
use super::{Evidence, json};
use crate::formats::files;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::limits;

pub enum Document {
    Evidence(Box<Evidence>),
    /// The report of `verify`.
    Report(ReportFile),
    /// The `--json` output of another command, with its evidence inside.
    Result(Value),
    /// JSON that is not meant as any of these, and why it is none.
    Other(Error),
}

impl Document {
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(&files::read_text(path, limits::FILE_BYTES)?)
            .map_err(|error| error.at(files::display_name(path)))
    }

    pub fn has_evidence(&self) -> bool {
        match self {
            Self::Evidence(_) | Self::Report(_) => true,
            Self::Result(result) => !embedded(result).is_ok_and(|evidence| evidence.is_empty()),
            Self::Other(_) => false,
        }
    }

    fn parse(text: &str) -> Result<Self> {
        let value = json::parse(text)?;
        if let Err(error) = json::check_format(&value) {
            let is_foreign = ["format", "kind", "model"]
                .iter()
                .all(|field| value.get(field).is_none());
            return if is_foreign {
                Ok(Self::Other(error))
            } else {
                Err(error)
            };
        }
        match value["kind"].as_str() {
            Some("report") => serde_json::from_value(value)
                .map(Self::Report)
                .map_err(|error| Error::input(format!("malformed report: {error}"))),
            Some("result") => Ok(Self::Result(value)),
            Some("shard") => Ok(Self::Other(Error::input(
                "this is a shard; `merge` makes a result of all shards",
            ))),
            _ => Ok(Self::Evidence(Box::new(Evidence::from_value(value)?))),
        }
    }
}

/// The evidence inside a result, each piece with the field that holds it.
pub fn embedded(result: &Value) -> Result<Vec<(String, Evidence)>> {
    let children: Vec<(String, &Value)> = match result {
        Value::Object(fields) => fields
            .iter()
            .map(|(key, field)| (key.clone(), field))
            .collect(),
        Value::Array(items) => items
            .iter()
            .enumerate()
            .map(|(index, item)| (index.to_string(), item))
            .collect(),
        _ => Vec::new(),
    };
    let mut found = Vec::new();
    for (name, child) in children {
        if child.get("kind").is_some() {
            found.push((
                name.clone(),
                Evidence::from_value(child.clone()).map_err(|error| error.at(name))?,
            ));
        } else {
            found.extend(
                embedded(child)?
                    .into_iter()
                    .map(|(inner, evidence)| (format!("{name}.{inner}"), evidence)),
            );
        }
    }
    Ok(found)
}
