//! DOT's keywords, and its four kinds of identifier: words, numerals, quoted strings and HTML strings.

use std::borrow::Cow;

use crate::formats::cursor::Cursor;
use crate::formats::messages::bad_line;
use crate::vocabulary::error::Result;

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

/// Takes the keyword that comes next, if one does, and returns it in lower case.
#[inline]
pub fn keyword(cursor: &mut Cursor) -> Option<&'static str> {
    if cursor.peek()?.is_ascii_alphabetic() {
        take_keyword(cursor)
    } else {
        None
    }
}

fn take_keyword(cursor: &mut Cursor) -> Option<&'static str> {
    let mut after = *cursor;
    let word = after.take_while(is_word_byte);
    let keyword = KEYWORDS
        .into_iter()
        .find(|keyword| keyword.eq_ignore_ascii_case(word))?;

    *cursor = after;
    Some(keyword)
}

fn is_at_keyword(mut probe: Cursor) -> bool {
    keyword(&mut probe).is_some()
}

/// Takes an identifier, and returns it without its quotes or brackets.
pub fn id<'a>(cursor: &mut Cursor<'a>) -> Result<Cow<'a, str>> {
    match cursor.peek() {
        Some(b'"') => string(cursor),
        Some(b'<') => html(cursor).map(Cow::Borrowed),
        Some(b'-' | b'.' | b'0'..=b'9') => numeral(cursor).map(Cow::Borrowed),
        Some(byte) if is_word_byte(byte) && !is_at_keyword(*cursor) => {
            Ok(Cow::Borrowed(cursor.take_while(is_word_byte)))
        }
        _ => Err(cursor.expected("a name or a number")),
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

fn numeral<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str> {
    let mut start = *cursor;
    cursor.eat(b'-');
    let digits = cursor.take_while(|byte| byte.is_ascii_digit() || byte == b'.');

    // Graphviz splits `2a` into two nodes, which nobody means.
    let runs_on = cursor.rest().bytes().next().is_some_and(is_word_byte);
    let has_digit = digits.bytes().any(|byte| byte.is_ascii_digit());
    if runs_on || !has_digit {
        return Err(start.expected("a number, or a name in quotes"));
    }

    let length = start.rest().len() - cursor.rest().len();
    Ok(&start.rest()[..length])
}

fn string<'a>(cursor: &mut Cursor<'a>) -> Result<Cow<'a, str>> {
    let mut after = *cursor;
    if let Some(content) = after.take_plain_quoted()
        && after.peek() != Some(b'+')
    {
        *cursor = after;
        return Ok(Cow::Borrowed(content));
    }
    joined_strings(cursor).map(Cow::Owned)
}

/// `"a" + "b"` is one string.
fn joined_strings(cursor: &mut Cursor) -> Result<String> {
    let mut text = String::new();
    loop {
        let literal = cursor.take_quoted()?;
        let content = &literal[1..literal.len() - 1];
        let unwrapped = content.replace("\\\n", "");
        text.push_str(&unwrapped.replace("\\\"", "\""));

        if !cursor.eat(b'+') {
            return Ok(text);
        }
        if cursor.peek() != Some(b'"') {
            return Err(cursor.expected("a quoted string after `+`"));
        }
    }
}

/// The text between the `<` that comes next and the `>` that matches it.
fn html<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str> {
    let mut depth: usize = 0;
    for (index, byte) in cursor.rest().bytes().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' if depth > 1 => depth -= 1,
            b'>' => {
                let literal = cursor.take(index + 1);
                return Ok(&literal[1..index]);
            }
            _ => {}
        }
    }
    Err(bad_line(cursor.line(), "a `<` is never closed"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_ends_where_graphviz_ends_it() {
        let first = |text| id(&mut Cursor::new(text)).ok();
        assert_eq!(first("nodé_1->b").unwrap(), "nodé_1");
        assert_eq!(first("-.5--1").unwrap(), "-.5");
        assert_eq!(first("\"a\\\"\\\nb\" + \"c\" d").unwrap(), "a\"bc");
        assert_eq!(first("<<b>x</b>> y").unwrap(), "<b>x</b>");
        assert_eq!(
            ["2a", "Node", "->", "<a"].map(first),
            [None, None, None, None]
        );
    }
}
