//! An execution in floating point, and how much each value in it weighs in the final spread.
//!
//! While no order changes, each value is a weighted mean of those before it. So the chain rule gives the
//! weights of all values in one pass, from the last block back.

use super::setting::{Setting, Stage};
use crate::vocabulary::graph::{Graph, Set};
use crate::vocabulary::ratio::Ratio;

/// What the adversary does, block by block.
#[derive(Clone, Copy)]
pub struct Play<'a> {
    /// The product of each block's graphs. The list repeats.
    pub products: &'a [Graph],
    /// The processes that take the lower end of a safe range.
    pub lows: Set,
}

impl<'a> Play<'a> {
    /// Whom each process hears of in the block with this index.
    pub fn rows(self, block: usize) -> &'a [Set] {
        self.products[block % self.products.len()].rows()
    }
}

/// For each stage and process, the slope of ln(final spread) in its raw value.
pub type Weights = Vec<Vec<f64>>;

/// An execution, whose buffers serve again when it is run anew.
pub struct Trajectory<'a> {
    pub setting: &'a Setting,
    /// The inputs, and the values after each block.
    pub stages: Vec<Stage>,
}

impl<'a> Trajectory<'a> {
    /// One with no values yet.
    pub fn new(setting: &'a Setting) -> Self {
        Self {
            setting,
            stages: vec![Stage::default(); setting.blocks + 1],
        }
    }

    fn end(&self) -> &Stage {
        &self.stages[self.setting.blocks]
    }

    pub fn loss(&self) -> f64 {
        self.end().loss
    }

    pub fn set_inputs(&mut self, inputs: &[Ratio]) {
        self.setting.start(&mut self.stages[0], inputs);
    }

    /// Runs on from stage `first`, and returns the last stage made. Losses only grow, so it gives up
    /// once one is past `allowed`.
    pub fn run(&mut self, play: Play, first: usize, allowed: f64) -> usize {
        let setting = self.setting;
        for block in first..setting.blocks {
            let (done, open) = self.stages.split_at_mut(block + 1);
            let from = &done[block];
            if from.loss > allowed {
                return block;
            }
            setting.advance(from, &mut open[0], block, play.rows(block), play.lows);
        }
        setting.blocks
    }

    /// Writes this execution's weights over `weights`. They are all 0 if it ends in agreement.
    pub fn weigh(&self, play: Play, weights: &mut Weights) {
        let blocks = self.setting.blocks;
        let order = &self.end().state.order;
        weights.resize(blocks + 1, vec![0.0; order.len()]);
        for stage in weights.iter_mut() {
            stage.fill(0.0);
        }
        if self.end().has_agreed() {
            return;
        }

        let lowest = usize::from(order[0]);
        let highest = usize::from(order[order.len() - 1]);
        weights[blocks][lowest] = -1.0;
        weights[blocks][highest] = 1.0;

        for block in (0..blocks).rev() {
            let (earlier, later) = weights.split_at_mut(block + 1);
            self.undo_stretching(block + 1, &mut later[0]);
            self.pass_back(play, block, &later[0], &mut earlier[block]);
        }
        self.undo_stretching(0, &mut weights[0]);
    }

    /// Turns the weights of a stage's state into those of its raw values.
    fn undo_stretching(&self, stage: usize, weights: &mut [f64]) {
        // The weights sum to 0, and stretching would blow up any error in that.
        let error: f64 = weights.iter().sum();
        let heaviest = weights
            .iter_mut()
            .max_by(|a, b| a.abs().total_cmp(&b.abs()));
        if let Some(weight) = heaviest {
            *weight -= error;
        }

        if self.setting.is_smooth() {
            let scale = self.stages[stage].scale;
            for weight in weights {
                *weight /= scale;
            }
        }
    }

    /// Shares out each weight after `block` among the values before it.
    fn pass_back(&self, play: Play, block: usize, after: &[f64], before: &mut [f64]) {
        let rule = &self.setting.rule;
        let state = &self.stages[block].state;
        let rows = play.rows(block);

        for (q, &weight) in after.iter().enumerate() {
            if weight != 0.0 {
                rule.weigh(state, q, rows[q], play.lows, |p, share| {
                    before[p] += share * weight;
                });
            }
        }
    }

    /// How far the raw value of `q` after `block` would move if it heard `row`.
    pub fn shift(&self, block: usize, q: usize, row: Set, lows: Set) -> f64 {
        let state = &self.stages[block].state;
        let moved = self.setting.rule.value(state, q, row, lows);
        moved.minus(self.stages[block + 1].raw[q])
    }
}
