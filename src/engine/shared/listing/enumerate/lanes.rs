//! Membership of 256 graphs at once. Each edge is a word with one bit per graph, so a test made of
//! AND and OR decides all of them for the price of one.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use crate::vocabulary::families::Family;

/// log₂ of the number of graphs in a batch.
pub const LANE_BITS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Lanes([u64; 4]);

/// `edges[p][q]` says in which graphs q hears p.
pub type Edges = [[Lanes; 8]; 8];

impl Lanes {
    pub const NONE: Self = Self([0; 4]);
    pub const ALL: Self = Self([u64::MAX; 4]);

    pub fn from_fn(holds: impl Fn(usize) -> bool) -> Self {
        Self(std::array::from_fn(|word| {
            (0..64).fold(0, |bits, bit| {
                bits | u64::from(holds(64 * word + bit)) << bit
            })
        }))
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0[0] | self.0[1] | self.0[2] | self.0[3] == 0
    }

    #[inline]
    pub fn count(self) -> u64 {
        self.0.iter().map(|word| u64::from(word.count_ones())).sum()
    }

    pub fn indices(self) -> impl Iterator<Item = usize> {
        (0..4).flat_map(move |word| {
            crate::vocabulary::graph::members(self.0[word]).map(move |bit| 64 * word + bit)
        })
    }
}

macro_rules! operator {
    ($name:ident, $method:ident) => {
        impl $name for Lanes {
            type Output = Self;
            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(std::array::from_fn(|word| {
                    $name::$method(self.0[word], other.0[word])
                }))
            }
        }
    };
}
operator!(BitAnd, bitand);
operator!(BitOr, bitor);
operator!(BitXor, bitxor);

impl Not for Lanes {
    type Output = Self;
    #[inline]
    fn not(self) -> Self {
        self ^ Self::ALL
    }
}

/// The graphs that belong to `family`, or `None` for a family too sparse to be found by filtering.
pub fn members_of(family: Family, n: usize, edges: &Edges) -> Option<Lanes> {
    let pairs = || (0..n).flat_map(|q| (0..q).map(move |p| (p, q)));
    Some(match family {
        Family::All => Lanes::ALL,
        Family::Rooted => connectivity(n, edges).rooted,
        Family::Strong => connectivity(n, edges).strong,
        Family::Bidirectional => {
            connectivity(n, edges).strong
                & every(pairs().map(|(p, q)| !(edges[p][q] ^ edges[q][p])))
        }
        Family::Nonsplit => {
            let common = |(p, q): (usize, usize)| {
                edges[..n]
                    .iter()
                    .fold(Lanes::NONE, |any, from| any | from[p] & from[q])
            };
            every(pairs().map(common))
        }
        Family::Async(faults) => {
            every((0..n).map(|q| at_most(faults.min(n), (0..n).map(|p| !edges[p][q]))))
        }
        Family::LinkFaults(faults) => at_most(
            faults.min(n * (n - 1)),
            pairs().flat_map(|(p, q)| [!edges[p][q], !edges[q][p]]),
        ),
        Family::Trees | Family::Deaf | Family::Snapshot | Family::Psi => return None,
    })
}

#[inline]
fn every(conditions: impl Iterator<Item = Lanes>) -> Lanes {
    conditions.fold(Lanes::ALL, BitAnd::bitand)
}

struct Connectivity {
    rooted: Lanes,
    strong: Lanes,
}

fn connectivity(n: usize, edges: &Edges) -> Connectivity {
    // A constant size lets the compiler unroll and vectorise the loops.
    match n {
        0 | 1 => eliminate::<1>(edges),
        2 => eliminate::<2>(edges),
        3 => eliminate::<3>(edges),
        4 => eliminate::<4>(edges),
        5 => eliminate::<5>(edges),
        6 => eliminate::<6>(edges),
        7 => eliminate::<7>(edges),
        _ => eliminate::<8>(edges),
    }
}

/// Removes the processes from the last, and joins the paths through each: a third of the work of a full closure.
///
/// One that then hears none of the rest, and that no earlier source reaches, is the least of a component that hears
/// nobody else. A graph is rooted if it has one such source, and strong if each process has an edge both ways.
fn eliminate<const N: usize>(edges: &Edges) -> Connectivity {
    let mut paths: [[Lanes; N]; N] = std::array::from_fn(|p| std::array::from_fn(|q| edges[p][q]));
    let mut is_fed = [Lanes::NONE; N];
    let (mut one_source, mut two_sources, mut strong) = (Lanes::NONE, Lanes::NONE, Lanes::ALL);
    for last in (0..N).rev() {
        let (mut hears, mut is_heard) = (Lanes::NONE, Lanes::NONE);
        for p in 0..last {
            (hears, is_heard) = (hears | paths[p][last], is_heard | paths[last][p]);
            for q in 0..last {
                paths[p][q] = paths[p][q] | paths[p][last] & paths[last][q];
            }
        }
        let is_source = !(hears | is_fed[last]);
        (one_source, two_sources) = (one_source | is_source, two_sources | one_source & is_source);
        for q in 0..last {
            is_fed[q] = is_fed[q] | (is_fed[last] | is_source) & paths[last][q];
        }
        strong = if last == 0 {
            strong
        } else {
            strong & hears & is_heard
        };
    }
    Connectivity {
        rooted: !two_sources,
        strong,
    }
}

/// The graphs in which at most `limit` of the events occur, counted in unary.
fn at_most(limit: usize, events: impl Iterator<Item = Lanes>) -> Lanes {
    let mut more_than = [Lanes::NONE; 57];
    for event in events {
        for count in (1..=limit).rev() {
            more_than[count] = more_than[count] | more_than[count - 1] & event;
        }
        more_than[0] = more_than[0] | event;
    }
    !more_than[limit]
}
