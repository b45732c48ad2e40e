//! The chains that a bound on the spread rules out.

use crate::checker::rejection::{Result, rejected};
use crate::vocabulary::ratio::Ratio;

#[derive(Clone, Copy)]
pub enum Forbidden {
    /// Those with fewer than so many executions, which is at least 1.
    ShorterThan(usize),
    EveryChain,
}

impl Forbidden {
    pub fn by_spread(spread: &Ratio) -> Result<Self> {
        if spread.is_zero() {
            return Ok(Self::EveryChain);
        }

        let inverse = Ratio::ONE / spread;
        match inverse.to_usize() {
            Some(executions) if Ratio::count(executions) == inverse => {
                Ok(Self::ShorterThan(executions))
            }
            _ => Err(rejected(format!(
                "the spread {} is neither 0 nor 1/d for a number d of executions",
                spread.brief()
            ))),
        }
    }

    /// Whether a chain of so many executions is ruled out.
    pub fn includes(self, executions: usize) -> bool {
        match self {
            Self::ShorterThan(least) => executions < least,
            Self::EveryChain => true,
        }
    }
}
