//! From the candidates of all walks to the best few witnesses. Floats only say which candidates are
//! replayed; the exact spreads give the order.

use hashbrown::HashSet;
use itertools::Itertools;

use super::candidate::Candidate;
use super::relabelling::colours;
use super::search::{Haul, MiningSearch};
use super::tidy::tidied;
use crate::engine::shared::running::plan::Plan;
use crate::engine::shared::running::system::System;
use crate::evidence::Evidence;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::period;
use crate::vocabulary::ratio::Ratio;

/// Floats can misjudge ties and rounding, so where those matter this many more candidates are replayed.
const SPARE: usize = 4;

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
pub fn best_finds(search: &MiningSearch, hauls: Vec<Haul>, budget: &Budget) -> Result<Vec<Find>> {
    let system = &search.system;
    let floats_can_mislead = !search.setting.is_smooth() || system.rule.merges_ties;
    let has_time = hauls.iter().all(|haul| haul.stopped.is_none());
    let spare = if floats_can_mislead && has_time {
        SPARE
    } else {
        0
    };

    let candidates = hauls.into_iter().flat_map(|haul| haul.candidates);
    let mut finds = Vec::new();
    let mut seen = HashSet::new();
    for (tried, candidate) in candidates.sorted_by_key(Candidate::rank).enumerate() {
        if finds.len() >= search.top && tried >= search.top + spare {
            break;
        }

        let plan = tidied(search, &candidate, budget)?;
        if seen.insert(colours(&plan)) {
            finds.push(replayed(&plan, system)?);
        }
    }

    finds.sort_by(|a, b| b.spread.cmp(&a.spread));
    finds.truncate(search.top);
    Ok(finds)
}

fn replayed(plan: &Plan, system: &System) -> Result<Find> {
    let witness = plan.witness(system)?;
    let Some(execution) = witness.execution() else {
        return Err(Error::internal("a mined witness is no execution"));
    };
    Ok(Find {
        spread: execution.spread.clone(),
        period: period(&plan.pattern),
        witness,
    })
}
