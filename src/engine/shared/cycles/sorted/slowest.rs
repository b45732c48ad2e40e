//! The gaps that a matrix shrinks most slowly, by power iteration.

use itertools::Itertools;

use super::matrix::{GapMatrix, NeighbourGaps, sum};
use crate::engine::shared::cycles::decay::{
    BLOCKS_UNCHECKED, Factors, MOST_ITERATIONS, decay_below,
};
use crate::engine::shared::running::system::System;
use crate::evidence::witnesses::Decay;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::has;
use crate::vocabulary::integer::{Int, Vector, direction};
use crate::vocabulary::ratio::Ratio;

/// A gap with so many bits fewer than the widest may be dying out.
const DYING_BITS: usize = 32;

/// A gap is tried as the simplest fraction within one part in so many of the widest.
const SIMPLE_PARTS: i64 = 10_000;

/// Gaps that add up to 1, and what each block keeps of every one.
pub struct SlowState {
    pub gaps: Vec<Ratio>,
    pub decay: Decay,
}

/// The state that shrinks most slowly, as nearly as `tolerance` needs. `None` if all come to agree.
pub fn slowest_state(
    system: &System,
    matrix: &GapMatrix,
    tolerance: &Ratio,
    bits: usize,
    budget: &Budget,
) -> Result<Option<SlowState>> {
    let mut state = NeighbourGaps::of(&vec![Ratio::ONE; system.n() - 1]);
    for blocks in 0..MOST_ITERATIONS {
        budget.check()?;
        matrix.advance(&mut state, Some(bits));
        if sum(&state.gaps).is_zero() {
            return Ok(None);
        }

        let is_due = blocks.is_multiple_of(BLOCKS_UNCHECKED);
        if is_due && factors(matrix, &state.gaps).have_settled(tolerance, system.block()) {
            break;
        }
    }

    let mut candidates = variants(&state.gaps);
    if system.rule.merges_ties {
        // The matrix is the rule's only for the ties that it keeps.
        let ties = matrix.closed_gaps();
        let has_those_ties =
            |gaps: &Vector| (0..gaps.len()).all(|gap| gaps[gap].is_zero() == has(ties, gap));
        candidates.retain(has_those_ties);
    }

    let with_factor = candidates
        .into_iter()
        .map(|gaps| (factors(matrix, &gaps).least, gaps));
    let best = with_factor.max_by_key(|(factor, _)| factor.clone());
    let Some((factor, gaps)) = best.filter(|(factor, _)| !factor.is_zero()) else {
        return Ok(None);
    };

    let total = sum(&gaps);
    Ok(Some(SlowState {
        gaps: gaps.iter().map(|gap| Ratio::of(gap, &total)).collect(),
        decay: decay_below(&factor, tolerance, system.block()),
    }))
}

fn factors(matrix: &GapMatrix, gaps: &[Int]) -> Factors {
    let after = matrix.apply(gaps);
    Factors::of(gaps.iter().zip(&after).map(<[_; 2]>::from), &matrix.scale)
}

/// The gaps, and two states near them, the plainest last. Gaps that die out faster than the others hold the least
/// factor down, so they are tried as 0. And only the true state gives a simple rate exactly.
fn variants(gaps: &[Int]) -> Vec<Vector> {
    let widest = gaps.iter().max().unwrap_or(&Int::ONE);
    let lasting = |gap: &Int| {
        if gap.bits() + DYING_BITS < widest.bits() {
            Int::ZERO
        } else {
            gap.clone()
        }
    };

    let margin = Ratio::new(1, SIMPLE_PARTS);
    let simplest = |gap: &Int| {
        let share = Ratio::of(gap, widest);
        Ratio::simplest_in(&(&share - &margin).max(Ratio::ZERO), &(&share + &margin))
    };

    vec![
        gaps.into(),
        gaps.iter().map(lasting).collect(),
        direction(&gaps.iter().map(simplest).collect_vec()),
    ]
}
