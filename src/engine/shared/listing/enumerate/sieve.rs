//! Which graphs of a batch belong to a model, and which of those are minimal.

use std::ops::BitAnd;

use super::lanes::{DirectedEdge, EdgeLanes, Lanes};
use crate::vocabulary::graph::{Set, only};
use crate::vocabulary::limits::EXACT_PROCESSES;
use crate::vocabulary::model::Model;
use crate::vocabulary::techniques::LaneTest;

/// The edges of the largest graph of a batch, without the loops.
const MOST_EDGES: usize = EXACT_PROCESSES * (EXACT_PROCESSES - 1);

/// What a graph must pass to be listed.
pub struct Sieve {
    pub test: BatchTest,
    /// Whether it must also fail the test when any one edge goes.
    pub minimal: bool,
}

/// How the members of a model are found in a batch.
pub enum BatchTest {
    /// By asking the model about each graph.
    Plain(Model),
    Lanes(LaneTest),
}

impl Sieve {
    /// The sieve that every graph passes.
    pub const OPEN: Self = Self {
        test: BatchTest::Lanes(LaneTest::All),
        minimal: false,
    };

    /// Those of the `candidates` that pass. The `edges` are left as they were.
    #[inline]
    pub fn passing(&self, n: usize, edges: &mut EdgeLanes, candidates: Lanes) -> Lanes {
        let mut passing = self.test.members(n, edges, candidates);
        if !self.minimal {
            return passing;
        }

        for DirectedEdge { from, to } in DirectedEdge::all(n) {
            let with_edge = passing & edges[from][to];
            if with_edge.is_empty() {
                continue;
            }

            let saved = std::mem::replace(&mut edges[from][to], Lanes::NONE);
            passing &= !self.test.members(n, edges, with_edge);
            edges[from][to] = saved;
        }
        passing
    }
}

impl BatchTest {
    /// Whether only graphs in which each edge goes both ways can pass.
    pub fn is_undirected(&self) -> bool {
        matches!(self, Self::Lanes(LaneTest::Undirected))
    }

    /// Those of the `candidates` that belong to the model.
    #[inline]
    fn members(&self, n: usize, edges: &EdgeLanes, candidates: Lanes) -> Lanes {
        match self {
            Self::Plain(model) => members_one_by_one(model, edges, candidates),
            Self::Lanes(test) => candidates & members_at_once(*test, n, edges),
        }
    }
}

fn members_one_by_one(model: &Model, edges: &EdgeLanes, candidates: Lanes) -> Lanes {
    let n = model.n();
    Lanes::from_fn(|lane| {
        candidates.has(lane) && model.contains_rows(&rows_in_lane(n, edges, lane)[..n])
    })
}

fn rows_in_lane(n: usize, edges: &EdgeLanes, lane: usize) -> [Set; EXACT_PROCESSES] {
    let mut rows = [0; EXACT_PROCESSES];
    for (p, hearers) in edges[..n].iter().enumerate() {
        for (row, hears_p) in rows[..n].iter_mut().zip(hearers) {
            if hears_p.has(lane) {
                *row |= only(p);
            }
        }
    }
    rows
}

fn members_at_once(test: LaneTest, n: usize, edges: &EdgeLanes) -> Lanes {
    let pairs = DirectedEdge::rising(n);
    let missing = |edge: DirectedEdge| !edges[edge.from][edge.to];

    match test {
        LaneTest::All => Lanes::ALL,
        LaneTest::Rooted => connectivity(n, edges).rooted,
        LaneTest::Strong => connectivity(n, edges).strong,
        LaneTest::Nonsplit => every(pairs.map(|pair| hear_in_common(n, edges, pair))),
        LaneTest::Undirected => {
            let alike_both_ways = pairs.map(|edge| !(missing(edge) ^ missing(edge.reversed())));
            connectivity(n, edges).strong & every(alike_both_ways)
        }
        LaneTest::MissingPerProcess(faults) => every((0..n).map(|q| {
            let unheard = (0..n).map(|p| !edges[p][q]);
            at_most(faults.min(n), unheard)
        })),
        LaneTest::MissingInAll(faults) => {
            at_most(faults.min(n * (n - 1)), DirectedEdge::all(n).map(missing))
        }
    }
}

#[inline]
fn every(conditions: impl Iterator<Item = Lanes>) -> Lanes {
    conditions.fold(Lanes::ALL, BitAnd::bitand)
}

/// The graphs in which the two ends of `pair` hear a common process.
#[inline]
fn hear_in_common(n: usize, edges: &EdgeLanes, pair: DirectedEdge) -> Lanes {
    let mut common = Lanes::NONE;
    for hearers in &edges[..n] {
        common |= hearers[pair.from] & hearers[pair.to];
    }
    common
}

/// The graphs in which at most `limit` of the events occur, counted in unary.
fn at_most(limit: usize, events: impl Iterator<Item = Lanes>) -> Lanes {
    let mut more_than = [Lanes::NONE; MOST_EDGES + 1];
    for event in events {
        for count in (1..=limit).rev() {
            more_than[count] |= more_than[count - 1] & event;
        }
        more_than[0] |= event;
    }
    !more_than[limit]
}

/// The graphs of a batch that are rooted, and those that are strongly connected.
struct Connectivity {
    rooted: Lanes,
    strong: Lanes,
}

fn connectivity(n: usize, edges: &EdgeLanes) -> Connectivity {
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
fn eliminate<const N: usize>(edges: &EdgeLanes) -> Connectivity {
    let mut paths: [[Lanes; N]; N] = std::array::from_fn(|p| std::array::from_fn(|q| edges[p][q]));
    // By process, whether a source that is already removed reaches it.
    let mut is_fed = [Lanes::NONE; N];
    let mut one_source = Lanes::NONE;
    let mut two_sources = Lanes::NONE;
    let mut strong = Lanes::ALL;

    for last in (0..N).rev() {
        let mut hears = Lanes::NONE;
        let mut is_heard = Lanes::NONE;
        for p in 0..last {
            hears |= paths[p][last];
            is_heard |= paths[last][p];
            for q in 0..last {
                paths[p][q] |= paths[p][last] & paths[last][q];
            }
        }

        let is_source = !(hears | is_fed[last]);
        two_sources |= one_source & is_source;
        one_source |= is_source;
        for q in 0..last {
            is_fed[q] |= (is_fed[last] | is_source) & paths[last][q];
        }

        if last > 0 {
            strong &= hears & is_heard;
        }
    }

    Connectivity {
        rooted: !two_sources,
        strong,
    }
}
