//! The table of gaps, block by block, and the certificate that it makes.

use std::sync::Arc;

use super::recurrence::Recurrence;
use crate::engine::shared::cycles::decay::Factors;
use crate::engine::shared::listing::sizes::{BySizes, Sizes};
use crate::evidence::certificates::GapBound;
use crate::evidence::witnesses::Decay;
use crate::evidence::{Body, Evidence};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::integer::Int;
use crate::vocabulary::ratio::Ratio;

/// The bits of each bound that a certificate lists for a block.
const LISTED_BITS: usize = 64;

/// Bounds on all gaps after some blocks, over one denominator.
#[derive(Clone)]
pub struct Table {
    recurrence: Arc<Recurrence>,
    /// The precision past which the gaps are rounded up.
    bits: Option<usize>,
    gaps: BySizes<Int>,
    denominator: Int,
    /// The bound on the spread after no block, one block, and so on.
    pub spreads: Vec<Ratio>,
    /// Whether the latest block changed no gap, so that no later one will.
    pub is_steady: bool,
}

impl Table {
    /// The table of the inputs.
    pub fn new(recurrence: &Arc<Recurrence>, bits: Option<usize>) -> Self {
        let system = &recurrence.system;
        let denominator = Int::from(i128::from(system.algorithm.quantize.unwrap_or(1)));
        Self {
            recurrence: recurrence.clone(),
            bits: bits.filter(|_| !system.is_quantized()),
            gaps: BySizes::tabulate(system.n(), Int::ZERO, |_| denominator.clone()),
            denominator,
            spreads: vec![Ratio::ONE],
            is_steady: false,
        }
    }

    /// The blocks so far.
    pub fn depth(&self) -> usize {
        self.spreads.len() - 1
    }

    /// The bound after `blocks` blocks, or the latest one, which holds then too.
    pub fn spread(&self, blocks: usize) -> &Ratio {
        &self.spreads[blocks.min(self.depth())]
    }

    pub fn deepen_to(&mut self, blocks: usize, budget: &Budget) -> Result<()> {
        while self.depth() < blocks {
            budget.check()?;
            budget.report("blocks of the table of gaps", self.depth(), blocks);
            self.advance();
        }
        Ok(())
    }

    /// One block.
    pub fn advance(&mut self) {
        if !self.is_steady {
            self.step(&self.recurrence.clone());
        }
        self.spreads
            .push(Ratio::of(&self.gaps[Sizes::SINGLE], &self.denominator));
    }

    fn step(&mut self, recurrence: &Recurrence) {
        let scale = recurrence.scale();
        let after = recurrence.apply(&self.gaps);

        // Two numbers that are rounded the same way differ by at most their difference, rounded up.
        if recurrence.system.is_quantized() {
            let rounded = after.map(|gap| gap.quotient_up(&scale));
            self.is_steady = rounded == self.gaps;
            self.gaps = rounded;
            return;
        }

        let is_kept = |sizes| after[sizes] == &self.gaps[sizes] * &scale;
        self.is_steady = Sizes::disjoint(after.n()).all(is_kept);
        self.gaps = after;
        self.denominator = &self.denominator * &scale;
        self.shorten();
    }

    /// Drops the bits past the precision as the checker does, so that no gap falls. None is above 1 in truth.
    fn shorten(&mut self) {
        let length = self.gaps[Sizes::SINGLE].bits();
        let Some(bits) = self.bits.filter(|&bits| bits < length) else {
            return;
        };

        let denominator = self.denominator.shifted_down(length - bits);
        self.gaps = self
            .gaps
            .map(|gap| gap.shifted_up(length - bits).min(denominator.clone()));
        self.denominator = denominator;
    }

    /// What the next block does to the gaps.
    pub fn factors(&self) -> Factors {
        let after = self.recurrence.apply(&self.gaps);
        let changes = Sizes::disjoint(after.n()).map(|sizes| [&self.gaps[sizes], &after[sizes]]);
        Factors::of(changes, &self.recurrence.scale())
    }

    /// Whether, under the mean of the distinct values, every execution stays strictly below the bound after
    /// `blocks` blocks. The table must be exact.
    ///
    /// Inputs with two values make the first block that of midpoint. With more, each gap between neighbours is
    /// below 1. The bound is convex in those gaps, so it falls with any loss in them if it does when they are 0.
    pub fn is_out_of_reach(&self, blocks: usize, budget: &Budget) -> Result<bool> {
        if blocks == 0 {
            return Ok(false);
        }
        let n = self.gaps.n();

        let mut of_two_values = Self::new(&self.recurrence, None);
        of_two_values.step(&self.recurrence.for_safe_rule(Ratio::new(1, 2)));
        let mut of_more = Self::new(&self.recurrence, None);
        of_more.gaps = BySizes::tabulate(n, Int::ZERO, |sizes| {
            Int::count(usize::from(sizes.low + sizes.high < n))
        });
        of_more.step(&self.recurrence);

        for mut table in [of_two_values, of_more] {
            for _ in 1..blocks {
                budget.check()?;
                table.step(&self.recurrence);
            }
            if Ratio::of(&table.gaps[Sizes::SINGLE], &table.denominator) >= *self.spread(blocks) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// That the spread after `rounds` rounds is at most the table's.
    pub fn certificate(&self, rounds: usize) -> Evidence {
        let blocks = rounds / self.recurrence.system.block();
        self.evidence(rounds, self.spread(blocks).clone(), None)
    }

    /// That it is at most `spread`, by what the table shows and the `decay` of its latest gaps.
    pub fn evidence(&self, rounds: usize, spread: Ratio, decay: Option<Decay>) -> Evidence {
        let system = &self.recurrence.system;
        let followed = self.depth().min(rounds / system.block());
        let short = |spread: &Ratio| spread.rounded_up(LISTED_BITS);

        system.evidence(Body::GapBound(GapBound {
            algorithm: system.algorithm.clone(),
            within: self.recurrence.within(),
            premise: self.recurrence.premise(),
            bits: self.bits,
            rounds,
            spread,
            bounds: self.spreads[1..=followed].iter().map(short).collect(),
            decay,
        }))
    }
}
