//! What one unit of work gives.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::Result;
use crate::vocabulary::verdict::Verdict;

/// The result of one unit, which shards and checkpoints hold.
pub trait Part: Serialize + DeserializeOwned + Send {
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
}

/// Computes the part of one unit.
pub trait Work<P>: Fn(usize, &Budget) -> Result<P> + Sync {}
impl<P, F: Fn(usize, &Budget) -> Result<P> + Sync> Work<P> for F {}

/// Whether a search that ended so would end alike with a larger budget.
pub fn is_final(stopped: Option<Stop>) -> bool {
    stopped.is_none_or(|stop| stop == Stop::Reach)
}
