//! A table as JSON and as CSV, a row at a time.

use std::io::{Result, Write};

use indexmap::IndexSet;

use super::reader::{Row, Shape, Summary};
use crate::evidence::layout;
use crate::study::columns::{self, Entry, add_columns, decimal_column, text_in};
use crate::study::text::CsvLines;

/// The result: the fields of a single answer, or else `rows` and then the verdict.
pub struct JsonTable {
    head: String,
    is_single: bool,
    has_rows: bool,
}

impl JsonTable {
    pub fn new(shape: &Shape) -> Self {
        Self {
            head: shape.head.clone(),
            is_single: shape.rows == 1,
            has_rows: false,
        }
    }

    pub fn write_row(&mut self, row: &Row, out: &mut impl Write) -> Result<()> {
        let is_first = !std::mem::replace(&mut self.has_rows, true);
        if is_first {
            out.write_all(b"{")?;
            layout::write_members(layout::members(&self.head), false, 0, out)?;
        }
        out.write_all(b",")?;

        if self.is_single {
            return layout::write_members(layout::members(row.json()), false, 0, out);
        }
        if is_first {
            out.write_all(b"\n  \"rows\": [")?;
        }
        layout::start_line(2, out)?;
        layout::write(row.json(), 2, out)
    }

    pub fn write_end(&self, summary: &Summary, out: &mut impl Write) -> Result<()> {
        if !self.is_single {
            out.write_all(b"\n  ]")?;
            if let Some(verdict) = summary.verdict() {
                write!(out, ",\n  \"verdict\": {}", serde_json::json!(verdict))?;
            }
        }
        out.write_all(b"\n}\n")
    }
}

/// Every field that holds one value, in full.
pub struct CsvTable {
    columns: IndexSet<String>,
    has_headings: bool,
    lines: CsvLines,
}

impl CsvTable {
    pub fn new(shape: &Shape) -> Self {
        let mut columns = IndexSet::new();
        // A single row has just its own columns. Of several, any may turn out open.
        if shape.rows > 1 {
            for column in &shape.columns {
                columns.insert(column.clone());
                columns.extend(decimal_column(column));
            }
            columns.insert("verdict".to_owned());
            columns.extend(shape.has_names.then(|| columns::NAMES.to_owned()));
            columns.extend(shape.open_columns.iter().map(|&column| column.to_owned()));
        }

        Self {
            columns,
            has_headings: false,
            lines: CsvLines::default(),
        }
    }

    pub fn write_row(&mut self, row: &Row, out: &mut impl Write) -> Result<()> {
        self.write_entries(columns::exact(row.entries(), &row.model), out)
    }

    pub fn write_entries(&mut self, entries: Vec<Entry>, out: &mut impl Write) -> Result<()> {
        if !std::mem::replace(&mut self.has_headings, true) {
            add_columns(&mut self.columns, entries.iter().map(|entry| &entry.column));
            out.write_all(&self.lines.line(self.columns.iter().map(String::as_str)))?;
        }

        let text = |column: &String| text_in(&entries, column).unwrap_or_default();
        out.write_all(&self.lines.line(self.columns.iter().map(text)))
    }
}
