//! Checks on several threads, with the outcome of one.

use rayon::prelude::*;

use crate::checker::rejection::Result;

/// Checks each item, given with its index. The failure is that of the first item that fails.
pub fn check_each<T: Sync>(
    items: &[T],
    check: impl Fn(usize, &T) -> Result<()> + Sync,
) -> Result<()> {
    let outcomes = items
        .par_iter()
        .enumerate()
        .map(|(index, item)| check(index, item));
    outcomes.find_first(Result::is_err).unwrap_or(Ok(()))
}
