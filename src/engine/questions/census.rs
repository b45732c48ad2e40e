//! The fast tests for rooted and nonsplit, with petgraph as the second opinion.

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

/// How many graphs were examined, and those that failed.
#[derive(Default)]
pub struct Tally {
    pub examined: usize,
    pub failures: Vec<Graph>,
}

/// Every labelled graph while that is quick, and from n=6 every isomorphism class.
pub fn coverage(n: usize) -> Selection {
    if n < 6 {
        Selection::default()
    } else {
        Selection::default().up_to_iso()
    }
}

/// Runs `examine` on each graph, with whether the bit-parallel tests call it rooted and nonsplit.
fn tally(
    n: usize,
    budget: &Budget,
    examine: impl Fn(&Graph, [bool; 2]) -> Option<bool> + Sync,
) -> Result<Tally> {
    limits::at_most("for a census, n", n, 6)?;
    let enumeration = |family| Enumeration::new(&Model::of(family, n)?, coverage(n), false, budget);
    let (all, rooted, nonsplit) = (
        enumeration(Family::All)?,
        enumeration(Family::Rooted)?,
        enumeration(Family::Nonsplit)?,
    );
    let work = |task: usize| {
        // The three enumerations sweep the same graphs in the same order.
        let list = |enumeration: &Enumeration| {
            let mut graphs = Vec::new();
            enumeration.visit_task(task, |rows| {
                graphs.push(Graph::from_rows(rows.iter().copied()))
            });
            graphs.into_iter().peekable()
        };
        let (mut members, mut part) = ([list(&rooted), list(&nonsplit)], Tally::default());
        for graph in list(&all) {
            let verdict = examine(
                &graph,
                members
                    .each_mut()
                    .map(|family| family.next_if_eq(&graph).is_some()),
            );
            part.examined += usize::from(verdict.is_some());
            part.failures
                .extend((verdict == Some(false)).then_some(graph));
        }
        part
    };
    let mut total = Tally::default();
    all.stream(16, budget, work, |part| {
        total.examined += part.examined;
        total.failures.extend(part.failures);
        Ok(())
    })?;
    Ok(total)
}

/// Fails a graph on which the tests and petgraph differ, or which is nonsplit and not rooted.
pub fn compare_with_petgraph(n: usize, budget: &Budget) -> Result<Tally> {
    tally(n, budget, |graph, bit_parallel| {
        let rooted = (0..n).any(|root| Dfs::new(graph, root).iter(graph).count() == n);
        let heard: Vec<Vec<usize>> = (0..n)
            .map(|q| graph.neighbors_directed(q, Incoming).chain([q]).collect())
            .collect();
        let nonsplit = heard
            .iter()
            .all(|a| heard.iter().all(|b| a.iter().any(|p| b.contains(p))));
        Some(
            [bit_parallel, [graph.is_rooted(), graph.is_nonsplit()]] == [[rooted, nonsplit]; 2]
                && (rooted || !nonsplit),
        )
    })
}

/// Fails a graph that is not rooted and has no two disjoint groups that hear only themselves.
/// Such groups keep inputs of 0 and 1 for ever, under any rule.
pub fn find_stalls(n: usize, budget: &Budget) -> Result<Tally> {
    let is_closed = |graph: &Graph, group| heard_by(graph.rows(), group) == group;
    let stalls = |graph: &Graph| {
        Apart::for_ever(graph)
            .is_some_and(|apart| apart.ancestors.iter().all(|&group| is_closed(graph, group)))
    };
    tally(n, budget, |graph, [rooted, _]| {
        (!rooted).then(|| stalls(graph))
    })
}

pub fn evidence(n: usize, budget: &Budget) -> Result<Evidence> {
    let count = |family| {
        count_graphs(&Model::of(family, n)?, Selection::default(), budget)
            .map(|count| Ratio::count(count as usize))
    };
    Ok(Evidence::new(
        &Model::of(Family::All, n)?,
        Body::Census(Census {
            rooted: count(Family::Rooted)?,
            nonsplit: count(Family::Nonsplit)?,
        }),
    ))
}
