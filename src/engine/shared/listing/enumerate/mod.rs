//! Enumerating the graphs of a model, as independent tasks in a fixed order.

mod cube;
mod lanes;
mod sparse;

use std::ops::Range;

use rayon::prelude::*;

use super::packed::Packed;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::families::{Family, psi_graph};
use crate::vocabulary::graph::{Graph, Set, everyone};
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use cube::Cube;

/// Which graphs of a model to enumerate. The default is all labelled graphs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Selection {
    pub(crate) up_to_iso: bool,
    pub(crate) minimal: bool,
}

impl Selection {
    /// Keeps one graph of each isomorphism class.
    pub fn up_to_iso(self) -> Self {
        Self {
            up_to_iso: true,
            ..self
        }
    }

    /// Keeps the graphs that leave the model when any one edge goes.
    pub fn minimal(self) -> Self {
        Self {
            minimal: true,
            ..self
        }
    }
}

pub struct Enumeration {
    n: usize,
    source: Source,
    /// Batches of a cube, or graphs of a list, in one task.
    task_size: u64,
}

enum Source {
    Cubes {
        family: Family,
        minimal: bool,
        cubes: Vec<Cube>,
    },
    List(Vec<Graph>),
}

impl Enumeration {
    /// A `sharded` run has many machines, and may take one process more.
    pub fn new(
        model: &Model,
        selection: Selection,
        sharded: bool,
        budget: &Budget,
    ) -> Result<Self> {
        let n = model.n();
        let Some(family) = model.family().filter(|_| !sparse::is_sparse(model)) else {
            let mut graphs = sparse::graphs(model)?;
            if selection.minimal {
                graphs.retain(|graph| {
                    graph
                        .edges()
                        .into_iter()
                        .all(|(p, q)| !model.contains(&graph.without_edge(p, q)))
                });
            }
            let graphs = if selection.up_to_iso {
                sparse::classes(graphs, budget)?
            } else {
                graphs
            };
            return Ok(Self {
                n,
                task_size: (graphs.len() as u64 / 256).max(1),
                source: Source::List(graphs),
            });
        };
        let undirected = family == Family::Bidirectional;
        let limit = if undirected {
            8
        } else {
            6 + usize::from(selection.up_to_iso) + usize::from(sharded)
        };
        if n > limit {
            let reach = if undirected {
                "8"
            } else {
                "6 labelled and 7 up to isomorphism, and one more with --shard"
            };
            return Err(Error::limit(format!(
                "n={n} is too large to enumerate `{model}`; the limit is n={reach}"
            )));
        }
        let cubes = match (selection.up_to_iso, undirected) {
            (false, false) => vec![Cube::labelled(n)],
            (false, true) => vec![Cube::undirected(n)],
            (true, false) => Cube::classes(n),
            (true, true) => vec![Cube::undirected_classes(n)],
        };
        let batches = cubes[0].batches();
        // Enough tasks to share out, small enough to buffer, and large enough to be worth starting.
        let task_size = (batches * cubes.len().next_power_of_two() as u64 / 256)
            .clamp(1, if n < 7 { 256 } else { 1024 })
            .min(batches);
        Ok(Self {
            n,
            source: Source::Cubes {
                family,
                minimal: selection.minimal,
                cubes,
            },
            task_size,
        })
    }

    pub fn tasks(&self) -> usize {
        match &self.source {
            Source::Cubes { cubes, .. } => {
                cubes.len() * (cubes[0].batches() / self.task_size) as usize
            }
            Source::List(graphs) => graphs.len().div_ceil(self.task_size as usize),
        }
    }

    fn part<'a>(&self, cubes: &'a [Cube], task: usize) -> (&'a Cube, Range<u64>) {
        let (batches, first) = (cubes[0].batches(), task as u64 * self.task_size);
        (
            &cubes[(first / batches) as usize],
            first % batches..first % batches + self.task_size,
        )
    }

    pub fn count_task(&self, task: usize) -> u64 {
        if let Source::Cubes {
            family,
            minimal,
            cubes,
        } = &self.source
        {
            let (cube, batches) = self.part(cubes, task);
            return cube.count(*family, *minimal, batches);
        }
        let mut count = 0;
        self.visit_task(task, |_| count += 1);
        count
    }

    /// Calls `visit` with the rows of each graph of the task.
    pub fn visit_task(&self, task: usize, mut visit: impl FnMut(&[Set])) {
        match &self.source {
            Source::Cubes {
                family,
                minimal,
                cubes,
            } => {
                let (cube, batches) = self.part(cubes, task);
                cube.visit(*family, *minimal, batches, |graph| {
                    visit(&graph.rows()[..self.n])
                });
            }
            Source::List(graphs) => {
                graphs
                    .chunks(self.task_size as usize)
                    .nth(task)
                    .into_iter()
                    .flatten()
                    .for_each(|graph| visit(graph.rows()));
            }
        }
    }

    /// Runs `work` on the tasks in parallel, `window` at a time, and hands the results to `take` in order.
    pub fn stream<T: Send>(
        &self,
        window: usize,
        budget: &Budget,
        work: impl Fn(usize) -> T + Sync,
        mut take: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        for first in (0..self.tasks()).step_by(window) {
            budget.check()?;
            budget.report("enumerating", first, self.tasks());
            // Below n=5 all tasks together take less time than waking a thread.
            let tasks = (first..self.tasks().min(first + window))
                .into_par_iter()
                .with_min_len(if self.n < 5 { window } else { 1 });
            tasks
                .map(&work)
                .collect::<Vec<T>>()
                .into_iter()
                .try_for_each(&mut take)?;
        }
        Ok(())
    }
}

/// Counts the graphs of a model by enumerating them.
pub fn count_graphs(model: &Model, selection: Selection, budget: &Budget) -> Result<u64> {
    if let (Some(graphs), false) = (model.listed(), selection.minimal || selection.up_to_iso) {
        return Ok(graphs.len() as u64);
    }
    let enumeration = Enumeration::new(model, selection, false, budget)?;
    let mut total = 0;
    let add = |count| {
        total += count;
        Ok(())
    };
    enumeration.stream(256, budget, |task| enumeration.count_task(task), add)?;
    Ok(total)
}

/// Calls `visit` with each graph of a model, in a fixed order and without storing them all.
pub fn for_each_graph(
    model: &Model,
    selection: Selection,
    budget: &Budget,
    mut visit: impl FnMut(&Graph),
) -> Result<()> {
    let enumeration = Enumeration::new(model, selection, false, budget)?;
    (0..enumeration.tasks()).try_for_each(|task| {
        budget.check()?;
        enumeration.visit_task(task, |rows| visit(&Graph::from_rows(rows.iter().copied())));
        Ok(())
    })
}

impl Model {
    /// The model of the graphs of `self` that `keep` accepts.
    ///
    /// ```
    /// let few_edges = nonsplit::Model::named("rooted", 3)?.filter(|graph| graph.edges().len() <= 2)?;
    /// assert!(few_edges.contains(&nonsplit::Graph::from_edges(3, &[(0, 1), (1, 2)])?));
    /// # Ok::<(), nonsplit::Error>(())
    /// ```
    pub fn filter(&self, keep: impl Fn(&Graph) -> bool + Sync) -> Result<Self> {
        let kept = |rows: &[Set]| Some(Graph::from_rows(rows.iter().copied())).filter(&keep);
        Self::from_graphs(collect(
            self,
            Selection::default(),
            &Budget::default(),
            kept,
        )?)
    }
}

/// What `convert` makes of each graph, up to the limit on listed graphs.
pub fn collect<T: Send>(
    model: &Model,
    selection: Selection,
    budget: &Budget,
    convert: impl Fn(&[Set]) -> Option<T> + Sync,
) -> Result<Vec<T>> {
    let enumeration = Enumeration::new(model, selection, false, budget)?;
    let work = |task| {
        let mut part = Vec::new();
        enumeration.visit_task(task, |rows| part.extend(convert(rows)));
        part
    };
    let mut all = Vec::new();
    enumeration.stream(32, budget, work, |part| {
        all.extend(part);
        if all.len() > limits::LISTED_GRAPHS {
            Err(sparse::too_many(model))
        } else {
            Ok(())
        }
    })?;
    Ok(all)
}

/// Every graph of a model on at most 8 processes.
pub fn packed(model: &Model, budget: &Budget) -> Result<Vec<Packed>> {
    collect(model, Selection::default(), budget, |rows| {
        Some(Packed::from_rows(rows))
    })
}

pub fn graphs(model: &Model, budget: &Budget) -> Result<Vec<Graph>> {
    collect(model, Selection::default(), budget, |rows| {
        Some(Graph::from_rows(rows.iter().copied()))
    })
}

/// Some graph of the model, for rounds in which any will do.
pub fn any_graph(model: &Model) -> Graph {
    let n = model.n();
    match model.family() {
        None => model
            .listed()
            .and_then(|graphs| graphs.first())
            .cloned()
            .unwrap_or_else(|| Graph::complete(n)),
        Some(Family::Psi) => psi_graph(n, 0),
        Some(Family::Trees) => Graph::from_rows((0..n).map(|q| 1 << q.saturating_sub(1))),
        Some(Family::Deaf) => Graph::complete(n).with_row(0, 0),
        Some(_) => Graph::from_rows((0..n).map(|_| everyone(n))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::shared::listing::packed::Relabelling;
    use itertools::Itertools;

    #[test]
    fn every_selection_agrees_with_filtering_one_graph_at_a_time() {
        let names = "all rooted nonsplit strong trees bidirectional deaf async:1 async:9 link-faults:2 link-faults:99 snapshot psi";
        for (name, n) in names.split(' ').cartesian_product(1..=4) {
            let Ok(model) = Model::named(name, n) else {
                continue;
            };
            let rows = (0..n).map(|_| 0..1u64 << n).multi_cartesian_product();
            let naive: Vec<Graph> = rows
                .map(Graph::from_rows)
                .unique()
                .filter(|graph| model.contains(graph))
                .sorted()
                .collect();
            assert!(naive.contains(&any_graph(&model)));
            let relabellings = Relabelling::allowed(n, true);
            let canonical = |graph: &Graph| {
                relabellings
                    .iter()
                    .map(|names| names.graph(Packed::from_rows(graph.rows())))
                    .min()
            };
            for minimal in [false, true] {
                let is_minimal = |graph: &&Graph| {
                    graph
                        .edges()
                        .iter()
                        .all(|&(p, q)| !model.contains(&graph.without_edge(p, q)))
                };
                let expected: Vec<Graph> = naive
                    .iter()
                    .filter(|graph| !minimal || is_minimal(graph))
                    .cloned()
                    .collect();
                let found = |up_to_iso| {
                    let (mut graphs, selection) = (Vec::new(), Selection { up_to_iso, minimal });
                    for_each_graph(&model, selection, &Budget::default(), |graph| {
                        graphs.push(graph.clone())
                    })
                    .unwrap();
                    assert_eq!(
                        count_graphs(&model, selection, &Budget::default()).unwrap(),
                        graphs.len() as u64
                    );
                    graphs.into_iter().sorted().collect_vec()
                };
                assert_eq!(found(false), expected, "{name} {n}");
                let classes = expected
                    .iter()
                    .map(canonical)
                    .sorted()
                    .dedup()
                    .collect_vec();
                assert_eq!(
                    found(true).iter().map(canonical).sorted().collect_vec(),
                    classes,
                    "{name} {n}"
                );
            }
        }
    }

    #[test]
    fn building_agrees_with_filtering() {
        for name in ["async:1", "async:2", "link-faults:3"] {
            let model = Model::named(name, 4).unwrap();
            let filtered = graphs(&model, &Budget::default()).unwrap();
            assert_eq!(
                sparse::graphs(&model)
                    .unwrap()
                    .iter()
                    .sorted()
                    .collect_vec(),
                filtered.iter().sorted().collect_vec()
            );
        }
    }
}
