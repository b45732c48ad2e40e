//! Deciding the properties of one algorithm.

use super::finding::Finding;
use crate::engine::{
    DecisionTime, Searches, Settling, contraction, rate_against, safest, worst_against,
};
use crate::evidence::Evidence;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::Result;

use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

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
    let mut rate = rate_against(model, algorithm, tolerance, None, budget)?;
    let is_open = rate.lower <= *bound && *bound < rate.upper;
    if is_open && rate.stopped.is_none() {
        let finer = tolerance * Ratio::new(1, 1_000_000);
        rate = rate_against(model, algorithm, &finer, Some(bound), budget)?;
    }
    Ok(Finding::at_most(
        bound,
        (rate.lower, rate.witness),
        (rate.upper, Some(rate.certificate)),
        rate.stopped,
    ))
}

pub fn values_at_most(
    searches: &Searches,
    model: &Model,
    algorithm: &Algorithm,
    rounds: usize,
    count: usize,
    budget: &Budget,
) -> Result<Finding> {
    let most = searches.most_values(model, algorithm, rounds, budget)?;
    let is_true = most.count <= count;
    let deciding = if is_true {
        most.certificate
    } else {
        most.witness
    };
    Ok(Finding::decided(is_true, Some(deciding), None).exactly(Ratio::count(most.count)))
}

pub fn settles(
    searches: &Searches,
    model: &Model,
    algorithm: &Algorithm,
    budget: &Budget,
) -> Result<Finding> {
    Ok(match searches.settling(model, algorithm, budget)? {
        Settling::Settles { certificate } => Finding::decided(true, Some(certificate), None),
        Settling::Restless { witness } => Finding::decided(false, Some(witness), None),
    })
}

pub fn safe(model: &Model, algorithm: &Algorithm, rho: &Ratio) -> Result<Finding> {
    let found = safest(model, algorithm, rho)?;
    let finding = if found.rho >= *rho {
        Finding::decided(true, Some(found.certificate), Some(found.witness))
    } else {
        Finding::decided(false, Some(found.witness), None)
    };
    Ok(finding.exactly(found.rho))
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
