//! One graph of each isomorphism class in a list.
//!
//! Isomorphic graphs get the same fingerprint, so petgraph need only compare those that share one.

use std::hash::BuildHasher;

use hashbrown::HashMap;
use petgraph::algo::is_isomorphic;

use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::Graph;

/// More rounds part more graphs, but any number of them is right.
const REFINEMENTS: usize = 3;

/// The first graph of each isomorphism class.
pub fn first_of_each_class(graphs: Vec<Graph>, budget: &Budget) -> Result<Vec<Graph>> {
    let hasher = hashbrown::DefaultHashBuilder::default();
    let mut kept: Vec<Graph> = Vec::new();
    let mut by_fingerprint: HashMap<Vec<u64>, Vec<usize>> = HashMap::new();

    for graph in graphs {
        budget.check()?;
        let fingerprint = fingerprint(&graph, &hasher);
        let alike = by_fingerprint.entry(fingerprint).or_default();

        let is_known = alike.iter().any(|&at| is_isomorphic(&kept[at], &graph));
        if !is_known {
            alike.push(kept.len());
            kept.push(graph);
        }
    }
    Ok(kept)
}

/// The colours of the processes after a few rounds of colour refinement, sorted.
fn fingerprint(graph: &Graph, hasher: &impl BuildHasher) -> Vec<u64> {
    let n = graph.n();
    let mut colours = vec![1; n];
    for _ in 0..REFINEMENTS {
        colours = (0..n)
            .map(|p| refined_colour(graph, p, &colours, hasher))
            .collect();
    }

    colours.sort_unstable();
    colours
}

/// A hash of the colour of `p`, and of each process's colour and edges with `p`.
fn refined_colour(graph: &Graph, p: usize, colours: &[u64], hasher: &impl BuildHasher) -> u64 {
    // A sum does not depend on how the processes are numbered.
    let mut around = 0u64;
    for (q, colour) in colours.iter().enumerate() {
        let seen = hasher.hash_one((colour, graph.has_edge(p, q), graph.has_edge(q, p)));
        around = around.wrapping_add(seen);
    }
    hasher.hash_one((colours[p], around))
}
