//! The decision time: the least number of rounds whose worst case is at most ε.

use crate::engine::methods::method::{Bracket, Query};
use crate::engine::shared::running::plan::Plan;
use crate::engine::shared::running::simplify::simplified;
use crate::engine::shared::running::system::System;
use crate::evidence::Evidence;
use crate::evidence::statement::Statement;
use crate::vocabulary::budget::{Budget, Grace};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::ratio::{Ratio, spread};

/// A plan of up to so many rounds is replayed whatever the budget.
const SHORT_PLAN: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Time {
    Rounds(usize),
    Never,
}

impl Time {
    pub fn rounds(self) -> Option<usize> {
        match self {
            Self::Rounds(rounds) => Some(rounds),
            Self::Never => None,
        }
    }
}

/// How far a costly search follows the blocks one by one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// For at most so many blocks, and no further once powers of the first block's bound give the
    /// time. Beyond them the time is only bounded.
    AtMost(usize),
    /// Until the spread is at most ε, so that the time rests on no product of bounds.
    EveryBlock,
}

pub struct TimeQuery<'a> {
    pub system: &'a System,
    pub epsilon: &'a Ratio,
    pub depth: Depth,
}

impl Query for TimeQuery<'_> {
    type Quantity = Time;
    type Detail = ();

    fn nothing_known(&self) -> Bracket<Time> {
        Bracket::between(Time::Rounds(0), Time::Never, ())
    }
}

impl TimeQuery<'_> {
    fn is_narrow_after(&self, rounds: usize) -> Statement {
        Statement::SpreadAtMost {
            rounds,
            bound: self.epsilon.clone(),
        }
    }

    /// Hands in a certificate that the spread is at most ε after `rounds` rounds.
    pub fn offer_enough(&self, bracket: &mut Bracket<Time>, rounds: usize, certificate: Evidence) {
        let certificate = certificate.proving(self.is_narrow_after(rounds));
        bracket.offer_upper(Time::Rounds(rounds), certificate);
    }

    /// Hands in a plan of whole blocks that ends more than ε apart.
    pub fn offer_too_wide(
        &self,
        bracket: &mut Bracket<Time>,
        mut plan: Plan,
        budget: &Budget,
    ) -> Result<()> {
        let system = self.system;
        let grace = budget.with_grace(Grace::Witness);
        let spread = if plan.pattern.len() > SHORT_PLAN {
            spread(&plan.last_values_within(system, &grace)?)
        } else {
            plan.spread(system)
        };
        if spread <= *self.epsilon {
            return Err(Error::internal(
                "the witness of a decision time is narrow enough",
            ));
        }

        // No value changes until the next block ends.
        let rounds = plan.pattern.len() + system.block() - 1;
        system.resize(&mut plan.pattern, rounds)?;

        let witness = simplified(plan, system, &spread, budget).witness_within(system, &grace)?;
        let witness = witness.breaking(self.is_narrow_after(rounds));
        bracket.offer_lower(Time::Rounds(rounds + 1), witness);
        Ok(())
    }

    /// Hands in a witness that the spread can stay above ε for ever.
    pub fn offer_never(&self, bracket: &mut Bracket<Time>, witness: Evidence) {
        let statement = Statement::EventuallyWithin {
            bound: self.epsilon.clone(),
        };
        bracket.offer_lower(Time::Never, witness.breaking(statement));
    }
}
