//! Splits a row of a table into fields, which keep their places even when they are empty.
//!
//! Quotes are those of CSV. A CSV parser would not do, as a row may end in a comment, may be parted by runs of spaces,
//! and stands among lines that are no rows.

use std::borrow::Cow;

use smallvec::SmallVec;

use crate::vocabulary::limits;

/// Room for a path through every edge of the largest graph.
pub const MOST_CELLS: usize = limits::PROCESSES * limits::PROCESSES;

/// In the order in which they are tried. A comma comes late, since it may be a decimal comma.
const MARKS: [char; 4] = [';', '\t', ',', '|'];

/// What parts the fields of a row.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Separator {
    Spaces,
    Mark(char),
}

#[derive(Clone, Copy, Default)]
pub struct Field<'a> {
    /// Without the quotes and spaces round it.
    pub text: &'a str,
    pub is_quoted: bool,
}

/// The fields of a row, up to the last that is filled.
#[derive(Clone)]
pub struct Fields<'a> {
    pub separator: Separator,
    pub cells: SmallVec<[Field<'a>; 4]>,
    pub has_comment: bool,
}

impl<'a> Fields<'a> {
    /// Splits at the first mark that gives two filled fields, or else at spaces.
    pub fn guess(text: &'a str) -> Option<Self> {
        for mark in MARKS {
            if text.contains(mark)
                && let Some(fields) = Self::split(text, Separator::Mark(mark))
                && fields.filled().count() > 1
                && !fields.filled().any(|field| field.ends_in_mark())
                && !fields.is_aligned_by_tabs()
            {
                return Some(fields);
            }
        }

        let unpadded = text.trim_matches(MARKS);
        Self::split(unpadded, Separator::Spaces)
    }

    /// It fails if a quote is never closed, if text follows a closing quote, or past [`MOST_CELLS`].
    pub fn split(text: &'a str, separator: Separator) -> Option<Self> {
        let mut fields = Self {
            separator,
            cells: SmallVec::new(),
            has_comment: false,
        };
        let mut rest = separator.skip_padding(text);

        while !rest.is_empty() {
            let may_be_comment = fields.cells.is_empty() || separator == Separator::Spaces;
            if starts_comment(rest) && (may_be_comment || is_set_off(rest)) {
                fields.has_comment = true;
                break;
            }
            if fields.cells.len() == MOST_CELLS {
                return None;
            }

            let field = match rest.strip_prefix('"') {
                Some(inside) => take_quoted(inside, &mut rest)?,
                None => take_bare(&mut rest, separator),
            };
            fields.cells.push(field);

            if starts_comment(separator.skip_padding(rest)) {
                fields.has_comment = true;
                break;
            }
            rest = separator.skip(rest)?;
        }

        while fields.cells.last().is_some_and(Field::is_empty) {
            fields.cells.pop();
        }
        Some(fields)
    }

    /// Whether runs of tabs set words apart, as spaces would.
    fn is_aligned_by_tabs(&self) -> bool {
        self.separator == Separator::Mark('\t')
            && self.start() + self.filled().count() < self.width()
            && !self.filled().any(|field| field.text.contains(' '))
    }

    /// The field in this column, which is empty if the row ends before it.
    pub fn at(&self, column: usize) -> Field<'a> {
        self.cells.get(column).copied().unwrap_or_default()
    }

    pub fn filled(&self) -> impl Iterator<Item = Field<'a>> + Clone {
        self.cells.iter().copied().filter(|field| !field.is_empty())
    }

    /// The first column that is filled.
    pub fn start(&self) -> usize {
        self.cells.iter().take_while(|cell| cell.is_empty()).count()
    }

    pub fn width(&self) -> usize {
        self.cells.len()
    }
}

impl<'a> Field<'a> {
    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// Its text, in which CSV has doubled each quote.
    #[inline]
    pub fn unescaped(&self) -> Cow<'a, str> {
        if self.is_quoted && self.text.contains('"') {
            Cow::Owned(self.text.replace("\"\"", "\""))
        } else {
            Cow::Borrowed(self.text)
        }
    }

    /// Its value, if it is a finite number, perhaps with a decimal comma.
    pub fn value(&self) -> Option<f64> {
        let with_point = || self.text.replacen(',', ".", 1).parse();
        let value: f64 = self.text.parse().or_else(|_| with_point()).ok()?;
        value.is_finite().then_some(value)
    }

    /// Whether it starts as a number or a date does.
    pub fn is_figure(&self) -> bool {
        let unsigned = self.text.trim_start_matches(['-', '+', '.']);
        unsigned.starts_with(|c: char| c.is_ascii_digit())
    }

    /// Whether it has, outside quotes, what parts or encloses the nodes of an edge in another notation.
    pub fn has_other_separator(&self) -> bool {
        !self.is_quoted && (self.text.contains(MARKS) || self.text.starts_with('('))
    }

    fn ends_in_mark(&self) -> bool {
        !self.is_quoted && self.text.ends_with(MARKS)
    }
}

impl Separator {
    fn is(self, character: char) -> bool {
        match self {
            Self::Spaces => character.is_whitespace(),
            Self::Mark(mark) => character == mark,
        }
    }

    fn skip_padding(self, text: &str) -> &str {
        text.trim_start_matches(|c: char| c.is_whitespace() && self != Self::Mark(c))
    }

    /// What follows the separator that `text` must start with, unless the row ends.
    fn skip(self, text: &str) -> Option<&str> {
        let rest = self.skip_padding(text);
        match self {
            _ if rest.is_empty() => Some(rest),
            Self::Spaces => (rest.len() < text.len()).then_some(rest),
            Self::Mark(mark) => Some(self.skip_padding(rest.strip_prefix(mark)?)),
        }
    }
}

fn starts_comment(text: &str) -> bool {
    text.starts_with(['#', '%']) || text.starts_with("//")
}

/// Whether a space or nothing follows the mark of a comment, unlike in `#ff0000`.
fn is_set_off(comment: &str) -> bool {
    let text = comment.trim_start_matches(['#', '%', '/']);
    text.is_empty() || text.starts_with(' ')
}

fn take_quoted<'a>(inside: &'a str, rest: &mut &'a str) -> Option<Field<'a>> {
    let mut end = inside.find('"')?;
    while let Some(after) = inside[end..].strip_prefix("\"\"") {
        end += "\"\"".len() + after.find('"')?;
    }

    *rest = &inside[end + 1..];
    Some(Field {
        text: inside[..end].trim(),
        is_quoted: true,
    })
}

fn take_bare<'a>(rest: &mut &'a str, separator: Separator) -> Field<'a> {
    let whole = rest.find(|c| separator.is(c)).unwrap_or(rest.len());
    let (text, after) = rest.split_at(comment_start(&rest[..whole]).unwrap_or(whole));
    *rest = after;

    let text = text.trim_end();
    for [open, close] in [['\'', '\''], ['“', '”']] {
        if let Some(inside) = text.strip_prefix(open).and_then(|t| t.strip_suffix(close)) {
            return Field {
                text: inside.trim(),
                is_quoted: true,
            };
        }
    }
    Field {
        text,
        is_quoted: false,
    }
}

/// Where a comment begins within a field. `leaf#1`, `Room #1` and `50%` have none.
fn comment_start(field: &str) -> Option<usize> {
    let number_length = field.find(|c: char| !c.is_ascii_digit() && !". ".contains(c))?;
    for (index, mark) in field.match_indices(['#', '%', '/']) {
        let rest = &field[index..];
        let follows_space = field[..index].ends_with(char::is_whitespace);
        let is_comment = if mark == "#" {
            let is_count = rest[1..].starts_with(|c: char| c.is_ascii_digit());
            (index > 0 && index == number_length) || (follows_space && !is_count)
        } else {
            follows_space && starts_comment(rest) && is_set_off(rest)
        };
        if is_comment {
            return Some(index);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    fn shown(text: &str) -> Option<String> {
        let fields = Fields::guess(text)?;
        Some(fields.cells.iter().map(Field::unescaped).join("¦"))
    }

    #[test]
    fn fields_keep_their_places_and_their_text() {
        for (text, expected) in [
            (",a b, c ,,", "¦a b¦c"),
            ("0,5;1;;2", "0,5¦1¦¦2"),
            ("a,\tb", "a¦b"),
            ("a\t\tb, c", "a¦¦b, c"),
            ("  a \"b c\"  d # e", "a¦b c¦d"),
            (r#""a ""b"", c",'d'"#, "a \"b\", c¦d"),
            ("leaf#1,Room #2,#fff,5% # c, d", "leaf#1¦Room #2¦#fff¦5%"),
            ("a\t#fff\tb", "a¦#fff¦b"),
            ("0,1#2", "0¦1"),
        ] {
            assert_eq!(shown(text).unwrap(), expected);
        }
        assert_eq!(shown("\"a,b"), None);
        assert_eq!(shown("\"a\"b,c"), None);
    }
}
