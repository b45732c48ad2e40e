//! The choices of one round, in groups that a set of processes cannot tell apart.

use indexmap::IndexSet;
use itertools::Itertools;

use crate::engine::shared::listing::packed::Packed;
use crate::vocabulary::graph::{Set, heard_by, members};

pub struct Grouping {
    pub of_graph: Vec<u32>,
    pub graphs: Vec<Vec<u32>>,
    /// Per group, all that the set hears.
    pub heard: Vec<Set>,
}

impl Grouping {
    /// Graphs that agree on what each member of `set` hears.
    pub fn of_graphs(graphs: &[Packed], set: Set) -> Self {
        let rows = members(set).fold(0, |rows, q| rows | 0xff << (8 * q));
        Self::by(graphs.iter().map(|graph| graph.0 & rows), |key| {
            heard_by(&Packed(key).rows(), set)
        })
    }

    /// The 0/1 inputs, in place of graphs, that agree on `set`.
    pub fn of_inputs(n: usize, set: Set) -> Self {
        Self::by((0..1 << n).map(|ones| ones & set), |_| set)
    }

    fn by(keys: impl Iterator<Item = u64>, heard: impl Fn(u64) -> Set) -> Self {
        let mut distinct: IndexSet<u64, hashbrown::DefaultHashBuilder> = IndexSet::default();
        let of_graph = keys
            .map(|key| distinct.insert_full(key).0 as u32)
            .collect_vec();
        let mut graphs = vec![Vec::new(); distinct.len()];
        of_graph
            .iter()
            .zip(0..)
            .for_each(|(&group, graph)| graphs[group as usize].push(graph));
        Self {
            of_graph,
            graphs,
            heard: distinct.into_iter().map(heard).collect(),
        }
    }
}
