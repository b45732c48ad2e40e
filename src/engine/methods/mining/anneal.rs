//! Simulated annealing over inputs and a repeating pattern.
//!
//! The weights of the current execution predict what a change does to the spread, at about 1/n of the cost of
//! running it. Only changes that look good enough are run.

use itertools::Itertools;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::proposals::{Random, Surroundings, neighbour, sample};
use super::trajectory::{Schedule, Setting, Trajectory};
use crate::engine::shared::running::plan::{Picks, Plan};
use crate::engine::shared::running::simplify::thinned;
use crate::engine::shared::running::system::System;
use crate::evidence::Edges;
use crate::vocabulary::adversary::Adversary;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::{Graph, Set, everyone};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// Losses that differ by less than this share are taken as equal.
const NOISE: f64 = 1e-11;

/// An execution that the search proposes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Candidate {
    /// The bits of its estimated loss, which sort as the losses do.
    pub loss: u64,
    pub initial: Vec<Ratio>,
    /// It repeats.
    pub pattern: Vec<Edges>,
    /// The processes that take the lower end of a safe range.
    pub lows: Set,
}

impl Candidate {
    /// The plan for one period.
    pub fn plan(&self, n: usize) -> Result<Plan> {
        if self.pattern.is_empty() || self.initial.len() != n {
            return Err(Error::input("a mined candidate does not fit its run"));
        }
        let pattern = self
            .pattern
            .iter()
            .map(|edges| Graph::from_edges(n, edges))
            .collect::<Result<_>>()?;
        Ok(Plan {
            initial: self.initial.clone(),
            pattern,
            picks: Picks::Low(self.lows),
        })
    }
}

pub struct Walk<'a> {
    adversary: &'a Adversary,
    model: &'a Model,
    algorithm: &'a Algorithm,
    setting: &'a Setting,
    initial: Vec<Ratio>,
    pattern: Vec<Graph>,
    lows: Set,
    /// The product of each block, until they repeat.
    products: Vec<Graph>,
    current: Trajectory,
    trial: Trajectory,
    weights: Vec<Vec<f64>>,
    /// Rule evaluations so far. Work is counted and not timed, so that a seed fixes the result.
    work: usize,
}

impl<'a> Walk<'a> {
    /// A walk from `plan`, whose pattern repeats.
    pub fn new(system: &'a System, setting: &'a Setting, plan: Plan) -> Self {
        let algorithm = &system.algorithm;
        let lows = if let Picks::Low(lows) = plan.picks {
            lows
        } else {
            0
        };
        let (current, trial) = (Trajectory::new(setting), Trajectory::new(setting));
        let mut walk = Self {
            adversary: &system.adversary,
            model: system.model(),
            algorithm,
            setting,
            initial: plan.initial.clone(),
            pattern: plan.pattern,
            lows,
            products: Vec::new(),
            current,
            trial,
            weights: Vec::new(),
            work: 0,
        };
        let phases = (1..setting.blocks)
            .find(|blocks| (blocks * algorithm.block).is_multiple_of(walk.pattern.len()));
        walk.products = (0..phases.unwrap_or(setting.blocks.max(1)))
            .map(|phase| walk.product(phase))
            .collect();
        walk.try_inputs(plan.initial, lows, f64::INFINITY);
        walk
    }

    pub fn loss(&self) -> f64 {
        self.current.loss()
    }

    pub fn trajectory(&self) -> (&Trajectory, Schedule<'_>) {
        (
            &self.current,
            Schedule {
                products: &self.products,
                lows: self.lows,
            },
        )
    }

    pub fn candidate(&self) -> Candidate {
        Candidate {
            loss: self.loss().abs().to_bits(),
            initial: self.initial.clone(),
            pattern: self.pattern.iter().map(Graph::edges).collect(),
            lows: self.lows,
        }
    }

    fn graphs_of(&self, block: usize) -> impl Iterator<Item = &Graph> {
        (0..self.algorithm.block).map(move |round| {
            &self.pattern[(block * self.algorithm.block + round) % self.pattern.len()]
        })
    }

    fn product(&self, block: usize) -> Graph {
        self.graphs_of(block)
            .cloned()
            .reduce(|product, graph| product.then(&graph))
            .unwrap_or_else(|| Graph::empty(self.model.n()))
    }

    /// Runs the trial from step `first`, and makes it the current execution if its loss is at most `allowed`.
    fn adopt_trial(&mut self, first: usize, lows: Set, allowed: f64) -> bool {
        let schedule = Schedule {
            products: &self.products,
            lows,
        };
        let reached = self.trial.run(self.setting, schedule, first, allowed);
        self.work += (reached + 1 - first) * self.model.n();
        let is_adopted = self.trial.is_within(reached, allowed);
        if is_adopted {
            self.current.steps[first..].swap_with_slice(&mut self.trial.steps[first..]);
            self.current
                .weigh(self.setting, schedule, &mut self.weights);
            self.work += self.setting.blocks * self.model.n();
        }
        is_adopted
    }

    pub fn try_inputs(&mut self, initial: Vec<Ratio>, lows: Set, allowed: f64) {
        self.trial.set_inputs(self.setting, &initial);
        if self.adopt_trial(0, lows, allowed) {
            (self.initial, self.lows) = (initial, lows);
        }
    }

    /// Puts `graph` at `index` of the pattern if the model allows it and the loss stays at most `allowed`.
    fn try_graph(&mut self, index: usize, graph: Graph, allowed: f64, is_guided: bool) -> bool {
        let block = self.algorithm.block;
        let is_free = self.adversary.is_free();
        self.work += self.model.n() * block;
        if graph == self.pattern[index] || is_free && !self.model.contains(&graph) {
            return false;
        }
        let old = std::mem::replace(&mut self.pattern[index], graph);
        let phases = (index..self.products.len() * block)
            .step_by(self.pattern.len())
            .map(|round| round / block)
            .dedup();
        let mut changed = phases
            .map(|phase| (phase, self.product(phase)))
            .collect_vec();
        // Blocks are independent, so each can be held against the schedule on its own.
        let is_allowed =
            |(phase, _): &(usize, Graph)| self.adversary.allows(self.graphs_of(*phase));
        let is_adopted = (is_free || changed.iter().all(is_allowed))
            && self.try_products(&mut changed, allowed, is_guided);
        if !is_adopted {
            self.pattern[index] = old;
        }
        is_adopted
    }

    fn try_products(
        &mut self,
        changed: &mut [(usize, Graph)],
        allowed: f64,
        is_guided: bool,
    ) -> bool {
        let (mut gain, mut first) = (0.0, usize::MAX);
        for (phase, product) in changed.iter() {
            for (q, &row) in product
                .rows()
                .iter()
                .enumerate()
                .filter(|&(q, row)| *row != self.products[*phase].rows()[q])
            {
                for block in (*phase..self.setting.blocks).step_by(self.products.len()) {
                    let shift = self.current.shift(self.setting, block, q, row, self.lows);
                    gain += shift * self.weights[block + 1][q];
                    first = if shift == 0.0 && self.setting.is_smooth() {
                        first
                    } else {
                        first.min(block)
                    };
                    self.work += 1;
                }
            }
        }
        if is_guided && self.setting.is_smooth() && self.loss() - gain > allowed {
            return false;
        }
        let mut exchange = |products: &mut [Graph]| {
            changed
                .iter_mut()
                .for_each(|(phase, product)| std::mem::swap(&mut products[*phase], product))
        };
        exchange(&mut self.products);
        if first == usize::MAX {
            return true;
        }
        self.trial.steps[first].clone_from(&self.current.steps[first]);
        let is_adopted = self.adopt_trial(first, self.lows, allowed);
        if !is_adopted {
            exchange(&mut self.products);
        }
        is_adopted
    }

    fn change_inputs(&mut self, allowed: f64, random: &mut Random) {
        let (n, rule) = (self.model.n(), self.algorithm.rule.definition());
        let (mut initial, mut lows, p) =
            (self.initial.clone(), self.lows, random.random_range(0..n));
        let end = |is_high: bool| Ratio::from(i64::from(is_high));
        match random.random_range(0..6) {
            0 => initial
                .iter_mut()
                .zip(&self.weights[0])
                .filter(|(_, weight)| **weight != 0.0)
                .for_each(|(value, weight)| *value = end(*weight > 0.0)),
            // A linear rule is worst on 0/1 inputs, since the spread is then convex in them.
            1 if !rule.is_linear() || !self.setting.is_smooth() => {
                initial[p] = self
                    .algorithm
                    .round(Ratio::new(random.random_range(0..=12), 12))
            }
            2 | 3 if rule.merges_ties && self.setting.is_smooth() => {
                let step = Ratio::new(random.random_range(0..n as i64), 1_000_000_000);
                initial[p] = if self.weights[0][p] > 0.0 {
                    Ratio::ONE - step
                } else {
                    step
                };
            }
            2 if rule.high.is_some() => lows ^= 1 << p,
            kind => {
                let is_high = initial[p] < Ratio::new(1, 2);
                initial[p] = end(is_high);
                lows = if kind == 3 {
                    lows
                } else {
                    lows & !(1 << p) | Set::from(!is_high) << p
                };
            }
        }
        self.work += n;
        if initial != self.initial || lows != self.lows && rule.high.is_some() {
            self.try_inputs(initial, lows, allowed);
        }
    }

    fn change_graph(&mut self, allowed: f64, random: &mut Random) {
        let round = random.random_range(0..self.setting.blocks * self.algorithm.block);
        let (index, block) = (round % self.pattern.len(), round / self.algorithm.block);
        let graph = match random.random_range(0..100) {
            0 if self.model.n() <= 8 => sample(self.model, random),
            1..5 if self.pattern.len() > 1 => self.pattern[(index
                + [1, self.pattern.len() - 1][random.random_range(0..2)])
                % self.pattern.len()]
            .clone(),
            _ => {
                let context = Surroundings {
                    state: &self.current.steps[block].state,
                    weights: &self.weights[block + 1],
                };
                neighbour(self.model, &self.pattern[index], &context, random)
            }
        };
        // The prediction is linear and can be wrong, so now and then it is not asked.
        self.try_graph(index, graph, allowed, !random.random_bool(0.05));
    }

    /// Spends `work`, cooling down from `heat`, and adds each new best execution to `records`.
    pub fn anneal(
        &mut self,
        work: usize,
        heat: f64,
        random: &mut Random,
        records: &mut Records,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.work = 0;
        records.offer(self);
        while self.work < work && self.loss() > 0.0 && self.setting.blocks > 0 {
            budget.check()?;
            let temperature = heat * (1.0 - self.work as f64 / work as f64).powi(3);
            for _ in 0..16 {
                // The temperature is a share of the loss, which spans many orders of magnitude.
                let allowed = self.loss()
                    * (1.0
                        + NOISE
                        + temperature * (1.0 / (1.0 - random.random::<f64>()).sqrt() - 1.0));
                if random.random_range(0..=4 * self.model.n()) == 0 {
                    self.change_inputs(allowed, random)
                } else {
                    self.change_graph(allowed, random)
                }
                records.offer(self);
            }
        }
        Ok(())
    }

    /// Drops the edges that do not help the adversary, and keeps the period.
    pub fn thin(&mut self, budget: &Budget) {
        let allowed = self.loss() * (1.0 + NOISE);
        for index in (0..self.pattern.len()).rev() {
            thinned(&self.pattern[index].clone(), |thinner| {
                budget.check().is_ok() && self.try_graph(index, thinner.clone(), allowed, true)
            });
        }
    }
}

/// The last few best executions of a search, the best one last.
pub struct Records {
    pub kept: Vec<Candidate>,
    capacity: usize,
}

impl Records {
    pub fn new(capacity: usize) -> Self {
        Self {
            kept: Vec::new(),
            capacity,
        }
    }

    pub fn offer(&mut self, walk: &Walk) {
        if self
            .kept
            .last()
            .is_none_or(|best| walk.loss() < f64::from_bits(best.loss) * (1.0 - 10.0 * NOISE))
        {
            self.kept
                .drain(..(self.kept.len() + 1).saturating_sub(self.capacity));
            self.kept.push(walk.candidate());
        }
    }
}

/// Random 0/1 inputs that differ, and `period` random graphs.
pub fn random_plan(model: &Model, period: usize, random: &mut Random) -> Plan {
    let (n, ones) = (model.n(), random.random_range(1..everyone(model.n())));
    Plan {
        picks: Picks::Low(!ones),
        ..Plan::zero_one(
            n,
            ones,
            (0..period).map(|_| sample(model, random)).collect(),
        )
    }
}
