//! A graph on up to 8 processes in one machine word.

use itertools::Itertools;

use crate::vocabulary::graph::{Graph, Set};

/// Byte q is the set that q hears.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Packed(pub u64);

impl Packed {
    #[inline]
    pub fn from_rows(rows: &[Set]) -> Self {
        Self(
            rows.iter()
                .enumerate()
                .fold(0, |word, (q, row)| word | row << (8 * q)),
        )
    }

    #[inline]
    pub fn row(self, q: usize) -> Set {
        self.0 >> (8 * q) & 0xff
    }

    #[inline]
    pub fn rows(self) -> [Set; 8] {
        self.0.to_le_bytes().map(Set::from)
    }

    pub fn graph(self, n: usize) -> Graph {
        Graph::from_rows((0..n).map(|q| self.row(q)))
    }
}

/// A relabelling of up to 8 processes, with its effect on every set.
pub struct Relabelling {
    pub names: Vec<usize>,
    sets: Vec<u8>,
}

impl Relabelling {
    /// Process p is called `names[p]`.
    pub fn new(names: Vec<usize>) -> Self {
        let mut sets = vec![0u8; 1 << names.len()];
        for set in 1..sets.len() {
            sets[set] = sets[set & (set - 1)] | 1 << names[set.trailing_zeros() as usize];
        }
        Self { names, sets }
    }

    /// The relabellings that a search may use: all, or in a model without symmetry the identity alone.
    /// The identity comes first.
    pub fn allowed(n: usize, symmetric: bool) -> Vec<Self> {
        (0..n)
            .permutations(n)
            .take(if symmetric { usize::MAX } else { 1 })
            .map(Self::new)
            .collect()
    }

    #[inline]
    pub fn set(&self, set: Set) -> Set {
        self.sets[set as usize].into()
    }

    #[inline]
    pub fn graph(&self, graph: Packed) -> Packed {
        Packed(self.names.iter().enumerate().fold(0, |word, (q, name)| {
            word | self.set(graph.row(q)) << (8 * name)
        }))
    }
}

/// The relabelling that undoes `names`.
pub fn inverse(names: &[usize]) -> Vec<usize> {
    (0..names.len()).sorted_by_key(|&p| names[p]).collect()
}
