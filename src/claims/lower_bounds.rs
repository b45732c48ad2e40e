//! Deciding that no algorithm does better than a bound.

use super::finding::Finding;
use crate::engine::{Processes, optimal, optimal_table, worst};
use crate::evidence::Evidence;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

/// Whether no algorithm guarantees a spread that `is_too_good`.
pub fn no_algorithm(
    model: &Model,
    rounds: usize,
    is_too_good: impl Fn(&Ratio) -> bool,
    budget: &Budget,
) -> Result<Finding> {
    let best = optimal(model, rounds, Processes::Named, budget)?;
    let (exact, range) = (
        best.lower == best.upper,
        format!("the value is from {} to {}", best.lower, best.upper),
    );
    let finding = if !is_too_good(&best.lower) {
        Finding {
            found: Some(best.lower),
            ..Finding::decided(true, best.witness, None)
        }
    } else if is_too_good(&best.upper) {
        Finding {
            found: Some(best.upper),
            ..counterexample(model, rounds, is_too_good, budget)?
        }
    } else {
        return Ok(Finding::open(format!(
            "{}; {range}",
            best.stopped.unwrap_or(Stop::Reach)
        )));
    };
    Ok(if exact {
        Finding { exact, ..finding }
    } else {
        finding.noting(range)
    })
}

/// An algorithm that is too good: a familiar one with its worst execution, or else the optimal table.
fn counterexample(
    model: &Model,
    rounds: usize,
    is_too_good: impl Fn(&Ratio) -> bool,
    budget: &Budget,
) -> Result<Finding> {
    let rule = if model.n() == 2 {
        Rule::TwoProcess
    } else {
        Rule::Midpoint
    };
    let refuted = |deciding: Evidence, other| Finding::decided(false, Some(deciding), other);
    let search = || {
        for block in (1..model.n()).filter(|&block| block <= rounds) {
            let algorithm = Algorithm::of(rule.clone()).block(block);
            let found = worst(model, &algorithm, rounds, budget)?;
            if is_too_good(&found.upper) {
                return Ok(refuted(found.certificate, Some(found.witness))
                    .noting(format!("by {algorithm}")));
            }
        }
        Ok(refuted(
            optimal_table(model, rounds, Processes::Named, budget)?,
            None,
        ))
    };
    match search() {
        Err(error @ (Error::Limit(_) | Error::Stopped(_))) => {
            Ok(Finding::decided(false, None, None).noting(format!(
                "the search is complete, but there is no evidence to check: {error}"
            )))
        }
        other => other,
    }
}
