//! What the walks of one shard say of the gates of `mine`.

use super::jobs::{Part, Tally};
use crate::engine::{Haul, Miner};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::verdict::Verdict;

/// A walk is run in floats, so it says nothing until it is replayed. As in the whole run, only the
/// best walks of a row are.
pub(super) struct MinedGates<'a> {
    /// One for each row. All make as many walks.
    miners: Vec<&'a Miner<'a>>,
    budget: &'a Budget,
    row: usize,
    /// The walks of that row which have yet to be replayed.
    hauls: Vec<Haul>,
    verdict: Option<Verdict>,
}

impl<'a> MinedGates<'a> {
    pub fn new(miners: impl Iterator<Item = &'a Miner<'a>>, budget: &'a Budget) -> Self {
        Self {
            miners: miners.collect(),
            budget,
            row: 0,
            hauls: Vec::new(),
            verdict: None,
        }
    }

    fn replay_row(&mut self) -> Result<()> {
        let hauls = std::mem::take(&mut self.hauls);
        if hauls.is_empty() || self.verdict == Some(Verdict::Violated) {
            return Ok(());
        }

        // Finding nothing proves nothing.
        self.verdict = match self.miners[self.row].breaks_gate(hauls, self.budget) {
            Ok(true) => Some(Verdict::Violated),
            Ok(false) | Err(Error::Stopped(_)) => Some(Verdict::Inconclusive),
            Err(error) => return Err(error),
        };
        Ok(())
    }
}

impl Tally<Haul> for MinedGates<'_> {
    fn add(&mut self, unit: usize, haul: Haul) -> Result<()> {
        let row = unit / self.miners[0].walks();
        if row != self.row {
            self.replay_row()?;
            self.row = row;
        }

        self.verdict = self.verdict.max(Some(haul.verdict()));
        if self.miners[row].has_gate() {
            self.hauls.push(haul);
        }
        Ok(())
    }

    fn verdict(&mut self) -> Result<Option<Verdict>> {
        self.replay_row()?;
        Ok(self.verdict)
    }
}
