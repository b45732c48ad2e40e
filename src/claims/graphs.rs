//! Deciding the properties of graphs and their products.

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

fn within(threshold: Threshold, rounds: usize) -> Finding {
    match threshold.rounds {
        Some(least) if least <= rounds => {
            Finding::decided(true, threshold.certificate, Some(threshold.witness))
                .exactly(Ratio::count(least))
        }
        Some(least) => {
            Finding::decided(false, Some(threshold.witness), None).exactly(Ratio::count(least))
        }
        None => Finding::decided(false, Some(threshold.witness), None)
            .noting("no number of rounds suffices"),
    }
}

pub fn fast_tests_agree(n: usize, budget: &Budget) -> Result<Finding> {
    without_failures(n, census::compare_with_petgraph(n, budget)?, budget)
}

pub fn unrooted_graphs_stall(n: usize, budget: &Budget) -> Result<Finding> {
    without_failures(n, census::find_stalls(n, budget)?, budget)
}

/// The value is the number of graphs that fail.
fn without_failures(n: usize, tally: Tally, budget: &Budget) -> Result<Finding> {
    let finding = match tally.failures.first() {
        None => Finding::decided(true, Some(census::evidence(n, budget)?), None)
            .noting(format!("{} graphs examined", tally.examined)),
        Some(graph) => Finding::decided(false, None, None).noting(format!("it fails on {graph}")),
    };
    Ok(finding.exactly(Ratio::count(tally.failures.len())))
}
