//! The JSON of answers as the rows of one table. Its columns are the fields that hold one value, so
//! a new field needs no word here.

use indexmap::{IndexMap, IndexSet};
use serde::Deserialize;
use serde_json::Value;

use crate::vocabulary::algorithm::Algorithm;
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

/// The text of one row, by column.
type Entries = IndexMap<String, String>;

/// Every field in full.
pub fn exact(answers: &[Value]) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for answer in answers {
        let mut row = Entries::new();
        for (field, text) in entries(answer) {
            let plotted = number(&text).filter(|_| PLOTTED.contains(&field.as_str()));
            row.insert(field.clone(), text);
            if let Some(value) = plotted {
                row.insert(format!("{field}_decimal"), value.decimal());
            }
        }
        rows.push(row);
    }
    under_headings(&rows, "")
}

/// For reading, with long fractions as decimals.
pub fn brief(answers: &[Value], shows_verdict: bool) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for answer in answers {
        let mut row = Entries::new();
        for (field, text) in entries(answer) {
            let fraction = number(&text).filter(|value| !value.is_integer());
            let text = fraction.map_or(text, |value| value.brief());
            if shows_verdict || field != "verdict" {
                row.insert(field.replace('_', " "), text);
            }
        }
        rows.push(row);
    }
    under_headings(&rows, "-")
}

fn number(text: &str) -> Option<Ratio> {
    Ratio::deserialize(&Value::from(text)).ok()
}

fn entries(answer: &Value) -> Entries {
    let mut entries = Entries::new();
    let Value::Object(fields) = answer else {
        return entries;
    };

    for (field, value) in fields {
        if field == "algorithms" && value.is_object() {
            // Each of the algorithms that `optimal` compares with has a column.
            entries.extend(self::entries(value));
        } else if let Some(text) = entry(field, value) {
            entries.insert(field.clone(), text);
        }
    }
    entries
}

/// The text of a field that holds one value.
fn entry(field: &str, value: &Value) -> Option<String> {
    match value {
        Value::Null if TIMES.contains(&field) => Some("never".to_owned()),
        Value::String(text) => Some(text.clone()),
        Value::Bool(_) | Value::Number(_) => Some(value.to_string()),
        Value::Object(_) if field == "algorithm" => {
            Some(Algorithm::deserialize(value).ok()?.to_string())
        }
        Value::Null | Value::Array(_) | Value::Object(_) => None,
    }
}

/// The columns of all rows. One that only some rows have goes after its neighbour in those rows.
fn headings(rows: &[Entries]) -> IndexSet<&String> {
    let mut columns = IndexSet::new();
    for row in rows {
        let mut next = 0;
        for name in row.keys() {
            if let Some(index) = columns.get_index_of(name) {
                next = index;
            } else {
                columns.insert_before(next, name);
            }
            next += 1;
        }
    }
    columns
}

/// The headings and then the rows, with `absent` where a row lacks a column.
fn under_headings(rows: &[Entries], absent: &str) -> Vec<Vec<String>> {
    let columns = headings(rows);
    let mut table = vec![columns.iter().map(|&name| name.clone()).collect()];
    for row in rows {
        let text = |&name| row.get::<String>(name).map_or(absent, String::as_str);
        table.push(columns.iter().map(text).map(str::to_owned).collect());
    }
    table
}
