//! Any JSON file that a command writes.

use std::path::Path;

use serde_json::Value;

use super::envelope::Evidence;
use super::json;
use super::report::ReportFile;
use crate::formats::files;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::limits;

/// A file with any of these fields is meant as one of ours, so it is refused, and not passed over, if it is broken.
const OWN_FIELDS: [&str; 3] = ["format", "kind", "model"];

/// A `verdict` beside one of these marks a result or a report, whatever became of its other fields.
const FINDINGS: [&str; 3] = ["command", "rows", "claims"];

/// What a JSON file turns out to be.
pub enum Document {
    /// One witness or certificate.
    Evidence(Box<Evidence>),
    /// The report of `verify`.
    Report(ReportFile),
    /// The `--json` output of another command, with its evidence inside.
    Result(Value),
    /// JSON that is not meant as any of these, and why it is none.
    Other(Error),
}

impl Document {
    /// Reads a file; `-` is standard input.
    pub fn read(path: &Path) -> Result<Self> {
        let text = files::read_text(path, limits::FILE_BYTES)?;
        Self::parse(&text).map_err(|error| error.at(files::display_name(path)))
    }

    fn parse(text: &str) -> Result<Self> {
        let value = json::parse(text)?;
        let has_any = |fields: &[&str]| fields.iter().any(|field| value.get(field).is_some());
        if let Err(error) = json::check_format(&value) {
            if has_any(&OWN_FIELDS) || (has_any(&["verdict"]) && has_any(&FINDINGS)) {
                return Err(error);
            }
            return Ok(Self::Other(error));
        }

        match value["kind"].as_str() {
            Some("report") => serde_json::from_value(value)
                .map(Self::Report)
                .map_err(|error| Error::input(format!("malformed report: {error}"))),
            Some("result") => Ok(Self::Result(value)),
            Some("shard") if value.get("parts").is_none() => {
                Err(Error::input("malformed shard: it has no `parts`"))
            }
            Some("shard") if has_any(&["verdict", "model", "rows", "claims"]) => Err(Error::input(
                "malformed shard: it has the fields of a result or report",
            )),
            Some("shard") => {
                let why = "this is a shard; `merge` makes a result of all shards";
                Ok(Self::Other(Error::input(why)))
            }
            _ => {
                let evidence = Evidence::from_value(value)?;
                Ok(Self::Evidence(Box::new(evidence)))
            }
        }
    }
}

/// The evidence inside a result, each piece after the path of its field, such as `rows.0.witness`.
pub fn embedded(result: &Value) -> Result<Vec<(String, Evidence)>> {
    let mut found = Vec::new();
    match result {
        Value::Object(fields) => {
            for (key, field) in fields {
                found.extend(embedded_under(key, field)?);
            }
        }
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                found.extend(embedded_under(&index.to_string(), item)?);
            }
        }
        _ => {}
    }
    Ok(found)
}

/// The evidence that `value` is or holds, with paths that start at `name`.
fn embedded_under(name: &str, value: &Value) -> Result<Vec<(String, Evidence)>> {
    if value.get("kind").is_some() {
        let evidence = Evidence::from_value(value.clone()).map_err(|error| error.at(name))?;
        return Ok(vec![(name.to_owned(), evidence)]);
    }

    let mut found = embedded(value)?;
    for (path, _) in &mut found {
        *path = format!("{name}.{path}");
    }
    Ok(found)
}
