//! Validates evidence in exact arithmetic, without the engines.
//!
//! From the layers below it takes numbers, the parsers of names and rules, and the file types. What a model
//! holds, what a rule computes and what a block can do are all worked out again, in `shared`. Each kind of
//! evidence has a file in `kinds`, which opens with the lemma that it rests on.

// A new variant must not inherit the reasoning about another, and no number may change in a cast.
#![deny(
    clippy::wildcard_enum_match_arm,
    clippy::match_wildcard_for_single_variants,
    clippy::cast_possible_truncation,
    clippy::cast_possible_wrap,
    clippy::cast_sign_loss
)]

pub mod account;
mod bounds;
mod facts;
pub mod files;
mod kinds;
mod ledger;
mod rejection;
mod report;
mod results;
mod shared;
mod statement;
mod validation;

use crate::evidence::Evidence;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
pub use rejection::{Failure, Rejection, rejected};

/// Validates evidence, and that it proves or breaks the statement that it names.
///
/// Evidence that is wrong gives [`Error::Rejected`], with the round and process at fault. [`find_fault`]
/// gives them as data.
///
/// A witness costs one replay. A certificate is held against all that a block can do, which is exponential in n.
///
/// ```
/// use nonsplit::{Budget, Model, check, worst};
///
/// let budget = Budget::default();
/// let answer = worst(&Model::named("rooted", 3)?, &"midpoint".parse()?, 2, &budget)?;
/// assert!(check(&answer.certificate, &budget).is_ok());
/// # Ok::<(), nonsplit::Error>(())
/// ```
pub fn check(evidence: &Evidence, budget: &Budget) -> Result<()> {
    validation::validate(evidence, budget).map_err(Error::from)
}

/// Validates evidence as [`check`] does, at the same cost, and gives its fault: `None` if it has none.
///
/// An error is no verdict on the evidence: it is malformed or past a limit, or the budget ran out.
///
/// ```
/// use nonsplit::{Budget, Evidence, find_fault};
///
/// // Process 1 hears 0 and 1, so its midpoint is 1/2.
/// let evidence = Evidence::from_json(
///     r#"{
///         "format": 1, "kind": "execution", "n": 2, "model": "rooted",
///         "algorithm": {"rule": "midpoint"},
///         "initial": ["0", "1"],
///         "rounds": [{"edges": [[0, 1]], "values": ["0", "3/4"]}],
///         "spread": "3/4"
///     }"#,
/// )?;
/// let fault = find_fault(&evidence, &Budget::default())?.expect("the value is wrong");
/// assert_eq!(fault.round(), Some(1));
/// assert_eq!(fault.process(), Some(1));
/// # Ok::<(), nonsplit::Error>(())
/// ```
pub fn find_fault(evidence: &Evidence, budget: &Budget) -> Result<Option<Rejection>> {
    match validation::validate(evidence, budget) {
        Ok(()) => Ok(None),
        Err(Failure::Rejected(rejection)) => Ok(Some(rejection)),
        Err(Failure::Other(error)) => Err(error),
    }
}
