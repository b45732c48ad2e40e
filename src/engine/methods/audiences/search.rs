//! The rounds of the search, and the evidence that they leave.

use hashbrown::HashSet;
use itertools::Itertools;

use super::least::LeastStates;
use super::state::{Audiences, Derivation};
use crate::engine::shared::listing::enumerate::{self, Selection};
use crate::evidence::certificates::BroadcastBound;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::{Graph, everyone, members};
use crate::vocabulary::model::Model;

/// How long a broadcast can be put off, shown from both sides.
pub struct LongestDelay {
    /// A longest pattern after which no process is heard by all.
    pub pattern: Vec<Graph>,
    /// That one more round always ends in a broadcast.
    pub bound: BroadcastBound,
}

/// Searches until every state has ended in a broadcast, so all graphs of the model must be rooted.
pub fn longest_delay(model: &Model, budget: &Budget) -> Result<LongestDelay> {
    let n = model.n();
    let graphs = slowest_graphs(model, budget)?;
    let least = LeastStates::new(model, &graphs);

    // Entry k holds the states after k+1 rounds.
    let mut layers: Vec<Vec<Audiences>> = Vec::new();
    let start = vec![Audiences::start(n)];
    loop {
        let layer = layers.last().unwrap_or(&start);
        let stage = format!("broadcast, round {}", layers.len() + 1);
        let next = match &least {
            Some(least) => least.after(layer, &stage, budget)?,
            None => all_after(n, layer, &graphs, budget)?,
        };
        if next.is_empty() {
            break;
        }
        layers.push(next);
    }

    Ok(LongestDelay {
        pattern: pattern_through(&layers, &graphs),
        bound: BroadcastBound {
            rounds: layers.len() + 1,
            states: layers.iter().map(|layer| listed(layer)).collect(),
        },
    })
}

/// More edges only speed a broadcast up, so minimal graphs are enough. Those of `rooted` are the
/// trees.
fn slowest_graphs(model: &Model, budget: &Budget) -> Result<Vec<Graph>> {
    let source = model.minimal_source()?;
    let selection = if source.is_upward_closed() {
        Selection::default().minimal()
    } else {
        Selection::default()
    };
    enumerate::collect(&source, selection, budget, |rows| {
        Some(Graph::of_rows(rows))
    })
}

/// Every distinct successor of `layer` in which no audience is everyone.
fn all_after(
    n: usize,
    layer: &[Audiences],
    graphs: &[Graph],
    budget: &Budget,
) -> Result<Vec<Audiences>> {
    let mut seen = HashSet::new();
    let mut states = Vec::new();
    for (parent, graph) in (0..layer.len()).cartesian_product(0..graphs.len()) {
        budget.check()?;
        let state = Audiences::derived(layer, graphs, Derivation { parent, graph });
        if state.maximal != [everyone(n)] && seen.insert(state.maximal.clone()) {
            states.push(state);
        }
    }
    Ok(states)
}

/// The graphs that lead to the first state of the last layer.
fn pattern_through(layers: &[Vec<Audiences>], graphs: &[Graph]) -> Vec<Graph> {
    let mut pattern = Vec::new();
    let mut index = 0;
    for layer in layers.iter().rev() {
        let origin = layer[index].origin;
        pattern.push(graphs[origin.graph].clone());
        index = origin.parent;
    }
    pattern.reverse();
    pattern
}

/// By state and audience, its members.
fn listed(layer: &[Audiences]) -> Vec<Vec<Vec<usize>>> {
    let audiences_of = |state: &Audiences| {
        let sets = state.maximal.iter();
        sets.map(|&audience| members(audience).collect()).collect()
    };
    layer.iter().map(audiences_of).collect()
}
