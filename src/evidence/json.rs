//! Reading and writing JSON.

use serde::Serialize;
use serde_json::Value;

use super::layout;
use super::unique_keys::UniqueKeys;
use crate::formats::FORMAT;
use crate::vocabulary::error::{Error, Result};

/// Reads JSON in which no object repeats a key.
pub fn parse(text: &str) -> Result<Value> {
    let invalid = |error| Error::input(format!("not valid JSON: {error}"));
    serde_json::from_str::<UniqueKeys>(text).map_err(invalid)?;
    serde_json::from_str(text).map_err(invalid)
}

/// Refuses a file that is not ours, or that a later release wrote.
pub fn check_format(value: &Value) -> Result<()> {
    let Some(format) = value.get("format").and_then(Value::as_u64) else {
        let message = "this is no evidence file: it has no number `format`";
        return Err(Error::input(message));
    };

    if format != u64::from(FORMAT) {
        let message = format!("format {format} is unknown; this release reads format {FORMAT}");
        return Err(Error::input(message));
    }
    Ok(())
}

/// Our types have string keys and no floats, so they always convert.
pub fn to_value(value: &impl Serialize) -> Value {
    serde_json::to_value(value).unwrap_or(Value::Null)
}

/// The JSON text with no white space. It takes a fraction of the memory of a [`Value`].
pub fn compact(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

/// The JSON text in the [layout](super::layout) of our files.
pub fn pretty(value: &impl Serialize) -> String {
    let compact = compact(value);
    let mut text = Vec::with_capacity(compact.len() + compact.len() / 4);
    // Writing to memory cannot fail, and the pieces are those of a string.
    _ = layout::write_document(&compact, &mut text);
    String::from_utf8(text).unwrap_or_default()
}
