//! The numbers that an option names at one n.

use itertools::Itertools;

use crate::vocabulary::counts::parse_counts;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::{formula, limits};

/// The counts that a range, a list or a formula in n names. `what` names them in messages.
pub fn counts_at(text: &str, n: usize, what: &str, limit: usize) -> Result<Vec<usize>> {
    if !text.contains(['n', 'N']) {
        return parse_counts(text, what, limit);
    }

    let count = formula::evaluate_count(text, n).map_err(|error| error.at(what))?;
    limits::at_most(what, count, limit)?;
    Ok(vec![count])
}

pub fn rounds_at(text: &str, n: usize) -> Result<Vec<usize>> {
    counts_at(text, n, "the number of rounds", limits::ROUNDS)
}

/// The value of the formula that `option` gives, if it was given.
pub fn value_at(option: &str, text: Option<&str>, n: usize) -> Result<Option<Ratio>> {
    let value = text.map(|text| formula::evaluate(text, n));
    value.transpose().map_err(|error| error.at(option))
}

/// The one item of a command that takes no list.
pub fn only<T>(items: Vec<T>, what: &str) -> Result<T> {
    let item = items.into_iter().exactly_one();
    item.map_err(|_| Error::input(format!("this command takes one {what}, not several")))
}
