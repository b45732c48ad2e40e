//! Counts as text: with their noun, and in lists and ranges such as `4`, `2..5` and `1,2,8..10`.

use itertools::Itertools;

use super::error::{Error, Result, quoted};
use super::limits;

/// The numbers that `text` names, ascending. A range includes both ends. `what` names them in messages.
pub fn parse_counts(text: &str, what: &str, limit: usize) -> Result<Vec<usize>> {
    let number = |digits: &str| {
        let digits = digits.trim();
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Error::input(format!(
                "{what} is {}; it must be a whole number, or a range such as 2..5",
                quoted(text)
            )));
        }
        let value = digits.parse().map_err(|_| {
            Error::limit(format!(
                "{what} is {}, past the limit of {limit}",
                quoted(digits)
            ))
        })?;
        limits::at_most(what, value, limit).map(|()| value)
    };
    let mut chosen = Vec::new();
    for part in text.split(',') {
        let (first, last) = part
            .split_once("..=")
            .or_else(|| part.split_once(".."))
            .unwrap_or((part, part));
        let (first, last) = (number(first)?, number(last)?);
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

/// A count with its noun: `1 round`, `2 rounds`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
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
