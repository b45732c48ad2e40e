//! Rows of text as aligned columns.

use crate::study::columns::{self, spoken, text_in};
use crate::study::{Row, Shape, printable};

/// The width that a column has at most. A longer entry overhangs, so that it does not push the
/// entries of all other rows off the screen.
const WIDEST: usize = 80;

pub fn aligned(rows: &[Vec<String>]) -> String {
    aligned_within(rows, WIDEST)
}

/// The same, where a column may be as wide as `widest`.
pub fn aligned_within(rows: &[Vec<String>], widest: usize) -> String {
    let widths = widths(rows, widest);
    let mut text = String::new();
    for row in rows {
        for (entry, &width) in row.iter().zip(&widths) {
            push_entry(entry, width, &mut text);
        }
        end_line(&mut text);
    }
    text
}

fn widths(rows: &[Vec<String>], widest: usize) -> Vec<usize> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let mut widths = vec![0; columns];
    for row in rows {
        for (entry, width) in row.iter().zip(&mut widths) {
            *width = entry.chars().count().clamp(*width, widest);
        }
    }
    widths
}

/// The columns of figures.
const FIGURES: [&str; 5] = ["lower", "upper", "spread", "paper_bound", "graphs"];
/// The width of `≈0.123456789`, and of the longest fraction that is shown as one.
const DECIMAL_WIDTH: usize = 12;
const FRACTION_WIDTH: usize = 26;

/// A table whose rows are printed as they come. A column widens when an entry does not fit.
pub struct TextTable {
    columns: Vec<TextColumn>,
    has_headings: bool,
}

struct TextColumn {
    name: String,
    width: usize,
}

impl TextTable {
    pub fn new(shape: &Shape) -> Self {
        let mut names: Vec<&str> = shape.columns.iter().map(String::as_str).collect();
        names.extend(shape.has_gate().then_some("verdict"));

        // A fraction gains about a character in each round.
        let figure_width = shape.most_rounds.clamp(DECIMAL_WIDTH, FRACTION_WIDTH);
        let column = |name: &str| {
            let expected = match name {
                "model" => shape.widest_model,
                "algorithm" => shape.widest_algorithm,
                _ if FIGURES.contains(&name) => figure_width,
                _ => 0,
            };
            TextColumn {
                name: name.to_owned(),
                width: expected.clamp(name.len(), WIDEST),
            }
        };
        Self {
            columns: names.into_iter().map(column).collect(),
            has_headings: false,
        }
    }

    /// The line of a row, after that of the headings if it is the first.
    pub fn lines(&mut self, row: &Row) -> String {
        let entries = columns::brief(row.entries());
        let texts = self
            .columns
            .iter()
            .map(|column| text_in(&entries, &column.name).unwrap_or("-"));
        let texts: Vec<&str> = texts.collect();
        for (column, text) in self.columns.iter_mut().zip(&texts) {
            column.width = text.chars().count().clamp(column.width, WIDEST);
        }

        let mut lines = String::new();
        if !std::mem::replace(&mut self.has_headings, true) {
            for TextColumn { name, width } in &self.columns {
                push_entry(&spoken(name), *width, &mut lines);
            }
            end_line(&mut lines);
        }
        for (column, text) in self.columns.iter().zip(texts) {
            push_entry(text, column.width, &mut lines);
        }

        // What only an open row has follows with its name.
        for entry in &entries {
            let has_column = self
                .columns
                .iter()
                .any(|column| column.name == entry.column);
            if !has_column && (entry.column != "verdict" || entry.text != "holds") {
                push_entry(
                    &format!("{}: {}", spoken(&entry.column), entry.text),
                    0,
                    &mut lines,
                );
            }
        }
        end_line(&mut lines);
        lines
    }
}

fn push_entry(entry: &str, width: usize, line: &mut String) {
    if entry.contains(char::is_control) {
        line.push_str(&printable(entry));
    } else {
        line.push_str(entry);
    }
    let padding = width.saturating_sub(entry.chars().count()) + 2;
    line.extend(std::iter::repeat_n(' ', padding));
}

fn end_line(text: &mut String) {
    text.truncate(text.trim_end_matches(' ').len());
    text.push('\n');
}
