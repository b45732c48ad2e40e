//! Where a walk starts, and the random changes that it tries.
//!
//! A seed fixes the result, so the order and the ranges of the draws are part of the output.

use rand::RngExt;

use super::proposals::{Random, neighbour, sample};
use super::walk::{Opening, Screening, Walk};
use crate::engine::shared::running::plan::{Picks, Plan};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::graph::{Set, everyone};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// Inputs inside the range are multiples of one over this, which has many divisors.
const INPUT_STEPS: i64 = 12;
/// Inputs that only avoid a tie differ by multiples of one over this.
const NEAR_TIE_STEPS: i64 = 1_000_000_000;
/// Past this many processes, a fresh random graph is costly and hardly ever good.
const MOST_FOR_FRESH_GRAPHS: usize = 8;
/// The share of changed graphs that are run whatever the prediction, which is linear and can be wrong.
const UNSCREENED: f64 = 0.05;

/// Random 0/1 inputs that differ, and `period` random graphs; fewer if the budget ends, but one at least.
pub fn random_plan(model: &Model, period: usize, random: &mut Random, budget: &Budget) -> Plan {
    let n = model.n();
    let ones = random.random_range(1..everyone(n));
    let mut pattern = vec![sample(model, random)];
    while pattern.len() < period && budget.check().is_ok() {
        pattern.push(sample(model, random));
    }
    Plan {
        picks: Picks::Low(!ones),
        ..Plan::zero_one(n, ones, pattern)
    }
}

/// Tries one change, and takes it if the loss stays at most `allowed`.
pub fn try_change(walk: &mut Walk, allowed: f64, random: &mut Random) {
    if random.random_range(0..=4 * walk.system.n()) == 0 {
        change_opening(walk, allowed, random);
    } else {
        change_graph(walk, allowed, random);
    }
}

fn change_opening(walk: &mut Walk, allowed: f64, random: &mut Random) {
    let opening = nearby_opening(walk, random);
    walk.work += walk.system.n();

    let old = walk.opening();
    let picks_differ = opening.lows != old.lows && walk.system.rule.high.is_some();
    if opening.inputs != old.inputs || picks_differ {
        walk.try_opening(opening, allowed);
    }
}

/// A kind of change that is of no use against this algorithm gives way to flipping an input.
fn nearby_opening(walk: &Walk, random: &mut Random) -> Opening {
    let system = walk.system;
    let is_smooth = walk.setting.is_smooth();
    let weights = walk.input_weights();
    let Opening {
        mut inputs,
        mut lows,
    } = walk.opening().clone();

    let p = random.random_range(0..system.n());
    match random.random_range(0..6) {
        // All inputs go to the end that their weights point to.
        0 => {
            for (input, &weight) in inputs.iter_mut().zip(weights) {
                if weight != 0.0 {
                    *input = end_of_range(weight > 0.0);
                }
            }
        }
        // One goes anywhere. A linear rule is worst on 0/1 inputs, since the spread is convex in them.
        1 if !system.rule.is_linear() || !is_smooth => {
            let input = Ratio::new(random.random_range(0..=INPUT_STEPS), INPUT_STEPS);
            inputs[p] = system.algorithm.round(input);
        }
        // One goes just inside an end, where it counts apart from those on the end.
        2 | 3 if system.rule.merges_ties && is_smooth => {
            let inset = Ratio::new(random.random_range(0..system.n() as i64), NEAR_TIE_STEPS);
            inputs[p] = if weights[p] > 0.0 {
                Ratio::ONE - inset
            } else {
                inset
            };
        }
        // One process takes the other end of its safe range.
        2 if system.rule.high.is_some() => lows ^= 1 << p,
        // One input flips, and its process picks as before.
        3 => inputs[p] = end_of_range(is_low(&inputs[p])),
        // One input flips, and its process picks the end on its new side.
        _ => {
            let goes_high = is_low(&inputs[p]);
            inputs[p] = end_of_range(goes_high);
            lows &= !(1 << p);
            lows |= Set::from(!goes_high) << p;
        }
    }
    Opening { inputs, lows }
}

fn is_low(input: &Ratio) -> bool {
    *input < Ratio::new(1, 2)
}

fn end_of_range(is_high: bool) -> Ratio {
    if is_high { Ratio::ONE } else { Ratio::ZERO }
}

fn change_graph(walk: &mut Walk, allowed: f64, random: &mut Random) {
    let model = walk.system.model();
    let block = walk.system.block();
    let pattern = walk.pattern();
    let period = pattern.len();

    let round = random.random_range(0..walk.setting.blocks * block);
    let index = round % period;
    let graph = match random.random_range(0..100) {
        0 if model.n() <= MOST_FOR_FRESH_GRAPHS => sample(model, random),
        // The graph of the next round, or of the one before.
        1..5 if period > 1 => {
            let offset = [1, period - 1][random.random_range(0..2)];
            pattern[(index + offset) % period].clone()
        }
        _ => {
            let surroundings = walk.surroundings(round / block);
            neighbour(model, &pattern[index], &surroundings, random)
        }
    };

    let screening = if random.random_bool(UNSCREENED) {
        Screening::Off
    } else {
        Screening::ByPrediction
    };
    walk.try_graph(index, graph, allowed, screening);
}
