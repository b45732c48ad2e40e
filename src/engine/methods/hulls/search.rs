//! The exact worst case after one block, two blocks, and so on: hulls from above, a trail from below,
//! and division until they meet.

use itertools::Itertools;

use super::advance::advance;
use super::finish::{goals, greatest_spread};
use super::level::{Level, Partitions};
use super::replay::replay;
use super::trace::{Traced, Trail, divide, trace};
use crate::engine::shared::listing::dynamics::Dynamics;
use crate::engine::shared::listing::enumerate::any_graph;
use crate::engine::shared::listing::split::{Split, split_pair};
use crate::engine::shared::running::plan::{Picks, Plan};
use crate::evidence::certificates::HullBound;
use crate::evidence::{Body, Evidence};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::everyone;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::{Ratio, spread};

/// How many of the worst single blocks are tried for repeating.
const REPEATS_TRIED: usize = 16;

pub struct Search {
    pub dynamics: Dynamics,
    pub levels: Vec<Level>,
    /// The exact worst case after each block so far.
    pub bounds: Vec<Ratio>,
    /// The ways to the last two positive bounds.
    trails: Vec<Trail>,
}

/// An upper bound after `blocks` blocks, from the bounds after the first few. The worst case of two
/// stretches is at most the product of theirs, since rules commute with scaling.
pub fn product_bound(bounds: &[Ratio], blocks: usize) -> Ratio {
    let after = |blocks: usize| {
        blocks
            .checked_sub(1)
            .map_or(Ratio::ONE, |index| bounds[index].clone())
    };
    if blocks <= bounds.len() {
        return after(blocks);
    }
    after(bounds.len()).pow(blocks / bounds.len().max(1)) * after(blocks % bounds.len().max(1))
}

/// The certificate for [`product_bound`]. `levels` start with the inputs.
pub fn certificate(
    model: &Model,
    algorithm: &Algorithm,
    rounds: usize,
    bounds: &[Ratio],
    levels: &[Level],
) -> Evidence {
    let blocks = rounds / algorithm.block;
    let bounds = bounds[..blocks.min(bounds.len())].to_vec();
    let states = levels
        .iter()
        .take(bounds.len())
        .skip(1)
        .map(Level::cells)
        .collect();
    let spread = product_bound(&bounds, blocks);
    Evidence::new(
        model,
        Body::HullBound(HullBound {
            algorithm: algorithm.clone(),
            rounds,
            spread,
            bounds,
            states,
        }),
    )
}

/// A plan for when nothing better is known, or when every plan is as bad.
pub fn plain_plan(model: &Model, rounds: usize) -> Plan {
    Plan::zero_one(model.n(), !1, vec![any_graph(model); rounds])
}

impl Search {
    pub fn new(model: &Model, algorithm: &Algorithm, budget: &Budget) -> Result<Self> {
        let dynamics = Dynamics::new(model, algorithm, budget)?;
        let levels = vec![Level::inputs(&dynamics, Partitions::new())];
        Ok(Self {
            dynamics,
            levels,
            bounds: Vec::new(),
            trails: Vec::new(),
        })
    }

    pub fn has_agreed(&self) -> bool {
        self.bounds.last().is_some_and(Ratio::is_zero)
    }

    /// Finds the worst case after one more block. If the budget ends, what was found before stays valid.
    pub fn deepen(&mut self, budget: &Budget) -> Result<()> {
        let last = self.bounds.len();
        if self.levels.len() == last {
            self.levels.push(advance(
                &self.dynamics,
                &self.levels[last - 1],
                Partitions::new(),
                budget,
            )?);
        }
        loop {
            let bound = greatest_spread(&self.dynamics, &self.levels[last], budget)?;
            if !bound.is_zero() {
                match trace(
                    &self.dynamics,
                    &self.levels,
                    goals(&self.dynamics, &self.levels[last], &bound),
                    false,
                    budget,
                )? {
                    Traced::Found(trail) => {
                        self.trails = self.trails.pop().into_iter().chain([*trail]).collect()
                    }
                    Traced::DeadEnds(dead_ends) => {
                        self.refine(&dead_ends, budget)?;
                        continue;
                    }
                }
            }
            self.bounds.push(bound);
            return Ok(());
        }
    }

    /// Levels are replaced only once all are computed, so that they always make a certificate.
    fn refine(&mut self, dead_ends: &[super::trace::Demand], budget: &Budget) -> Result<()> {
        let mut partitions = self
            .levels
            .iter()
            .map(|level| level.partitions.clone())
            .collect_vec();
        let divided = dead_ends.iter().filter(|demand| {
            divide(
                &self.dynamics,
                &self.levels[demand.level].leaves[demand.leaf],
                &mut partitions[demand.level],
                demand,
            )
        });
        let first = divided
            .map(|demand| demand.level)
            .min()
            .ok_or_else(|| Error::internal("the bound is not met and no hull can be divided"))?;
        let mut fresh: Vec<Level> = Vec::new();
        for partitions in partitions.drain(first..) {
            fresh.push(advance(
                &self.dynamics,
                fresh.last().unwrap_or(&self.levels[first - 1]),
                partitions,
                budget,
            )?);
        }
        self.levels.splice(first.., fresh);
        Ok(())
    }

    /// A plan for the bound after `blocks` blocks, which must be one of the last two. If the rule merges ties,
    /// the plan may fall short by the share `slack`.
    pub fn plan(&self, blocks: usize, slack: &Ratio) -> Result<Plan> {
        match self
            .trails
            .iter()
            .find(|trail| trail.steps.len() + 1 == blocks)
        {
            Some(trail) => replay(
                &self.dynamics,
                trail,
                self.dynamics.rule.merges_ties.then_some(slack),
                &Budget::default(),
            ),
            None => Ok(plain_plan(
                &self.dynamics.model,
                blocks * self.dynamics.algorithm.block,
            )),
        }
    }

    /// A plan that meets the last bound exactly, if there is one. Needs the bound to be positive.
    pub fn attaining_plan(&self, budget: &Budget) -> Result<Option<Plan>> {
        let Some(bound) = self
            .bounds
            .last()
            .filter(|_| self.dynamics.rule.merges_ties)
        else {
            return self.plan(self.bounds.len(), &Ratio::ZERO).map(Some);
        };
        let levels = &self.levels[..self.bounds.len()];
        match trace(
            &self.dynamics,
            levels,
            goals(&self.dynamics, &levels[levels.len() - 1], bound),
            true,
            budget,
        )? {
            Traced::Found(trail) => replay(&self.dynamics, &trail, None, budget).map(Some),
            Traced::DeadEnds(_) => Ok(None),
        }
    }

    /// A plan of `blocks` blocks each of which is as bad as a single block can be, if one is easily found.
    /// It settles the question without any hull. Needs the first bound.
    pub fn repeating_plan(&self, blocks: usize, budget: &Budget) -> Result<Option<Plan>> {
        let (dynamics, factor) = (&self.dynamics, &self.bounds[0]);
        let (n, algorithm, rounds) = (
            dynamics.n,
            &dynamics.algorithm,
            blocks * dynamics.algorithm.block,
        );
        if *factor == Ratio::ONE {
            // Two processes with no common ancestor can start from 0 and 1, and stay there.
            let pattern = Split::longest(&dynamics.model, budget)?.of_length(rounds);
            if let Some((pattern, (_, [_, ones]))) = pattern
                .and_then(|pattern| split_pair(n, &pattern, false).map(|pair| (pattern, pair)))
            {
                return Ok(Some(Plan::zero_one(n, ones, pattern)));
            }
        }
        for goal in goals(dynamics, &self.levels[0], factor).take(REPEATS_TRIED) {
            let Traced::Found(trail) = trace(
                dynamics,
                &self.levels[..1],
                std::iter::once(goal),
                true,
                budget,
            )?
            else {
                continue;
            };
            let mut plan = replay(dynamics, &trail, None, budget)?.repeated(rounds);
            let [high, low] = trail.finish.processes;
            for lows in [1 << low, everyone(n) & !(1 << high)]
                .into_iter()
                .take(1 + usize::from(dynamics.rule.high.is_some()))
            {
                plan.picks = Picks::Low(lows);
                let powers =
                    std::iter::successors(Some(factor.clone()), |power| Some(power * factor));
                if plan
                    .states(algorithm)
                    .zip(powers)
                    .all(|(values, power)| spread(&values) == power && budget.check().is_ok())
                {
                    return Ok(Some(plan));
                }
            }
        }
        Ok(None)
    }

    pub fn certificate(&self, rounds: usize) -> Evidence {
        certificate(
            &self.dynamics.model,
            &self.dynamics.algorithm,
            rounds,
            &self.bounds,
            &self.levels,
        )
    }
}
