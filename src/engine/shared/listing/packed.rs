//! A graph on up to 8 processes in one machine word.

use itertools::Itertools;

use crate::vocabulary::graph::{Graph, Set};

/// The bits of one row.
const ROW_BITS: usize = 8;

/// Byte q is the set that q hears.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Packed(pub u64);

impl Packed {
    #[inline]
    pub fn from_rows(rows: &[Set]) -> Self {
        let mut word = 0;
        for (q, row) in rows.iter().enumerate() {
            word |= row << (ROW_BITS * q);
        }
        Self(word)
    }

    /// The set that `q` hears.
    #[inline]
    pub fn row(self, q: usize) -> Set {
        self.0 >> (ROW_BITS * q) & Set::from(u8::MAX)
    }

    /// All rows; those past the last process are empty.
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
    /// Process p is called `names[p]`.
    pub names: Vec<usize>,
    /// By set, its image.
    sets: Vec<u8>,
}

impl Relabelling {
    /// Process p is called `names[p]`.
    pub fn new(names: Vec<usize>) -> Self {
        let mut sets = vec![0u8; 1 << names.len()];
        for set in 1..sets.len() {
            let lowest = set.trailing_zeros() as usize;
            let others = set & (set - 1);
            sets[set] = sets[others] | 1 << names[lowest];
        }
        Self { names, sets }
    }

    /// The relabellings that a search may use: all, or in a model without symmetry the identity alone.
    /// The identity comes first.
    pub fn allowed(n: usize, symmetric: bool) -> Vec<Self> {
        if symmetric {
            (0..n).permutations(n).map(Self::new).collect()
        } else {
            vec![Self::new((0..n).collect())]
        }
    }

    /// The image of `set`.
    #[inline]
    pub fn set(&self, set: Set) -> Set {
        self.sets[set as usize].into()
    }

    /// The image of `graph`.
    #[inline]
    pub fn graph(&self, graph: Packed) -> Packed {
        let mut word = 0;
        for (q, name) in self.names.iter().enumerate() {
            word |= self.set(graph.row(q)) << (ROW_BITS * name);
        }
        Packed(word)
    }
}

/// The relabelling that undoes `names`.
pub fn inverse(names: &[usize]) -> Vec<usize> {
    (0..names.len()).sorted_by_key(|&p| names[p]).collect()
}
