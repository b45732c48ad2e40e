//! Splits a line of an edge list into cells.

use smallvec::SmallVec;

use crate::formats::collector::whole_number;
use crate::formats::messages::bad_line;
use crate::vocabulary::error::Result;
use crate::vocabulary::limits;

/// Room for a path through every edge of the largest graph.
const MOST_CELLS: usize = limits::PROCESSES * limits::PROCESSES;

const SPREADSHEET_ERRORS: [&str; 7] = [
    "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arrow {
    Forward,
    Back,
    Both,
}

pub struct Cell<'a> {
    pub text: &'a str,
    pub is_quoted: bool,
    /// The arrow between the previous cell and this one.
    pub arrow: Option<Arrow>,
}

pub struct Row<'a> {
    pub line: usize,
    pub text: &'a str,
    /// The cells that are not empty.
    pub cells: SmallVec<[Cell<'a>; 2]>,
    pub has_comment: bool,
    /// Whether an arrow lacks a cell at one end.
    pub has_loose_arrow: bool,
}

pub fn rows(text: &str) -> impl Iterator<Item = Result<Row<'_>>> + Clone {
    (1..)
        .zip(text.lines())
        .map(|(line, text)| Row::split(line, text))
}

impl<'a> Row<'a> {
    fn split(line: usize, text: &'a str) -> Result<Self> {
        let mut row = Self {
            line,
            text,
            cells: SmallVec::new(),
            has_comment: false,
            has_loose_arrow: false,
        };
        let (mut rest, mut arrow) = (text, None);
        while let Some(first) = rest.chars().next() {
            if is_separator(first) {
                rest = &rest[first.len_utf8()..];
            } else if matches!(first, '#' | '%') || rest.starts_with("//") {
                if let Some(error) = SPREADSHEET_ERRORS
                    .iter()
                    .find(|&error| rest.starts_with(error))
                {
                    return Err(bad_line(
                        line,
                        format!("`{error}` is a spreadsheet's error, not a node or a comment"),
                    ));
                }
                row.has_comment = true;
                break;
            } else if first == '{'
                && row.cells.len() == 2
                && rest.trim_end_matches(is_separator).ends_with('}')
            {
                // networkx puts an edge's attributes third.
                break;
            } else if let Some((next, after)) = split_arrow(rest) {
                row.has_loose_arrow |= arrow.replace(next).is_some() || row.cells.is_empty();
                rest = after;
            } else {
                let (text, is_quoted, after) = split_cell(rest, first)
                    .ok_or_else(|| bad_line(line, "a quote is never closed"))?;
                // A spreadsheet quotes a comment that has a comma.
                if row.cells.is_empty() && text.starts_with('#') && after.chars().all(is_separator)
                {
                    row.has_comment = true;
                } else if !text.is_empty() {
                    row.cells.push(Cell {
                        text,
                        is_quoted,
                        arrow: arrow.take(),
                    });
                }
                if row.cells.len() > MOST_CELLS {
                    return Err(bad_line(
                        line,
                        format!("more than {MOST_CELLS} cells; put one edge on each line"),
                    ));
                }
                rest = after;
            }
        }
        row.has_loose_arrow |= arrow.is_some();
        Ok(row)
    }

    /// Whether arrows join all the cells.
    pub fn is_chain(&self) -> bool {
        self.cells.len() > 1 && self.cells[1..].iter().all(|cell| cell.arrow.is_some())
    }

    /// Whether this is a numbered node, or an edge between two.
    pub fn is_numbered(&self) -> bool {
        !self.cells.is_empty()
            && self
                .cells
                .iter()
                .take(2)
                .all(|cell| cell.number().is_some())
    }
}

impl Cell<'_> {
    pub fn number(&self) -> Option<usize> {
        whole_number(self.text)
    }

    /// Punctuation without quotes is more likely another notation, such as `0-1` or `a: b`, than a name.
    pub fn is_name(&self) -> bool {
        let is_plain = |character: char| {
            character.is_alphanumeric() || matches!(character, '_' | '-' | '.' | '\'')
        };
        if self.is_quoted {
            self.text.parse::<f64>().is_err() || self.text.starts_with(char::is_alphabetic)
        } else {
            self.text
                .starts_with(|first: char| first.is_alphabetic() || first == '_')
                && self.text.chars().all(is_plain)
        }
    }
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, ',' | ';' | '|' | '(' | ')')
}

fn split_arrow(text: &str) -> Option<(Arrow, &str)> {
    const ARROWS: [(&str, Arrow); 9] = [
        ("<->", Arrow::Both),
        ("-->", Arrow::Forward),
        ("<--", Arrow::Back),
        ("->", Arrow::Forward),
        ("<-", Arrow::Back),
        ("--", Arrow::Both),
        ("→", Arrow::Forward),
        ("←", Arrow::Back),
        ("↔", Arrow::Both),
    ];
    if !text.starts_with(['<', '-', '→', '←', '↔']) {
        return None;
    }
    ARROWS
        .iter()
        .find_map(|&(symbol, arrow)| Some((arrow, text.strip_prefix(symbol)?)))
}

/// The cell that starts with `first`, whether it is quoted, and what follows it.
fn split_cell(text: &str, first: char) -> Option<(&str, bool, &str)> {
    let closing = match first {
        '"' | '\'' => first,
        '“' => '”',
        _ => {
            let ends_here = |&(index, character): &(usize, char)| {
                !character.is_ascii_alphanumeric()
                    && (is_separator(character)
                        || character == '#'
                        || split_arrow(&text[index..]).is_some())
            };
            let end = text
                .char_indices()
                .find(ends_here)
                .map_or(text.len(), |(index, _)| index);
            return Some((&text[..end], false, &text[end..]));
        }
    };
    let (cell, after) = text[first.len_utf8()..].split_once(closing)?;
    Some((cell.trim(), true, after))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cells(text: &str) -> Vec<&str> {
        Row::split(1, text)
            .unwrap()
            .cells
            .iter()
            .map(|cell| cell.text)
            .collect()
    }

    #[test]
    fn separators_quotes_and_comments_fall_away() {
        for text in [
            "a b",
            " a\tb\t",
            "a,b,,",
            "a; b # c",
            "\"a\",\" b\",\"\"",
            "a->b;",
            "a→b",
            "('a', 'b')",
            "a b {}",
        ] {
            assert_eq!(cells(text), ["a", "b"], "{text}");
        }
        assert_eq!(
            cells("\"St. Ann, #1\" node-2 {'weight': 1}"),
            ["St. Ann, #1", "node-2"]
        );
        for text in [",,", "\"\";\"\"", "% a b", "// a b", "\"# a, b\","] {
            assert!(cells(text).is_empty(), "{text}");
        }
    }
}
