//! An execution in floating point, and how much each value in it weighs in the final spread.
//!
//! Rules commute with shifting and scaling, so each state is stretched to [0, 1] and the factors add up as
//! logarithms. The loss, −ln(spread), then keeps its precision near a spread of 1 and near 0 alike.

use super::float_rule::{FloatRule, State, Value};
use crate::vocabulary::algorithm::{Algorithm, Rounding};
use crate::vocabulary::graph::{Graph, Set};
use crate::vocabulary::ratio::Ratio;

/// The loss for each block that is left once all values agree: agreeing later is better.
const AGREED: f64 = 1e6;

/// What stays the same during a search.
pub struct Setting {
    pub rule: FloatRule,
    pub blocks: usize,
    grid: Option<(f64, Rounding)>,
}

/// What the adversary does, block by block.
#[derive(Clone, Copy)]
pub struct Schedule<'a> {
    /// The product of each block's graphs; the list repeats.
    pub products: &'a [Graph],
    pub lows: Set,
}

#[derive(Clone, Default)]
pub struct Step {
    pub state: State,
    /// Before stretching.
    raw: Vec<Value>,
    scale: f64,
    /// The loss up to here.
    loss: f64,
}

/// Step 0 has the inputs, and step k the values after k blocks.
#[derive(Clone)]
pub struct Trajectory {
    pub steps: Vec<Step>,
}

impl Setting {
    pub fn new(algorithm: &Algorithm, rounds: usize) -> Self {
        let grid = algorithm
            .quantize
            .map(|q| (q as f64, algorithm.rounding.unwrap_or_default()));
        Self {
            rule: FloatRule::new(&algorithm.rule),
            blocks: rounds / algorithm.block,
            grid,
        }
    }

    /// Rounding has no slope, so weights say nothing about it.
    pub fn is_smooth(&self) -> bool {
        self.grid.is_none()
    }

    /// Makes the state of `step`, the `index`-th, from its raw values.
    fn settle(&self, step: &mut Step, index: usize, before: &[u8], loss: f64) {
        let Step { state, raw, .. } = step;
        if let Some((q, rounding)) = self.grid {
            for value in raw.iter_mut() {
                let steps = if rounding == Rounding::Down {
                    (value.up * q + 1e-6).floor()
                } else {
                    (value.up * q - 1e-6).ceil()
                };
                *value = Value {
                    up: steps / q,
                    down: (q - steps) / q,
                };
            }
        }
        let (below, above, top) =
            raw.iter()
                .fold((1f64, 1f64, 0f64), |(below, above, top), value| {
                    (
                        below.min(value.up),
                        above.min(value.down),
                        top.max(value.up),
                    )
                });
        let gap = (below + above).max(0.0);
        let (scale, lost) = if gap < 0.5 {
            (1.0 - gap, -(-gap).ln_1p())
        } else {
            (top - below, -(top - below).ln())
        };
        let has_agreed = scale < 1e-13 || loss >= AGREED;
        state.values.clear();
        if self.is_smooth() && !has_agreed {
            state.values.extend(
                raw.iter().map(|value| {
                    Value::new((value.up - below) / scale, (value.down - above) / scale)
                }),
            );
        } else {
            state.values.extend_from_slice(raw);
        }
        // The order of the step before is nearly right, which makes the sort cheap.
        state.order.clear();
        state.order.extend_from_slice(before);
        state
            .order
            .sort_by(|&p, &q| state.values[usize::from(p)].compare(state.values[usize::from(q)]));
        step.scale = scale;
        step.loss = match self.grid {
            _ if has_agreed => loss + AGREED,
            // Earlier spreads only break ties, since all of them together weigh less than one step of the grid.
            Some((q, _)) if index < self.blocks => loss + gap / (4.0 * q * self.blocks as f64),
            _ => loss + lost,
        };
    }

    fn advance(&self, from: &Step, to: &mut Step, block: usize, schedule: Schedule) {
        let rows = schedule.products[block % schedule.products.len()].rows();
        to.raw.clear();
        to.raw.extend(
            rows.iter()
                .enumerate()
                .map(|(q, &row)| self.rule.value(&from.state, q, row, schedule.lows)),
        );
        self.settle(to, block + 1, &from.state.order, from.loss);
    }
}

impl Trajectory {
    pub fn new(setting: &Setting) -> Self {
        Self {
            steps: vec![Step::default(); setting.blocks + 1],
        }
    }

    pub fn loss(&self) -> f64 {
        self.steps.last().map_or(0.0, |step| step.loss)
    }

    pub fn set_inputs(&mut self, setting: &Setting, inputs: &[Ratio]) {
        self.steps[0].raw = inputs
            .iter()
            .map(|value| Value::new(value.to_f64(), (Ratio::ONE - value).to_f64()))
            .collect();
        setting.settle(
            &mut self.steps[0],
            0,
            &(0..inputs.len() as u8).collect::<Vec<_>>(),
            0.0,
        );
    }

    /// Runs on from step `first`, and gives up once the loss is past `allowed`. Returns the last step made.
    pub fn run(
        &mut self,
        setting: &Setting,
        schedule: Schedule,
        first: usize,
        allowed: f64,
    ) -> usize {
        for block in first..setting.blocks {
            let (done, open) = self.steps.split_at_mut(block + 1);
            if done[block].loss > allowed {
                return block;
            }
            setting.advance(&done[block], &mut open[0], block, schedule);
        }
        setting.blocks
    }

    /// Whether the run that ended at `step` is complete, with a loss of at most `allowed`.
    pub fn is_within(&self, step: usize, allowed: f64) -> bool {
        step + 1 == self.steps.len() && self.loss() <= allowed
    }

    /// Per step, the slope of ln(spread) in each of its raw values: what the process weighs in the final spread.
    pub fn weigh(&self, setting: &Setting, schedule: Schedule, weights: &mut Vec<Vec<f64>>) {
        let order = &self.steps[setting.blocks].state.order;
        weights.resize(setting.blocks + 1, vec![0.0; order.len()]);
        weights.iter_mut().for_each(|step| step.fill(0.0));
        if self.loss() >= AGREED {
            return;
        }
        weights[setting.blocks][usize::from(order[0])] = -1.0;
        weights[setting.blocks][usize::from(order[order.len() - 1])] = 1.0;
        for step in (0..=setting.blocks).rev() {
            let (earlier, rest) = weights.split_at_mut(step);
            let (here, scale) = (&mut rest[0], self.steps[step].scale);
            // The weights sum to 0, and stretching would blow up any error in that.
            let (total, heaviest) = (
                here.iter().sum::<f64>(),
                here.iter_mut().max_by(|a, b| a.abs().total_cmp(&b.abs())),
            );
            heaviest.into_iter().for_each(|weight| *weight -= total);
            if setting.is_smooth() {
                here.iter_mut().for_each(|weight| *weight /= scale);
            }
            let Some(before) = earlier.last_mut() else {
                break;
            };
            let rows = schedule.products[(step - 1) % schedule.products.len()].rows();
            for (q, &weight) in here
                .iter()
                .enumerate()
                .filter(|(_, weight)| **weight != 0.0)
            {
                setting.rule.weigh(
                    &self.steps[step - 1].state,
                    q,
                    rows[q],
                    schedule.lows,
                    |p, share| before[p] += share * weight,
                );
            }
        }
    }

    /// How far the raw value of `q` after `block` would move if it heard `row`.
    pub fn shift(&self, setting: &Setting, block: usize, q: usize, row: Set, lows: Set) -> f64 {
        setting
            .rule
            .value(&self.steps[block].state, q, row, lows)
            .minus(self.steps[block + 1].raw[q])
    }
}
