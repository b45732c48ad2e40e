//! From mined executions to lower bounds for all time: a pattern that repeats bounds the rate and the decision time.

use super::mine::{Mining, mine};
use crate::engine::shared::cycles::best::best_cycle;
use crate::engine::shared::running::plan::{Picks, Plan};
use crate::engine::shared::running::system::System;
use crate::evidence::witnesses::Cycle;
use crate::evidence::{Body, Evidence};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// Blocks that are mined for each process: enough for the start of an execution not to matter.
const BLOCKS: usize = 4;
/// The mined executions that are searched for a cycle.
const CANDIDATES: usize = 3;
const EXPONENT_BITS: usize = 40;

/// Lower bounds, and the cycle that shows them.
pub struct Slowest {
    pub rate: Ratio,
    /// None if it is never reached.
    pub decision_time: Option<u64>,
    pub witness: Option<Evidence>,
}

pub fn slowest_cycle(
    model: &Model,
    algorithm: &Algorithm,
    epsilon: &Ratio,
    budget: &Budget,
) -> Result<Slowest> {
    let system = System::new(model, algorithm);
    let blocks = if algorithm.block == 1 {
        BLOCKS * model.n()
    } else {
        2 * BLOCKS
    };
    let mining = Mining::new(blocks * algorithm.block).top(CANDIDATES);
    let mined = mine(model, algorithm, &mining, budget)?;

    let cycles = mined
        .finds
        .iter()
        .filter_map(|find| cycle_in(&system, &find.witness, budget));
    let slowest = cycles.reduce(|best, cycle| if cycle.rate > best.rate { cycle } else { best });
    let Some(cycle) = slowest else {
        return Ok(Slowest {
            rate: Ratio::ZERO,
            decision_time: Some(1),
            witness: None,
        });
    };

    // A cycle is found only where blocks are independent. The worst cases of consecutive stretches then
    // multiply, so after T rounds of whole blocks the worst is at least rate^T.
    let decision_time = (cycle.rate < Ratio::ONE).then(|| {
        let too_few = powers_above(&cycle.rate.pow(algorithm.block), epsilon);
        (too_few + 1) * algorithm.block as u64
    });
    Ok(Slowest {
        rate: cycle.rate.clone(),
        decision_time,
        witness: Some(system.evidence(Body::Cycle(cycle))),
    })
}

fn cycle_in(system: &System, witness: &Evidence, budget: &Budget) -> Option<Cycle> {
    let execution = witness.execution()?;
    let block_ends = execution
        .rounds
        .chunks(system.block())
        .filter_map(<[_]>::last);
    let plan = Plan {
        initial: execution.initial.clone(),
        pattern: witness.pattern()?,
        picks: Picks::Given(block_ends.map(|round| round.values.clone()).collect()),
    };

    // The rate of a slow rule differs from 1 by about as much as the spread does.
    let distance = (Ratio::ONE - &execution.spread).max(Ratio::new(1, 10).pow(30));
    let coarsest = distance / Ratio::from(100_000_000);
    let precision = Ratio::simplest_in(&(&coarsest / Ratio::from(2)), &coarsest);
    best_cycle(system, &plan, 0.0..=2.0, &precision, budget)
}

/// A k with `factor`^k > `epsilon`, nearly the greatest below 2^[`EXPONENT_BITS`]. Powers are rounded
/// down, which keeps it true.
fn powers_above(factor: &Ratio, epsilon: &Ratio) -> u64 {
    let scale = Ratio::from(2).pow(4 * EXPONENT_BITS) / epsilon;
    let rounded = |value: Ratio| (value * &scale).floor() / &scale;

    // Entry k is the factor to the power 2^k.
    let mut squares = vec![rounded(factor.clone())];
    for bit in 1..EXPONENT_BITS {
        squares.push(rounded(&squares[bit - 1] * &squares[bit - 1]));
    }

    let mut exponent = 0;
    let mut power = Ratio::ONE;
    for (bit, square) in squares.iter().enumerate().rev() {
        let next = rounded(&power * square);
        if next > *epsilon {
            exponent += 1 << bit;
            power = next;
        }
    }
    exponent
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounded_powers_agree_with_exact_ones() {
        for (factor, epsilon) in (1..40)
            .flat_map(|k| [2, 64, 1000].map(|parts| (Ratio::new(k, 40), Ratio::new(1, parts))))
        {
            assert_eq!(
                powers_above(&factor, &epsilon) as usize + 1,
                factor.powers_to_reach(&epsilon),
                "{factor} {epsilon}"
            );
        }
    }
}
