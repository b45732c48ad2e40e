//! A layout of JSON that people and diffs can follow: one line per field or list item, except that a
//! round, a vertex or an edge list stays on one line.
//!
//! It is made from [compact](super::json::compact) text, bit by bit, so that large evidence is never
//! held twice.

use std::io::{Result, Write};

/// The longest list of lists of numbers, such as an edge list, that stays on one line.
const MOST_INLINE_LISTS: usize = 256;
/// The most fields of an object that stays on one line.
const MOST_INLINE_FIELDS: usize = 5;

/// A field of an object, or an item of a list, as compact text.
#[derive(Clone, Copy)]
pub struct JsonMember<'a> {
    /// What stands between the quotes. An item has none.
    pub key: Option<&'a str>,
    pub value: &'a str,
}

/// The members of a compact object or list.
pub fn members(text: &str) -> impl Iterator<Item = JsonMember<'_>> {
    let has_keys = is_object(text);
    let mut rest = text.get(1..text.len().saturating_sub(1)).unwrap_or("");

    std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }

        let mut key = None;
        if has_keys {
            let end = string_end(rest, 0);
            key = rest.get(1..end - 1);
            rest = rest.get(end + 1..)?;
        }
        let (value, later) = rest.split_at(value_end(rest));
        rest = later.get(1..).unwrap_or("");
        Some(JsonMember { key, value })
    })
}

/// The index after the string that opens at `start`.
fn string_end(text: &str, start: usize) -> usize {
    let mut end = start + 1;
    while let Some(offset) = text[end..].find('"') {
        let before = text[..end + offset].bytes().rev();
        let backslashes = before.take_while(|&byte| byte == b'\\').count();
        end += offset + 1;
        if backslashes % 2 == 0 {
            return end;
        }
    }
    text.len()
}

/// The index of the comma after the first value of `text`, or else its length.
fn value_end(text: &str) -> usize {
    let mut open = 0;
    let mut index = 0;
    while let Some(byte) = text.as_bytes().get(index) {
        match byte {
            b'"' => index = string_end(text, index) - 1,
            b'[' | b'{' => open += 1,
            b']' | b'}' => open -= 1,
            b',' if open == 0 => break,
            _ => {}
        }
        index += 1;
    }
    index
}

/// Writes a whole file.
pub fn write_document(text: &str, out: &mut impl Write) -> Result<()> {
    write(text, 0, out)?;
    out.write_all(b"\n")
}

/// Writes a value that lies within `depth` brackets. The outermost one is always spread over lines.
pub fn write(text: &str, depth: usize, out: &mut impl Write) -> Result<()> {
    if is_scalar(text) || text.len() == 2 {
        return out.write_all(text.as_bytes());
    }

    let is_inline = depth > 0 && fits_a_line(text);
    out.write_all(&text.as_bytes()[..1])?;
    if is_object(text) {
        let mut fields: Vec<_> = members(text).collect();
        fields.sort_by_key(precedence);
        write_members(fields, is_inline, depth, out)?;
    } else {
        write_members(members(text), is_inline, depth, out)?;
    }

    if !is_inline {
        start_line(depth, out)?;
    }
    out.write_all(&text.as_bytes()[text.len() - 1..])
}

/// `format` and `kind` come first. The sort is stable, so other fields keep their order.
fn precedence(field: &JsonMember) -> u8 {
    match field.key {
        Some("format") => 0,
        Some("kind") => 1,
        _ => 2,
    }
}

/// Writes the members of a value that lies within `depth` brackets, with commas between them.
pub fn write_members<'a>(
    members: impl IntoIterator<Item = JsonMember<'a>>,
    is_inline: bool,
    depth: usize,
    out: &mut impl Write,
) -> Result<()> {
    for (index, member) in members.into_iter().enumerate() {
        if index > 0 {
            out.write_all(if is_inline { b", " } else { b"," })?;
        }
        if !is_inline {
            start_line(depth + 1, out)?;
        }
        if let Some(key) = member.key {
            for piece in ["\"", key, "\": "] {
                out.write_all(piece.as_bytes())?;
            }
        }
        write(member.value, depth + 1, out)?;
    }
    Ok(())
}

pub fn start_line(depth: usize, out: &mut impl Write) -> Result<()> {
    out.write_all(b"\n")?;
    for _ in 0..depth {
        out.write_all(b"  ")?;
    }
    Ok(())
}

fn fits_a_line(text: &str) -> bool {
    if is_scalar(text) {
        return true;
    }

    let values = || members(text).map(|member| member.value).enumerate();
    if is_object(text) {
        let is_flat = |field| !is_object(field) && fits_a_line(field);
        return values().all(|(index, field)| index < MOST_INLINE_FIELDS && is_flat(field));
    }
    values().all(|(_, item)| is_one_word(item))
        || values().all(|(index, item)| index < MOST_INLINE_LISTS && is_list_of_numbers(item))
}

pub fn is_object(text: &str) -> bool {
    text.starts_with('{')
}

pub fn is_scalar(text: &str) -> bool {
    !text.starts_with(['[', '{'])
}

/// A text of several words is easier to read on a line of its own.
fn is_one_word(text: &str) -> bool {
    is_scalar(text) && !text.contains(' ')
}

fn is_list_of_numbers(text: &str) -> bool {
    let is_number = |item: JsonMember| {
        item.value
            .starts_with(|first: char| first == '-' || first.is_ascii_digit())
    };
    text.starts_with('[') && members(text).all(is_number)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
    use serde_json::{Value, json};

    use super::*;

    fn laid_out(value: &Value) -> String {
        let mut text = Vec::new();
        write_document(&value.to_string(), &mut text).unwrap();
        String::from_utf8(text).unwrap()
    }

    fn random_value(depth: usize, random: &mut Xoshiro256PlusPlus) -> Value {
        let words = ["", "\\", "\"", "\\\"", "a,b", "]}", "{\":", "é\n"];
        let word = |random: &mut Xoshiro256PlusPlus| words[random.random_range(0..words.len())];
        let members = 0..random.random_range(0..7);
        match random.random_range(0..if depth == 0 { 3 } else { 6 }) {
            0 => json!(random.random_range(-9..99)),
            1 => json!(word(random)),
            2 => Value::Null,
            3 => Value::from_iter(members.map(|_| (word(random), random_value(depth - 1, random)))),
            _ => Value::from_iter(members.map(|_| random_value(depth - 1, random))),
        }
    }

    #[test]
    fn the_layout_changes_no_value() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
        for _ in 0..500 {
            let value = random_value(3, &mut random);
            assert_eq!(
                serde_json::from_str::<Value>(&laid_out(&value)).unwrap(),
                value
            );
        }
    }

    #[test]
    fn a_round_stays_on_one_line_and_the_kind_comes_first() {
        let value = json!({"rounds": [{"edges": [[0, 1]], "values": ["0", "1/2"]}], "kind": "k", "none": []});
        let expected = r#"{
  "kind": "k",
  "rounds": [
    {"edges": [[0, 1]], "values": ["0", "1/2"]}
  ],
  "none": []
}
"#;
        assert_eq!(laid_out(&value), expected);
    }
}
