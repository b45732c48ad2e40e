//! The rate: the limit of worst(T)^(1/T).

use crate::engine::methods::method::{Bracket, Query};
use crate::engine::shared::running::system::System;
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
        upper - lower <= *self.tolerance || self.at_most.is_some_and(decides)
    }
}
