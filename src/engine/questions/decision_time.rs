//! The decision time: the least number of rounds whose worst case is at most ε.

use super::worst::{check_worst, slack};
use crate::engine::methods::grid::Grid;
use crate::engine::methods::hulls::search::{Search, certificate, product_bound};
use crate::engine::shared::cycles::cycle::{best_cycle, steady_plan};
use crate::engine::shared::listing::enumerate;
use crate::engine::shared::listing::split::{Split, nonsplit_index, split_pair};
use crate::engine::shared::running::plan::Plan;
use crate::engine::shared::running::simplify::{simplified, thinned};
use crate::engine::shared::stopping::stopped;
use crate::evidence::statement::Statement;
use crate::evidence::witnesses::Cycle;
use crate::evidence::{Body, Evidence};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::Graph;
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// A worst case that is still 1 after this many blocks, with no loop in sight, is given up.
const PATIENCE: usize = 128;

/// When the spread is certain to be at most ε.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DecisionTime {
    /// The least number of rounds. `None` means never, unless `stopped` says that the search ended early.
    pub rounds: Option<usize>,
    /// Fewer rounds than this do not suffice.
    pub at_least: usize,
    /// This many rounds suffice.
    pub at_most: Option<usize>,
    /// An execution that is too wide after `at_least` − 1 rounds, or that stays so for ever.
    pub witness: Option<Evidence>,
    /// That `at_most` rounds suffice.
    pub certificate: Option<Evidence>,
    /// Why the search ended early, if it did.
    pub stopped: Option<Stop>,
}

impl DecisionTime {
    /// Whether no number of rounds suffices.
    pub fn is_never(&self) -> bool {
        self.rounds.is_none() && self.stopped.is_none()
    }
}

/// The least number of rounds after which every execution has a spread of at most `epsilon`.
pub fn decision_time(
    model: &Model,
    algorithm: &Algorithm,
    epsilon: &Ratio,
    budget: &Budget,
) -> Result<DecisionTime> {
    decision_time_within(model, algorithm, epsilon, limits::ROUNDS, budget)
}

/// As [`decision_time`], with hulls for at most `depth` blocks; beyond them, products bound the answer.
pub fn decision_time_within(
    model: &Model,
    algorithm: &Algorithm,
    epsilon: &Ratio,
    depth: usize,
    budget: &Budget,
) -> Result<DecisionTime> {
    check_worst(model, algorithm)?;
    if algorithm.quantize.is_some() {
        return decision_time_on_grid(&mut Grid::new(model, algorithm)?, epsilon, budget);
    }
    let mut question = Question::new(model, algorithm, epsilon, budget)?;
    let stop = stopped(question.on_reals(depth))?;
    Ok(question.answer(stop))
}

/// As [`decision_time`], on a search that the caller may share between several questions.
pub fn decision_time_on_grid(
    grid: &mut Grid,
    epsilon: &Ratio,
    budget: &Budget,
) -> Result<DecisionTime> {
    let (model, algorithm) = (grid.model.clone(), grid.algorithm.clone());
    let mut question = Question::new(&model, &algorithm, epsilon, budget)?;
    let is_narrow = |grid: &Grid, blocks: usize| grid.spread(blocks) <= *epsilon;
    let mut stop = stopped(grid.run_until(budget, |grid| {
        is_narrow(grid, grid.blocks()) || grid.blocks() * algorithm.block >= limits::ROUNDS
    }))?;
    match (0..=grid.blocks()).find(|&blocks| is_narrow(grid, blocks)) {
        Some(blocks) => {
            question.suffices(blocks, |rounds| grid.certificate(rounds, None));
            blocks
                .checked_sub(1)
                .map(|blocks| question.too_wide(grid.widest_plan(blocks)?))
                .transpose()?;
        }
        None if grid.is_stable() => question.never(grid.widest_loop()?),
        None => {
            question.too_wide(grid.widest_plan(grid.blocks())?)?;
            stop = stop.or(Some(Stop::Reach));
        }
    }
    Ok(question.answer(stop))
}

struct Question<'a> {
    model: &'a Model,
    algorithm: &'a Algorithm,
    epsilon: &'a Ratio,
    budget: &'a Budget,
    found: DecisionTime,
}

impl<'a> Question<'a> {
    fn new(
        model: &'a Model,
        algorithm: &'a Algorithm,
        epsilon: &'a Ratio,
        budget: &'a Budget,
    ) -> Result<Self> {
        if epsilon.sign().is_lt() {
            return Err(Error::input(format!(
                "epsilon is {}; it cannot be negative",
                epsilon.brief()
            )));
        }
        let found = DecisionTime {
            rounds: None,
            at_least: 0,
            at_most: None,
            witness: None,
            certificate: None,
            stopped: None,
        };
        Ok(Self {
            model,
            algorithm,
            epsilon,
            budget,
            found,
        })
    }

    fn answer(self, stop: Option<Stop>) -> DecisionTime {
        let rounds = self
            .found
            .at_most
            .filter(|&rounds| rounds == self.found.at_least);
        DecisionTime {
            rounds,
            stopped: stop.filter(|_| rounds.is_none()),
            ..self.found
        }
    }

    fn statement(&self, rounds: usize) -> Statement {
        Statement::SpreadAtMost {
            rounds,
            bound: self.epsilon.clone(),
        }
    }

    fn suffices(&mut self, blocks: usize, certificate: impl FnOnce(usize) -> Evidence) {
        let rounds = blocks * self.algorithm.block;
        (self.found.at_most, self.found.certificate) = (
            Some(rounds),
            Some(certificate(rounds).proving(self.statement(rounds))),
        );
    }

    /// No value changes until the block after `plan` ends.
    fn too_wide(&mut self, mut plan: Plan) -> Result<()> {
        let spread = plan.spread(self.algorithm);
        if spread <= *self.epsilon {
            return Err(Error::internal(
                "the witness of a decision time is narrow enough",
            ));
        }
        let rounds = plan.pattern.len() + self.algorithm.block - 1;
        plan.pattern
            .resize(rounds, enumerate::any_graph(self.model));
        let witness = simplified(plan, self.model, self.algorithm, &spread, self.budget)
            .evidence(self.model, self.algorithm);
        (self.found.at_least, self.found.witness) =
            (rounds + 1, Some(witness.breaking(self.statement(rounds))));
        Ok(())
    }

    fn never(&mut self, witness: Evidence) {
        self.found.witness = Some(witness.breaking(Statement::EventuallyWithin {
            bound: self.epsilon.clone(),
        }));
    }

    fn on_reals(&mut self, depth: usize) -> Result<()> {
        if *self.epsilon >= Ratio::ONE {
            self.suffices(0, |rounds| {
                certificate(self.model, self.algorithm, rounds, &[], &[])
            });
            return Ok(());
        }
        if let Some(witness) = stalled(self.model, self.algorithm, self.budget)? {
            self.never(witness);
            return Ok(());
        }
        let mut search = Search::new(self.model, self.algorithm, self.budget)?;
        let outcome = self.deepen(&mut search, depth);
        if let Some(blocks) = self.blocks_that_suffice(&search.bounds) {
            self.suffices(blocks, |rounds| search.certificate(rounds));
        }
        if self.found.witness.is_none() {
            let blocks = search.bounds.partition_point(|bound| bound > self.epsilon);
            self.too_wide(search.plan(
                blocks,
                &slack(&product_bound(&search.bounds, blocks), Some(self.epsilon)),
            )?)?;
        }
        outcome
    }

    fn blocks_that_suffice(&self, bounds: &[Ratio]) -> Option<usize> {
        let most = if self.epsilon.is_zero() {
            bounds.len()
        } else {
            limits::ROUNDS / self.algorithm.block
        };
        // Doubling first keeps the powers as short as the answer.
        let enough = (0..=most.max(1).ilog2() + 1)
            .map(|power| most.min(1 << power))
            .find(|&blocks| product_bound(bounds, blocks) <= *self.epsilon)?;
        Some(
            (0..enough)
                .collect::<Vec<_>>()
                .partition_point(|&blocks| product_bound(bounds, blocks) > *self.epsilon),
        )
    }

    fn deepen(&mut self, search: &mut Search, depth: usize) -> Result<()> {
        loop {
            self.budget
                .report("rounds", search.bounds.len() * self.algorithm.block, 0);
            search.deepen(self.budget)?;
            let (blocks, bound) = (search.bounds.len(), &search.bounds[search.bounds.len() - 1]);
            if bound <= self.epsilon {
                return Ok(());
            }
            if blocks == 1
                && let Some(enough) = self.blocks_that_suffice(&search.bounds)
                && let Some(plan) = search.repeating_plan(enough - 1, self.budget)?
            {
                return self.too_wide(plan);
            }
            // Bounds multiply, so the worst case is 1 for ever or tends to 0. For ε = 0 any cycle will do.
            let may_be_never = *bound == Ratio::ONE || self.epsilon.is_zero();
            if may_be_never && blocks.is_power_of_two() {
                let plan = search.plan(blocks, &Ratio::new(1, 1_000_000))?;
                let least = if self.epsilon.is_zero() {
                    0.0
                } else {
                    1.0 - 1e-9
                };
                let cycle = best_cycle(
                    self.model,
                    self.algorithm,
                    &plan,
                    least..=2.0,
                    &Ratio::new(1, 1_000_000),
                    self.budget,
                );
                let shrinking = |cycle: Cycle| {
                    self.epsilon
                        .is_zero()
                        .then(|| Evidence::new(self.model, Body::Cycle(cycle)))
                };
                if let Some(witness) = cycle.and_then(|cycle| {
                    endless_execution(self.model, &cycle).or_else(|| shrinking(cycle))
                }) {
                    self.never(witness);
                    return Ok(());
                }
            }
            if blocks >= depth.min(limits::ROUNDS / self.algorithm.block)
                || may_be_never && blocks >= PATIENCE
            {
                return Err(Stop::Reach.into());
            }
        }
    }
}

/// A cycle that keeps its size, as an execution that loops at spread 1.
pub fn endless_execution(model: &Model, cycle: &Cycle) -> Option<Evidence> {
    steady_plan(model.n(), cycle)?.looping(model, &cycle.algorithm)
}

/// Evidence that the spread stays 1 for ever because a graph is not rooted, if one is not: an execution
/// that loops, or, should the values between the two sides never repeat, a product that stays split.
pub fn stalled(model: &Model, algorithm: &Algorithm, budget: &Budget) -> Result<Option<Evidence>> {
    let graph = if algorithm.outages == algorithm.block {
        Graph::empty(model.n())
    } else {
        let split = Split::longest(model, budget)?;
        if !split.is_endless {
            return Ok(None);
        }
        thinned(&split.pattern[0], |thinner| model.contains(thinner))
    };
    let (_, [_, ones]) = split_pair(model.n(), std::slice::from_ref(&graph), true)
        .ok_or_else(|| Error::internal("an endless split is rooted"))?;
    let plan = Plan::zero_one(model.n(), ones, vec![graph; 12 * algorithm.block]);
    let cycle = || best_cycle(model, algorithm, &plan, 0.99..=2.0, &Ratio::ONE, budget);
    match plan
        .looping(model, algorithm)
        .or_else(|| endless_execution(model, &cycle()?))
    {
        Some(execution) => Ok(Some(execution)),
        None => Ok(Some(nonsplit_index(model, budget)?.witness)),
    }
}
