//! Nodes as a file names them, before it is known which process each one is.

use std::fmt;

use crate::vocabulary::counts::is_digits;
use crate::vocabulary::error::quoted;

/// The widest field that Rust pads a number to.
const MOST_PADDED_DIGITS: usize = u16::MAX as usize;

/// What a file calls a node.
pub enum Label {
    Number(usize),
    Name(String),
}

/// A node, and the line that first mentions it.
pub struct FileNode {
    pub label: Label,
    pub line: usize,
    /// The digits of a number that is written with zeros in front, or else 0.
    pub width: usize,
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
            Label::Number(number) => format!("{number:0width$}", width = self.width),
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

/// Whether `text` is a number with zeros in front, such as the postcode `02139`.
#[inline]
pub fn is_padded(text: &str) -> bool {
    let has_room = (2..=MOST_PADDED_DIGITS).contains(&text.len());
    has_room && text.starts_with('0') && is_digits(text)
}

/// The value of a whole number, which may have been saved as `2.0` or `2.0e+00`. One that is too large saturates.
#[inline]
pub fn whole_number(text: &str) -> Option<usize> {
    match *text.as_bytes() {
        [digit @ b'0'..=b'9'] => Some(usize::from(digit - b'0')),
        _ => long_whole_number(text),
    }
}

fn long_whole_number(text: &str) -> Option<usize> {
    let (mantissa, exponent) = split_exponent(text)?;
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = whole.bytes().chain(decimals.bytes());
    if whole.is_empty() || !digits.clone().all(|digit| digit.is_ascii_digit()) {
        return None;
    }

    let places = whole.len().saturating_add_signed(isize::from(exponent));
    if digits.clone().skip(places).any(|digit| digit != b'0') {
        return None;
    }

    let mut number: usize = 0;
    for digit in digits.chain(std::iter::repeat(b'0')).take(places) {
        let value = usize::from(digit - b'0');
        number = number.saturating_mul(10).saturating_add(value);
    }
    Some(number)
}

/// Every tool writes an exponent with its sign. Without one, `7e1` is a name.
fn split_exponent(text: &str) -> Option<(&str, i8)> {
    if !text.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }

    match text.split_once(['e', 'E']) {
        None => Some((text, 0)),
        Some((mantissa, exponent)) if exponent.starts_with(['+', '-']) => {
            Some((mantissa, exponent.parse().ok()?))
        }
        Some(_) => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_numbers_are_read_as_spreadsheets_save_them() {
        assert_eq!(["7", "07", "7.00"].map(whole_number), [Some(7); 3]);
        assert_eq!(["", "7.5", "-7", "7e1", ".0"].map(whole_number), [None; 5]);
    }

    #[test]
    fn an_exponent_is_applied_exactly() {
        let twelves = ["1.200000000000000000e+01", "1.2000000E+001", "120e-1"];
        assert_eq!(twelves.map(whole_number), [Some(12); 3]);
        assert_eq!(whole_number("1e+05"), Some(100_000));

        let fractions = ["1.000000000000000001e+00", "5e-01", "1e-9", "1e+"];
        assert_eq!(fractions.map(whole_number), [None; 4]);
    }
}
