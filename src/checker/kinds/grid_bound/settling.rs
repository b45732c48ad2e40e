//! That in every infinite execution each value becomes constant.
//!
//! **Lemma.** Values settle if no block that changes one lies on a cycle of the stable states.
//!
//! *Proof.* An infinite execution ends up among the stable states. They are finitely many, so from some block on
//! it stays within one strongly connected component, where each block lies on a cycle. ∎

use hashbrown::HashSet;
use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::grid::{Grid, GridState, GridStates, Names};
use crate::checker::rejection::{Result, require};
use crate::checker::shared::models::network::Network;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::error::Error;

/// States by their index. An edge is a block, and says whether it can change a value.
type StateGraph = DiGraphMap<usize, bool>;

/// One block must take the set `stable` to itself.
pub fn check(network: &Network, algorithm: &Algorithm, stable: &GridStates) -> Result<()> {
    // Two processes may swap values and leave the sorted state as it was, so names matter here.
    let grid = Grid::new(network, algorithm, stable, Names::Kept)?;
    let states = stable.iter().collect_vec();
    let graph = state_graph(network, &grid, &states)?;

    for component in kosaraju_scc(&graph) {
        let members: HashSet<usize> = component.iter().copied().collect();
        for &from in &component {
            let mut edges = graph.edges(from);
            let is_restless = edges.any(|(_, to, &changes)| changes && members.contains(&to));
            require!(
                !is_restless,
                "values can change for ever from the state {:?}, in steps of 1/Q",
                states[from]
            );
        }
    }
    Ok(())
}

/// `states` are ascending.
fn state_graph(network: &Network, grid: &Grid, states: &[&GridState]) -> Result<StateGraph> {
    let mut graph = StateGraph::new();
    let mut is_closed = true;
    for (from, &state) in states.iter().enumerate() {
        network.budget.check()?;
        grid.for_each_outcome(state, |values| {
            let Ok(to) = states.binary_search(&&grid.normal_form(values)) else {
                is_closed = false;
                return;
            };
            let changes = values != state || graph.edge_weight(from, to) == Some(&true);
            graph.add_edge(from, to, changes);
        })?;
    }

    if !is_closed {
        return Err(Error::internal("a block leaves the checker's stable states").into());
    }
    Ok(graph)
}
