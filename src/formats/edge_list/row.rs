//! Splits a line of an edge list into cells.
//!
//! A CSV parser would not do: one line may mix spaces, commas and arrows, has three kinds of quotes, and may end in a
//! comment or in networkx's `{…}`. Blank lines, which such a parser drops, separate graphs.

use smallvec::SmallVec;

use super::name_pair::NamePair;
use crate::formats::lines::fields::{Field, MOST_CELLS};
use crate::formats::lines::text::Line;
use crate::formats::messages::bad_line;
use crate::formats::nodes::whole_number;
use crate::vocabulary::error::Result;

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
    pub field: Field<'a>,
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
    /// What networkx puts in braces after an edge.
    pub attributes: Option<&'a str>,
    /// Whether an arrow lacks a cell at one end.
    pub has_loose_arrow: bool,
}

impl<'a> TextRow<'a> {
    /// Spaces part cells, unless the line is two names of CSV, such as `Ann Lee,leaf#a`.
    pub fn split(line: Line<'a>) -> Result<Self> {
        let row = Self::split_at_every_separator(line.number, line.text)?;
        Ok(row.as_two_names().unwrap_or(row))
    }

    fn as_two_names(&self) -> Option<Self> {
        let has_only_nodes = self.cells.iter().all(TextCell::is_node);
        let is_clean_pair = self.cells.len() == 2 && has_only_nodes && !self.has_comment;
        let has_arrows = self.has_loose_arrow || self.cells.iter().any(|cell| cell.arrow.is_some());
        if is_clean_pair
            || has_arrows
            || self.cells.is_empty()
            || self.attributes.is_some()
            || self.is_numbered()
        {
            return None;
        }

        let NamePair { names, has_comment } = NamePair::of(self.text)?;
        let cell = |field: Field<'a>| TextCell {
            field: Field {
                is_quoted: true,
                ..field
            },
            arrow: None,
        };
        Some(Self {
            cells: names.map(cell).into(),
            has_comment,
            ..*self
        })
    }

    fn split_at_every_separator(line: usize, text: &'a str) -> Result<Self> {
        let mut row = Self {
            line,
            text,
            cells: SmallVec::new(),
            has_comment: false,
            attributes: None,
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
                row.attributes = Some(rest);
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
                } else if !cell.field.text.is_empty() {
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
        self.cells.is_empty() && cell.field.text.starts_with('#') && rest.chars().all(is_separator)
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

    /// Whether it is blank or a comment.
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty() && !self.has_loose_arrow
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
        whole_number(self.field.text)
    }

    pub fn is_node(&self) -> bool {
        self.number().is_some() || self.is_name()
    }

    /// Punctuation without quotes is more likely another notation, such as `0-1` or `a: b`, than a name.
    pub fn is_name(&self) -> bool {
        let text = self.field.text;
        let starts_with_letter = text.starts_with(char::is_alphabetic);
        if self.field.is_quoted {
            // A name such as `Nan` parses as a number too.
            return starts_with_letter || text.parse::<f64>().is_err();
        }

        let starts_well = starts_with_letter || text.starts_with('_');
        starts_well && text.chars().all(is_name_character)
    }
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '-' | '.' | '\'' | '#')
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, ',' | ';' | '|' | '(' | ')')
}

/// Refuses a spreadsheet's error, which starts like a comment but stands where a node was meant.
pub fn check_comment(comment: &str, line: usize) -> Result<()> {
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
        field: Field {
            text,
            is_quoted: closing_quote.is_some(),
        },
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
        let is_comment = character == '#' && !is_numbered_name(text, index);
        if is_separator(character) || is_comment || starts_with_arrow(&text[index..]) {
            return index;
        }
    }
    text.len()
}

/// Whether the `#` at `index` numbers a name, as in `leaf#1`.
fn is_numbered_name(text: &str, index: usize) -> bool {
    let is_before_digit = text[index + 1..].starts_with(|c: char| c.is_ascii_digit());
    is_before_digit && text.starts_with(char::is_alphabetic)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cells(text: &str) -> Vec<&str> {
        let row = TextRow::split(Line { number: 1, text }).unwrap();
        row.cells.iter().map(|cell| cell.field.text).collect()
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
