//! Rates by power iteration.
//!
//! If a monotone map that commutes with scaling shrinks each entry of a vector by a factor from μ to λ, then
//! its k-th power shrinks each by one from μ^k to λ^k. Iterating the map brings the two together.

use super::algebraic::{Enclosure, bracket_root};
use crate::engine::shared::running::system::System;
use crate::evidence::witnesses::Decay;
use crate::vocabulary::integer::Int;
use crate::vocabulary::limits;
use crate::vocabulary::ratio::Ratio;

/// An iteration that has not settled after so many blocks is given up.
pub const MOST_ITERATIONS: usize = 4096;

/// The blocks between two looks at the factors, each of which costs more than a block.
pub const BLOCKS_UNCHECKED: usize = 8;

/// A rate is found to one part in so many of its distance from 1, which gives that to three digits and more.
const PARTS: i64 = 100_000;

/// The bits to which an iteration keeps its numbers, if it is to tell `target` from its neighbours.
///
/// A rate can be as near to 1 as the n-th power of a rule's least weight.
pub fn working_bits(system: &System, target: &Ratio) -> usize {
    let n = system.n();
    let weight_bits = system.rule.low.weight_bits() + n.ilog2() as usize + 1;
    (256 + n * weight_bits + 4 * target.bits()).min(limits::PRECISION_BITS)
}

/// The least and the greatest factor by which one block changes an entry.
pub struct Factors {
    pub least: Ratio,
    /// `None` if an entry that was 0 has risen.
    pub greatest: Option<Ratio>,
}

impl Factors {
    /// Of entries that go from `before` to `after`, which is too large by `scale`. Not all are 0 before.
    pub fn of<'a>(changes: impl Iterator<Item = [&'a Int; 2]>, scale: &Int) -> Self {
        let mut changes: Vec<[&Int; 2]> = changes.collect();
        let has_risen = changes
            .iter()
            .any(|[before, after]| before.is_zero() && !after.is_zero());
        changes.retain(|[before, _]| !before.is_zero());

        let by_factor =
            |left: &&[&Int; 2], right: &&[&Int; 2]| (left[1] * right[0]).cmp(&(right[1] * left[0]));
        let factor = |&[before, after]: &[&Int; 2]| Ratio::of(after, &(before * scale));
        let least = changes.iter().min_by(by_factor).map(factor);
        let greatest = changes.iter().max_by(by_factor).map(factor);
        Self {
            least: least.unwrap_or_default(),
            greatest: greatest.filter(|_| !has_risen),
        }
    }

    /// Whether the two are so near that more blocks would not show in a bracket of this `tolerance`.
    pub fn have_settled(&self, tolerance: &Ratio, block: usize) -> bool {
        let is_near =
            |greatest: &Ratio| greatest - &self.least <= margin(greatest, tolerance, block);
        self.greatest.as_ref().is_some_and(is_near)
    }
}

/// What one step may lose of a factor or of its rate.
fn margin(factor: &Ratio, tolerance: &Ratio, block: usize) -> Ratio {
    let distance = (Ratio::ONE - factor).abs() / Ratio::count(block);
    let margin = (tolerance / Ratio::from(16)).min(distance / Ratio::from(PARTS));
    margin * factor
}

/// Simple fractions around `factor`, which lies above 0 and up to 1.
fn enclose(factor: &Ratio, margin: &Ratio) -> Enclosure {
    Enclosure {
        below: Ratio::simplest_in(&(factor - margin), factor),
        above: Ratio::simplest_in(factor, &(factor + margin)),
    }
}

/// A short factor at or just below `factor`, with its rate.
pub fn decay_below(factor: &Ratio, tolerance: &Ratio, block: usize) -> Decay {
    let margin = margin(factor, tolerance, block);
    let factor = enclose(factor, &margin).below;
    let rate = rate_of(&factor, block, &margin).below;
    Decay { factor, rate }
}

/// A short factor at or just above `factor`, with its rate.
pub fn decay_above(factor: &Ratio, tolerance: &Ratio, block: usize) -> Decay {
    let margin = margin(factor, tolerance, block);
    let factor = enclose(factor, &margin).above;
    let rate = rate_of(&factor, block, &margin).above;
    Decay { factor, rate }
}

fn rate_of(factor: &Ratio, block: usize, margin: &Ratio) -> Enclosure {
    if block == 1 || *factor == Ratio::ONE {
        return Enclosure {
            below: factor.clone(),
            above: factor.clone(),
        };
    }
    bracket_root(factor, block, margin)
}

/// A number after some blocks.
pub struct After {
    pub blocks: usize,
    pub value: Ratio,
}

/// The most blocks, up to `most`, for which `start` times powers of `factor` stays above `floor`.
///
/// `start` is above `floor`, which is above 0. Each power is `rounded`.
pub fn last_above(
    start: &Ratio,
    factor: &Ratio,
    floor: &Ratio,
    most: usize,
    rounded: impl Fn(&Ratio) -> Ratio,
) -> After {
    // Entry k is the factor to the power 2^k.
    let mut squares = Vec::new();
    let mut square = factor.clone();
    while most >> squares.len() > 0 && start * &square > *floor {
        let next = rounded(&(&square * &square));
        squares.push(square);
        square = next;
    }

    let mut blocks = 0;
    let mut power = Ratio::ONE;
    for (bit, square) in squares.iter().enumerate().rev() {
        let next = rounded(&(&power * square));
        if blocks + (1 << bit) <= most && start * &next > *floor {
            blocks += 1 << bit;
            power = next;
        }
    }
    After {
        blocks,
        value: start * power,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounded_powers_agree_with_exact_ones() {
        for (steps, parts) in itertools::iproduct!(1..40, [2, 64, 1000]) {
            let factor = Ratio::new(steps, 40);
            let floor = Ratio::new(1, parts);
            let exact = factor.powers_to_reach(&floor) - 1;

            let rounded = |power: &Ratio| power.rounded_down(64);
            assert_eq!(
                last_above(&Ratio::ONE, &factor, &floor, 1000, rounded).blocks,
                exact
            );
            assert_eq!(
                last_above(&Ratio::ONE, &factor, &floor, 5, rounded).blocks,
                exact.min(5)
            );
        }
    }
}
