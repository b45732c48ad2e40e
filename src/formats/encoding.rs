//! From the bytes that editors and spreadsheets save to plain text.

use std::borrow::Cow;

use memchr::{memchr, memchr2};

use super::messages::bad_line;
use crate::vocabulary::error::{Error, Result};

const BYTE_ORDER_MARK: char = '\u{feff}';
/// What it starts with in UTF-8.
const MARK_FIRST_BYTE: u8 = 0xef;
/// How much of a file without a byte-order mark is looked at to tell its encoding.
const SAMPLE_BYTES: usize = 4096;

/// Makes a UTF-16 code unit of two bytes.
type ByteOrder = fn([u8; 2]) -> u16;

/// Decodes UTF-8 or UTF-16, and normalises it. Code pages cannot be told apart, so they are refused.
pub fn decode(bytes: Vec<u8>) -> Result<String> {
    let text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(undecodable("", "the file is UTF-32"));
        }
        [0xff, 0xfe, ..] => from_utf16(&bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] => from_utf16(&bytes, u16::from_be_bytes)?,
        _ if is_mostly_ascii(&bytes, u16::from_le_bytes) => from_utf16(&bytes, u16::from_le_bytes)?,
        _ if is_mostly_ascii(&bytes, u16::from_be_bytes) => from_utf16(&bytes, u16::from_be_bytes)?,
        _ => from_utf8(bytes)?,
    };

    if let Some(position) = memchr(0, text.as_bytes()) {
        let cause = "a zero byte, so this is no text in UTF-8 or UTF-16";
        return Err(undecodable(&text[..position], cause));
    }

    match normalise(&text) {
        Cow::Owned(changed) => Ok(changed),
        Cow::Borrowed(_) => Ok(text),
    }
}

/// Ends every line with `\n`, and drops the byte-order marks that start lines: joined files have several.
pub fn normalise(text: &str) -> Cow<'_, str> {
    // One quick pass clears most files, which may have hundreds of megabytes.
    let is_suspect = memchr2(b'\r', MARK_FIRST_BYTE, text.as_bytes()).is_some();
    if !is_suspect || !(text.contains('\r') || text.contains(BYTE_ORDER_MARK)) {
        return Cow::Borrowed(text);
    }

    let mut plain = String::with_capacity(text.len());
    for piece in text.split_inclusive('\n') {
        if let Some(ended) = piece.strip_suffix('\n') {
            // CR CR LF is one line break, translated twice on Windows.
            push_lines(ended.trim_end_matches('\r'), &mut plain);
            plain.push('\n');
        } else {
            push_lines(piece, &mut plain);
        }
    }
    Cow::Owned(plain)
}

/// Appends text in which each CR is a line break.
fn push_lines(text: &str, plain: &mut String) {
    let lines = text
        .split('\r')
        .map(|line| line.trim_start_matches(BYTE_ORDER_MARK));
    plain.extend(itertools::intersperse(lines, "\n"));
}

/// Whether the file starts like UTF-16 in this byte order. UTF-8 text never does, as it has no zero bytes.
fn is_mostly_ascii(bytes: &[u8], order: ByteOrder) -> bool {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let (pairs, _) = sample.as_chunks();
    let units = pairs.iter().map(|&pair| order(pair));
    let ascii_units = units.filter(|unit| (1..128).contains(unit)).count();
    2 * ascii_units > pairs.len()
}

fn from_utf8(bytes: Vec<u8>) -> Result<String> {
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let cause = format!("the byte {:#04x} is not UTF-8", rest[0]);
        undecodable(&String::from_utf8_lossy(valid), &cause)
    })
}

fn from_utf16(bytes: &[u8], order: ByteOrder) -> Result<String> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let units = pairs.iter().map(|&pair| order(pair));

    let mut text = String::with_capacity(pairs.len());
    for decoded in char::decode_utf16(units) {
        let Ok(character) = decoded else {
            return Err(undecodable(&text, "a broken UTF-16 character"));
        };
        text.push(character);
    }

    if !odd_byte.is_empty() {
        let cause = "the file ends within a UTF-16 character";
        return Err(undecodable(&text, cause));
    }
    Ok(text)
}

fn undecodable(text_before: &str, cause: &str) -> Error {
    let line = 1 + normalise(text_before).matches('\n').count();
    bad_line(line, format!("{cause}; save the file as UTF-8"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        let plain = "# Zoë → 𝔾\n0 1\n\n1 2\n";
        for mark in ["", "\u{feff}"] {
            for end in ["\n", "\r\n", "\r", "\r\r\n"] {
                let text = format!("{mark}{}", plain.replace('\n', end));
                for bytes in [
                    utf16(&text, u16::to_le_bytes),
                    utf16(&text, u16::to_be_bytes),
                    text.into_bytes(),
                ] {
                    assert_eq!(decode(bytes).unwrap(), plain);
                }
            }
        }
        assert_eq!(normalise("\u{feff}a\n\u{feff}b"), "a\nb");
        assert_eq!(decode(Vec::new()).unwrap(), "");
    }

    #[test]
    fn other_bytes_are_refused_with_their_line() {
        let refusal = |bytes: &[u8]| decode(bytes.to_vec()).unwrap_err().to_string();
        assert_eq!(
            refusal(b"a b\rb c\r\nZo\xeb a"),
            "line 3: the byte 0xeb is not UTF-8; save the file as UTF-8"
        );
        assert!(refusal(b"0 1\n1 2\0\n").starts_with("line 2: a zero byte"));
        assert!(refusal(b"\xff\xfe\0\0a\0\0\0").contains("UTF-32"));
        assert!(refusal(b"\xff\xfe\n\0\x00\xd8a\0").starts_with("line 2: a broken UTF-16"));
        assert!(refusal(b"\xff\xfea\0b").contains("ends within"));
    }
}
