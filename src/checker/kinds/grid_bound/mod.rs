//! `grid-bound`: a quantized algorithm has finitely many states, and the checker searches them again.
//!
//! **Lemma.** For a rule that stays within the range heard, the set of states after k blocks only shrinks as k
//! grows. So a bound that holds after some blocks holds after all later ones, and a set that one block keeps is
//! kept for ever.
//!
//! *Proof.* Every state on the grid is an input, so the set after one block lies within the set before it. The
//! schedule starts afresh after each block, so every block has the same moves, and they keep this inclusion. ∎

mod grid;
mod settling;
#[cfg(test)]
mod tests;

use itertools::Itertools;

use crate::checker::rejection::{Result, Site, rejected, require};
use crate::checker::shared::models::network::Network;
use crate::checker::shared::numbers::narrowed;
use crate::checker::shared::polytopes::safeness::require_within_range;
use crate::checker::shared::rules::facts::RuleFacts;
use crate::evidence::certificates::GridBound;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::limits;
use crate::vocabulary::ratio::Ratio;
use grid::{Grid, GridStates, Names, Steps};

pub fn check(network: &Network, bound: &GridBound) -> Result<()> {
    let n = network.n;
    let algorithm = &bound.algorithm;
    let Some(q) = algorithm.quantize else {
        return Err(rejected("the algorithm is not quantized"));
    };
    let q: Steps = narrowed(q)?;
    limits::at_most("for a bound on a grid, n", n, limits::EXACT_PROCESSES)?;
    require_within_range(n, RuleFacts::of(&algorithm.rule), &network.budget)?;
    require!(
        bound.settles != Some(false),
        "that values do not settle takes an execution to show"
    );

    let says_settles = bound.settles == Some(true);
    let points: usize = narrowed(q + 1)?;
    let holds_of_inputs = bound.spread >= Ratio::ONE && bound.values >= n.min(points);
    if holds_of_inputs && !says_settles {
        return Ok(());
    }

    let mut search = Search::new(network, algorithm, q)?;
    search.reach(bound, q)?;

    if says_settles {
        while !search.is_stable {
            search.advance()?;
        }
        settling::check(network, algorithm, &search.states)?;
    }
    Ok(())
}

/// The worst spread after each number of blocks from none up to `blocks`, for the algorithm of a valid bound.
pub fn worst_spreads(
    network: &Network,
    algorithm: &Algorithm,
    blocks: usize,
) -> Result<Vec<Ratio>> {
    let mut spreads = vec![Ratio::ONE];
    let Some(q) = algorithm.quantize.filter(|_| blocks > 0) else {
        return Ok(spreads);
    };
    let q: Steps = narrowed(q)?;

    let mut search = Search::new(network, algorithm, q)?;
    while spreads.len() <= blocks && !search.is_stable {
        search.advance()?;
        spreads.push(Ratio::new(search.greatest_value().into(), q.into()));
    }
    let last = spreads[spreads.len() - 1].clone();
    spreads.resize(blocks + 1, last);
    Ok(spreads)
}

struct Search<'a> {
    grid: Grid<'a>,
    /// All states after `blocks` blocks.
    states: GridStates,
    blocks: usize,
    /// Whether the last block left the set as it was.
    is_stable: bool,
}

impl<'a> Search<'a> {
    fn new(network: &'a Network, algorithm: &'a Algorithm, q: Steps) -> Result<Self> {
        let states = grid::inputs(network, q)?;
        Ok(Self {
            grid: Grid::new(network, algorithm, &states, Names::Ignored)?,
            states,
            blocks: 0,
            is_stable: false,
        })
    }

    fn advance(&mut self) -> Result<()> {
        let next = self.grid.successors(&self.states)?;
        self.is_stable = next == self.states;
        self.states = next;
        self.blocks += 1;
        Ok(())
    }

    /// Advances until all states are within the bound, and rejects if its rounds are not enough.
    fn reach(&mut self, bound: &GridBound, q: Steps) -> Result<()> {
        let site = Site::Round(bound.rounds);
        loop {
            let widest = Ratio::new(self.greatest_value().into(), q.into());
            let most = self.most_distinct_values();
            if widest <= bound.spread && most <= bound.values {
                return Ok(());
            }

            let may_shrink = !self.is_stable && self.blocks < bound.rounds / bound.algorithm.block;
            require!(
                may_shrink || widest <= bound.spread,
                site => "the spread can be {widest}, which is above {}",
                bound.spread.brief()
            );
            require!(
                may_shrink,
                site => "{most} distinct values can remain, which is above {}",
                bound.values
            );
            self.advance()?;
        }
    }

    /// The least value of a state is 0, so this is the greatest spread.
    fn greatest_value(&self) -> Steps {
        let values = self.states.iter().flat_map(|state| state.iter().copied());
        values.fold(0, Steps::max)
    }

    fn most_distinct_values(&self) -> usize {
        let counts = self
            .states
            .iter()
            .map(|state| state.iter().unique().count());
        counts.fold(0, usize::max)
    }
}
