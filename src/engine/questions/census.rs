//! Statements about every graph on n processes, tried on each of them.

use std::iter::Peekable;

use petgraph::Direction::Incoming;
use petgraph::visit::{Dfs, IntoNeighborsDirected, Walker};

use crate::engine::shared::listing::enumerate::{Enumeration, Selection, count_graphs};
use crate::engine::shared::listing::split::Apart;
use crate::evidence::certificates::Census;
use crate::evidence::{Body, Evidence};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::families::Family;
use crate::vocabulary::graph::{Graph, heard_by};
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// The n up to which every labelled graph is examined.
const LABELLED: usize = 5;
const MOST_PROCESSES: usize = 6;
/// Tasks of the enumeration that run at once.
const WINDOW: usize = 16;

/// How many graphs were examined, and those that failed.
#[derive(Default)]
pub struct Tally {
    pub examined: usize,
    pub failures: Vec<Graph>,
}

/// What one way of testing says of a graph.
#[derive(Clone, Copy, PartialEq)]
struct Classification {
    is_rooted: bool,
    is_nonsplit: bool,
}

/// How a statement fares on one graph.
enum Examination {
    Passed,
    Failed,
    /// The statement is not about this graph.
    Exempt,
}

impl Examination {
    fn passed_if(holds: bool) -> Self {
        if holds { Self::Passed } else { Self::Failed }
    }
}

/// Every labelled graph while that is quick, and then every isomorphism class.
pub fn coverage(n: usize) -> Selection {
    if n <= LABELLED {
        Selection::default()
    } else {
        Selection::default().up_to_iso()
    }
}

/// Fails a graph on which the fast tests for rooted and nonsplit differ from petgraph, or which is
/// nonsplit and not rooted.
pub fn compare_with_petgraph(n: usize, budget: &Budget) -> Result<Tally> {
    tally(n, budget, |graph, bit_parallel| {
        let expected = classify_with_petgraph(graph);
        let one_by_one = Classification {
            is_rooted: graph.is_rooted(),
            is_nonsplit: graph.is_nonsplit(),
        };

        let all_agree = bit_parallel == expected && one_by_one == expected;
        let is_rooted_if_nonsplit = expected.is_rooted || !expected.is_nonsplit;
        Examination::passed_if(all_agree && is_rooted_if_nonsplit)
    })
}

fn classify_with_petgraph(graph: &Graph) -> Classification {
    let n = graph.n();
    let reaches_all = |root| Dfs::new(graph, root).iter(graph).count() == n;
    let heard: Vec<Vec<usize>> = (0..n)
        .map(|q| graph.neighbors_directed(q, Incoming).chain([q]).collect())
        .collect();
    let meet = |a: &[usize], b: &[usize]| a.iter().any(|p| b.contains(p));

    Classification {
        is_rooted: (0..n).any(reaches_all),
        is_nonsplit: heard.iter().all(|a| heard.iter().all(|b| meet(a, b))),
    }
}

/// Fails a graph that is not rooted and has no two disjoint groups that hear only themselves.
/// Such groups keep inputs of 0 and 1 for ever, under any rule.
pub fn find_stalls(n: usize, budget: &Budget) -> Result<Tally> {
    tally(n, budget, |graph, bit_parallel| {
        if bit_parallel.is_rooted {
            Examination::Exempt
        } else {
            Examination::passed_if(has_two_closed_groups(graph))
        }
    })
}

fn has_two_closed_groups(graph: &Graph) -> bool {
    let Some(apart) = Apart::for_ever(graph) else {
        return false;
    };
    let is_closed = |&group| heard_by(graph.rows(), group) == group;
    apart.ancestors.iter().all(is_closed)
}

/// The numbers of labelled rooted and nonsplit graphs, as a certificate.
pub fn evidence(n: usize, budget: &Budget) -> Result<Evidence> {
    let all = Model::of(Family::All, n)?;
    let census = Census {
        rooted: labelled_count(Family::Rooted, n, budget)?,
        nonsplit: labelled_count(Family::Nonsplit, n, budget)?,
    };
    Ok(Evidence::new(&all, Body::Census(census)))
}

fn labelled_count(family: Family, n: usize, budget: &Budget) -> Result<Ratio> {
    let count = count_graphs(&Model::of(family, n)?, Selection::default(), budget)?;
    Ok(Ratio::count(count as usize))
}

/// Runs `examine` on each graph, with what the bit-parallel tests of the enumerations say of it.
fn tally(
    n: usize,
    budget: &Budget,
    examine: impl Fn(&Graph, Classification) -> Examination + Sync,
) -> Result<Tally> {
    limits::at_most("for a census, n", n, MOST_PROCESSES)?;
    let enumeration = |family| Enumeration::new(&Model::of(family, n)?, coverage(n), false, budget);
    let all = enumeration(Family::All)?;
    let rooted = enumeration(Family::Rooted)?;
    let nonsplit = enumeration(Family::Nonsplit)?;

    // The three enumerations sweep the same graphs in the same order, so a graph is in a family
    // exactly if it comes next there.
    let tally_task = |task: usize| {
        let mut rooted = graphs_of_task(&rooted, task);
        let mut nonsplit = graphs_of_task(&nonsplit, task);
        let mut part = Tally::default();
        for graph in graphs_of_task(&all, task) {
            let bit_parallel = Classification {
                is_rooted: rooted.next_if_eq(&graph).is_some(),
                is_nonsplit: nonsplit.next_if_eq(&graph).is_some(),
            };
            part.record(examine(&graph, bit_parallel), graph);
        }
        part
    };

    let mut total = Tally::default();
    all.stream(WINDOW, budget, tally_task, |part| {
        total.examined += part.examined;
        total.failures.extend(part.failures);
        Ok(())
    })?;
    Ok(total)
}

fn graphs_of_task(enumeration: &Enumeration, task: usize) -> Peekable<std::vec::IntoIter<Graph>> {
    let mut graphs = Vec::new();
    enumeration.visit_task(task, |rows| {
        graphs.push(Graph::of_rows(rows));
    });
    graphs.into_iter().peekable()
}

impl Tally {
    #[inline]
    fn record(&mut self, examination: Examination, graph: Graph) {
        match examination {
            Examination::Exempt => {}
            Examination::Passed => self.examined += 1,
            Examination::Failed => {
                self.examined += 1;
                self.failures.push(graph);
            }
        }
    }
}
