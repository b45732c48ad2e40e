//! From the bytes that editors and spreadsheets save to plain text.

use std::borrow::Cow;

use crate::vocabulary::error::{Error, Result};

const BYTE_ORDER_MARK: char = '\u{feff}';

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
    if let Some(position) = text.find('\0') {
        return Err(undecodable(
            &text[..position],
            "a zero byte, so this is no text in UTF-8 or UTF-16",
        ));
    }
    Ok(match normalise(&text) {
        Cow::Owned(changed) => changed,
        Cow::Borrowed(_) => text,
    })
}

/// Ends every line with `\n`, and drops the byte-order marks that start lines: joined files have several.
pub fn normalise(text: &str) -> Cow<'_, str> {
    if !text.contains('\r') && !text.contains(BYTE_ORDER_MARK) {
        return Cow::Borrowed(text);
    }
    let mut plain = String::with_capacity(text.len());
    for piece in text.split_inclusive('\n') {
        // CR CR LF is one line break, translated twice on Windows.
        let (lines, end) = piece
            .strip_suffix('\n')
            .map_or((piece, ""), |line| (line.trim_end_matches('\r'), "\n"));
        let lines = lines
            .split('\r')
            .map(|line| line.trim_start_matches(BYTE_ORDER_MARK));
        plain.extend(itertools::intersperse(lines, "\n"));
        plain.push_str(end);
    }
    Cow::Owned(plain)
}

/// Whether the file starts like UTF-16 in this byte order. UTF-8 text never does, as it has no zero bytes.
fn is_mostly_ascii(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let sample = bytes[..bytes.len().min(4096)].as_chunks().0;
    2 * sample
        .iter()
        .filter(|&&pair| (1..128).contains(&unit(pair)))
        .count()
        > sample.len()
}

fn from_utf8(bytes: Vec<u8>) -> Result<String> {
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        undecodable(
            &String::from_utf8_lossy(valid),
            &format!("the byte {:#04x} is not UTF-8", rest[0]),
        )
    })
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
        text.push(character.map_err(|_| undecodable(&text, "a broken UTF-16 character"))?);
    }
    if !odd_byte.is_empty() {
        return Err(undecodable(
            &text,
            "the file ends within a UTF-16 character",
        ));
    }
    Ok(text)
}

fn undecodable(text_before: &str, cause: &str) -> Error {
    let line = 1 + normalise(text_before).matches('\n').count();
    Error::input(format!("line {line}: {cause}; save the file as UTF-8"))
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
