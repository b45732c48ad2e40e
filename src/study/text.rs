//! Rows of text as CSV or Markdown. The first row is the heading.

use std::borrow::Cow;
use std::cell::Cell;
use std::io::{self, Write};

use itertools::Itertools;

/// What a spreadsheet takes for the start of a formula.
const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];
/// What Markdown takes for markup inside a table.
const MARKUP: &str = "\\|*_`<>[]&";

/// A row of these words.
pub fn strings(words: &[&str]) -> Vec<String> {
    words.iter().map(|&word| word.to_owned()).collect()
}

/// A user's text with no control character, which its reader might obey.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Makes CSV a row at a time.
pub struct CsvLines {
    writer: csv::Writer<SharedLine>,
}

/// What the writer has written since it was last taken.
#[derive(Default)]
struct SharedLine(Cell<Vec<u8>>);

impl Write for SharedLine {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.get_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Default for CsvLines {
    fn default() -> Self {
        let writer = csv::WriterBuilder::new()
            .flexible(true)
            .from_writer(SharedLine::default());
        Self { writer }
    }
}

impl CsvLines {
    pub fn line<'a>(&mut self, row: impl Iterator<Item = &'a str>) -> Vec<u8> {
        // A flexible writer into memory cannot fail.
        _ = self.writer.write_record(row.map(defused));
        _ = self.writer.flush();
        self.writer.get_ref().0.take()
    }
}

/// Text that a spreadsheet shows and does not run.
fn defused(entry: &str) -> Cow<'_, [u8]> {
    if entry.starts_with(FORMULA_STARTS) {
        format!("'{entry}").into_bytes().into()
    } else {
        entry.as_bytes().into()
    }
}

pub fn markdown(rows: &[Vec<String>]) -> String {
    let mut text = String::new();
    for (index, row) in rows.iter().enumerate() {
        let entries = row.iter().map(|entry| escaped(entry)).join(" | ");
        text += &format!("| {entries} |\n");
        if index == 0 {
            text += &format!("{}|\n", "|---".repeat(row.len()));
        }
    }
    text
}

fn escaped(entry: &str) -> String {
    let mut text = String::new();
    for character in printable(entry).chars() {
        if MARKUP.contains(character) {
            text.push('\\');
        }
        text.push(character);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_users_text_stays_one_cell() {
        let rows = [strings(&["rule"]), strings(&["-min(a, \"b\")|"])];
        let line = CsvLines::default().line(rows[1].iter().map(String::as_str));
        assert_eq!(line, b"\"'-min(a, \"\"b\"\")|\"\n");
        assert_eq!(markdown(&rows), "| rule |\n|---|\n| -min(a, \"b\")\\| |\n");
    }
}
