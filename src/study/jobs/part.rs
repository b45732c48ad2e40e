//! What one unit of work gives.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::Result;
use crate::vocabulary::verdict::Verdict;

/// The result of one unit, which shards and checkpoints hold.
pub trait Part: Serialize + DeserializeOwned + Send {
    /// Whether it can be violated, so that a shard must do all of its units even if nobody reads them.
    const CAN_FAIL: bool = true;

    /// Whether a larger budget would give the same part.
    fn is_final(&self) -> bool;

    /// What this part alone says of the whole run's verdict.
    fn verdict(&self) -> Verdict {
        if self.is_final() {
            Verdict::Holds
        } else {
            Verdict::Inconclusive
        }
    }

    /// Whether its unit had nothing to decide.
    fn is_skipped(&self) -> bool {
        false
    }
}

/// Finds the verdict of a shard from its parts, which come in order.
pub trait Tally<P> {
    fn add(&mut self, unit: usize, part: P) -> Result<()>;

    /// None if the shard had no work.
    fn verdict(&mut self) -> Result<Option<Verdict>>;
}

/// The gravest verdict of any one part.
#[derive(Default)]
pub struct Gravest(Option<Verdict>);

impl<P: Part> Tally<P> for Gravest {
    fn add(&mut self, _unit: usize, part: P) -> Result<()> {
        if !part.is_skipped() {
            self.0 = self.0.max(Some(part.verdict()));
        }
        Ok(())
    }

    fn verdict(&mut self) -> Result<Option<Verdict>> {
        Ok(self.0)
    }
}

/// Computes the part of one unit.
pub trait Work<P>: Fn(usize, &Budget) -> Result<P> + Sync {}
impl<P, F: Fn(usize, &Budget) -> Result<P> + Sync> Work<P> for F {}

/// Whether a search that ended so would end alike with a larger budget.
pub fn is_final(stopped: Option<Stop>) -> bool {
    stopped.is_none_or(|stop| stop == Stop::Reach)
}
