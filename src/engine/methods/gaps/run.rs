//! A ladder as it runs, block by block.

use itertools::Itertools;

use super::ladder::Ladder;
use crate::engine::shared::cycles::sorted::{NeighbourGaps, SortedBlock};
use crate::engine::shared::running::system::System;
use crate::evidence::Evidence;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::has;
use crate::vocabulary::ratio::{Ratio, spread};

enum State {
    /// Under a rule that merges ties, this is the limit of inputs that all differ and tend to 0 and 1.
    Sorted {
        block: Box<SortedBlock>,
        gaps: NeighbourGaps,
        /// The precision past which the gaps are rounded down.
        bits: Option<usize>,
    },
    Played {
        /// The processes by rank.
        names: Vec<usize>,
        values: Vec<Ratio>,
    },
}

pub struct Run {
    pub ladder: Ladder,
    state: State,
    /// The spread after no block, one block, and so on.
    pub spreads: Vec<Ratio>,
    /// Whether the latest block that was played left each rank its value.
    pub is_steady: bool,
}

impl Run {
    /// By the matrix of its block, which is much quicker than the rule.
    pub fn sorted(ladder: &Ladder, block: SortedBlock, bits: Option<usize>) -> Self {
        let gaps = NeighbourGaps::of(&ladder.first_gaps(&Ratio::ZERO));
        let block = Box::new(block);
        Self::new(ladder, State::Sorted { block, gaps, bits })
    }

    /// By the rule itself.
    pub fn played(ladder: &Ladder, system: &System) -> Self {
        let names = (0..system.n()).collect();
        let values = ladder.plan(system, 0).initial;
        Self::new(ladder, State::Played { names, values })
    }

    fn new(ladder: &Ladder, state: State) -> Self {
        Self {
            ladder: ladder.clone(),
            state,
            spreads: vec![Ratio::ONE],
            is_steady: false,
        }
    }

    pub fn sorted_block(&self) -> Option<&SortedBlock> {
        match &self.state {
            State::Sorted { block, .. } => Some(block),
            State::Played { .. } => None,
        }
    }

    /// The precision past which it is rounded down.
    pub fn bits(&self) -> Option<usize> {
        match self.state {
            State::Sorted { bits, .. } => bits,
            State::Played { .. } => None,
        }
    }

    /// Whether executions only come near to it.
    pub fn is_a_limit(&self, system: &System) -> bool {
        system.rule.merges_ties && self.sorted_block().is_some()
    }

    /// The blocks so far.
    pub fn depth(&self) -> usize {
        self.spreads.len() - 1
    }

    pub fn latest(&self) -> &Ratio {
        &self.spreads[self.depth()]
    }

    pub fn deepen_to(&mut self, system: &System, blocks: usize, budget: &Budget) -> Result<()> {
        while self.depth() < blocks {
            budget.check()?;
            budget.report("blocks of an execution", self.depth(), blocks);
            self.advance(system);
        }
        Ok(())
    }

    /// The run as an execution that loops, if it has become steady.
    pub fn looping_witness(&self, system: &System) -> Result<Option<Evidence>> {
        if !self.is_steady {
            return Ok(None);
        }
        let blocks = self.depth() + self.ladder.turn();
        self.ladder
            .plan(system, blocks * system.block())
            .looping_witness(system)
    }

    /// One block.
    pub fn advance(&mut self, system: &System) {
        let spread = match &mut self.state {
            State::Sorted { block, gaps, bits } => {
                block.advance(gaps, *bits);
                gaps.spread()
            }
            State::Played { names, values } => {
                let by_rank = |names: &[usize], values: &[Ratio]| {
                    names.iter().map(|&p| values[p].clone()).collect_vec()
                };
                let before = by_rank(names, values);

                let ranges = system.allowed_after(values, &self.ladder.block(system, names));
                for (p, range) in ranges.into_iter().enumerate() {
                    values[p] = if has(self.ladder.low_side(), p) {
                        range.low
                    } else {
                        range.high
                    };
                }
                self.is_steady = before == by_rank(names, values);
                spread(values)
            }
        };
        self.spreads.push(spread);
    }
}
