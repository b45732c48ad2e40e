//! The rate: the limit of worst(T)^(1/T).

use crate::engine::methods::method::{Bracket, Query};
use crate::engine::shared::cycles::decay::working_bits;
use crate::engine::shared::cycles::sorted::SortedBlock;
use crate::engine::shared::running::system::System;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

pub struct RateQuery<'a> {
    pub system: &'a System,
    /// The widest bracket that counts as an answer.
    pub tolerance: &'a Ratio,
    /// A wider bracket will do if it decides whether the rate is at most this.
    pub at_most: Option<&'a Ratio>,
}

impl Query for RateQuery<'_> {
    type Quantity = Ratio;
    type Detail = ();

    fn nothing_known(&self) -> Bracket<Ratio> {
        Bracket::between(Ratio::ZERO, Ratio::ONE, ())
    }

    fn is_settled(&self, bracket: &Bracket<Ratio>) -> bool {
        let lower = &bracket.lower.value;
        let upper = &bracket.upper.value;
        let decides = |bound| Verdict::of_bracket(lower, upper, bound) != Verdict::Inconclusive;
        is_narrow(lower, upper, self.tolerance) || self.at_most.is_some_and(decides)
    }
}

/// Whether a bracket on a rate is within `tolerance`. One that lies within the tolerance of 1 says nothing by
/// that, so it must also give the distance from 1 to three digits.
pub fn is_narrow(lower: &Ratio, upper: &Ratio, tolerance: &Ratio) -> bool {
    let thousandth = Ratio::new(1, 1000);
    let width = upper - lower;

    let is_near_one = Ratio::ONE - lower <= *tolerance.min(&thousandth);
    let has_three_digits = width <= (Ratio::ONE - upper) * &thousandth;
    width <= *tolerance && (!is_near_one || has_three_digits)
}

impl RateQuery<'_> {
    /// The bits to which iterations keep their numbers.
    pub fn bits(&self) -> usize {
        working_bits(self.system, self.tolerance)
    }

    /// Hands in a lower bound from a block that keeps values in order.
    pub fn offer_sorted(
        &self,
        bracket: &mut Bracket<Ratio>,
        block: &SortedBlock,
        budget: &Budget,
    ) -> Result<()> {
        let Some(slowest) = block.slowest_state(self.tolerance, self.bits(), budget)? else {
            return Ok(());
        };

        let rate = slowest.decay.rate.clone();
        if rate > bracket.lower.value {
            bracket.offer_lower(rate, block.endless_witness(&slowest)?);
        }
        Ok(())
    }
}
