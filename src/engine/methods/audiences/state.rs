//! A state of the search, and what one graph makes of it.

use itertools::Itertools;

use crate::vocabulary::graph::{Graph, Set};

/// Who has heard of whom after some rounds.
pub struct Audiences {
    /// The maximal audiences, ascending.
    pub maximal: Vec<Set>,
    pub origin: Derivation,
}

/// Where a state comes from: the index of a state of the round before, and that of a graph.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Derivation {
    pub parent: usize,
    pub graph: usize,
}

impl Audiences {
    /// Before round 1, each process alone has heard of itself.
    pub fn start(n: usize) -> Self {
        Self {
            maximal: (0..n).map(|p| 1 << p).collect(),
            origin: Derivation::default(),
        }
    }

    /// The state that `origin` makes from one of `layer` and one of `graphs`.
    pub fn derived(layer: &[Self], graphs: &[Graph], origin: Derivation) -> Self {
        let graph = &graphs[origin.graph];
        let before = layer[origin.parent].maximal.iter();
        let grown = before.map(|&audience| informed(graph, audience));
        let all = grown.sorted().dedup().collect_vec();

        let is_maximal = |&audience: &Set| !all.iter().any(|&other| is_below(audience, other));
        Self {
            maximal: all.iter().copied().filter(is_maximal).collect(),
            origin,
        }
    }
}

/// The processes that hear a member of `audience`.
#[inline]
pub fn informed(graph: &Graph, audience: Set) -> Set {
    let mut informed = 0;
    for (q, heard) in graph.rows().iter().enumerate() {
        informed |= Set::from(heard & audience != 0) << q;
    }
    informed
}

/// Whether `set` is a proper subset of `other`.
#[inline]
fn is_below(set: Set, other: Set) -> bool {
    set != other && set & !other == 0
}
