//! Deciding statements about graphs and their products.

use super::finding::Finding;
use crate::engine::census::{self, Tally};
use crate::engine::{Threshold, broadcast_time, nonsplit_index};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

pub fn nonsplit_after(model: &Model, rounds: usize, budget: &Budget) -> Result<Finding> {
    Ok(within(nonsplit_index(model, budget)?, rounds))
}

pub fn broadcast_within(model: &Model, rounds: usize, budget: &Budget) -> Result<Finding> {
    Ok(within(broadcast_time(model, budget)?, rounds))
}

/// Whether `rounds` reach the threshold. The value is the least number that does.
fn within(threshold: Threshold, rounds: usize) -> Finding {
    let Some(least) = threshold.rounds else {
        return Finding::broken(threshold.witness).noting("no number of rounds suffices");
    };

    let finding = if least <= rounds {
        Finding::proved(threshold.certificate).along_with(threshold.witness)
    } else {
        Finding::broken(threshold.witness).along_with(threshold.certificate)
    };
    finding.exactly(Ratio::count(least))
}

pub fn fast_tests_agree(n: usize, budget: &Budget) -> Result<Finding> {
    let tally = census::compare_with_petgraph(n, budget)?;
    without_failures(n, tally, budget)
}

pub fn unrooted_graphs_stall(n: usize, budget: &Budget) -> Result<Finding> {
    let tally = census::find_stalls(n, budget)?;
    without_failures(n, tally, budget)
}

/// Whether no graph fails. The value is the number of those that do.
fn without_failures(n: usize, tally: Tally, budget: &Budget) -> Result<Finding> {
    let finding = match tally.failures.first() {
        None => Finding::proved(census::evidence(n, budget)?)
            .noting(format!("{} graphs examined", tally.examined)),
        Some(graph) => Finding::open(format!("it fails on {graph}, which no evidence can show")),
    };
    Ok(finding.exactly(Ratio::count(tally.failures.len())))
}
