//! From mined executions to lower bounds for all time: a pattern that repeats bounds the rate and the decision time.

use crate::engine::methods::mining::{Mining, mine};
use crate::engine::shared::cycles::cycle::best_cycle;
use crate::engine::shared::running::plan::{Picks, Plan};
use crate::evidence::{Body, Evidence};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// Blocks that are mined for each process: enough for the start of an execution not to matter.
const BLOCKS: usize = 4;
const CANDIDATES: usize = 3;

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
    let rounds = algorithm.block
        * if algorithm.block == 1 {
            BLOCKS * model.n()
        } else {
            2 * BLOCKS
        };
    let mined = mine(
        model,
        algorithm,
        &Mining::new(rounds).top(CANDIDATES),
        budget,
    )?;
    let cycle_of = |witness: &Evidence| {
        let (execution, pattern) = (witness.execution()?, witness.pattern()?);
        let picks = execution
            .rounds
            .chunks(algorithm.block)
            .filter_map(<[_]>::last)
            .map(|round| round.values.clone());
        let plan = Plan {
            initial: execution.initial.clone(),
            pattern,
            picks: Picks::Given(picks.collect()),
        };
        // The rate of a slow rule differs from 1 by about as much as the spread does.
        let precision = (Ratio::ONE - &execution.spread).max(Ratio::new(1, 10).pow(30))
            / Ratio::from(100_000_000);
        best_cycle(
            model,
            algorithm,
            &plan,
            0.0..=2.0,
            &Ratio::simplest_in(&(&precision / Ratio::from(2)), &precision),
            budget,
        )
    };
    let cycles = mined
        .finds
        .iter()
        .filter_map(|find| cycle_of(&find.witness));
    Ok(
        match cycles.reduce(|best, cycle| if cycle.rate > best.rate { cycle } else { best }) {
            None => Slowest {
                rate: Ratio::ZERO,
                decision_time: Some(1),
                witness: None,
            },
            Some(cycle) => {
                // Worst cases of consecutive stretches multiply, so after T rounds of whole blocks the worst is ≥ rate^T.
                let too_few = (cycle.rate < Ratio::ONE)
                    .then(|| powers_above(&cycle.rate.pow(algorithm.block), epsilon));
                let decision_time = too_few.map(|blocks| (blocks + 1) * algorithm.block as u64);
                Slowest {
                    rate: cycle.rate.clone(),
                    decision_time,
                    witness: Some(Evidence::new(model, Body::Cycle(cycle))),
                }
            }
        },
    )
}

/// A k with `factor`^k > `epsilon`, nearly the greatest below 2^40. Powers are rounded down, which keeps it true.
fn powers_above(factor: &Ratio, epsilon: &Ratio) -> u64 {
    let scale = Ratio::from(2).pow(160) / epsilon;
    let rounded = |value: Ratio| (value * &scale).floor() / &scale;
    let squares: Vec<Ratio> = std::iter::successors(Some(rounded(factor.clone())), |power| {
        Some(rounded(power * power))
    })
    .take(40)
    .collect();
    let (mut count, mut power) = (0, Ratio::ONE);
    for (bit, square) in squares.iter().enumerate().rev() {
        let next = rounded(&power * square);
        if next > *epsilon {
            (count, power) = (count + (1 << bit), next);
        }
    }
    count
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
