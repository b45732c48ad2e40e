//! From the candidates of all walks to the best few witnesses. Floats only say which candidates are
//! replayed; the exact spreads give the order.

use hashbrown::HashSet;
use itertools::Itertools;

use super::candidate::Candidate;
use super::relabelling::colours;
use super::search::{Haul, MiningSearch};
use super::tidy::tidied;
use crate::engine::shared::running::plan::Plan;
use crate::engine::shared::running::simplify::cheapest_plan;
use crate::engine::shared::running::system::System;
use crate::evidence::Evidence;
use crate::vocabulary::budget::{Budget, Grace};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::period;
use crate::vocabulary::ratio::Ratio;

/// Floats can misjudge ties and rounding, so where those matter this many more candidates are replayed.
const SPARE: usize = 4;

/// A witness with up to so many edges in all stands in whatever the budget.
const FEW_EDGES: usize = 300_000;

/// One mined execution.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Find {
    /// Its exact spread.
    pub spread: Ratio,
    /// The rounds after which its pattern repeats, if it does so at least twice.
    pub period: Option<usize>,
    /// The execution.
    pub witness: Evidence,
}

/// The widest executions in `hauls`, the widest first. No two are relabellings of each other.
///
/// There are only as many as can be replayed and written within the budget. With room for none, the one
/// find is an execution whose inputs agree.
pub fn best_finds(search: &MiningSearch, hauls: Vec<Haul>, budget: &Budget) -> Result<Vec<Find>> {
    let system = &search.system;
    let floats_can_mislead = !search.setting.is_smooth() || system.rule.merges_ties;
    let stopped = hauls.iter().find_map(|haul| haul.stopped);
    let spare = if floats_can_mislead && stopped.is_none() {
        SPARE
    } else {
        0
    };

    let searching = search.budget_to_search(budget).ended_by(stopped);
    let reporting = budget.with_grace(Grace::Witness);
    // Telling plans apart is worth the last of the time only if several are wanted.
    let comparing = if search.top > 1 {
        &reporting
    } else {
        &searching
    };

    let candidates = hauls.into_iter().flat_map(|haul| haul.candidates);
    let mut finds = Vec::new();
    let mut seen = HashSet::new();
    for (tried, candidate) in candidates.sorted_by_key(Candidate::rank).enumerate() {
        if finds.len() >= search.top && tried >= search.top + spare {
            break;
        }

        let plan = tidied(search, &candidate, &searching)?;
        let is_new = match colours(&plan, comparing) {
            Ok(colours) => seen.insert(colours),
            Err(_) if finds.is_empty() => true,
            Err(_) => break,
        };
        if is_new {
            match replayed(&plan, system, &reporting) {
                Err(Error::Stopped(_)) => break,
                find => finds.push(find?),
            }
        }
        // The first plan has no colours, so no other can be told from it.
        if seen.is_empty() {
            break;
        }
    }

    if finds.is_empty() {
        finds.push(stand_in(search, budget)?);
    }
    finds.sort_by(|a, b| b.spread.cmp(&a.spread));
    finds.truncate(search.top);
    Ok(finds)
}

fn stand_in(search: &MiningSearch, budget: &Budget) -> Result<Find> {
    let plan = cheapest_plan(&search.system, search.rounds)?;
    let edges = plan.pattern.first().map_or(0, |graph| graph.edges().len());
    let last = if edges * search.rounds <= FEW_EDGES {
        Budget::default()
    } else {
        budget.with_grace(Grace::Last)
    };
    replayed(&plan, &search.system, &last)
}

fn replayed(plan: &Plan, system: &System, budget: &Budget) -> Result<Find> {
    // On a worker, which shares out the blocks.
    let witness = rayon::scope(|_| plan.witness_within(system, budget))?;
    let Some(execution) = witness.execution() else {
        return Err(Error::internal("a mined witness is no execution"));
    };
    Ok(Find {
        spread: execution.spread.clone(),
        period: period(&plan.pattern),
        witness,
    })
}
