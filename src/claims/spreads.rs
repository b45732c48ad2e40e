//! Deciding the properties of one algorithm.

use hashbrown::HashMap;

use super::finding::Finding;
use crate::engine::{
    Closest, DecisionTime, Grid, Rate, contraction, decision_time_on_grid, decision_time_within,
    rate_until, worst_against,
};
use crate::evidence::certificates::Safeness;
use crate::evidence::{Body, Evidence};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::Result;
use crate::vocabulary::families::Family;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// The searches of quantized algorithms in the latest named model, which several claims ask about.
#[derive(Default)]
pub struct Grids {
    model: Option<(Family, usize)>,
    searches: HashMap<Algorithm, Grid>,
}

impl Grids {
    pub fn of(&mut self, model: &Model, algorithm: &Algorithm) -> Result<&mut Grid> {
        let key = model.family().map(|family| (family, model.n()));
        if key.is_none() || key != self.model {
            *self = Self {
                model: key,
                searches: HashMap::new(),
            };
        }
        let has_same_moves = |grid: &&Grid| {
            Algorithm {
                quantize: algorithm.quantize,
                rounding: algorithm.rounding,
                ..grid.algorithm.clone()
            } == *algorithm
        };
        let fresh = self.searches.values().find(has_same_moves).map_or_else(
            || Grid::new(model, algorithm),
            |grid| grid.with_grid(algorithm),
        )?;
        Ok(self.searches.entry(algorithm.clone()).or_insert(fresh))
    }

    pub fn decision_time(
        &mut self,
        model: &Model,
        algorithm: &Algorithm,
        epsilon: &Ratio,
        depth: usize,
        budget: &Budget,
    ) -> Result<DecisionTime> {
        match algorithm.quantize {
            Some(_) => decision_time_on_grid(self.of(model, algorithm)?, epsilon, budget),
            None => decision_time_within(model, algorithm, epsilon, depth, budget),
        }
    }
}

pub fn spread_at_most(
    model: &Model,
    algorithm: &Algorithm,
    rounds: usize,
    bound: &Ratio,
    budget: &Budget,
) -> Result<Finding> {
    let worst = worst_against(model, algorithm, rounds, Some(bound), budget)?;
    let finding = Finding::at_most(
        bound,
        (worst.lower, Some(worst.witness)),
        (worst.upper, Some(worst.certificate)),
        worst.stopped,
    );
    Ok(if worst.attained == Some(false) {
        finding.noting("not attained")
    } else {
        finding
    })
}

/// Where the decision time does not settle it, `directly` asks for the spread after `rounds` rounds.
pub fn decides_within(
    time: DecisionTime,
    rounds: usize,
    directly: impl FnOnce() -> Result<Finding>,
) -> Result<Finding> {
    let never = time.is_never();
    let is_execution = time
        .witness
        .as_ref()
        .is_some_and(|witness| witness.execution().is_some());
    let finding = if time.at_most.is_some_and(|enough| enough <= rounds) {
        Finding::decided(true, time.certificate, time.witness)
    } else if is_execution && (never || time.at_least > rounds) {
        Finding::decided(false, time.witness, None)
    } else {
        directly()?
    };
    let found = match finding.is_true {
        Some(true) => Some(time.at_most.map_or(rounds, |enough| enough.min(rounds))),
        Some(false) if !never => Some(time.at_least.max(rounds + 1)),
        _ => None,
    };
    let note = match (found, time.rounds) {
        _ if never => Some("it never decides".to_owned()),
        (Some(found), None) if found <= rounds => {
            Some(format!("it takes from {} to {found} rounds", time.at_least))
        }
        (Some(found), None) => Some(format!("it takes at least {found} rounds")),
        (Some(_), Some(_)) => None,
        (None, _) => finding.note,
    };
    Ok(Finding {
        found: found.map(Ratio::count),
        exact: time.rounds.is_some(),
        note,
        ..finding
    })
}

/// The value is the spread that is certain to be reached, or the one that can stay for ever.
pub fn reaches(time: DecisionTime) -> Finding {
    if time.is_never() {
        let found = time
            .witness
            .as_ref()
            .and_then(Evidence::execution)
            .map(|execution| execution.spread.clone());
        return Finding {
            found,
            ..Finding::decided(false, time.witness, None)
        }
        .noting("an execution loops for ever");
    }
    match time.at_most {
        Some(rounds) => {
            let found = time
                .certificate
                .as_ref()
                .and_then(Evidence::certified_spread)
                .cloned();
            Finding {
                found,
                ..Finding::decided(true, time.certificate, None)
            }
            .noting(format!("within {rounds} rounds"))
        }
        None => Finding::open(time.stopped.unwrap_or(Stop::Reach)),
    }
}

/// A bracket of width `tolerance` may straddle the bound, so it is narrowed a million times further if need be.
pub fn rate_at_most(
    model: &Model,
    algorithm: &Algorithm,
    bound: &Ratio,
    tolerance: &Ratio,
    budget: &Budget,
) -> Result<Finding> {
    let is_decided = |rate: &Rate| rate.upper <= *bound || rate.lower > *bound;
    let mut rate = rate_until(model, algorithm, tolerance, |_| false, budget)?;
    if !is_decided(&rate) && rate.stopped.is_none() {
        rate = rate_until(
            model,
            algorithm,
            &(tolerance * Ratio::new(1, 1_000_000)),
            is_decided,
            budget,
        )?;
    }
    Ok(Finding::at_most(
        bound,
        (rate.lower, rate.witness),
        (rate.upper, Some(rate.certificate)),
        rate.stopped,
    ))
}

pub fn values_at_most(
    grid: &mut Grid,
    rounds: usize,
    count: usize,
    budget: &Budget,
) -> Result<Finding> {
    let blocks = rounds / grid.algorithm.block;
    grid.run_until(budget, |grid| grid.blocks() >= blocks)?;
    let most = grid.most_values(blocks);
    let deciding = if most <= count {
        grid.certificate(rounds, None)
    } else {
        let mut plan = grid.most_varied_plan(blocks)?;
        plan.pattern
            .resize(rounds, crate::engine::any_graph(&grid.model));
        plan.evidence(&grid.model, &grid.algorithm)
    };
    Ok(Finding::decided(most <= count, Some(deciding), None).exactly(Ratio::count(most)))
}

pub fn settles(grid: &mut Grid, budget: &Budget) -> Result<Finding> {
    grid.run_until(budget, |_| false)?;
    Ok(match grid.unsettled_loop(budget)? {
        Some(execution) => Finding::decided(false, Some(execution), None),
        None => Finding::decided(
            true,
            Some(grid.certificate(grid.blocks() * grid.algorithm.block, Some(true))),
            None,
        ),
    })
}

pub fn safe(model: &Model, algorithm: &Algorithm, rho: &Ratio) -> Finding {
    let closest = Closest::find(&algorithm.rule, model.n());
    let witness = closest
        .plan(model.n(), algorithm, rho)
        .evidence(model, algorithm);
    let finding = if closest.rho >= *rho {
        let certificate = Evidence::new(
            model,
            Body::Safeness(Safeness {
                algorithm: algorithm.clone(),
                rho: closest.rho.clone(),
            }),
        );
        Finding::decided(true, Some(certificate), Some(witness))
    } else {
        Finding::decided(false, Some(witness), None)
    };
    finding.exactly(closest.rho)
}

pub fn products_contract(
    n: usize,
    rho: &Ratio,
    rounds: usize,
    bound: &Ratio,
    budget: &Budget,
) -> Result<Finding> {
    let found = contraction(n, rho, rounds, budget)?;
    Ok(Finding::at_most(
        bound,
        (found.lower, Some(found.witness)),
        (found.upper, Some(found.certificate)),
        None,
    ))
}
