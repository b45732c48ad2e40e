//! JSON's syntax, read as a stream: a tree of a million graphs would take gigabytes, and would not know its lines.

use std::borrow::Cow;

use crate::formats::cursor::Cursor;
use crate::formats::messages::{bad_line, check_depth};
use crate::vocabulary::error::{Result, quoted};

/// The items of a list or an object, which the caller reads one by one.
pub struct Items {
    close: u8,
    started: bool,
}

impl Items {
    pub fn of_list(cursor: &mut Cursor) -> Result<Self> {
        cursor.expect(b'[').map(|()| Self {
            close: b']',
            started: false,
        })
    }

    pub fn of_object(cursor: &mut Cursor) -> Result<Self> {
        cursor.expect(b'{').map(|()| Self {
            close: b'}',
            started: false,
        })
    }

    /// Moves to the next item, if there is one. A comma may follow the last.
    #[inline]
    pub fn advance(&mut self, cursor: &mut Cursor) -> Result<bool> {
        let separated = !std::mem::replace(&mut self.started, true) || cursor.eat(b',');
        if cursor.eat(self.close) {
            Ok(false)
        } else if separated {
            Ok(true)
        } else {
            Err(cursor.expected(&format!("`,` or `{}`", char::from(self.close))))
        }
    }

    /// Moves to the next value of an object, and returns its key.
    #[inline]
    pub fn next_key<'a>(&mut self, cursor: &mut Cursor<'a>) -> Result<Option<Cow<'a, str>>> {
        if !self.advance(cursor)? {
            return Ok(None);
        }
        if cursor.peek() != Some(b'"') {
            return Err(cursor.expected("a key in double quotes"));
        }
        let key = string(cursor)?;
        cursor.expect(b':')?;
        cursor.peek();
        Ok(Some(key))
    }
}

/// The text of a string or a number.
#[inline]
pub fn scalar<'a>(cursor: &mut Cursor<'a>, what: &str) -> Result<Cow<'a, str>> {
    match cursor.peek() {
        Some(b'"') => string(cursor),
        Some(b'-' | b'0'..=b'9') => Ok(Cow::Borrowed(word(cursor))),
        _ => Err(cursor.expected(what)),
    }
}

pub fn boolean(cursor: &mut Cursor) -> Result<bool> {
    let mut start = *cursor;
    word(cursor)
        .parse()
        .map_err(|_| start.expected("`true` or `false`"))
}

/// Passes over a value that lies within `depth` brackets.
pub fn skip(cursor: &mut Cursor, depth: usize) -> Result<()> {
    check_depth(depth, cursor.line())?;
    match cursor.peek() {
        Some(b'[') => {
            let mut items = Items::of_list(cursor)?;
            while items.advance(cursor)? {
                skip(cursor, depth + 1)?;
            }
        }
        Some(b'{') => {
            let mut items = Items::of_object(cursor)?;
            while items.next_key(cursor)?.is_some() {
                skip(cursor, depth + 1)?;
            }
        }
        Some(b'"') => drop(string(cursor)?),
        _ => {
            let mut start = *cursor;
            let word = word(cursor);
            if !matches!(word, "true" | "false" | "null") && word.parse::<f64>().is_err() {
                return Err(start.expected("a JSON value"));
            }
        }
    }
    Ok(())
}

fn word<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    cursor.take_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'+' | b'.'))
}

#[inline]
fn string<'a>(cursor: &mut Cursor<'a>) -> Result<Cow<'a, str>> {
    cursor.take_plain_quoted().map_or_else(
        || escaped_string(cursor),
        |content| Ok(Cow::Borrowed(content)),
    )
}

#[cold]
fn escaped_string<'a>(cursor: &mut Cursor<'a>) -> Result<Cow<'a, str>> {
    let line = cursor.line();
    let literal = cursor.take_quoted()?;
    let invalid = |_| bad_line(line, format!("{} is no valid JSON string", quoted(literal)));
    serde_json::from_str(literal)
        .map(Cow::Owned)
        .map_err(invalid)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_are_unescaped() {
        assert_eq!(
            scalar(&mut Cursor::new(r#" "Zo\u00eb\"""#), "a node").unwrap(),
            "Zoë\""
        );
    }

    #[test]
    fn skipping_checks_syntax_and_depth() {
        let skipped = |text: &str| {
            let mut cursor = Cursor::new(text);
            skip(&mut cursor, 0)
                .map_or_else(|error| error.to_string(), |()| cursor.rest().to_owned())
        };
        assert_eq!(skipped(r#"{"a": [1e-3, null, "]"], "b": {}}, 7"#), ", 7");
        assert_eq!(skipped("[1\n2]"), "line 2: expected `,` or `]`, found `2]`");
        assert_eq!(skipped("[,]"), "line 1: expected a JSON value, found `,]`");
        assert_eq!(
            skipped(&"[".repeat(100_000)),
            "line 1: the depth of brackets is 65, past the limit of 64"
        );
    }
}
