//! All that the checker knows of each named model.
//!
//! A new model is one arm in [`FamilyFacts::of`], and [`FamilyFacts::plain`] with its membership test is a
//! sound arm for any model. Each further fact saves work, and a false one would let a false bound pass. So
//! the tests hold every fact of every family against brute force.

use itertools::Itertools;

use crate::checker::shared::graph::{self, Rows, Set, all, has, is_subset, only, size};
use crate::vocabulary::families::Family;

/// Whether the graph with these rows, one for each process, belongs to a family.
type Membership = Box<dyn Fn(&[Set]) -> bool>;

pub struct FamilyFacts {
    pub contains: Membership,
    pub least_n: usize,
    /// False only if no graph of the family has these first rows.
    pub may_start_with: fn(&[Set]) -> bool,
    /// All its graphs on n processes, if they are so few that no rows need be tried.
    pub few_graphs: Option<fn(usize) -> Vec<Rows>>,
    /// True only if adding an edge never leaves the family.
    pub is_upward_closed: bool,
    /// True only if relabelling never leaves the family.
    pub is_symmetric: bool,
    /// True only if every graph belongs to the family.
    pub is_everything: bool,
    /// A family within this one, such that each graph of this one has all edges of one of its graphs.
    pub minimal_graphs: Option<Family>,
    /// Another family that holds every graph of this one.
    pub lies_within: Option<Family>,
    /// No process hears more than so many in one round, itself included.
    pub most_heard: Option<usize>,
}

impl FamilyFacts {
    pub fn of(family: Family) -> Self {
        match family {
            Family::All => Self {
                is_everything: true,
                ..Self::closed(|_| true)
            },
            Family::Rooted => Self {
                minimal_graphs: Some(Family::Trees),
                ..Self::closed(is_rooted)
            },
            Family::Nonsplit => Self::closed(graph::is_nonsplit),
            Family::Strong => Self::closed(|rows| roots(rows) == all(rows.len())),
            Family::Async(faults) => Self::closed(move |rows| unheard(rows).all(|k| k <= faults)),
            Family::LinkFaults(faults) => Self::closed(move |rows| missing_edges(rows) <= faults),
            Family::Trees => Self {
                may_start_with: has_degrees_of_a_tree,
                lies_within: Some(Family::Rooted),
                most_heard: Some(2),
                ..Self::symmetric(is_tree)
            },
            Family::Bidirectional => Self {
                may_start_with: is_undirected,
                lies_within: Some(Family::Strong),
                ..Self::symmetric(|rows| is_undirected(rows) && is_rooted(rows))
            },
            Family::Snapshot => Self {
                may_start_with: is_nested,
                lies_within: Some(Family::Nonsplit),
                ..Self::symmetric(|rows| is_nested(rows) && is_transitive(rows))
            },
            Family::Deaf => Self {
                is_symmetric: true,
                ..Self::few(deaf_graphs)
            },
            Family::Psi => Self {
                least_n: 4,
                ..Self::few(psi_graphs)
            },
        }
    }

    /// A family of which nothing is assumed. It is listed by testing every graph.
    pub fn plain(contains: impl Fn(&[Set]) -> bool + 'static) -> Self {
        Self {
            contains: Box::new(contains),
            least_n: 2,
            may_start_with: |_| true,
            few_graphs: None,
            is_upward_closed: false,
            is_symmetric: false,
            is_everything: false,
            minimal_graphs: None,
            lies_within: None,
            most_heard: None,
        }
    }

    /// A family that is closed under relabelling.
    fn symmetric(contains: impl Fn(&[Set]) -> bool + 'static) -> Self {
        Self {
            is_symmetric: true,
            ..Self::plain(contains)
        }
    }

    /// A family that is closed under relabelling and under adding edges.
    fn closed(contains: impl Fn(&[Set]) -> bool + 'static) -> Self {
        Self {
            is_upward_closed: true,
            ..Self::symmetric(contains)
        }
    }

    /// A family that is defined by its list of graphs.
    fn few(graphs: fn(usize) -> Vec<Rows>) -> Self {
        Self {
            few_graphs: Some(graphs),
            ..Self::plain(move |rows| graphs(rows.len()).iter().any(|graph| graph[..] == *rows))
        }
    }
}

/// The processes that have a path to all.
fn roots(rows: &[Set]) -> Set {
    graph::heard_by_all(&graph::paths(rows))
}

fn is_rooted(rows: &[Set]) -> bool {
    roots(rows) != 0
}

/// For each process, how many it does not hear.
fn unheard(rows: &[Set]) -> impl Iterator<Item = usize> {
    rows.iter().map(|&row| rows.len() - size(row))
}

fn missing_edges(rows: &[Set]) -> usize {
    unheard(rows).sum()
}

/// A tree has n − 1 of the n(n − 1) possible edges.
fn is_tree(rows: &[Set]) -> bool {
    missing_edges(rows) == (rows.len() - 1).pow(2) && is_rooted(rows)
}

/// In a tree each process hears at most one other, and only the root hears none.
fn has_degrees_of_a_tree(rows: &[Set]) -> bool {
    rows.iter().all(|&row| size(row) <= 2)
        && rows.iter().filter(|&&row| size(row) == 1).count() <= 1
}

/// Whether each edge between the processes that have a row goes both ways.
fn is_undirected(rows: &[Set]) -> bool {
    (0..rows.len()).all(|p| (0..p).all(|q| has(rows[p], q) == has(rows[q], p)))
}

/// Whether of any two rows one holds the other.
fn is_nested(rows: &[Set]) -> bool {
    let mut pairs = rows.iter().array_combinations();
    pairs.all(|[&first, &second]| is_subset(first, second) || is_subset(second, first))
}

fn is_transitive(rows: &[Set]) -> bool {
    graph::then(rows, rows)[..] == *rows
}

/// Any one process hears nobody, and the others hear all.
fn deaf_graphs(n: usize) -> Vec<Rows> {
    (0..n).map(|deaf| with_deaf(n, deaf, |_| all(n))).collect()
}

/// Processes 0, 1 and 2 feed a path from 3 to n − 1, whose end two of them hear.
fn psi_graphs(n: usize) -> Vec<Rows> {
    let senders = |q: usize| match q {
        0..=2 => only(n - 1),
        3 => all(3),
        _ => only(q - 1),
    };
    (0..3).map(|deaf| with_deaf(n, deaf, senders)).collect()
}

/// The graph in which `deaf` hears nobody, and each other process hears its `senders`.
fn with_deaf(n: usize, deaf: usize, senders: impl Fn(usize) -> Set) -> Rows {
    let mut rows: Rows = (0..n).map(|q| only(q) | senders(q)).collect();
    rows[deaf] = only(deaf);
    rows
}
