//! Validates evidence in exact arithmetic, without the engines.
//!
//! From the layers below it takes numbers, the parsers of names and rules, and the file types. What a model
//! holds, what a rule computes and what a block can do are all worked out again here.

mod blocks;
mod broadcast;
mod census;
mod cone;
mod cycle;
mod execution;
pub mod files;
mod graph;
mod grid;
mod hull;
mod moves;
mod network;
mod pieces;
mod products;
mod rejection;
mod rule;
mod safeness;
mod statement;
mod states;
mod tokens;
mod views;

use crate::evidence::{Body, Evidence};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Error;
use network::Network;
pub use rejection::{Failure, Rejection};
use rejection::{Result, rejected, require};

/// Validates evidence, and that it proves or breaks the statement that it names.
///
/// Evidence that is wrong gives [`Error::Rejected`], with the round and process at fault.
pub fn check(evidence: &Evidence, budget: &Budget) -> Result<(), Error> {
    Ok(validate(evidence, budget)?)
}

/// Validates evidence as [`check`] does, and gives the fault as data: `None` if there is none.
///
/// An error means that there is no verdict, because of a limit or the budget.
pub fn find_fault(evidence: &Evidence, budget: &Budget) -> Result<Option<Rejection>, Error> {
    match validate(evidence, budget) {
        Ok(()) => Ok(None),
        Err(Failure::Rejected(rejection)) => Ok(Some(rejection)),
        Err(Failure::Other(error)) => Err(error),
    }
}

fn validate(evidence: &Evidence, budget: &Budget) -> Result<()> {
    let network = Network::new(evidence.n, &evidence.model, budget)?;
    check_in(&network, evidence)
}

/// A network remembers what it has listed, so many files about one model can share it.
fn check_in(network: &Network, evidence: &Evidence) -> Result<()> {
    if let Some(algorithm) = evidence.algorithm() {
        algorithm
            .check_settings(network.n)
            .map_err(|error| rejected(error.to_string()))?;
    }
    match &evidence.body {
        Body::Execution(execution) => execution::check(network, execution),
        Body::EmptyAverage(run) => execution::check_empty_average(network, run),
        Body::Cycle(cycle) => cycle::check(network, cycle),
        Body::SplitProduct(product) => products::check_split(network, product),
        Body::IndexBound(bound) => products::check_index(network, bound),
        Body::SlowBroadcast(pattern) => broadcast::check_slow(network, pattern),
        Body::BroadcastBound(bound) => broadcast::check_bound(network, bound),
        Body::Chain(chain) => views::check_chain(network, chain),
        Body::ViewTable(table) => views::check_table(network, table),
        Body::HullBound(bound) => hull::check_bound(network, bound),
        Body::InvariantSet(set) => hull::check_invariant(network, set),
        Body::GridBound(bound) => grid::check(network, bound),
        Body::TokenBound(bound) => tokens::check(network, bound),
        Body::Safeness(claim) => safeness::check(
            network.n,
            &claim.algorithm.rule,
            &claim.rho,
            &network.budget,
        ),
        Body::Census(census) => census::check(network, census),
    }?;
    if let Some(claimed) = &evidence.breaks {
        require!(
            statement::breaks(network, &evidence.body, claimed)?,
            "it does not break the statement that {claimed}"
        );
    }
    if let Some(claimed) = &evidence.proves {
        require!(
            statement::proves(&evidence.body, claimed),
            "it does not prove the statement that {claimed}"
        );
    }
    Ok(())
}
