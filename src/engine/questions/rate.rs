//! The rate: the limit of worst(T)^(1/T), bracketed from both sides.

use super::decision_time::{endless_execution, stalled};
use super::worst::check_worst;
use crate::engine::methods::grid::Grid;
use crate::engine::methods::hulls::invariant::Invariant;
use crate::engine::methods::hulls::level::Level;
use crate::engine::methods::hulls::search::{Search, certificate};
use crate::engine::shared::cycles::algebraic::bracket_root;
use crate::engine::shared::cycles::cycle;
use crate::engine::shared::stopping::stopped;
use crate::evidence::certificates::InvariantSet;
use crate::evidence::{Body, Evidence};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// The depths at which the worst execution is searched for cycles.
const HORIZONS: [usize; 6] = [1, 4, 10, 20, 40, 64];
/// The finest tolerance, as a power of ten.
const FINEST: usize = 100;

/// A bracket on the rate per round.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rate {
    /// The rate is at least this.
    pub lower: Ratio,
    /// The rate is at most this.
    pub upper: Ratio,
    /// A repeating pattern that shows `lower`, unless that is 0.
    pub witness: Option<Evidence>,
    /// An invariant set that shows `upper`, or a bound after finitely many rounds if that is 0 or 1.
    pub certificate: Evidence,
    /// Why the bracket is wider than asked, if it is.
    pub stopped: Option<Stop>,
}

/// Brackets the limit of worst(T)^(1/T) to within `tolerance`.
pub fn rate(
    model: &Model,
    algorithm: &Algorithm,
    tolerance: &Ratio,
    budget: &Budget,
) -> Result<Rate> {
    rate_until(model, algorithm, tolerance, |_| false, budget)
}

/// As [`rate`], but also ends once `is_decided` accepts the bracket.
pub fn rate_until(
    model: &Model,
    algorithm: &Algorithm,
    tolerance: &Ratio,
    is_decided: impl Fn(&Rate) -> bool,
    budget: &Budget,
) -> Result<Rate> {
    check_worst(model, algorithm)?;
    if tolerance.sign().is_le() {
        return Err(Error::input(format!(
            "the tolerance is {}; it must be above 0",
            tolerance.brief()
        )));
    }
    if *tolerance < Ratio::new(1, 10).pow(FINEST) {
        return Err(Error::limit(format!(
            "the tolerance is past the limit of 1e-{FINEST}"
        )));
    }
    let rate = Rate {
        lower: Ratio::ZERO,
        upper: Ratio::ONE,
        witness: None,
        certificate: certificate(model, algorithm, 0, &[], &[]),
        stopped: None,
    };
    let is_done = |rate: &Rate| &rate.upper - &rate.lower <= *tolerance || is_decided(rate);
    let mut bracket = Bracket {
        model,
        algorithm,
        precision: tolerance.min(&Ratio::ONE) / Ratio::from(8),
        rate,
        is_done: &is_done,
        budget,
    };
    let stop = stopped(if algorithm.quantize.is_some() {
        bracket.on_grid()
    } else {
        bracket.on_reals()
    })?;
    Ok(Rate {
        stopped: stop.filter(|_| !is_done(&bracket.rate)),
        ..bracket.rate
    })
}

struct Bracket<'a> {
    model: &'a Model,
    algorithm: &'a Algorithm,
    /// What each step may lose of the tolerance.
    precision: Ratio,
    rate: Rate,
    is_done: &'a dyn Fn(&Rate) -> bool,
    budget: &'a Budget,
}

impl Bracket<'_> {
    /// On a grid the worst case ends as a constant, so the rate is 0 or 1.
    fn on_grid(&mut self) -> Result<()> {
        let mut grid = Grid::new(self.model, self.algorithm)?;
        grid.run_until(self.budget, |grid| grid.spread(grid.blocks()).is_zero())?;
        self.rate.certificate = grid.certificate(grid.blocks() * self.algorithm.block, None);
        if grid.spread(grid.blocks()).is_zero() {
            self.rate.upper = Ratio::ZERO;
        } else {
            (self.rate.lower, self.rate.witness) = (Ratio::ONE, Some(grid.widest_loop()?));
        }
        Ok(())
    }

    fn on_reals(&mut self) -> Result<()> {
        if let Some(witness) = stalled(self.model, self.algorithm, self.budget)? {
            (self.rate.lower, self.rate.witness) = (Ratio::ONE, Some(witness));
            return Ok(());
        }
        let mut search = Search::new(self.model, self.algorithm, self.budget)?;
        for horizon in HORIZONS {
            while search.bounds.len() < horizon && !search.has_agreed() {
                self.budget
                    .report("looking for a cycle", search.bounds.len(), horizon);
                search.deepen(self.budget)?;
            }
            if search.has_agreed() {
                (self.rate.upper, self.rate.certificate) = (
                    Ratio::ZERO,
                    search.certificate(search.bounds.len() * self.algorithm.block),
                );
                return Ok(());
            }
            self.offer_set(&search.levels[0], search.bounds[0].clone());
            let has_improved = self.raise_lower(&search)?;
            // Growing a set is wasted while longer executions still show better cycles.
            if !(self.is_done)(&self.rate)
                && (horizon >= HORIZONS[3] || horizon == HORIZONS[2] && !has_improved)
            {
                self.lower_upper(&search, 3 * horizon)?;
            }
            if (self.is_done)(&self.rate) {
                return Ok(());
            }
        }
        Err(Stop::Reach.into())
    }

    fn raise_lower(&mut self, search: &Search) -> Result<bool> {
        let (horizon, block) = (search.bounds.len(), self.algorithm.block as i32);
        let repeating = if horizon == 1 {
            search.repeating_plan(4, self.budget)?
        } else {
            None
        };
        let plan = repeating.map_or_else(|| search.plan(horizon, &Ratio::new(1, 1_000_000)), Ok)?;
        let most = search.bounds[horizon - 1]
            .to_f64()
            .powf(1.0 / horizon as f64)
            + 1e-2;
        let cycle = cycle::best_cycle(
            self.model,
            self.algorithm,
            &plan,
            self.rate.lower.to_f64().powi(block) - 1e-9..=most,
            &self.precision,
            self.budget,
        );
        let Some(cycle) = cycle.filter(|cycle| cycle.rate > self.rate.lower) else {
            return Ok(false);
        };
        self.rate.lower = cycle.rate.clone();
        self.rate.witness = endless_execution(self.model, &cycle)
            .or_else(|| Some(Evidence::new(self.model, Body::Cycle(cycle))));
        Ok(true)
    }

    fn lower_upper(&mut self, search: &Search, steps: usize) -> Result<()> {
        let (block, horizon) = (self.algorithm.block, search.bounds.len());
        // Where the finite search had to divide its hulls, an invariant set is likely to need it too.
        let partitions = search.levels[horizon / 4].partitions.clone();
        let mut invariant = Invariant::new(&search.dynamics, partitions);
        let base = self
            .rate
            .lower
            .clone()
            .max(search.bounds[horizon - 1].clone() / Ratio::from(2));
        let is_simple = base.bits() < 8;
        let target = if is_simple {
            base.pow(block)
        } else {
            (&base + &self.precision * Ratio::from(2)).pow(block)
        };
        let margin = &self.precision * &target;
        let target = Ratio::simplest_in(
            &target,
            &if is_simple {
                target.clone()
            } else {
                &target + &margin
            },
        );
        let mut recent: Vec<Option<Ratio>> = Vec::new();
        for step in 0..steps + 2 * self.precision.denominator().bits() {
            self.budget.report("growing an invariant set", step, 0);
            let (level, factor) =
                invariant.step(&search.dynamics, &target, &margin, self.budget)?;
            factor
                .iter()
                .for_each(|factor| self.offer_set(&level, factor.clone()));
            // A factor that stays where it is shows that the target is too low.
            let gap = factor.map(|factor| factor - &target);
            let is_stuck = recent.len() >= 16
                && gap
                    .as_ref()
                    .zip(recent[recent.len() - 16].as_ref())
                    .is_some_and(|(now, before)| now * Ratio::new(5, 4) > *before);
            if (self.is_done)(&self.rate) || is_stuck {
                break;
            }
            recent.push(gap);
        }
        Ok(())
    }

    fn offer_set(&mut self, level: &Level, factor: Ratio) {
        let rate = bracket_root(
            &factor.clone().min(Ratio::ONE),
            self.algorithm.block,
            &self.precision,
        )
        .1;
        if rate < self.rate.upper {
            let set = InvariantSet {
                algorithm: self.algorithm.clone(),
                rate: rate.clone(),
                factor,
                states: level.cells(),
            };
            (self.rate.upper, self.rate.certificate) =
                (rate, Evidence::new(self.model, Body::InvariantSet(set)));
        }
    }
}
