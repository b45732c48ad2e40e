//! Nodes as a file names them, before it is known which process each one is.

use std::fmt;

use crate::vocabulary::error::quoted;

/// What a file calls a node.
pub enum Label {
    Number(usize),
    Name(String),
}

/// A node, and the line that first mentions it.
pub struct FileNode {
    pub label: Label,
    pub line: usize,
}

impl FileNode {
    /// The label, if it is a number.
    pub fn number(&self) -> Option<usize> {
        match self.label {
            Label::Number(number) => Some(number),
            Label::Name(_) => None,
        }
    }

    /// The label, without the quotes that messages put round a name.
    pub fn text(&self) -> String {
        match &self.label {
            Label::Number(number) => number.to_string(),
            Label::Name(name) => name.clone(),
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Name(name) => f.write_str(&quoted(name)),
        }
    }
}

/// The value of a whole number, which a spreadsheet may have saved as `2.0`. One that is too large saturates.
#[inline]
pub fn whole_number(text: &str) -> Option<usize> {
    match *text.as_bytes() {
        [digit @ b'0'..=b'9'] => Some(usize::from(digit - b'0')),
        _ => long_whole_number(text),
    }
}

fn long_whole_number(text: &str) -> Option<usize> {
    let digit_count = text.bytes().take_while(u8::is_ascii_digit).count();
    let (digits, rest) = text.split_at(digit_count);
    let is_whole = match rest.strip_prefix('.') {
        Some(decimals) => decimals.bytes().all(|digit| digit == b'0'),
        None => rest.is_empty(),
    };
    if digits.is_empty() || !is_whole {
        return None;
    }

    let mut number: usize = 0;
    for digit in digits.bytes() {
        let value = usize::from(digit - b'0');
        number = number.saturating_mul(10).saturating_add(value);
    }
    Some(number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_numbers_are_read_as_spreadsheets_save_them() {
        assert_eq!(["7", "07", "7.00"].map(whole_number), [Some(7); 3]);
        assert_eq!(["", "7.5", "-7", "7e1", ".0"].map(whole_number), [None; 5]);
    }
}
