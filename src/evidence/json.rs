//! Reading JSON, and writing it in a layout that people and diffs can follow.

use serde::Serialize;
use serde_json::Value;

use super::unique_keys::UniqueKeys;
use crate::formats::FORMAT;
use crate::vocabulary::error::{Error, Result};

/// The longest list of lists of numbers, such as an edge list, that stays on one line.
const MOST_INLINE_LISTS: usize = 256;
/// The most fields of an object that stays on one line.
const MOST_INLINE_FIELDS: usize = 5;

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

/// One line per field or list item, except that a round, a vertex or an edge list stays on one line.
pub fn pretty(value: &impl Serialize) -> String {
    let mut text = String::new();
    write(&to_value(value), 0, &mut text);
    text.push('\n');
    text
}

/// A field of an object, or an item of a list, which has no key.
struct JsonMember<'a> {
    key: Option<&'a str>,
    value: &'a Value,
}

/// Appends a value that lies within `depth` brackets.
fn write(value: &Value, depth: usize, text: &mut String) {
    match value {
        Value::Array(items) => {
            let members = items.iter().map(|value| JsonMember { key: None, value });
            text.push('[');
            write_members(members, is_inline(value, depth), depth, text);
            text.push(']');
        }
        Value::Object(fields) => {
            let mut fields: Vec<_> = fields.iter().collect();
            fields.sort_by_key(|(key, _)| precedence(key));
            let members = fields.into_iter().map(|(key, value)| JsonMember {
                key: Some(key),
                value,
            });

            text.push('{');
            write_members(members, is_inline(value, depth), depth, text);
            text.push('}');
        }
        scalar => text.push_str(&scalar.to_string()),
    }
}

/// `format` and `kind` come first. The sort is stable, so other fields keep their order.
fn precedence(key: &str) -> u8 {
    match key {
        "format" => 0,
        "kind" => 1,
        _ => 2,
    }
}

/// Appends what stands between two brackets.
fn write_members<'a>(
    members: impl ExactSizeIterator<Item = JsonMember<'a>>,
    inline: bool,
    depth: usize,
    text: &mut String,
) {
    if members.len() == 0 {
        return;
    }

    for (index, member) in members.enumerate() {
        if index > 0 {
            text.push_str(if inline { ", " } else { "," });
        }
        if !inline {
            start_line(depth + 1, text);
        }
        if let Some(key) = member.key {
            text.push_str(&format!("{}: ", Value::from(key)));
        }
        write(member.value, depth + 1, text);
    }

    if !inline {
        start_line(depth, text);
    }
}

fn start_line(depth: usize, text: &mut String) {
    text.push('\n');
    text.extend(std::iter::repeat_n("  ", depth));
}

/// The outermost value is always spread over lines.
fn is_inline(value: &Value, depth: usize) -> bool {
    depth > 0 && fits_a_line(value)
}

fn fits_a_line(value: &Value) -> bool {
    match value {
        Value::Array(items) => {
            items.iter().all(is_one_word)
                || (items.len() <= MOST_INLINE_LISTS && items.iter().all(is_list_of_numbers))
        }
        Value::Object(fields) => {
            let is_flat = |field: &Value| !field.is_object() && fits_a_line(field);
            fields.len() <= MOST_INLINE_FIELDS && fields.values().all(is_flat)
        }
        _ => true,
    }
}

/// A text of several words is easier to read on a line of its own.
fn is_one_word(value: &Value) -> bool {
    match value {
        Value::Array(_) | Value::Object(_) => false,
        Value::String(text) => !text.contains(' '),
        Value::Null | Value::Bool(_) | Value::Number(_) => true,
    }
}

fn is_list_of_numbers(value: &Value) -> bool {
    value
        .as_array()
        .is_some_and(|items| items.iter().all(Value::is_number))
}
