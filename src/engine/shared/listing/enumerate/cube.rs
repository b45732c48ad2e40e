//! Families of graphs given by independent binary choices, swept 256 graphs at a time.
//!
//! Labelled graphs are one cube, with a bit per edge. For isomorphism classes, take the undirected
//! *skeleton* of the pairs that have exactly one of their two edges. Isomorphic graphs have isomorphic
//! skeletons, so one skeleton per class is enough. Given the skeleton, each pair has one bit left
//! (which direction, or both against neither), and two such graphs are isomorphic only through an
//! automorphism of the skeleton. Keeping the least graph of each orbit gives every class once.

use std::ops::Range;
use std::sync::LazyLock;

use itertools::Itertools;
use rayon::prelude::*;

use super::lanes::{Edges, LANE_BITS, Lanes, members_of};
use crate::engine::shared::listing::packed::Packed;
use crate::vocabulary::families::Family;
use crate::vocabulary::graph::{Graph, members};

static LANE_PATTERNS: LazyLock<[Lanes; LANE_BITS]> =
    LazyLock::new(|| std::array::from_fn(|bit| Lanes::from_fn(|lane| lane >> bit & 1 == 1)));

type Edge = (usize, usize);

pub struct Cube {
    n: usize,
    /// The graph for all bits 0.
    base: Packed,
    /// Per bit, the edges that it toggles. The first is absent from `base`.
    toggles: Vec<Vec<Edge>>,
    automorphisms: Vec<[u8; 8]>,
}

fn pairs(n: usize) -> impl Iterator<Item = Edge> {
    (0..n).flat_map(|q| (0..q).map(move |p| (p, q)))
}

fn bit((p, q): Edge) -> u64 {
    1 << (8 * q + p)
}

impl Cube {
    fn new(n: usize, toggles: Vec<Vec<Edge>>) -> Self {
        Self {
            n,
            base: Packed::from_rows(Graph::empty(n).rows()),
            toggles,
            automorphisms: Vec::new(),
        }
    }

    pub fn labelled(n: usize) -> Self {
        Self::new(
            n,
            pairs(n)
                .flat_map(|(p, q)| [vec![(p, q)], vec![(q, p)]])
                .collect(),
        )
    }

    pub fn undirected(n: usize) -> Self {
        Self::new(n, pairs(n).map(|(p, q)| vec![(p, q), (q, p)]).collect())
    }

    pub fn undirected_classes(n: usize) -> Self {
        let cube = Self::undirected(n);
        Self {
            automorphisms: relabellings(n),
            ..cube
        }
    }

    /// One cube per skeleton; together they hold each class of directed graphs once.
    pub fn classes(n: usize) -> Vec<Self> {
        let undirected = Self::undirected_classes(n);
        let mut skeletons = Vec::new();
        undirected.visit(Family::All, false, 0..undirected.batches(), |skeleton| {
            skeletons.push(skeleton)
        });
        let over = |skeleton: Packed| {
            let has = |edge: Edge| skeleton.0 & bit(edge) != 0;
            let keeps = |names: &&[u8; 8]| {
                (0..n)
                    .all(|q| (0..q).all(|p| has((p, q)) == has((names[p].into(), names[q].into()))))
            };
            let mut cube = Self::undirected(n);
            cube.base.0 |= pairs(n)
                .filter(|&pair| has(pair))
                .fold(0, |edges, (p, q)| edges | bit((q, p)));
            cube.automorphisms = undirected
                .automorphisms
                .iter()
                .filter(keeps)
                .copied()
                .collect();
            cube
        };
        skeletons.into_par_iter().map(over).collect()
    }

    pub fn batches(&self) -> u64 {
        1 << self.toggles.len().saturating_sub(LANE_BITS)
    }

    pub fn count(&self, family: Family, minimal: bool, batches: Range<u64>) -> u64 {
        let mut count = 0;
        self.sweep(family, minimal, batches, |_, chosen| {
            count += chosen.count()
        });
        count
    }

    pub fn visit(
        &self,
        family: Family,
        minimal: bool,
        batches: Range<u64>,
        mut visit: impl FnMut(Packed),
    ) {
        let toggled = |bits: u64| {
            members(bits)
                .filter_map(|index| self.toggles.get(index))
                .flatten()
                .fold(0, |edges, &edge| edges | bit(edge))
        };
        let by_lane: Vec<u64> = (0..1 << LANE_BITS).map(toggled).collect();
        self.sweep(family, minimal, batches, |batch, chosen| {
            let shared = self.base.0 ^ toggled(batch << LANE_BITS);
            chosen
                .indices()
                .for_each(|lane| visit(Packed(shared ^ by_lane[lane])));
        });
    }

    fn sweep(
        &self,
        family: Family,
        minimal: bool,
        batches: Range<u64>,
        mut report: impl FnMut(u64, Lanes),
    ) {
        let belongs = |edges: &Edges| members_of(family, self.n, edges).unwrap_or(Lanes::NONE);
        let in_use = Lanes::from_fn(|lane| lane >> self.toggles.len().min(LANE_BITS) == 0);
        let mut edges: Edges = std::array::from_fn(|p| {
            std::array::from_fn(|q| {
                if self.base.0 & bit((p, q)) == 0 {
                    Lanes::NONE
                } else {
                    Lanes::ALL
                }
            })
        });
        let toggle = |edges: &mut Edges, index: usize, lanes: Lanes| {
            self.toggles[index]
                .iter()
                .for_each(|&(p, q)| edges[p][q] = edges[p][q] ^ lanes);
        };
        (0..self.toggles.len().min(LANE_BITS))
            .for_each(|index| toggle(&mut edges, index, LANE_PATTERNS[index]));
        let mut previous = 0;
        for batch in batches {
            members(batch ^ previous)
                .for_each(|index| toggle(&mut edges, LANE_BITS + index, Lanes::ALL));
            previous = batch;
            let mut chosen = self.least_of_their_orbit(&edges, in_use);
            if chosen.is_empty() {
                continue;
            }
            chosen = chosen & belongs(&edges);
            if minimal {
                for (p, q) in pairs(self.n).flat_map(|(p, q)| [(p, q), (q, p)]) {
                    if !(chosen & edges[p][q]).is_empty() {
                        let present = std::mem::replace(&mut edges[p][q], Lanes::NONE);
                        chosen = chosen & !(present & belongs(&edges));
                        edges[p][q] = present;
                    }
                }
            }
            report(batch, chosen);
        }
    }

    /// Compares each graph with its images, bit by bit from the highest.
    fn least_of_their_orbit(&self, edges: &Edges, mut least: Lanes) -> Lanes {
        for names in &self.automorphisms {
            let mut equal = least;
            for toggled in self.toggles.iter().rev() {
                let (p, q) = toggled[0];
                let differs = equal
                    & (edges[p][q] ^ edges[usize::from(names[p] & 7)][usize::from(names[q] & 7)]);
                least = least & !(differs & edges[p][q]);
                equal = equal & !differs;
                if equal.is_empty() {
                    break;
                }
            }
            if least.is_empty() {
                break;
            }
        }
        least
    }
}

/// All but the identity. Those that move few processes come first, as they reject the most graphs.
fn relabellings(n: usize) -> Vec<[u8; 8]> {
    let moved = |names: &Vec<u8>| {
        names
            .iter()
            .enumerate()
            .filter(|&(p, &name)| p != usize::from(name))
            .count()
    };
    let padded = |names: Vec<u8>| std::array::from_fn(|p| names.get(p).copied().unwrap_or(0));
    (0..n as u8)
        .permutations(n)
        .skip(1)
        .sorted_by_key(moved)
        .map(padded)
        .collect()
}
