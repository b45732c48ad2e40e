//! Deciding that no algorithm does better than a bound.

use std::cmp::Reverse;

use super::finding::Finding;
use crate::engine::{Processes, optimal};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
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
        Verdict::Holds => Finding::proved(best.witness)
            .along_with(best.certificate)
            .with_value(best.lower),
        Verdict::Violated => Finding::broken(best.certificate)
            .along_with(best.witness)
            .with_value(best.upper),
        Verdict::Inconclusive => return Ok(Finding::straddling(&range, best.stopped)),
    };
    Ok(finding.exact_or_within(is_exact, &range))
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
