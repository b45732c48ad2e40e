//! Deciding statements about a rule itself, whatever the model.

use super::finding::{BracketEnd, Finding};
use crate::claims::case::Case;
use crate::engine::{contraction, empty_average, safest};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

/// Whether the rule is `rho`-safe. The value is the greatest ρ for which it is.
pub fn safe(case: &Case, rho: &Ratio) -> Result<Finding> {
    let found = safest(&case.model, case.subject()?.algorithm, rho)?;

    let finding = if found.rho >= *rho {
        Finding::proved(found.certificate).along_with(found.witness)
    } else {
        Finding::broken(found.witness).along_with(found.certificate)
    };
    Ok(finding.exactly(found.rho))
}

/// Whether every ρ-safe rule contracts by `bound` over `rounds` graphs whose product is nonsplit.
pub fn products_contract(
    case: &Case,
    rounds: usize,
    bound: &Ratio,
    budget: &Budget,
) -> Result<Finding> {
    let Rule::Safe(rho) = &case.subject()?.algorithm.rule else {
        return Err(Error::internal(
            "nonsplit products are searched only for `safe:RHO`",
        ));
    };

    let found = contraction(case.model.n(), rho, rounds, budget)?;
    let lower = BracketEnd::new(found.lower, found.witness);
    let upper = BracketEnd::new(found.upper, found.certificate);
    Ok(Finding::at_most(bound, lower, upper, None))
}

/// Whether the paper's Algorithm 3, as printed, yields a value. One run can only refute that.
pub fn printed_mean_value_yields(model: &Model) -> Finding {
    match empty_average(model) {
        Some(run) => Finding::broken(run).noting("it averages an empty set"),
        None => Finding::open("one run yields a value, which proves nothing"),
    }
}
