//! The JSON of answers as the rows of one table. Its columns are the fields that hold one value.

use std::borrow::Cow;

use indexmap::IndexSet;
use serde::Deserialize;
use serde_json::Value;

use super::answer::Answer;
use crate::evidence::json;
use crate::evidence::layout::{self, JsonMember};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// Fields in which null means that no number of rounds suffices.
const TIMES: [&str; 3] = ["rounds", "nonsplit_index", "broadcast_time"];
/// Fields that CSV repeats as decimals, since a spreadsheet cannot plot a fraction.
const PLOTTED: [&str; 6] = [
    "lower",
    "upper",
    "spread",
    "worst",
    "rate_lower",
    "rate_upper",
];

/// A fraction of up to so many characters is brief as it is.
const SHORT_TEXT: usize = 12;

/// The column with the names of the processes.
pub const NAMES: &str = "names";

/// One cell of a row.
pub struct Entry<'a> {
    pub column: Cow<'a, str>,
    pub text: Cow<'a, str>,
}

/// The fields of `answer` that hold one value, from its compact `json`.
pub fn entries<'a>(answer: &Answer, json: &'a str) -> Vec<Entry<'a>> {
    let mut entries = Vec::new();
    for JsonMember { key, value } in layout::members(json) {
        let field = key.unwrap_or_default();
        let text = match (field, value) {
            // Each of the algorithms that `optimal` compares with has a column.
            ("algorithms", _) if layout::is_object(value) => {
                entries.extend(self::entries(answer, value));
                None
            }
            ("algorithm", _) => answer
                .algorithm
                .as_ref()
                .map(|rule| rule.to_string().into()),
            (_, "null") => TIMES.contains(&field).then_some("never".into()),
            _ => layout::is_scalar(value).then(|| unquoted(value)),
        };

        if let Some(text) = text {
            let column = field.into();
            entries.push(Entry { column, text });
        }
    }
    entries
}

fn unquoted(scalar: &str) -> Cow<'_, str> {
    if scalar.contains('\\') {
        Cow::Owned(serde_json::from_str(scalar).unwrap_or_default())
    } else {
        scalar.trim_matches('"').into()
    }
}

/// The column that repeats `column` as a decimal, if there is one.
pub fn decimal_column(column: &str) -> Option<String> {
    PLOTTED
        .contains(&column)
        .then(|| [column, "_decimal"].concat())
}

/// Every field in full, and the names of the model's processes if they have any.
pub fn exact<'a>(entries: Vec<Entry<'a>>, model: &Model) -> Vec<Entry<'a>> {
    let mut row = Vec::with_capacity(entries.len() + 2);
    for entry in entries {
        let decimal = decimal_column(&entry.column).and_then(|column| {
            let text = number(&entry.text)?.decimal().into();
            Some(Entry {
                column: column.into(),
                text,
            })
        });
        row.push(entry);
        row.extend(decimal);
    }

    if !model.names().is_empty() {
        // As a JSON list, names that hold commas or quotes stay apart in one cell.
        let text = json::compact(&model.names()).into();
        row.push(Entry {
            column: NAMES.into(),
            text,
        });
    }
    row
}

/// For reading, with long fractions as decimals.
pub fn brief(mut entries: Vec<Entry<'_>>) -> Vec<Entry<'_>> {
    for Entry { text, .. } in &mut entries {
        if text.len() > SHORT_TEXT
            && text.contains('/')
            && let Some(fraction) = number(text)
        {
            *text = fraction.brief().into();
        }
    }
    entries
}

/// A column's heading for reading.
pub fn spoken(column: &str) -> String {
    column.replace('_', " ")
}

fn number(text: &str) -> Option<Ratio> {
    Ratio::deserialize(&Value::from(text)).ok()
}

/// Adds the columns of one more row. One that is new goes after its neighbour in that row.
pub fn add_columns(columns: &mut IndexSet<String>, row: impl IntoIterator<Item: AsRef<str>>) {
    let mut next = 0;
    for name in row {
        if let Some(index) = columns.get_index_of(name.as_ref()) {
            next = index;
        } else {
            columns.insert_before(next, name.as_ref().to_owned());
        }
        next += 1;
    }
}

/// The text of a row in `column`, if it has any.
pub fn text_in<'a>(row: &'a [Entry], column: &str) -> Option<&'a str> {
    let entry = row.iter().find(|entry| entry.column == column)?;
    Some(&entry.text)
}

/// The headings and then the rows, with `absent` where a row lacks a column.
pub fn under_headings(rows: &[Vec<Entry>], absent: &str) -> Vec<Vec<String>> {
    let mut columns = IndexSet::new();
    for row in rows {
        add_columns(&mut columns, row.iter().map(|entry| &entry.column));
    }

    let mut table = vec![columns.iter().cloned().collect()];
    for row in rows {
        let text = |column: &String| text_in(row, column).unwrap_or(absent).to_owned();
        table.push(columns.iter().map(text).collect());
    }
    table
}
