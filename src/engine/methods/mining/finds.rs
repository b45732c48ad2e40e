//! From candidates to witnesses: exact replay, simplification, and telling them apart.

use std::hash::{DefaultHasher, Hash, Hasher};

use itertools::Itertools;

use crate::engine::shared::running::plan::{Picks, Plan};
use crate::evidence::Evidence;
use crate::vocabulary::graph::{Graph, members};
use crate::vocabulary::ratio::Ratio;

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

/// The plan in which process p is called `names[p]`.
pub fn relabelled(plan: &Plan, names: &[usize]) -> Plan {
    let moved = |values: &Vec<Ratio>| {
        values
            .iter()
            .zip(names)
            .sorted_by_key(|(_, name)| **name)
            .map(|(value, _)| value.clone())
            .collect()
    };
    let picks = match &plan.picks {
        Picks::Low(lows) => Picks::Low(
            members(*lows)
                .filter_map(|p| Some(1 << names.get(p)?))
                .sum(),
        ),
        Picks::Given(given) => Picks::Given(given.iter().map(moved).collect()),
        Picks::Outward => Picks::Outward,
    };
    Plan {
        initial: moved(&plan.initial),
        pattern: plan
            .pattern
            .iter()
            .map(|graph| graph.relabelled(names))
            .collect(),
        picks,
    }
}

fn hashed(item: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    item.hash(&mut hasher);
    hasher.finish()
}

/// Colours that no relabelling changes, so plans whose colours differ are no relabellings of each other.
pub fn colours(plan: &Plan) -> Vec<u64> {
    let n = plan.initial.len();
    let refine = |colours: Vec<u64>, graph: &Graph| {
        let around = |p: usize| {
            let side = |is_neighbour: &dyn Fn(usize) -> bool| {
                (0..n)
                    .filter(|&q| is_neighbour(q))
                    .map(|q| colours[q])
                    .sorted()
                    .collect_vec()
            };
            hashed((
                colours[p],
                side(&|q| graph.has_edge(q, p)),
                side(&|q| graph.has_edge(p, q)),
            ))
        };
        (0..n).map(around).collect()
    };
    let rounds = plan.pattern.iter().cycle().take(2 * plan.pattern.len() + n);
    rounds
        .fold(plan.initial.iter().map(hashed).collect(), refine)
        .into_iter()
        .sorted()
        .collect()
}
