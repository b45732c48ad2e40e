//! Executions that go on for ever among the states of a stable search.

use hashbrown::{HashMap, HashSet};
use indexmap::IndexSet;
use itertools::Itertools;
use petgraph::algo::{astar, kosaraju_scc};
use petgraph::graph::{DiGraph, NodeIndex};

use super::lattice::{GridState, width};
use super::replay::{Hop, replay};
use super::search::{FoundState, GridSearch};
use crate::engine::shared::listing::dynamics::{Move, Names};
use crate::evidence::Evidence;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};

/// The turns round a cycle after which the real names are sure to have come back. No relabelling of 8
/// processes has an order above 15, and the first turn may still break ties.
const TURNS: usize = 32;

/// An execution that keeps the final spread for ever.
///
/// Going back from a widest state never narrows, and must run into a cycle.
pub fn widest_loop(search: &GridSearch) -> Result<Evidence> {
    let layer = search.layer(search.depth());
    let widest = layer
        .iter()
        .position_max_by_key(|reached| width(&reached.state));
    let mut index = widest.ok_or_else(|| Error::internal("the grid search has no state"))?;

    let mut way_back = IndexSet::new();
    let cycle_start = loop {
        match way_back.insert_full(index) {
            (_, true) => index = layer[index].way.parent as usize,
            (met_before, false) => break met_before,
        }
    };

    let cycle: Vec<Hop> = way_back[cycle_start..]
        .iter()
        .rev()
        .map(|&index| Hop::to(search, layer, &layer[index]))
        .try_collect()?;
    looping(search, &cycle)
}

/// An edge of the graph of stable states.
struct Transition {
    taken: Move,
    changes_a_value: bool,
}

type StateGraph = DiGraph<GridState, Transition>;

/// An execution in which some value changes for ever, if there is one.
///
/// An infinite execution ends within one strongly connected component of the stable states, so values
/// settle unless a move inside a component changes one.
pub fn unsettled_loop(search: &GridSearch, budget: &Budget) -> Result<Option<Evidence>> {
    let graph = state_graph(search, budget)?;

    let mut component = vec![0; graph.node_count()];
    for (number, nodes) in kosaraju_scc(&graph).into_iter().enumerate() {
        for node in nodes {
            component[node.index()] = number;
        }
    }

    let restless = graph.raw_edges().iter().find(|edge| {
        let stays_inside = component[edge.source().index()] == component[edge.target().index()];
        stays_inside && edge.weight.changes_a_value
    });
    let Some(edge) = restless else {
        return Ok(None);
    };

    let mut cycle = vec![Hop {
        taken: edge.weight.taken,
        target: graph[edge.target()],
    }];
    let way_back = shortest_way(&graph, edge.target(), edge.source());
    cycle.extend(way_back.ok_or_else(|| Error::internal("a component has no way back"))?);
    looping(search, &cycle).map(Some)
}

/// Two processes may swap values and leave the sorted state as it was, so here moves keep their names.
fn state_graph(search: &GridSearch, budget: &Budget) -> Result<StateGraph> {
    let lattice = search.lattice;
    let dynamics = search.dynamics()?;
    let products = dynamics.products(budget)?;
    let layer = search.layer(search.depth());

    let mut graph = StateGraph::new();
    let nodes: HashMap<GridState, NodeIndex> = layer
        .iter()
        .map(|reached| (reached.state, graph.add_node(reached.state)))
        .collect();

    let mut moves_by_cell = HashMap::new();
    for FoundState { state, .. } in layer {
        budget.check()?;
        let outlook = lattice.outlook(dynamics, state);
        let moves = moves_by_cell
            .entry(outlook.cell.clone())
            .or_insert_with(|| dynamics.list_moves(products, &outlook.cell, Names::Kept));

        let mut seen = HashSet::new();
        for taken in moves.iter() {
            lattice.for_each_outcome(&outlook, taken, |values| {
                let target = lattice.normal(values);
                let changes_a_value = values != *state;
                if seen.insert((target, changes_a_value)) {
                    let transition = Transition {
                        taken: *taken,
                        changes_a_value,
                    };
                    graph.add_edge(nodes[state], nodes[&target], transition);
                }
            });
        }
    }
    Ok(graph)
}

fn shortest_way(graph: &StateGraph, from: NodeIndex, to: NodeIndex) -> Option<Vec<Hop>> {
    let (_, nodes) = astar(graph, from, |node| node == to, |_| 1, |_| 0)?;
    let hop = |(source, target)| {
        Some(Hop {
            taken: graph[graph.find_edge(source, target)?].taken,
            target: graph[target],
        })
    };
    nodes.into_iter().tuple_windows().map(hop).collect()
}

/// Goes round `cycle` until the real names come back too.
fn looping(search: &GridSearch, cycle: &[Hop]) -> Result<Evidence> {
    let start = &cycle[cycle.len() - 1].target;
    let plan = replay(search, start, &cycle.repeat(TURNS))?;

    let witness = plan.looping_witness(&search.system)?;
    witness.ok_or_else(|| Error::internal("a cycle of states does not loop"))
}
