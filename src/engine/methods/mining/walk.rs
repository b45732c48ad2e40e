//! Where a walk stands: inputs and a repeating pattern, and the trial of a change to them.
//!
//! The weights of the current execution predict what a change does to the spread, at about 1/n of the
//! cost of running it. Only changes that look good enough are run, and only from the first block in which
//! they move a value.

use itertools::Itertools;

use super::candidate::Candidate;
use super::proposals::Surroundings;
use super::setting::Setting;
use super::trajectory::{Play, Trajectory, Weights};
use crate::engine::shared::running::plan::{Picks, Plan};
use crate::engine::shared::running::system::{System, product_of};
use crate::vocabulary::graph::{Graph, Set};
use crate::vocabulary::ratio::Ratio;

/// Losses that differ by less than this share are taken as equal.
pub const NOISE: f64 = 1e-11;

/// What the adversary chooses before the first round.
#[derive(Clone)]
pub struct Opening {
    pub inputs: Vec<Ratio>,
    /// The processes that take the lower end of a safe range.
    pub lows: Set,
}

/// Whether a change that is predicted to lose too much is turned down without a run.
#[derive(Clone, Copy, PartialEq)]
pub enum Screening {
    ByPrediction,
    Off,
}

/// An execution that takes one change at a time. Its pattern is always one that the adversary may play.
pub struct Walk<'a> {
    pub system: &'a System,
    pub setting: &'a Setting,
    /// Rule evaluations so far. Work is counted and not timed, so that a seed fixes the result.
    pub work: usize,
    opening: Opening,
    /// One period.
    pattern: Vec<Graph>,
    /// The product of each block, until they repeat. An index into this list is a *phase*.
    products: Vec<Graph>,
    current: Trajectory<'a>,
    /// The weights of `current`.
    weights: Weights,
    /// Room to run a change in.
    trial: Trajectory<'a>,
}

/// Another product for the blocks of one phase.
struct Replacement {
    phase: usize,
    product: Graph,
}

/// What some replacements would do, to first order.
struct Prediction {
    /// How far the loss would fall.
    gain: f64,
    /// The first block after which a value may differ.
    first_block: Option<usize>,
}

impl<'a> Walk<'a> {
    /// A walk from `plan`, whose pattern repeats.
    pub fn new(system: &'a System, setting: &'a Setting, plan: Plan) -> Self {
        let lows = match plan.picks {
            Picks::Low(lows) => lows,
            Picks::Outward | Picks::Given(_) => 0,
        };
        let opening = Opening {
            inputs: plan.initial,
            lows,
        };

        let mut walk = Self {
            system,
            setting,
            work: 0,
            opening: opening.clone(),
            pattern: plan.pattern,
            products: Vec::new(),
            current: Trajectory::new(setting),
            weights: Weights::new(),
            trial: Trajectory::new(setting),
        };
        let phases = 0..walk.count_phases();
        walk.products = phases.map(|phase| walk.product(phase)).collect();
        walk.try_opening(opening, f64::INFINITY);
        walk
    }

    /// The blocks until pattern and block start together again, or all blocks if they never do.
    fn count_phases(&self) -> usize {
        let blocks = self.setting.blocks.max(1);
        let starts_period =
            |&count: &usize| (count * self.system.block()).is_multiple_of(self.pattern.len());
        (1..blocks).find(starts_period).unwrap_or(blocks)
    }

    pub fn loss(&self) -> f64 {
        self.current.loss()
    }

    pub fn opening(&self) -> &Opening {
        &self.opening
    }

    pub fn pattern(&self) -> &[Graph] {
        &self.pattern
    }

    pub fn trajectory(&self) -> &Trajectory<'a> {
        &self.current
    }

    pub fn play(&self) -> Play<'_> {
        Play {
            products: &self.products,
            lows: self.opening.lows,
        }
    }

    /// What each input weighs in the final spread.
    pub fn input_weights(&self) -> &[f64] {
        &self.weights[0]
    }

    pub fn surroundings(&self, block: usize) -> Surroundings<'_> {
        Surroundings {
            state: &self.current.stages[block].state,
            weights: &self.weights[block + 1],
        }
    }

    pub fn candidate(&self) -> Candidate {
        Candidate {
            // The bits of −0 would sort last.
            loss: self.loss().abs().to_bits(),
            initial: self.opening.inputs.clone(),
            pattern: self.pattern.clone(),
            lows: self.opening.lows,
        }
    }

    /// Takes `opening` if the loss stays at most `allowed`.
    pub fn try_opening(&mut self, opening: Opening, allowed: f64) {
        self.trial.set_inputs(&opening.inputs);
        if self.run_trial(0, opening.lows, allowed) {
            self.opening = opening;
        }
    }

    /// Puts `graph` at `index` of the pattern if the adversary may play that, and the loss stays at most
    /// `allowed`. Says whether it did.
    pub fn try_graph(
        &mut self,
        index: usize,
        graph: Graph,
        allowed: f64,
        screening: Screening,
    ) -> bool {
        self.work += self.system.n() * self.system.block();
        if graph == self.pattern[index] {
            return false;
        }

        let adversary = &self.system.adversary;
        let is_free = adversary.is_free();
        if is_free && !adversary.model.contains(&graph) {
            return false;
        }

        let old = std::mem::replace(&mut self.pattern[index], graph);
        let mut replacements = self.products_through(index);

        // Blocks are independent, so each can be held against the schedule on its own.
        let keeps_schedule = |new: &Replacement| adversary.allows(self.graphs_of(new.phase));
        let may_play = is_free || replacements.iter().all(keeps_schedule);

        let is_taken = may_play && self.try_products(&mut replacements, allowed, screening);
        if !is_taken {
            self.pattern[index] = old;
        }
        is_taken
    }

    fn graphs_of(&self, phase: usize) -> impl Iterator<Item = &Graph> {
        let block = self.system.block();
        let rounds = phase * block..(phase + 1) * block;
        rounds.map(|round| &self.pattern[round % self.pattern.len()])
    }

    fn product(&self, phase: usize) -> Graph {
        product_of(self.system.n(), self.graphs_of(phase))
    }

    /// Fresh products for the phases in which the graph at `index` is played.
    fn products_through(&self, index: usize) -> Vec<Replacement> {
        let block = self.system.block();
        let rounds = (index..self.products.len() * block).step_by(self.pattern.len());
        let phases = rounds.map(|round| round / block).dedup();

        let replacement = |phase| Replacement {
            phase,
            product: self.product(phase),
        };
        phases.map(replacement).collect()
    }

    /// Takes the replacements if the loss stays at most `allowed`, and says whether it did.
    fn try_products(
        &mut self,
        replacements: &mut [Replacement],
        allowed: f64,
        screening: Screening,
    ) -> bool {
        let Prediction { gain, first_block } = self.predict(replacements);
        let is_screened = screening == Screening::ByPrediction && self.setting.is_smooth();
        if is_screened && self.loss() - gain > allowed {
            return false;
        }

        self.exchange(replacements);
        let Some(first) = first_block else {
            // No value moves, so the execution is the same.
            return true;
        };

        self.trial.stages[first].clone_from(&self.current.stages[first]);
        let is_taken = self.run_trial(first, self.opening.lows, allowed);
        if !is_taken {
            self.exchange(replacements);
        }
        is_taken
    }

    fn predict(&mut self, replacements: &[Replacement]) -> Prediction {
        let mut gain = 0.0;
        let mut first_block = None;

        for Replacement { phase, product } in replacements {
            let old_rows = self.products[*phase].rows();
            for (q, &row) in product.rows().iter().enumerate() {
                if row == old_rows[q] {
                    continue;
                }

                for block in (*phase..self.setting.blocks).step_by(self.products.len()) {
                    let shift = self.current.shift(block, q, row, self.opening.lows);
                    gain += shift * self.weights[block + 1][q];
                    self.work += 1;

                    // On a grid the shift is taken against a rounded value, so 0 is not relied on.
                    let may_differ = shift != 0.0 || !self.setting.is_smooth();
                    if may_differ && first_block.is_none_or(|first| block < first) {
                        first_block = Some(block);
                    }
                }
            }
        }
        Prediction { gain, first_block }
    }

    /// Swaps the products in `replacements` with those in use. A second call undoes that.
    fn exchange(&mut self, replacements: &mut [Replacement]) {
        for Replacement { phase, product } in replacements {
            std::mem::swap(&mut self.products[*phase], product);
        }
    }

    /// Runs the trial from stage `first`. If its loss is at most `allowed` it becomes the current
    /// execution, and the answer is `true`.
    fn run_trial(&mut self, first: usize, lows: Set, allowed: f64) -> bool {
        let n = self.system.n();
        let blocks = self.setting.blocks;
        let play = Play {
            products: &self.products,
            lows,
        };

        let reached = self.trial.run(play, first, allowed);
        self.work += (reached + 1 - first) * n;

        let is_taken = reached == blocks && self.trial.loss() <= allowed;
        if is_taken {
            self.current.stages[first..].swap_with_slice(&mut self.trial.stages[first..]);
            self.current.weigh(play, &mut self.weights);
            self.work += blocks * n;
        }
        is_taken
    }
}
