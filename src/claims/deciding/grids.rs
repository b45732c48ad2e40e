//! Deciding statements about the values of a quantized algorithm.

use super::finding::Finding;
use crate::claims::case::Case;
use crate::engine::{Searches, Settling};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::ratio::Ratio;

/// Whether at most `count` values remain after `rounds`. The value is the most that can.
pub fn values_at_most(
    case: &Case,
    rounds: usize,
    count: usize,
    searches: &Searches,
    budget: &Budget,
) -> Result<Finding> {
    let most = searches.most_values(case.subject()?, rounds, budget)?;

    let finding = if most.count <= count {
        Finding::proved(most.certificate).along_with(most.witness)
    } else {
        Finding::broken(most.witness).along_with(most.certificate)
    };
    Ok(finding.exactly(Ratio::count(most.count)))
}

/// Whether every value stops changing, in every execution.
pub fn settles(case: &Case, searches: &Searches, budget: &Budget) -> Result<Finding> {
    match searches.settling(case.subject()?, budget)? {
        Settling::Settles { certificate } => Ok(Finding::proved(certificate)),
        Settling::Restless { witness } => Ok(Finding::broken(witness)),
    }
}
