//! Reading JSON, and writing it in a layout that people and diffs can follow.

use serde::Serialize;
use serde_json::Value;

use super::FORMAT;
use super::unique_keys::UniqueKeys;
use crate::vocabulary::error::{Error, Result};

pub fn parse(text: &str) -> Result<Value> {
    let value = serde_json::from_str(text).and_then(|UniqueKeys| serde_json::from_str(text));
    value.map_err(|error| Error::input(format!("not valid JSON: {error}")))
}

/// Refuses a file that is not ours, or that a later release wrote.
pub fn check_format(value: &Value) -> Result<()> {
    match value.get("format").and_then(Value::as_u64) {
        Some(format) if format == u64::from(FORMAT) => Ok(()),
        Some(format) => Err(Error::input(format!(
            "format {format} is unknown; this release reads format {FORMAT}"
        ))),
        None => Err(Error::input(
            "this is no evidence file: it has no number `format`",
        )),
    }
}

/// Our types have string keys and no floats, so they always convert.
pub fn to_value(value: &impl Serialize) -> Value {
    serde_json::to_value(value).unwrap_or(Value::Null)
}

/// One line per field or list item, except that a round, a vertex or an edge list stays on one line.
pub fn pretty(value: &impl Serialize) -> String {
    let mut text = String::new();
    write(&to_value(value), 0, &mut text);
    text.push('\n');
    text
}

fn fits_a_line(value: &Value) -> bool {
    let is_scalar = |item: &Value| !item.is_array() && !item.is_object();
    let is_numbers = |item: &Value| {
        item.as_array()
            .is_some_and(|items| items.iter().all(Value::is_number))
    };
    match value {
        Value::Array(items) => {
            items.iter().all(is_scalar) || (items.len() <= 256 && items.iter().all(is_numbers))
        }
        Value::Object(fields) => {
            fields.len() <= 5
                && fields
                    .values()
                    .all(|field| !field.is_object() && fits_a_line(field))
        }
        _ => true,
    }
}

fn write(value: &Value, depth: usize, text: &mut String) {
    let (brackets, mut entries): (_, Vec<(Option<&str>, &Value)>) = match value {
        Value::Array(items) => (['[', ']'], items.iter().map(|item| (None, item)).collect()),
        Value::Object(fields) => (
            ['{', '}'],
            fields
                .iter()
                .map(|(key, field)| (Some(key.as_str()), field))
                .collect(),
        ),
        scalar => return text.push_str(&scalar.to_string()),
    };
    if value.is_object() {
        entries.sort_by_key(|(key, _)| (*key != Some("format"), *key != Some("kind")));
    }
    let inline = entries.is_empty() || (depth > 0 && fits_a_line(value));
    let new_line = |text: &mut String, depth: usize| {
        text.extend(std::iter::once("\n").chain(std::iter::repeat_n("  ", depth)))
    };
    text.push(brackets[0]);
    for (index, (key, entry)) in entries.into_iter().enumerate() {
        if index > 0 {
            text.push_str(if inline { ", " } else { "," });
        }
        if !inline {
            new_line(text, depth + 1);
        }
        if let Some(key) = key {
            text.push_str(&format!("{}: ", Value::from(key)));
        }
        write(entry, depth + 1, text);
    }
    if !inline {
        new_line(text, depth);
    }
    text.push(brackets[1]);
}
