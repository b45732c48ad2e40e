//! Rows of text as aligned columns.

use crate::study::printable;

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
        let mut line = String::new();
        for (entry, &width) in row.iter().zip(&widths) {
            line += &format!("{:width$}  ", printable(entry));
        }
        text += line.trim_end();
        text.push('\n');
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
