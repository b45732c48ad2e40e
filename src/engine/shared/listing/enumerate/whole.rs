//! Counting, visiting and collecting all graphs of a model in one call.

use super::enumeration::Enumeration;
use super::selection::Selection;
use crate::engine::shared::listing::packed::Packed;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::{Graph, Set};
use crate::vocabulary::model::{Model, ModelGraphs};

/// The tasks that are counted between two looks at the budget.
const COUNTED_AT_ONCE: usize = 256;

/// Counts the graphs of a model by enumerating them.
///
/// # Cost
///
/// A dense model such as `rooted` tests all 2^(n(n−1)) graphs, 256 at a time and on all threads.
/// That takes about a second at n=6, or at n=7 up to isomorphism, and a greater n is refused.
/// A sparse model such as `trees` builds its own graphs, and holds up to four million.
///
/// ```
/// use nonsplit::{Budget, Model, Selection, count_graphs};
///
/// let rooted = Model::named("rooted", 3)?;
/// let budget = Budget::default();
/// assert_eq!(count_graphs(&rooted, Selection::default(), &budget)?, 51);
///
/// let shapes_of_trees = Selection::default().minimal().up_to_iso();
/// assert_eq!(count_graphs(&rooted, shapes_of_trees, &budget)?, 2);
/// # Ok::<(), nonsplit::Error>(())
/// ```
pub fn count_graphs(model: &Model, selection: Selection, budget: &Budget) -> Result<u64> {
    let selects_all = !selection.minimal && !selection.up_to_iso;
    if selects_all && let Some(graphs) = model.listed() {
        return Ok(graphs.len() as u64);
    }

    let enumeration = Enumeration::new(model, selection, false, budget)?;
    let count_task = |task| enumeration.count_task(task);
    let mut total = 0;
    enumeration.stream(COUNTED_AT_ONCE, budget, count_task, |count| {
        total += count;
        Ok(())
    })?;
    Ok(total)
}

/// Calls `visit` with each graph of a model, in a fixed order and without storing them all.
///
/// # Cost
///
/// That of [`count_graphs`], on one thread, and a call for each graph.
///
/// ```
/// use nonsplit::{Budget, Model, Selection, for_each_graph};
///
/// let trees = Model::named("trees", 4)?;
/// let mut stars = 0;
/// for_each_graph(&trees, Selection::default(), &Budget::default(), |tree| {
///     if tree.is_nonsplit() {
///         stars += 1;
///     }
/// })?;
/// assert_eq!(stars, 4);
/// # Ok::<(), nonsplit::Error>(())
/// ```
pub fn for_each_graph(
    model: &Model,
    selection: Selection,
    budget: &Budget,
    mut visit: impl FnMut(&Graph),
) -> Result<()> {
    let enumeration = Enumeration::new(model, selection, false, budget)?;
    for task in 0..enumeration.tasks() {
        budget.check()?;
        enumeration.visit_task(task, |rows| visit(&Graph::of_rows(rows)));
    }
    Ok(())
}

impl Model {
    /// The model of the graphs of `self` that `keep` accepts.
    ///
    /// # Cost
    ///
    /// That of [`count_graphs`], and a call for each graph. Up to four million may be kept.
    ///
    /// ```
    /// let few_edges = nonsplit::Model::named("rooted", 3)?.filter(|graph| graph.edges().len() <= 2)?;
    /// assert!(few_edges.contains(&nonsplit::Graph::from_edges(3, &[(0, 1), (1, 2)])?));
    /// # Ok::<(), nonsplit::Error>(())
    /// ```
    pub fn filter(&self, keep: impl Fn(&Graph) -> bool + Sync) -> Result<Self> {
        let kept = collect(self, Selection::default(), &Budget::default(), |rows| {
            let graph = Graph::of_rows(rows);
            keep(&graph).then_some(graph)
        })?;
        Self::from_graphs(kept)?.with_names(self.names())
    }
}

/// What `convert` makes of each graph, up to the limit on listed graphs.
pub fn collect<T: Send>(
    model: &Model,
    selection: Selection,
    budget: &Budget,
    convert: impl Fn(&[Set]) -> Option<T> + Sync,
) -> Result<Vec<T>> {
    Enumeration::new(model, selection, false, budget)?.collect(budget, convert)
}

/// Every graph of a model on at most 8 processes.
pub fn packed(model: &Model, budget: &Budget) -> Result<Vec<Packed>> {
    collect(model, Selection::default(), budget, |rows| {
        Some(Packed::from_rows(rows))
    })
}

/// Every graph of a model.
pub fn graphs(model: &Model, budget: &Budget) -> Result<Vec<Graph>> {
    collect(model, Selection::default(), budget, |rows| {
        Some(Graph::of_rows(rows))
    })
}

/// Some graph of the model, for rounds in which any will do.
pub fn any_graph(model: &Model) -> Graph {
    let n = model.n();
    match model.source() {
        ModelGraphs::Named(family) => (family.facts(n).some_graph)(n),
        // A model is never empty.
        ModelGraphs::Listed(listed) => listed.graphs[0].clone(),
    }
}
