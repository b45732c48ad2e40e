//! Rows of text as CSV or Markdown. The first row is the heading.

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

pub fn csv(rows: &[Vec<String>]) -> String {
    let mut writer = csv::WriterBuilder::new()
        .flexible(true)
        .from_writer(Vec::new());
    for row in rows {
        // A flexible writer into memory cannot fail.
        _ = writer.write_record(row.iter().map(|entry| defused(entry)));
    }

    let bytes = writer.into_inner().unwrap_or_default();
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Text that a spreadsheet shows and does not run.
fn defused(entry: &str) -> String {
    if entry.starts_with(FORMULA_STARTS) {
        format!("'{entry}")
    } else {
        entry.to_owned()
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
        assert_eq!(csv(&rows), "rule\n\"'-min(a, \"\"b\"\")|\"\n");
        assert_eq!(markdown(&rows), "| rule |\n|---|\n| -min(a, \"b\")\\| |\n");
    }
}
