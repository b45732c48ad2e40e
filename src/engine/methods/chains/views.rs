//! Every view, listed. This is what a table and anonymous processes need, and it checks the implicit search.

use indexmap::IndexSet;
use itertools::Itertools;
use smallvec::SmallVec;

use super::distance::{Distances, ViewGraph};
use super::links::{Executions, link, spread_of};
use crate::engine::shared::listing::enumerate;
use crate::evidence::certificates::ViewTable;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::{Graph, Set, members};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// Executions that one round may make, before equal ones are merged.
const EXECUTIONS: usize = 60_000_000;
/// Views up to which the LP is solved too.
const LP_VIEWS: usize = 200;

type Ids = SmallVec<[u32; 4]>;
type Interned = IndexSet<Ids, hashbrown::DefaultHashBuilder>;

pub struct Views {
    anonymous: bool,
    graphs: Vec<Graph>,
    /// Per round, each view as its own earlier view and then the others heard.
    rounds: Vec<Interned>,
    /// Per round and execution, the execution that it continues and its graph.
    origins: Vec<Vec<(u32, u32)>>,
    graph: ViewGraph,
    distances: Distances,
}

impl Views {
    pub fn new(model: &Model, rounds: usize, anonymous: bool, budget: &Budget) -> Result<Self> {
        let (n, graphs) = (model.n(), enumerate::graphs(model, budget)?);
        let input_view =
            |ones: usize, p: usize| (if anonymous { 0 } else { 2 * p } + (ones >> p & 1)) as u32;
        let together = (0..1 << n)
            .flat_map(|ones| (0..n).map(move |p| input_view(ones, p)))
            .collect();
        let mut graph = ViewGraph {
            forced: (0..if anonymous { 2 } else { 2 * n })
                .map(|view| Some(view % 2 == 1))
                .collect(),
            together,
            width: n,
        };
        let (mut all_views, mut origins) = (Vec::new(), Vec::new());
        for round in 1..=rounds {
            let (executions, rows) = (graph.together.len() / n, Rows::new(&graphs));
            if executions.saturating_mul(graphs.len()) > EXECUTIONS {
                return Err(Error::limit(format!(
                    "a table, or anonymous processes, need a list of all executions; round {round} is past the limit of {EXECUTIONS}"
                )));
            }
            let (mut views, mut seen, mut together, mut origin) = (
                Interned::default(),
                hashbrown::HashSet::new(),
                Vec::new(),
                Vec::new(),
            );
            for (parent, before) in graph.together.chunks(n).enumerate() {
                budget.report(&format!("views of round {round}"), parent, executions);
                budget.reserve(if together.len() + graphs.len() * n > together.capacity() {
                    together.len() * 32
                } else {
                    0
                })?;
                let view = |&(q, heard): &(usize, Set)| {
                    std::iter::once(before[q])
                        .chain(members(heard & !(1 << q)).map(|p| before[p]).sorted())
                        .collect()
                };
                let ids = rows
                    .distinct
                    .iter()
                    .map(|row| views.insert_full(view(row)).0 as u32)
                    .collect_vec();
                for (number, slots) in rows.of_graph.chunks(n).enumerate() {
                    let after: Ids = slots.iter().map(|&slot| ids[slot]).collect();
                    // With names, all executions differ. Without, a symmetric model makes the order of the views irrelevant.
                    if !anonymous
                        || seen.insert(if model.is_symmetric() {
                            after.iter().copied().sorted().collect()
                        } else {
                            after.clone()
                        })
                    {
                        together.extend(after);
                        origin.push((parent as u32, number as u32));
                    }
                }
            }
            let forced = views
                .iter()
                .map(|heard| {
                    heard
                        .iter()
                        .map(|&view| graph.forced[view as usize])
                        .all_equal_value()
                        .ok()
                        .flatten()
                })
                .collect();
            graph = ViewGraph {
                forced,
                together,
                width: n,
            };
            all_views.push(views);
            origins.push(origin);
        }
        budget.reserve(graph.together.len() * 8)?;
        let distances = graph.distances();
        if graph.forced.len() <= LP_VIEWS {
            graph.confirm_by_lp(|view| view, &spread_of(distances.path.len()))?;
        }
        Ok(Self {
            anonymous,
            graphs,
            rounds: all_views,
            origins,
            graph,
            distances,
        })
    }

    pub fn chain(&self) -> Executions {
        let links = self.distances.path.iter().map(|hop| {
            let (mut execution, mut pattern) = (hop.execution, Vec::new());
            for origin in self.origins.iter().rev() {
                pattern.insert(0, self.graphs[origin[execution].1 as usize].clone());
                execution = origin[execution].0 as usize;
            }
            link(
                self.graph.width,
                execution as Set,
                &pattern,
                hop.from,
                hop.to,
            )
        });
        links.collect()
    }

    /// The algorithm min(1, distance / d), which attains the optimum.
    pub fn table(&self) -> ViewTable {
        let spread = spread_of(self.distances.path.len());
        let output = |distance: &Option<u32>| {
            distance.map_or(Ratio::ONE, |distance| {
                (&spread * Ratio::from(i64::from(distance))).min(Ratio::ONE)
            })
        };
        let views = self
            .rounds
            .iter()
            .map(|views| views.iter().map(|heard| heard.to_vec()).collect())
            .collect();
        ViewTable {
            anonymous: self.anonymous,
            outputs: self.distances.of_view.iter().map(output).collect(),
            spread,
            views,
        }
    }
}

/// The distinct rows of some graphs, each with its process, and each graph as indices into them.
struct Rows {
    distinct: IndexSet<(usize, Set)>,
    of_graph: Vec<usize>,
}

impl Rows {
    fn new(graphs: &[Graph]) -> Self {
        let mut distinct = IndexSet::new();
        let of_graph = graphs
            .iter()
            .flat_map(|graph| graph.rows().iter().copied().enumerate())
            .map(|row| distinct.insert_full(row).0)
            .collect();
        Self { distinct, of_graph }
    }
}
