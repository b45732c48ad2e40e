//! Deciding statements about the spread of one algorithm.

use super::finding::{BracketEnd, Finding};
use crate::claims::case::Case;
use crate::engine::{DecisionTime, Searches};
use crate::evidence::Evidence;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::Result;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

/// The decision time of an algorithm that does not decide, and the upper end of one that has none yet.
const NEVER: usize = usize::MAX;

/// How many times narrower the second bracket of a rate may be than the first.
const NARROWING: i64 = 1_000_000;

/// Whether the spread after `rounds` is at most `bound`. The value is the worst spread.
pub fn spread_at_most(
    case: &Case,
    rounds: usize,
    bound: &Ratio,
    budget: &Budget,
) -> Result<Finding> {
    let worst = case.subject()?.worst(rounds, Some(bound), budget)?;
    let lower = BracketEnd::new(worst.lower, worst.witness);
    let upper = BracketEnd::new(worst.upper, worst.certificate);
    let finding = Finding::at_most(bound, lower, upper, worst.stopped);

    if worst.attained == Some(false) {
        return Ok(finding.noting("not attained"));
    }
    Ok(finding)
}

/// Whether the spread after `rounds` is at most `epsilon`. The value is the decision time.
pub fn decides_within(
    case: &Case,
    rounds: usize,
    epsilon: &Ratio,
    searches: &Searches,
    budget: &Budget,
) -> Result<Finding> {
    let mut time = decision_time(case, epsilon, Some(rounds), searches, budget)?;
    let least = if time.is_never() {
        NEVER
    } else {
        time.at_least
    };
    let most = time.at_most.unwrap_or(NEVER);
    let certificate = time.certificate.take();
    let witness = time.witness.take();

    // Only an execution or a sorted pattern shows what the spread is after a given number of rounds.
    let has_spread = witness
        .as_ref()
        .and_then(Evidence::reached_spread)
        .is_some();
    let finding = match Verdict::of_bracket(&least, &most, &rounds) {
        Verdict::Holds => Finding::proved(certificate).along_with(witness),
        Verdict::Violated if has_spread => Finding::broken(witness).along_with(certificate),
        Verdict::Violated | Verdict::Inconclusive => {
            // The value is a time, so the other side of the spread says nothing about it.
            let direct = spread_at_most(case, rounds, epsilon, budget)?.without_other_side();
            if direct.is_true() == Some(true) || time.is_never() {
                direct.along_with(witness)
            } else {
                direct.along_with(certificate)
            }
        }
    };
    Ok(in_rounds(finding, &time, rounds))
}

/// Gives `finding`, which says whether `rounds` suffice, the decision time as its value.
fn in_rounds(mut finding: Finding, time: &DecisionTime, rounds: usize) -> Finding {
    let found = match finding.is_true() {
        Some(true) => Some(time.at_most.unwrap_or(NEVER).min(rounds)),
        Some(false) if !time.is_never() => Some(time.at_least.max(rounds + 1)),
        Some(false) | None => None,
    };
    finding.found = found.map(Ratio::count);
    finding.exact = match finding.is_true() {
        Some(true) => found == Some(time.at_least),
        Some(false) => found.is_some() && found == time.at_most,
        None => false,
    };

    if time.is_never() {
        return finding.noting("it never decides");
    }
    if let Some(found) = found {
        finding.note = if finding.exact {
            None
        } else if found <= rounds {
            Some(format!("it takes from {} to {found} rounds", time.at_least))
        } else {
            Some(format!("it takes at least {found} rounds"))
        };
    }
    finding
}

/// Whether the spread comes down to `epsilon` at all. The value is the spread that is certain to
/// be reached, or the one that can stay for ever.
pub fn reaches(
    case: &Case,
    epsilon: &Ratio,
    searches: &Searches,
    budget: &Budget,
) -> Result<Finding> {
    let time = decision_time(case, epsilon, None, searches, budget)?;

    if time.is_never() {
        let execution = time.witness.as_ref().and_then(Evidence::execution);
        let stays = execution.map(|execution| execution.spread.clone());
        let finding = Finding::broken(time.witness).with_value(stays);
        return Ok(finding.noting("an execution loops for ever"));
    }
    let Some(rounds) = time.at_most else {
        return Ok(Finding::open(time.stopped.unwrap_or(Stop::Reach)));
    };

    let certificate = time.certificate.as_ref();
    let reached = certificate.and_then(Evidence::certified_spread).cloned();
    let finding = Finding::proved(time.certificate).with_value(reached);
    Ok(finding.noting(format!("within {rounds} rounds")))
}

fn decision_time(
    case: &Case,
    epsilon: &Ratio,
    at_most: Option<usize>,
    searches: &Searches,
    budget: &Budget,
) -> Result<DecisionTime> {
    searches.decision_time(case.subject()?, epsilon, at_most, case.hints.depth, budget)
}

/// Whether the rate is at most `bound`. A bracket that straddles the bound is narrowed further.
pub fn rate_at_most(
    case: &Case,
    bound: &Ratio,
    searches: &Searches,
    budget: &Budget,
) -> Result<Finding> {
    let subject = case.subject()?;
    let tolerance = &case.hints.tolerance;

    let mut rate = searches.rate(subject, tolerance, Some(bound), budget)?;
    let is_open = Verdict::of_bracket(&rate.lower, &rate.upper, bound) == Verdict::Inconclusive;
    if is_open && rate.stopped.is_none() {
        let narrower = tolerance * Ratio::new(1, NARROWING);
        rate = searches.rate_against(subject, &narrower, bound, budget)?;
    }

    let lower = BracketEnd::new(rate.lower, rate.witness);
    let upper = BracketEnd::new(rate.upper, rate.certificate);
    Ok(Finding::at_most(bound, lower, upper, rate.stopped))
}
