//! DOT's four kinds of identifier: words, numerals, quoted strings and HTML strings.

use std::borrow::Cow;

use crate::formats::cursor::Cursor;
use crate::formats::messages::bad_line;
use crate::vocabulary::error::Result;

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

/// Takes the keyword that comes next, if one does, and returns it in lower case.
#[inline]
pub fn keyword(cursor: &mut Cursor) -> Option<&'static str> {
    cursor
        .peek()
        .filter(u8::is_ascii_alphabetic)
        .and_then(|_| take_keyword(cursor))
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

pub fn id<'a>(cursor: &mut Cursor<'a>) -> Result<Cow<'a, str>> {
    match cursor.peek() {
        Some(b'"') => joined_strings(cursor).map(Cow::Owned),
        Some(b'<') => html(cursor).map(Cow::Borrowed),
        Some(b'-' | b'.' | b'0'..=b'9') => numeral(cursor).map(Cow::Borrowed),
        Some(byte) if is_word_byte(byte) && keyword(&mut { *cursor }).is_none() => {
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
    if runs_on || !digits.bytes().any(|byte| byte.is_ascii_digit()) {
        return Err(start.expected("a number, or a name in quotes"));
    }
    Ok(&start.rest()[..start.rest().len() - cursor.rest().len()])
}

/// `"a" + "b"` is one string.
fn joined_strings(cursor: &mut Cursor) -> Result<String> {
    let mut text = String::new();
    loop {
        let literal = cursor.take_quoted()?;
        text.push_str(
            &literal[1..literal.len() - 1]
                .replace("\\\n", "")
                .replace("\\\"", "\""),
        );
        if !cursor.eat(b'+') {
            return Ok(text);
        }
        if cursor.peek() != Some(b'"') {
            return Err(cursor.expected("a quoted string after `+`"));
        }
    }
}

fn html<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str> {
    let mut depth = 0;
    let end = cursor.rest().bytes().position(|byte| {
        depth += i64::from(byte == b'<') - i64::from(byte == b'>');
        depth == 0
    });
    let end = end.ok_or_else(|| bad_line(cursor.line(), "a `<` is never closed"))?;
    Ok(&cursor.take(end + 1)[1..end])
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
