//! A batch of 256 graphs. Each edge is a word with one bit, or lane, for each graph, so a test made
//! of AND and OR decides all of them for the price of one.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Not};

use crate::vocabulary::graph::{has, members};
use crate::vocabulary::limits::EXACT_PROCESSES;

/// log₂ of the number of graphs in a batch.
pub const LANE_BITS: usize = 8;

const WORD_BITS: usize = 64;
const WORDS: usize = (1 << LANE_BITS) / WORD_BITS;

/// A set of the graphs of a batch.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Lanes([u64; WORDS]);

/// A batch: `edges[p][q]` says in which of its graphs q hears p.
pub type EdgeLanes = [[Lanes; EXACT_PROCESSES]; EXACT_PROCESSES];

/// The edge by which `to` hears `from`.
#[derive(Clone, Copy)]
pub struct DirectedEdge {
    pub from: usize,
    pub to: usize,
}

impl DirectedEdge {
    /// One edge for each pair of processes, from the lower to the higher.
    #[inline]
    pub fn rising(n: usize) -> impl Iterator<Item = Self> {
        (0..n).flat_map(|to| (0..to).map(move |from| Self { from, to }))
    }

    /// Every edge but the loops.
    #[inline]
    pub fn all(n: usize) -> impl Iterator<Item = Self> {
        Self::rising(n).flat_map(|edge| [edge, edge.reversed()])
    }

    #[inline]
    pub fn reversed(self) -> Self {
        Self {
            from: self.to,
            to: self.from,
        }
    }
}

impl Lanes {
    pub const NONE: Self = Self([0; WORDS]);
    pub const ALL: Self = Self([u64::MAX; WORDS]);

    /// The lanes for whose number `holds` is true.
    pub fn from_fn(holds: impl Fn(usize) -> bool) -> Self {
        Self(std::array::from_fn(|word| {
            let mut bits = 0;
            for bit in 0..WORD_BITS {
                bits |= u64::from(holds(WORD_BITS * word + bit)) << bit;
            }
            bits
        }))
    }

    #[inline]
    pub fn has(&self, lane: usize) -> bool {
        has(self.0[lane / WORD_BITS], lane % WORD_BITS)
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0[0] | self.0[1] | self.0[2] | self.0[3] == 0
    }

    #[inline]
    pub fn count(self) -> u64 {
        self.0.iter().map(|word| u64::from(word.count_ones())).sum()
    }

    /// Calls `visit` with the number of each lane, in ascending order.
    #[inline]
    pub fn visit(self, mut visit: impl FnMut(usize)) {
        for (word, bits) in self.0.into_iter().enumerate() {
            for bit in members(bits) {
                visit(WORD_BITS * word + bit);
            }
        }
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $assigning:ident, $assign:ident) => {
        impl $name for Lanes {
            type Output = Self;
            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(std::array::from_fn(|word| {
                    $name::$method(self.0[word], other.0[word])
                }))
            }
        }

        impl $assigning for Lanes {
            #[inline]
            fn $assign(&mut self, other: Self) {
                *self = $name::$method(*self, other);
            }
        }
    };
}
operator!(BitAnd, bitand, BitAndAssign, bitand_assign);
operator!(BitOr, bitor, BitOrAssign, bitor_assign);
operator!(BitXor, bitxor, BitXorAssign, bitxor_assign);

impl Not for Lanes {
    type Output = Self;
    #[inline]
    fn not(self) -> Self {
        self ^ Self::ALL
    }
}
