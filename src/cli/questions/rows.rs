//! Answers as the rows of one table. Its columns are the JSON fields that hold one value.

use indexmap::{IndexMap, IndexSet};
use serde::Deserialize;
use serde_json::Value;

use super::Answer;
use crate::cli::layout::Row;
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

type Cells = IndexMap<String, String>;

fn cells(answer: &Answer) -> Cells {
    let mut cells = Cells::new();
    for (field, value) in answer.to_json().as_object().into_iter().flatten() {
        let text = match value {
            Value::Null if TIMES.contains(&field.as_str()) => "never".to_owned(),
            Value::String(text) => text.clone(),
            Value::Bool(_) | Value::Number(_) => value.to_string(),
            Value::Object(_) if field == "algorithm" => Algorithm::deserialize(value)
                .map(|algorithm| algorithm.to_string())
                .unwrap_or_default(),
            Value::Object(named) if field == "algorithms" => {
                cells.extend(named.iter().filter_map(|(name, spread)| {
                    Some((name.clone(), spread.as_str()?.to_owned()))
                }));
                continue;
            }
            _ => continue,
        };
        cells.insert(field.clone(), text);
    }
    cells
}

fn table(rows: &[Cells], absent: &str) -> Vec<Row> {
    let mut columns: IndexSet<&String> = IndexSet::new();
    for row in rows {
        // A column that only some rows have goes after its neighbour in those rows.
        row.keys().fold(0, |next, name| {
            columns
                .get_index_of(name)
                .unwrap_or_else(|| columns.insert_before(next, name).0)
                + 1
        });
    }
    let line = |row: &Cells| {
        columns
            .iter()
            .map(|&name| row.get(name).map_or(absent, String::as_str).to_owned())
            .collect()
    };
    std::iter::once(columns.iter().map(|&name| name.clone()).collect())
        .chain(rows.iter().map(line))
        .collect()
}

fn number(text: &str) -> Option<Ratio> {
    Ratio::deserialize(&Value::from(text)).ok()
}

/// Every field in full.
pub fn exact(answers: &[Answer]) -> Vec<Row> {
    let with_decimals = |(field, text): (String, String)| {
        let decimal = number(&text)
            .filter(|_| PLOTTED.contains(&field.as_str()))
            .map(|value| (format!("{field}_decimal"), value.decimal()));
        [(field, text)].into_iter().chain(decimal)
    };
    table(
        &answers
            .iter()
            .map(|answer| cells(answer).into_iter().flat_map(with_decimals).collect())
            .collect::<Vec<_>>(),
        "",
    )
}

/// For the terminal: long fractions as decimals, and a verdict only where there is something to decide.
pub fn brief(answers: &[Answer]) -> Vec<Row> {
    let has_verdict = answers.iter().any(|answer| answer.reason().is_some());
    let shorten = |(field, text): (String, String)| {
        let text = number(&text)
            .filter(|value| !value.is_integer())
            .map_or(text, |value| value.brief());
        (has_verdict || field != "verdict").then(|| (field.replace('_', " "), text))
    };
    table(
        &answers
            .iter()
            .map(|answer| cells(answer).into_iter().filter_map(shorten).collect())
            .collect::<Vec<_>>(),
        "-",
    )
}
