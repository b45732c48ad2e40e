//! Counts as text: with their noun, and in lists and ranges such as `4`, `2..5` and `1,2,8..10`.

use std::fmt::Display;

use itertools::Itertools;

use super::error::{Error, Result, quoted};
use super::limits;

/// The numbers that `text` names, ascending. A range includes both ends. `what` names them in messages.
pub fn parse_counts(text: &str, what: &str, limit: usize) -> Result<Vec<usize>> {
    let mut chosen = Vec::new();
    for part in text.split(',') {
        let ends = part.split_once("..=").or_else(|| part.split_once(".."));
        let (first, last) = ends.unwrap_or((part, part));
        let first = parse_count(first, text, what, limit)?;
        let last = parse_count(last, text, what, limit)?;

        if first > last {
            return Err(Error::input(format!(
                "the range {} for {what} is empty",
                quoted(part)
            )));
        }
        limits::at_most(
            &format!("the number of values for {what}"),
            chosen.len() + last - first + 1,
            limits::CELLS,
        )?;
        chosen.extend(first..=last);
    }
    Ok(chosen.into_iter().sorted().dedup().collect())
}

/// Reads `digits`, one number of the list `text`.
fn parse_count(digits: &str, text: &str, what: &str, limit: usize) -> Result<usize> {
    let digits = digits.trim();
    if !is_digits(digits) {
        return Err(Error::input(format!(
            "{what} is {}; it must be a whole number, or a range such as 2..5",
            quoted(text)
        )));
    }

    let Ok(value) = digits.parse() else {
        return Err(Error::limit(format!(
            "{what} is {}, past the limit of {limit}",
            quoted(digits)
        )));
    };
    limits::at_most(what, value, limit)?;
    Ok(value)
}

/// Whether `text` is one or more of the digits 0 to 9.
pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A count with its noun: `1 round`, `2 rounds`.
pub fn counted(count: impl Display, noun: &str) -> String {
    let digits = count.to_string();
    let ending = if digits == "1" { "" } else { "s" };
    format!("{digits} {noun}{ending}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_include_both_ends() {
        assert_eq!(
            parse_counts("7, 2..4,3..=5", "n", 8).unwrap(),
            [2, 3, 4, 5, 7]
        );
        for text in [
            "",
            "5..2",
            "-1",
            "2..",
            "9",
            "1e3",
            "99999999999999999999999",
        ] {
            assert!(parse_counts(text, "n", 8).is_err(), "{text}");
        }
    }
}
