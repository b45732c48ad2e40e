//! The named models, and all that the engines know of each.
//!
//! A new one needs a variant of [`Family`], an entry in [`FAMILIES`] and an arm in [`Family::facts`].
//! [`FamilyFacts::plain`] makes a whole arm: each further fact only makes searches faster, or
//! says more, and the tests hold it against brute force.

use super::graph::{Graph, Set, everyone, has, heard_by, is_nonsplit, members, only, roots};
use super::techniques::{Construction, FewGraphs, LaneTest, ListingTechnique, SamplingTechnique};

/// A named model, for any number of processes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    All,
    Rooted,
    Nonsplit,
    Strong,
    Trees,
    Bidirectional,
    Deaf,
    Async(usize),
    LinkFaults(usize),
    Snapshot,
    Psi,
}

/// Every family, in the order in which the help names them.
pub(super) const FAMILIES: &[FamilyEntry] = &[
    FamilyEntry::Single(Family::All),
    FamilyEntry::Single(Family::Rooted),
    FamilyEntry::Single(Family::Nonsplit),
    FamilyEntry::Single(Family::Strong),
    FamilyEntry::Single(Family::Trees),
    FamilyEntry::Single(Family::Bidirectional),
    FamilyEntry::Single(Family::Deaf),
    FamilyEntry::WithParameter('F', Family::Async),
    FamilyEntry::WithParameter('K', Family::LinkFaults),
    FamilyEntry::Single(Family::Snapshot),
    FamilyEntry::Single(Family::Psi),
];

/// What one name stands for.
#[derive(Clone, Copy)]
pub(super) enum FamilyEntry {
    Single(Family),
    /// A family for each whole number, and the letter that stands for the number in the help.
    WithParameter(char, fn(usize) -> Family),
}

/// The most that is known of every graph of a model. A nonsplit graph is rooted too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KnownGraphs {
    Nonsplit,
    Rooted,
    Neither,
}

/// Whether the graph with these rows belongs to the family with this parameter, which is 0 if it takes none.
type Membership = fn(&[Set], usize) -> bool;

/// All that the engines know of a family at one n.
#[derive(Clone, Copy)]
pub struct FamilyFacts {
    /// The name, without the parameter.
    pub name: &'static str,
    pub parameter: Option<usize>,
    membership: Membership,
    /// A graph of the family, for each n from `least_n` up. No model may be empty.
    pub some_graph: fn(usize) -> Graph,
    pub least_n: usize,
    /// Whether adding an edge is known never to leave the family.
    pub is_upward_closed: bool,
    /// Whether relabelling is known never to leave the family.
    pub is_symmetric: bool,
    pub known_graphs: KnownGraphs,
    /// Another family that holds just the minimal graphs of this one.
    pub minimal_graphs: Option<Family>,
    /// Another family that holds all graphs of this one, and is closed under relabelling and under
    /// adding edges.
    pub lies_within: Family,
    /// The most that one process hears in a round, itself included, if that is less than all.
    pub most_heard: Option<usize>,
    pub listing: ListingTechnique,
    pub sampling: SamplingTechnique,
}

/// Up to this n, testing all graphs is faster than building those with few missing edges.
const MOST_FILTERED: usize = 6;

impl Family {
    /// The facts at `n` processes, which is at least 1.
    // A membership test reads two of the facts, and inlining leaves the others uncomputed.
    #[inline(always)]
    pub fn facts(self, n: usize) -> FamilyFacts {
        match self {
            Self::All => FamilyFacts {
                listing: ListingTechnique::Lanes(LaneTest::All),
                ..FamilyFacts::upward_closed("all", |_, _| true)
            },
            Self::Rooted => FamilyFacts {
                known_graphs: KnownGraphs::Rooted,
                minimal_graphs: Some(Self::Trees),
                listing: ListingTechnique::Lanes(LaneTest::Rooted),
                ..FamilyFacts::upward_closed("rooted", |rows, _| roots(rows) != 0)
            },
            Self::Nonsplit => FamilyFacts {
                known_graphs: KnownGraphs::Nonsplit,
                listing: ListingTechnique::Lanes(LaneTest::Nonsplit),
                ..FamilyFacts::upward_closed("nonsplit", |rows, _| is_nonsplit(rows))
            },
            Self::Strong => FamilyFacts {
                known_graphs: KnownGraphs::Rooted,
                listing: ListingTechnique::Lanes(LaneTest::Strong),
                ..FamilyFacts::upward_closed("strong", |rows, _| is_strong(rows))
            },
            Self::Trees => FamilyFacts {
                is_symmetric: true,
                known_graphs: KnownGraphs::Rooted,
                listing: ListingTechnique::Built(Construction::Trees),
                sampling: SamplingTechnique::Trees,
                lies_within: Self::Rooted,
                most_heard: Some(2),
                ..FamilyFacts::plain("trees", |rows, _| is_tree(rows), path)
            },
            Self::Bidirectional => FamilyFacts {
                is_symmetric: true,
                known_graphs: KnownGraphs::Rooted,
                listing: ListingTechnique::Lanes(LaneTest::Undirected),
                sampling: SamplingTechnique::Undirected,
                lies_within: Self::Strong,
                ..FamilyFacts::plain(
                    "bidirectional",
                    |rows, _| is_bidirectional(rows),
                    Graph::complete,
                )
            },
            Self::Deaf => FamilyFacts {
                is_symmetric: true,
                known_graphs: KnownGraphs::Nonsplit,
                lies_within: Self::Nonsplit,
                ..FamilyFacts::plain("deaf", |rows, _| is_deaf(rows), |n| deaf_graph(n, 0))
                    .made_of(n, deaf_graph)
            },
            Self::Async(faults) => FamilyFacts {
                parameter: Some(faults),
                // Two processes that each hear a majority hear a common one.
                known_graphs: if faults < n.div_ceil(2) {
                    KnownGraphs::Nonsplit
                } else {
                    KnownGraphs::Neither
                },
                listing: if n <= MOST_FILTERED {
                    ListingTechnique::Lanes(LaneTest::MissingPerProcess(faults))
                } else {
                    ListingTechnique::Built(Construction::MissingPerProcess(faults))
                },
                ..FamilyFacts::upward_closed("async", each_misses_at_most)
            },
            Self::LinkFaults(faults) => FamilyFacts {
                parameter: Some(faults),
                // Splitting two processes takes an edge from each of the n; cutting off two groups takes n−1 for each.
                known_graphs: if faults < n {
                    KnownGraphs::Nonsplit
                } else if faults < 2 * n.saturating_sub(1) {
                    KnownGraphs::Rooted
                } else {
                    KnownGraphs::Neither
                },
                listing: if n <= MOST_FILTERED {
                    ListingTechnique::Lanes(LaneTest::MissingInAll(faults))
                } else {
                    ListingTechnique::Built(Construction::MissingInAll(faults))
                },
                ..FamilyFacts::upward_closed("link-faults", misses_at_most)
            },
            Self::Snapshot => FamilyFacts {
                is_symmetric: true,
                known_graphs: KnownGraphs::Nonsplit,
                listing: ListingTechnique::Built(Construction::Levels),
                sampling: SamplingTechnique::Levels,
                lies_within: Self::Nonsplit,
                ..FamilyFacts::plain("snapshot", |rows, _| is_snapshot(rows), Graph::complete)
            },
            Self::Psi => FamilyFacts {
                least_n: 4,
                lies_within: Self::Rooted,
                most_heard: Some(4),
                known_graphs: KnownGraphs::Rooted,
                ..FamilyFacts::plain("psi", |rows, _| is_psi(rows), |n| psi_graph(n, 0))
                    .made_of(PSI_GRAPHS, psi_graph)
            },
        }
    }

    /// Whether the graph in which q hears `rows[q]` belongs to the family.
    #[inline]
    pub fn contains(self, rows: &[Set]) -> bool {
        let facts = self.facts(rows.len());
        (facts.membership)(rows, facts.parameter.unwrap_or(0))
    }
}

impl FamilyFacts {
    /// What is right for any family: nothing is known of it but its members.
    #[inline]
    fn plain(name: &'static str, membership: Membership, some_graph: fn(usize) -> Graph) -> Self {
        Self {
            name,
            parameter: None,
            membership,
            some_graph,
            least_n: 1,
            is_upward_closed: false,
            is_symmetric: false,
            known_graphs: KnownGraphs::Neither,
            minimal_graphs: None,
            lies_within: Family::All,
            most_heard: None,
            listing: ListingTechnique::Plain,
            sampling: SamplingTechnique::Plain,
        }
    }

    /// What is right for a family that is closed under adding edges and under relabelling.
    #[inline]
    fn upward_closed(name: &'static str, membership: Membership) -> Self {
        Self {
            is_upward_closed: true,
            is_symmetric: true,
            sampling: SamplingTechnique::Thinning,
            ..Self::plain(name, membership, Graph::complete)
        }
    }

    /// The same family, listed and sampled as the `count` graphs that `nth` makes.
    #[inline]
    fn made_of(self, count: usize, nth: fn(usize, usize) -> Graph) -> Self {
        let few = FewGraphs { count, nth };
        Self {
            listing: ListingTechnique::Built(Construction::Few(few)),
            sampling: SamplingTechnique::Few(few),
            ..self
        }
    }
}

/// The number of edges, without the loops.
fn edge_count(rows: &[Set]) -> usize {
    let with_loops: usize = rows.iter().map(|row| row.count_ones() as usize).sum();
    with_loops - rows.len()
}

fn is_strong(rows: &[Set]) -> bool {
    roots(rows) == everyone(rows.len())
}

fn is_tree(rows: &[Set]) -> bool {
    edge_count(rows) == rows.len() - 1 && roots(rows) != 0
}

/// The tree 0→1→…→n−1.
fn path(n: usize) -> Graph {
    Graph::from_rows((0..n).map(|q| only(q.saturating_sub(1))))
}

fn is_bidirectional(rows: &[Set]) -> bool {
    let is_heard_back = |q: usize| members(rows[q]).all(|p| has(rows[p], q));
    (0..rows.len()).all(is_heard_back) && roots(rows) != 0
}

/// One process hears nobody else, and no other edge is missing.
fn is_deaf(rows: &[Set]) -> bool {
    let n = rows.len();
    edge_count(rows) == (n - 1) * (n - 1) && (0..n).any(|q| rows[q] == only(q))
}

fn deaf_graph(n: usize, deaf: usize) -> Graph {
    Graph::complete(n).with_row(deaf, 0)
}

fn each_misses_at_most(rows: &[Set], faults: usize) -> bool {
    let n = rows.len();
    rows.iter()
        .all(|row| n - row.count_ones() as usize <= faults)
}

fn misses_at_most(rows: &[Set], faults: usize) -> bool {
    let n = rows.len();
    n * (n - 1) - edge_count(rows) <= faults
}

/// Hearing is transitive, and of any two processes one hears all that the other does.
fn is_snapshot(rows: &[Set]) -> bool {
    let are_nested = |a: Set, b: Set| a & b == a || a & b == b;
    rows.iter()
        .all(|&row| heard_by(rows, row) == row && rows.iter().all(|&other| are_nested(row, other)))
}

const PSI_GRAPHS: usize = 3;

fn is_psi(rows: &[Set]) -> bool {
    (0..PSI_GRAPHS).any(|deaf| psi_graph(rows.len(), deaf).rows() == rows)
}

/// The graph of `psi` in which `deaf`, one of 0, 1 and 2, hears nobody.
fn psi_graph(n: usize, deaf: usize) -> Graph {
    Graph::from_rows((0..n).map(|q| match q {
        0..3 if q == deaf => 0,
        0..3 => only(n - 1),
        3 => everyone(3),
        _ => only(q - 1),
    }))
}
