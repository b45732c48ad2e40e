//! Mining: a seeded search for bad executions where n is too large for a complete one.
//!
//! The work is a list of independent walks, so any number of threads or machines gives the same result. Floats
//! guide the walks; what is reported has been replayed exactly.

mod anneal;
mod finds;
mod float_rule;
mod polish;
mod proposals;
#[cfg(test)]
mod tests;
mod trajectory;

use itertools::Itertools;
use rand::SeedableRng;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::engine::shared::running::system::System;

use crate::engine::shared::running::plan::{Plan, check_run};
use crate::engine::shared::running::safeness::check_system;
use crate::engine::shared::running::simplify::simplified;
use crate::evidence::statement::Statement;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::{Ratio, spread};
use crate::vocabulary::{graph, limits};
use anneal::{Candidate, Records, Walk, random_plan};
pub use finds::Find;
use proposals::Random;
use trajectory::Setting;

/// The period that each walk starts with, in turn; 0 is none. Short periods have few choices and long reach.
const PERIODS: [usize; 16] = [1, 1, 2, 0, 1, 1, 3, 0, 1, 2, 1, 0, 1, 4, 1, 6];
/// Rule evaluations of one walk, at least and at most.
const WORK: [usize; 2] = [100_000, 12_000_000];
/// Plans with at most this many possible edges are also simplified in exact arithmetic.
const SMALL: usize = 2000;

/// What to mine for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mining {
    pub(crate) rounds: usize,
    pub(crate) seed: u64,
    pub(crate) top: usize,
    pub(crate) effort: usize,
    pub(crate) at_most: Option<Ratio>,
}

impl Mining {
    /// A search for a large spread after `rounds` rounds, with seed 0.
    pub fn new(rounds: usize) -> Self {
        Self {
            rounds,
            seed: 0,
            top: 1,
            effort: 1,
            at_most: None,
        }
    }

    /// The seed, which fixes the result.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Asks for `count` executions of which no two are relabellings of each other.
    pub fn top(self, count: usize) -> Self {
        Self { top: count, ..self }
    }

    /// Makes `factor` times as many walks.
    pub fn effort(self, factor: usize) -> Self {
        Self {
            effort: factor,
            ..self
        }
    }

    /// Has each execution with a spread above `bound` name that statement as broken.
    pub fn at_most(self, bound: Ratio) -> Self {
        Self {
            at_most: Some(bound),
            ..self
        }
    }
}

/// What mining found: a lower bound on the worst case, and never more than that.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mined {
    /// The worst case is at least this.
    pub lower: Ratio,
    /// The executions, the widest first. There is at least one.
    pub finds: Vec<Find>,
    /// Why the search ended early, if it did.
    pub stopped: Option<Stop>,
}

/// What one walk brings back.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Haul {
    candidates: Vec<Candidate>,
    pub stopped: Option<Stop>,
}

/// Searches for executions with a large spread, on up to 64 processes.
pub fn mine(
    model: &Model,
    algorithm: &Algorithm,
    mining: &Mining,
    budget: &Budget,
) -> Result<Mined> {
    let miner = Miner::new(model, algorithm, mining)?;
    miner.conclude(
        (0..miner.walks())
            .into_par_iter()
            .map(|index| miner.walk(index, budget))
            .collect::<Result<_>>()?,
        budget,
    )
}

pub struct Miner<'a> {
    pub model: &'a Model,
    pub algorithm: &'a Algorithm,
    pub mining: &'a Mining,
    system: System,
    setting: Setting,
}

impl<'a> Miner<'a> {
    pub fn new(model: &'a Model, algorithm: &'a Algorithm, mining: &'a Mining) -> Result<Self> {
        check_system(model, algorithm)?;
        check_run(algorithm, model.n(), mining.rounds)?;
        for (what, count, limit) in [
            ("the number of witnesses", mining.top, limits::TOP),
            ("the effort", mining.effort, limits::EFFORT),
        ] {
            if count == 0 {
                return Err(Error::input(format!("{what} is 0; it must be at least 1")));
            }
            limits::at_most(what, count, limit)?;
        }

        let system = System::new(model, algorithm);
        if !system.has_independent_blocks() {
            return Err(Error::input(
                "mining cannot follow a schedule across blocks",
            ));
        }
        Ok(Self {
            model,
            algorithm,
            mining,
            system,
            setting: Setting::new(algorithm, mining.rounds),
        })
    }

    pub fn walks(&self) -> usize {
        PERIODS.len() * self.mining.effort
    }

    fn walk_from(&self, plan: Plan) -> Walk<'_> {
        Walk::new(&self.system, &self.setting, plan)
    }

    /// Anneals a repeating pattern, then lets each of its rounds go its own way.
    pub fn walk(&self, index: usize, budget: &Budget) -> Result<Haul> {
        if let (1.., Err(stop)) = (index, budget.check()) {
            return Ok(Haul {
                candidates: Vec::new(),
                stopped: Some(stop),
            });
        }
        let (n, rounds) = (
            self.model.n(),
            (self.setting.blocks * self.algorithm.block).max(1),
        );
        let mut random = Random::seed_from_u64(
            self.mining
                .seed
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                .wrapping_add(index as u64),
        );
        let period = match PERIODS[index % PERIODS.len()] {
            0 => rounds,
            1 if index.is_multiple_of(2) => 1,
            blocks => rounds.min(blocks * self.algorithm.block),
        };
        let (work, mut records) = (
            (400 * n.pow(3) * rounds).clamp(WORK[0], WORK[1]),
            Records::new(self.mining.top + 1),
        );
        let mut walk = self.walk_from(random_plan(self.model, period, &mut random));
        let mut stopped = walk
            .anneal(
                work * 3 / 4,
                0.5 / period.div_ceil(self.algorithm.block) as f64,
                &mut random,
                &mut records,
                budget,
            )
            .err();
        for length in [period, rounds] {
            let Some(best) = records.kept.last().filter(|_| stopped.is_none()) else {
                break;
            };
            let mut walk = self.walk_from(best.plan(n)?.cycled(length));
            self.polish(&mut walk);
            stopped = walk
                .anneal(
                    if length == rounds {
                        work / 5
                    } else {
                        work / 20
                    },
                    0.05 / length as f64,
                    &mut random,
                    &mut records,
                    budget,
                )
                .err();
        }
        Ok(Haul {
            candidates: records.kept,
            stopped,
        })
    }

    fn polish(&self, walk: &mut Walk) {
        let (trajectory, schedule) = walk.trajectory();
        if self.setting.is_smooth()
            && !self.algorithm.rule.definition().is_linear()
            && walk.loss() > 0.0
        {
            let lows = schedule.lows;
            if let Some(inputs) = polish::best_inputs(&self.setting, trajectory, schedule) {
                walk.try_inputs(inputs, lows, walk.loss());
            }
        }
    }

    /// The best of all walks, given in their order.
    pub fn conclude(&self, hauls: Vec<Haul>, budget: &Budget) -> Result<Mined> {
        let stopped = hauls.iter().find_map(|haul| haul.stopped);
        // The last bits of a loss are noise, and must not outrank a shorter period.
        let ranked = hauls
            .into_iter()
            .flat_map(|haul| haul.candidates)
            .sorted_by_key(|candidate| (candidate.loss >> 20, candidate.pattern.len()));
        let (mut finds, mut seen) = (Vec::new(), hashbrown::HashSet::new());
        // Floats can misjudge ties and rounding, so where those matter more candidates are replayed.
        let spare = if self.setting.is_smooth() && !self.algorithm.rule.definition().merges_ties {
            0
        } else {
            4
        };
        for (tried, candidate) in ranked.enumerate() {
            if finds.len() >= self.mining.top
                && (tried >= self.mining.top + spare || stopped.is_some())
            {
                break;
            }
            let plan = self.tidied(&candidate, budget)?;
            if seen.insert(finds::colours(&plan)) {
                finds.push(self.find(&plan)?);
            }
        }
        finds.sort_by(|a, b| b.spread.cmp(&a.spread));
        finds.truncate(self.mining.top);
        let lower = finds
            .first()
            .ok_or_else(|| Error::input("no walk has a candidate"))?
            .spread
            .clone();
        // A budget that ended during simplification leaves other witnesses than the seed's.
        Ok(Mined {
            lower,
            finds,
            stopped: stopped.or(budget.check().err()),
        })
    }

    /// The candidate over all rounds, with few edges, and with the processes in the order of their last values.
    fn tidied(&self, candidate: &Candidate, budget: &Budget) -> Result<Plan> {
        let (n, rounds, algorithm) = (self.model.n(), self.mining.rounds, self.algorithm);
        let in_full = |plan: Plan| {
            let mut plan = plan.cycled(self.setting.blocks * algorithm.block);
            // The rounds of an unfinished block change no value.
            let filling = plan
                .pattern
                .iter()
                .cycle()
                .take(rounds - plan.pattern.len())
                .cloned()
                .collect_vec();
            plan.pattern.extend(filling);
            self.system.resize(&mut plan.pattern, rounds).map(|()| plan)
        };
        let mut walk = self.walk_from(candidate.plan(n)?);
        walk.thin(budget);
        let (found, thin) = (
            in_full(candidate.plan(n)?)?,
            in_full(walk.candidate().plan(n)?)?,
        );
        let last = |plan: &Plan| plan.last_values(&self.system);
        let ends = rayon::join(|| last(&found), || last(&thin));
        let (mut plan, values) = if spread(&ends.1) >= spread(&ends.0) {
            (thin, ends.1)
        } else {
            (found, ends.0)
        };
        if self.model.is_symmetric() {
            let order = (0..n)
                .sorted_by_key(|&p| (&values[p], &plan.initial[p]))
                .collect_vec();
            plan = finds::relabelled(
                &plan,
                &(0..n).sorted_by_key(|&place| order[place]).collect_vec(),
            );
        }
        if n * n * rounds <= SMALL {
            let simpler = simplified(plan.clone(), &self.system, &spread(&values), budget);
            // Single rounds can often do with fewer edges, but a period says more.
            let keeps_period =
                graph::period(&plan.pattern).is_none() || graph::period(&simpler.pattern).is_some();
            plan = if keeps_period { simpler } else { plan };
        }
        Ok(plan)
    }

    fn find(&self, plan: &Plan) -> Result<Find> {
        let mut witness = plan.witness(&self.system)?;
        let spread = witness
            .execution()
            .map_or(Ratio::ZERO, |execution| execution.spread.clone());
        if let Some(bound) = self.mining.at_most.clone().filter(|bound| *bound < spread) {
            witness = witness.breaking(Statement::SpreadAtMost {
                rounds: self.mining.rounds,
                bound,
            });
        }
        Ok(Find {
            spread,
            period: graph::period(&plan.pattern),
            witness,
        })
    }
}
