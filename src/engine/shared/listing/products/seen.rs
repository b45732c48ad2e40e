//! A set of graphs. Nearly all products repeat, so lookups are the whole cost of listing them, and up to
//! n=5 they are one bit each.

use hashbrown::HashSet;

use crate::engine::shared::listing::packed::Packed;

/// The processes up to which there is a bit for every graph.
const NARROW: usize = 5;

pub enum Seen {
    Bits(Vec<u64>),
    Hashed(HashSet<Packed>),
}

/// Where the bit of one graph lies.
struct BitPlace {
    word: usize,
    mask: u64,
}

impl BitPlace {
    /// The rows, of five bits each, side by side make the bit's index.
    #[inline]
    fn of(graph: Packed) -> Self {
        let narrow_row = |q: usize| graph.row(q) & ((1 << NARROW) - 1);
        let index = (0..NARROW).fold(0, |index, q| index | narrow_row(q) << (NARROW * q));
        Self {
            word: index as usize / 64,
            mask: 1 << (index % 64),
        }
    }
}

impl Seen {
    pub fn new(n: usize) -> Self {
        if n > NARROW {
            return Self::Hashed(HashSet::new());
        }
        let bits: usize = 1 << (NARROW * n);
        Self::Bits(vec![0; bits.div_ceil(64)])
    }

    #[inline]
    pub fn contains(&self, graph: Packed) -> bool {
        match self {
            Self::Bits(words) => {
                let BitPlace { word, mask } = BitPlace::of(graph);
                words[word] & mask != 0
            }
            Self::Hashed(graphs) => graphs.contains(&graph),
        }
    }

    /// Says whether the graph is new.
    pub fn insert(&mut self, graph: Packed) -> bool {
        match self {
            Self::Bits(words) => {
                let BitPlace { word, mask } = BitPlace::of(graph);
                let is_new = words[word] & mask == 0;
                words[word] |= mask;
                is_new
            }
            Self::Hashed(graphs) => graphs.insert(graph),
        }
    }
}
