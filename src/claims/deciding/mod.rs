//! Deciding a case: each statement is put to the engine's question that settles it.

mod finding;
mod graphs;
mod grids;
mod lower_bounds;
mod rules;
mod spreads;

use super::case::{Assertion, Case};
use crate::engine::{Searches, check_optimal, check_rate, check_time, check_worst};
use crate::evidence::statement::Statement;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::limits;
use lower_bounds::Floor;

pub use finding::Finding;

/// Refuses, before any search, a case that no engine would take.
pub fn validate(case: &Case) -> Result<()> {
    let model = &case.model;
    if let Some(Statement::NoAlgorithmBeats { rounds, .. }) = case.statement() {
        return check_optimal(model, *rounds);
    }
    let Some(algorithm) = &case.algorithm else {
        return model.check_plural();
    };

    let choice = case.hints.choice;
    match case.statement() {
        Some(Statement::RateAtMost { .. }) => {
            check_rate(model, algorithm, &case.hints.tolerance, choice)
        }
        Some(Statement::SpreadAtMost { rounds, bound }) if case.hints.counts_rounds => {
            limits::at_most("the number of rounds", *rounds, limits::BRACKETED_ROUNDS)?;
            check_time(model, algorithm, bound, choice)
        }
        Some(Statement::SpreadAtMost { rounds, .. }) => {
            limits::at_most("the number of rounds", *rounds, limits::ROUNDS)?;
            check_worst(model, algorithm, choice)
        }
        _ => check_worst(model, algorithm, choice),
    }
}

/// Whether the case's assertion is true. The budget or a limit may leave that open.
pub fn decide(case: &Case, searches: &Searches, budget: &Budget) -> Result<Finding> {
    match search(case, searches, budget) {
        Err(error @ (Error::Stopped(_) | Error::Limit(_))) => Ok(Finding::open(error)),
        other => other,
    }
}

fn search(case: &Case, searches: &Searches, budget: &Budget) -> Result<Finding> {
    budget.check()?;

    match &case.assertion {
        Assertion::Statement(statement) => {
            let finding = ask(case, statement, searches, budget)?;
            Ok(finding.naming(statement))
        }
        Assertion::FastTestsAgree => graphs::fast_tests_agree(case.model.n(), budget),
        Assertion::UnrootedGraphsStall => graphs::unrooted_graphs_stall(case.model.n(), budget),
    }
}

/// The one place that says which question settles which statement.
fn ask(
    case: &Case,
    statement: &Statement,
    searches: &Searches,
    budget: &Budget,
) -> Result<Finding> {
    let model = &case.model;

    match statement {
        Statement::SpreadAtMost { rounds, bound } if case.hints.counts_rounds => {
            spreads::decides_within(case, *rounds, bound, searches, budget)
        }
        Statement::SpreadAtMost { rounds, bound } => {
            spreads::spread_at_most(case, *rounds, bound, budget)
        }
        Statement::EventuallyWithin { bound } => spreads::reaches(case, bound, searches, budget),
        Statement::RateAtMost { bound } => spreads::rate_at_most(case, bound, searches, budget),
        Statement::ValuesAtMost { rounds, count } => {
            grids::values_at_most(case, *rounds, *count, searches, budget)
        }
        Statement::Settles {} => grids::settles(case, searches, budget),
        Statement::Safe { rho } => rules::safe(case, rho),
        Statement::NonsplitProductsContract { rounds, bound } => {
            rules::products_contract(case, *rounds, bound, budget)
        }
        Statement::YieldsAValue {} => Ok(rules::printed_mean_value_yields(model)),
        Statement::NonsplitAfter { rounds } => graphs::nonsplit_after(model, *rounds, budget),
        Statement::BroadcastWithin { rounds } => graphs::broadcast_within(model, *rounds, budget),
        Statement::NoAlgorithmBeats { rounds, bound } => {
            lower_bounds::best_spread(model, *rounds, Floor::AtLeast(bound), budget)
        }
        Statement::NoAlgorithmAttains { rounds, bound } => {
            lower_bounds::best_spread(model, *rounds, Floor::Above(bound), budget)
        }
    }
}
