//! Splits a line of an edge list into cells.
//!
//! A CSV parser would not do: one line may mix spaces, commas and arrows, has three kinds of quotes, and may end in a
//! comment or in networkx's `{…}`. Blank lines, which such a parser drops, separate graphs.

use smallvec::SmallVec;

use crate::formats::messages::bad_line;
use crate::formats::nodes::whole_number;
use crate::vocabulary::error::Result;
use crate::vocabulary::limits;

/// Room for a path through every edge of the largest graph.
const MOST_CELLS: usize = limits::PROCESSES * limits::PROCESSES;

const SPREADSHEET_ERRORS: [&str; 7] = [
    "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!",
];

/// The spellings of arrows. One that starts with another comes before it.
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

/// Which of two neighbouring cells sends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arrow {
    /// The left one.
    Forward,
    /// The right one.
    Back,
    Both,
}

/// A node, or a word of a heading.
pub struct TextCell<'a> {
    /// Its text, without quotes.
    pub text: &'a str,
    pub is_quoted: bool,
    /// The arrow between the previous cell and this one.
    pub arrow: Option<Arrow>,
}

/// One line, split into cells.
pub struct TextRow<'a> {
    pub line: usize,
    /// The whole line.
    pub text: &'a str,
    /// The cells that are not empty.
    pub cells: SmallVec<[TextCell<'a>; 2]>,
    pub has_comment: bool,
    /// Whether an arrow lacks a cell at one end.
    pub has_loose_arrow: bool,
}

/// Every line of `text`, the blank ones too.
pub fn rows(text: &str) -> impl Iterator<Item = Result<TextRow<'_>>> + Clone {
    (1..)
        .zip(text.lines())
        .map(|(line, text)| TextRow::split(line, text))
}

impl<'a> TextRow<'a> {
    fn split(line: usize, text: &'a str) -> Result<Self> {
        let mut row = Self {
            line,
            text,
            cells: SmallVec::new(),
            has_comment: false,
            has_loose_arrow: false,
        };
        let mut rest = text;
        // An arrow that waits for the cell on its right.
        let mut open_arrow = None;

        while let Some(first) = rest.chars().next() {
            if is_separator(first) {
                rest = &rest[first.len_utf8()..];
            } else if matches!(first, '#' | '%') || rest.starts_with("//") {
                check_comment(rest, line)?;
                row.has_comment = true;
                break;
            } else if first == '{' && row.ends_in_attributes(rest) {
                break;
            } else if let Some(arrow) = take_arrow(&mut rest) {
                row.has_loose_arrow |= open_arrow.is_some() || row.cells.is_empty();
                open_arrow = Some(arrow);
            } else {
                let Some(mut cell) = take_cell(&mut rest, first) else {
                    return Err(bad_line(line, "a quote is never closed"));
                };
                if row.is_quoted_comment(&cell, rest) {
                    row.has_comment = true;
                } else if !cell.text.is_empty() {
                    cell.arrow = open_arrow.take();
                    row.push(cell)?;
                }
            }
        }

        row.has_loose_arrow |= open_arrow.is_some();
        Ok(row)
    }

    /// Whether `rest`, which opens with a brace, is what networkx puts after the two nodes of an edge.
    fn ends_in_attributes(&self, rest: &str) -> bool {
        self.cells.len() == 2 && rest.trim_end_matches(is_separator).ends_with('}')
    }

    /// A spreadsheet quotes a comment that has a comma, and it is then alone in its row.
    #[inline]
    fn is_quoted_comment(&self, cell: &TextCell, rest: &str) -> bool {
        self.cells.is_empty() && cell.text.starts_with('#') && rest.chars().all(is_separator)
    }

    #[inline]
    fn push(&mut self, cell: TextCell<'a>) -> Result<()> {
        if self.cells.len() == MOST_CELLS {
            let message = format!("more than {MOST_CELLS} cells; put one edge on each line");
            return Err(bad_line(self.line, message));
        }
        self.cells.push(cell);
        Ok(())
    }

    /// Whether arrows join all the cells.
    pub fn is_chain(&self) -> bool {
        self.cells.len() > 1 && self.cells[1..].iter().all(|cell| cell.arrow.is_some())
    }

    /// Whether this is a numbered node, or an edge between two.
    pub fn is_numbered(&self) -> bool {
        let mut ends = self.cells.iter().take(2);
        !self.cells.is_empty() && ends.all(|cell| cell.number().is_some())
    }

    /// The number in the cell at `index`, if there is one.
    pub fn number_at(&self, index: usize) -> Option<usize> {
        self.cells.get(index)?.number()
    }
}

impl TextCell<'_> {
    pub fn number(&self) -> Option<usize> {
        whole_number(self.text)
    }

    /// Punctuation without quotes is more likely another notation, such as `0-1` or `a: b`, than a name.
    pub fn is_name(&self) -> bool {
        let starts_with_letter = self.text.starts_with(char::is_alphabetic);
        if self.is_quoted {
            // A name such as `Nan` parses as a number too.
            return starts_with_letter || self.text.parse::<f64>().is_err();
        }

        let starts_well = starts_with_letter || self.text.starts_with('_');
        starts_well && self.text.chars().all(is_name_character)
    }
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '-' | '.' | '\'')
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, ',' | ';' | '|' | '(' | ')')
}

/// Refuses a spreadsheet's error, which starts like a comment but stands where a node was meant.
fn check_comment(comment: &str, line: usize) -> Result<()> {
    for error in SPREADSHEET_ERRORS {
        if comment.starts_with(error) {
            let message = format!("`{error}` is a spreadsheet's error, not a node or a comment");
            return Err(bad_line(line, message));
        }
    }
    Ok(())
}

/// Takes the arrow that `rest` starts with, if it starts with one.
#[inline]
fn take_arrow(rest: &mut &str) -> Option<Arrow> {
    if !rest.starts_with(['<', '-', '→', '←', '↔']) {
        return None;
    }

    for &(spelling, arrow) in &ARROWS {
        if let Some(after) = rest.strip_prefix(spelling) {
            *rest = after;
            return Some(arrow);
        }
    }
    None
}

fn starts_with_arrow(mut text: &str) -> bool {
    take_arrow(&mut text).is_some()
}

/// Takes the cell that `rest` starts with, whose first character is `first`. It fails if a quote is never closed.
#[inline]
fn take_cell<'a>(rest: &mut &'a str, first: char) -> Option<TextCell<'a>> {
    let closing_quote = match first {
        '"' | '\'' => Some(first),
        '“' => Some('”'),
        _ => None,
    };

    let (text, after) = match closing_quote {
        Some(quote) => {
            let (content, after) = rest[first.len_utf8()..].split_once(quote)?;
            (content.trim(), after)
        }
        None => rest.split_at(bare_cell_length(rest)),
    };

    *rest = after;
    Some(TextCell {
        text,
        is_quoted: closing_quote.is_some(),
        arrow: None,
    })
}

/// A cell without quotes runs up to a separator, a comment or an arrow.
#[inline]
fn bare_cell_length(text: &str) -> usize {
    for (index, character) in text.char_indices() {
        if character.is_ascii_alphanumeric() {
            continue;
        }
        if is_separator(character) || character == '#' || starts_with_arrow(&text[index..]) {
            return index;
        }
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cells(text: &str) -> Vec<&str> {
        let row = TextRow::split(1, text).unwrap();
        row.cells.iter().map(|cell| cell.text).collect()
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
