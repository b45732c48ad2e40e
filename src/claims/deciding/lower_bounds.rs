//! Deciding that no algorithm does better than a bound.

use std::cmp::Reverse;

use super::finding::Finding;
use crate::engine::{Processes, optimal, optimal_table, worst};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;
use crate::vocabulary::verdict::Verdict;

/// What is claimed of the worst spread of every algorithm.
#[derive(Clone, Copy)]
pub enum Floor<'a> {
    AtLeast(&'a Ratio),
    Above(&'a Ratio),
}

impl Floor<'_> {
    /// Whether a spread that lies from `lower` to `upper` respects the floor.
    fn verdict(self, lower: &Ratio, upper: &Ratio) -> Verdict {
        match self {
            // "At least" is "at most" in the reverse order.
            Self::AtLeast(bound) => {
                Verdict::of_bracket(&Reverse(upper), &Reverse(lower), &Reverse(bound))
            }
            // "Above" is the negation of "at most".
            Self::Above(bound) => match Verdict::of_bracket(lower, upper, bound) {
                Verdict::Holds => Verdict::Violated,
                Verdict::Violated => Verdict::Holds,
                Verdict::Inconclusive => Verdict::Inconclusive,
            },
        }
    }
}

/// Whether the least spread that any algorithm guarantees after `rounds` respects `floor`.
pub fn best_spread(model: &Model, rounds: usize, floor: Floor, budget: &Budget) -> Result<Finding> {
    let best = optimal(model, rounds, Processes::Named, budget)?;
    let is_exact = best.lower == best.upper;
    let range = format!("the value is from {} to {}", best.lower, best.upper);

    let finding = match floor.verdict(&best.lower, &best.upper) {
        Verdict::Holds => Finding::proved(best.witness).with_value(best.lower),
        Verdict::Violated => refutation(model, rounds, floor, budget)?.with_value(best.upper),
        Verdict::Inconclusive => return Ok(Finding::straddling(&range, best.stopped)),
    };
    Ok(finding.exact_or_within(is_exact, &range))
}

/// The floor is known to be broken, and stays so if the evidence for that is out of reach.
fn refutation(model: &Model, rounds: usize, floor: Floor, budget: &Budget) -> Result<Finding> {
    match algorithm_below(model, rounds, floor, budget) {
        Err(error @ (Error::Limit(_) | Error::Stopped(_))) => {
            let note =
                format!("the search is complete, but there is no evidence to check: {error}");
            Ok(Finding::broken(None).noting(note))
        }
        other => other,
    }
}

/// An algorithm that breaks the floor: a familiar one with its worst execution, or else the optimal table.
fn algorithm_below(model: &Model, rounds: usize, floor: Floor, budget: &Budget) -> Result<Finding> {
    let rule = if model.n() == 2 {
        Rule::TwoProcess
    } else {
        Rule::Midpoint
    };

    let longest_block = rounds.min(model.n() - 1);
    for block in 1..=longest_block {
        let algorithm = Algorithm::of(rule.clone()).block(block);
        let found = worst(model, &algorithm, rounds, budget)?;
        if floor.verdict(&found.lower, &found.upper) == Verdict::Violated {
            let finding = Finding::broken(found.certificate).along_with(found.witness);
            return Ok(finding.noting(format!("by {algorithm}")));
        }
    }

    let table = optimal_table(model, rounds, Processes::Named, budget)?;
    Ok(Finding::broken(table))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_strict_floor_is_broken_by_meeting_it() {
        let third = Ratio::new(1, 3);
        let half = Ratio::new(1, 2);
        let one = Ratio::ONE;

        for (lower, upper, at_least, above) in [
            (&third, &third, Verdict::Violated, Verdict::Violated),
            (&third, &half, Verdict::Inconclusive, Verdict::Violated),
            (&third, &one, Verdict::Inconclusive, Verdict::Inconclusive),
            (&half, &half, Verdict::Holds, Verdict::Violated),
            (&half, &one, Verdict::Holds, Verdict::Inconclusive),
            (&one, &one, Verdict::Holds, Verdict::Holds),
        ] {
            assert_eq!(Floor::AtLeast(&half).verdict(lower, upper), at_least);
            assert_eq!(Floor::Above(&half).verdict(lower, upper), above);
        }
    }
}
