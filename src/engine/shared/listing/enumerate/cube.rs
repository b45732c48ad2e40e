//! Sets of graphs given by independent binary choices, swept 256 graphs at a time.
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

use super::lanes::{DirectedEdge, EdgeLanes, LANE_BITS, Lanes};
use super::sieve::Sieve;
use crate::engine::shared::listing::packed::Packed;
use crate::vocabulary::graph::{Graph, has, members};
use crate::vocabulary::limits::EXACT_PROCESSES;

/// By bit, the lanes in whose number it is set.
static LANES_WITH_BIT: LazyLock<[Lanes; LANE_BITS]> =
    LazyLock::new(|| std::array::from_fn(|bit| Lanes::from_fn(|lane| has(lane as u64, bit))));

/// A relabelling, which calls process p `names[p]`.
type NewNames = [u8; EXACT_PROCESSES];

/// A graph for each setting of some bits. The low bits number the lane, and the others the batch.
pub struct Cube {
    n: usize,
    /// The graph for all bits 0.
    base: Packed,
    /// Per bit, the edges that it toggles. The first is absent from `base`.
    toggles: Vec<Vec<DirectedEdge>>,
    /// Only a graph that none of these makes smaller is reported.
    automorphisms: Vec<NewNames>,
}

impl Cube {
    fn new(n: usize, toggles: Vec<Vec<DirectedEdge>>) -> Self {
        Self {
            n,
            base: Packed::from_rows(Graph::empty(n).rows()),
            toggles,
            automorphisms: Vec::new(),
        }
    }

    /// Every graph.
    pub fn labelled(n: usize) -> Self {
        Self::new(n, DirectedEdge::all(n).map(|edge| vec![edge]).collect())
    }

    /// Every graph in which each edge goes both ways.
    pub fn undirected(n: usize) -> Self {
        let both_ways = DirectedEdge::rising(n).map(|edge| vec![edge, edge.reversed()]);
        Self::new(n, both_ways.collect())
    }

    /// One undirected graph of each isomorphism class.
    pub fn undirected_classes(n: usize) -> Self {
        Self {
            automorphisms: relabellings(n),
            ..Self::undirected(n)
        }
    }

    /// One cube per skeleton; together they hold each class of directed graphs once.
    pub fn classes(n: usize) -> Vec<Self> {
        let undirected = Self::undirected_classes(n);
        let mut skeletons = Vec::new();
        undirected.visit(&Sieve::OPEN, 0..undirected.batches(), |skeleton| {
            skeletons.push(skeleton);
        });

        skeletons
            .into_par_iter()
            .map(|skeleton| Self::over(skeleton, n, &undirected.automorphisms))
            .collect()
    }

    /// One graph of each class that has this skeleton.
    fn over(skeleton: Packed, n: usize, relabellings: &[NewNames]) -> Self {
        // Toggling both edges of a pair that has one of them turns it round.
        let mut cube = Self::undirected(n);
        for edge in DirectedEdge::rising(n) {
            if has_edge(skeleton, edge) {
                cube.base.0 |= bit_of(edge.reversed());
            }
        }

        let automorphisms = relabellings
            .iter()
            .filter(|names| is_automorphism(names, skeleton, n));
        cube.automorphisms = automorphisms.copied().collect();
        cube
    }

    /// The number of batches, a power of two.
    pub fn batches(&self) -> u64 {
        1 << self.toggles.len().saturating_sub(LANE_BITS)
    }

    /// The number of graphs in `batches` that pass `sieve`.
    pub fn count(&self, sieve: &Sieve, batches: Range<u64>) -> u64 {
        let mut count = 0;
        self.sweep(sieve, batches, |_, passing| count += passing.count());
        count
    }

    /// Calls `visit` with each graph in `batches` that passes `sieve`.
    pub fn visit(&self, sieve: &Sieve, batches: Range<u64>, mut visit: impl FnMut(Packed)) {
        let by_lane: Vec<u64> = (0..1 << LANE_BITS)
            .map(|lane| self.toggled_by(lane))
            .collect();

        self.sweep(sieve, batches, |batch, passing| {
            let shared = self.base.0 ^ self.toggled_by(batch << LANE_BITS);
            passing.visit(|lane| visit(Packed(shared ^ by_lane[lane])));
        });
    }

    /// The edges that `bits` toggle, as in a packed graph.
    #[inline]
    fn toggled_by(&self, bits: u64) -> u64 {
        let toggles = members(bits).filter_map(|bit| self.toggles.get(bit));
        toggles
            .flatten()
            .fold(0, |edges, &edge| edges | bit_of(edge))
    }

    /// Calls `report` with batches, in order, and those of their graphs that pass `sieve`.
    fn sweep(&self, sieve: &Sieve, batches: Range<u64>, mut report: impl FnMut(u64, Lanes)) {
        // A small cube does not fill a batch.
        let lane_bits = self.toggles.len().min(LANE_BITS);
        let in_use = Lanes::from_fn(|lane| lane < 1 << lane_bits);

        let mut edges = self.base_in_all_lanes();
        for (bit, &lanes) in LANES_WITH_BIT[..lane_bits].iter().enumerate() {
            self.toggle(&mut edges, bit, lanes);
        }

        let mut previous = 0;
        for batch in batches {
            for changed in members(batch ^ previous) {
                self.toggle(&mut edges, LANE_BITS + changed, Lanes::ALL);
            }
            previous = batch;

            let candidates = self.least_of_their_orbit(&edges, in_use);
            if !candidates.is_empty() {
                report(batch, sieve.passing(self.n, &mut edges, candidates));
            }
        }
    }

    fn base_in_all_lanes(&self) -> EdgeLanes {
        let mut edges = [[Lanes::NONE; EXACT_PROCESSES]; EXACT_PROCESSES];
        for (q, row) in self.base.rows().into_iter().enumerate() {
            for p in members(row) {
                edges[p][q] = Lanes::ALL;
            }
        }
        edges
    }

    /// Flips `bit` in the graphs of `lanes`.
    #[inline]
    fn toggle(&self, edges: &mut EdgeLanes, bit: usize, lanes: Lanes) {
        for edge in &self.toggles[bit] {
            edges[edge.from][edge.to] ^= lanes;
        }
    }

    /// Compares each graph with its images, bit by bit from the highest.
    fn least_of_their_orbit(&self, edges: &EdgeLanes, mut least: Lanes) -> Lanes {
        for names in &self.automorphisms {
            let mut equal_so_far = least;
            for toggled in self.toggles.iter().rev() {
                let edge = toggled[0];
                let image = renamed(edge, names);
                let has_bit = edges[edge.from][edge.to];

                let differs = equal_so_far & (has_bit ^ edges[image.from][image.to]);
                least &= !(differs & has_bit);
                equal_so_far &= !differs;
                if equal_so_far.is_empty() {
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

/// The bit of `edge` in a packed graph.
#[inline]
fn bit_of(edge: DirectedEdge) -> u64 {
    1 << (EXACT_PROCESSES * edge.to + edge.from)
}

#[inline]
fn has_edge(graph: Packed, edge: DirectedEdge) -> bool {
    graph.0 & bit_of(edge) != 0
}

#[inline]
fn renamed(edge: DirectedEdge, names: &NewNames) -> DirectedEdge {
    // The remainder changes no name, and spares the check of an index.
    DirectedEdge {
        from: usize::from(names[edge.from]) % EXACT_PROCESSES,
        to: usize::from(names[edge.to]) % EXACT_PROCESSES,
    }
}

/// Whether `names` takes the undirected graph `skeleton` to itself.
#[inline]
fn is_automorphism(names: &NewNames, skeleton: Packed, n: usize) -> bool {
    let is_kept = |edge| has_edge(skeleton, edge) == has_edge(skeleton, renamed(edge, names));
    (0..n).all(|to| (0..to).all(|from| is_kept(DirectedEdge { from, to })))
}

/// All but the identity. Those that move few processes come first, as they reject the most graphs.
fn relabellings(n: usize) -> Vec<NewNames> {
    let permutations = (0..n as u8).permutations(n).skip(1);
    permutations
        .sorted_by_key(|names| moved_processes(names))
        .map(|names| std::array::from_fn(|p| names.get(p).copied().unwrap_or(0)))
        .collect()
}

fn moved_processes(names: &[u8]) -> usize {
    let moved = (0..names.len()).filter(|&p| p != usize::from(names[p]));
    moved.count()
}
