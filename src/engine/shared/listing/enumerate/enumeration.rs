//! The graphs of a model as independent tasks in a fixed order, for threads and shards to share.

use std::ops::Range;

use rayon::prelude::*;

use super::classes::first_of_each_class;
use super::cube::Cube;
use super::selection::Selection;
use super::sieve::{BatchTest, Sieve};
use super::sparse;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::{Graph, Set};
use crate::vocabulary::limits;
use crate::vocabulary::model::{Model, ModelGraphs};
use crate::vocabulary::techniques::ListingTechnique;

/// About so many tasks are enough to share out.
const TASKS: u64 = 256;

/// The tasks whose graphs are held at once on the way into a list.
const COLLECTED_AT_ONCE: usize = 32;
/// The graphs that are collected between two looks at the budget.
const COLLECTED_UNCHECKED: usize = 1024;

/// The selected graphs of a model, cut into tasks.
pub struct Enumeration {
    model: Model,
    supply: Supply,
    /// Batches of a cube, or graphs of a list, in one task.
    task_size: u64,
}

/// Where the graphs come from.
enum Supply {
    /// The graphs of some cubes, all of one size, that pass a sieve.
    Cubes {
        cubes: Vec<Cube>,
        sieve: Sieve,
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
        match model.source() {
            ModelGraphs::Named(family) => {
                let technique = family.facts(model.n()).listing;
                Self::by(technique, model, selection, sharded, budget)
            }
            ModelGraphs::Listed(listed) => {
                let graphs = listed.graphs.iter().cloned().collect();
                Self::selected_from(graphs, model, selection, budget)
            }
        }
    }

    /// As [`Self::new`], by a technique that is right for the model.
    pub(super) fn by(
        technique: ListingTechnique,
        model: &Model,
        selection: Selection,
        sharded: bool,
        budget: &Budget,
    ) -> Result<Self> {
        let test = match technique {
            ListingTechnique::Plain => BatchTest::Plain(model.clone()),
            ListingTechnique::Lanes(test) => BatchTest::Lanes(test),
            ListingTechnique::Built(construction) => {
                let graphs = sparse::graphs(construction, model)?;
                return Self::selected_from(graphs, model, selection, budget);
            }
        };
        let sieve = Sieve {
            test,
            minimal: selection.minimal,
        };

        // The cubes of classes hold one graph of each, and a model without symmetry may lack just that one.
        if selection.up_to_iso && !model.is_symmetric() {
            let labelled = Self::sifted(sieve, model, false, sharded)?;
            let graphs = labelled.collect(budget, |rows| Some(Graph::of_rows(rows)))?;
            return Ok(Self::of_list(first_of_each_class(graphs, budget)?, model));
        }
        Self::sifted(sieve, model, selection.up_to_iso, sharded)
    }

    /// The selected ones of `graphs`, which are all those of the model.
    fn selected_from(
        mut graphs: Vec<Graph>,
        model: &Model,
        selection: Selection,
        budget: &Budget,
    ) -> Result<Self> {
        if selection.minimal {
            graphs.retain(|graph| is_minimal(graph, model));
        }
        if selection.up_to_iso {
            graphs = first_of_each_class(graphs, budget)?;
        }
        Ok(Self::of_list(graphs, model))
    }

    fn of_list(graphs: Vec<Graph>, model: &Model) -> Self {
        Self {
            model: model.clone(),
            task_size: (graphs.len() as u64 / TASKS).max(1),
            supply: Supply::List(graphs),
        }
    }

    /// The graphs, or the classes of graphs, that pass `sieve`.
    fn sifted(sieve: Sieve, model: &Model, up_to_iso: bool, sharded: bool) -> Result<Self> {
        let n = model.n();
        let cubes = if sieve.test.is_undirected() {
            vec![undirected_cube(model, up_to_iso)?]
        } else {
            directed_cubes(model, up_to_iso, sharded)?
        };

        // A task is small enough to buffer, and large enough to be worth starting. Its size is a
        // power of two, so it lies within one cube.
        let batches = cubes[0].batches();
        let even_share = batches * cubes.len().next_power_of_two() as u64 / TASKS;
        let largest = if n < 7 { 256 } else { 1024 };
        Ok(Self {
            model: model.clone(),
            supply: Supply::Cubes { cubes, sieve },
            task_size: even_share.clamp(1, largest).min(batches),
        })
    }

    /// The number of tasks.
    pub fn tasks(&self) -> usize {
        match &self.supply {
            Supply::Cubes { cubes, .. } => cubes.len() * self.tasks_in(&cubes[0]),
            Supply::List(graphs) => graphs.len().div_ceil(self.task_size as usize),
        }
    }

    fn tasks_in(&self, cube: &Cube) -> usize {
        (cube.batches() / self.task_size) as usize
    }

    fn cube_of<'a>(&self, task: usize, cubes: &'a [Cube]) -> &'a Cube {
        &cubes[task / self.tasks_in(&cubes[0])]
    }

    fn batches_of(&self, task: usize, cube: &Cube) -> Range<u64> {
        let first = (task % self.tasks_in(cube)) as u64 * self.task_size;
        first..first + self.task_size
    }

    fn graphs_of<'a>(&self, task: usize, graphs: &'a [Graph]) -> &'a [Graph] {
        let mut parts = graphs.chunks(self.task_size as usize);
        parts.nth(task).unwrap_or_default()
    }

    /// The number of graphs of the task.
    pub fn count_task(&self, task: usize) -> u64 {
        match &self.supply {
            Supply::Cubes { cubes, sieve } => {
                let cube = self.cube_of(task, cubes);
                cube.count(sieve, self.batches_of(task, cube))
            }
            Supply::List(graphs) => self.graphs_of(task, graphs).len() as u64,
        }
    }

    /// Calls `visit` with the rows of each graph of the task.
    pub fn visit_task(&self, task: usize, mut visit: impl FnMut(&[Set])) {
        match &self.supply {
            Supply::Cubes { cubes, sieve } => {
                let n = self.model.n();
                let cube = self.cube_of(task, cubes);
                let batches = self.batches_of(task, cube);
                cube.visit(sieve, batches, |graph| visit(&graph.rows()[..n]));
            }
            Supply::List(graphs) => {
                for graph in self.graphs_of(task, graphs) {
                    visit(graph.rows());
                }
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
        // Below n=5 all tasks together take less time than waking a thread.
        let least_per_thread = if self.model.n() < 5 { window } else { 1 };

        for first in (0..self.tasks()).step_by(window) {
            budget.check()?;
            budget.report("enumerating", first, self.tasks());

            let tasks = first..self.tasks().min(first + window);
            let shared_out = tasks.into_par_iter().with_min_len(least_per_thread);
            let results: Vec<T> = shared_out.map(&work).collect();
            for result in results {
                take(result)?;
            }
        }
        Ok(())
    }

    /// What `convert` makes of each graph, up to the limit on listed graphs.
    pub(super) fn collect<T: Send>(
        &self,
        budget: &Budget,
        convert: impl Fn(&[Set]) -> Option<T> + Sync,
    ) -> Result<Vec<T>> {
        let convert_task = |task| {
            let mut part = Vec::new();
            let mut room = Ok(());
            self.visit_task(task, |rows| {
                if room.is_ok()
                    && let Some(converted) = convert(rows)
                {
                    part.push(converted);
                    // One task can hold a million graphs.
                    if part.len() % COLLECTED_UNCHECKED == 0 {
                        room = budget.check();
                    }
                }
            });
            room.map(|()| part)
        };

        let mut all = Vec::new();
        self.stream(COLLECTED_AT_ONCE, budget, convert_task, |part| {
            let part = part?;
            budget.reserve(size_of_val(part.as_slice()))?;
            all.extend(part);
            if all.len() > limits::LISTED_GRAPHS {
                return Err(sparse::too_many(&self.model));
            }
            Ok(())
        })?;
        Ok(all)
    }
}

/// Whether `graph` leaves the model when any one edge goes.
fn is_minimal(graph: &Graph, model: &Model) -> bool {
    let mut edges = graph.edges().into_iter();
    edges.all(|(p, q)| !model.contains(&graph.without_edge(p, q)))
}

fn undirected_cube(model: &Model, up_to_iso: bool) -> Result<Cube> {
    let n = model.n();
    if n > 8 {
        return Err(too_large(model, "8"));
    }

    if up_to_iso {
        Ok(Cube::undirected_classes(n))
    } else {
        Ok(Cube::undirected(n))
    }
}

fn directed_cubes(model: &Model, up_to_iso: bool, sharded: bool) -> Result<Vec<Cube>> {
    let n = model.n();
    let on_one_machine = if up_to_iso { 7 } else { 6 };
    if n > on_one_machine + usize::from(sharded) {
        // Without symmetry, the classes are picked from all labelled graphs.
        let reach = if model.is_symmetric() {
            "6 labelled and 7 up to isomorphism, and one more with --shard"
        } else {
            "6, and one more with --shard"
        };
        return Err(too_large(model, reach));
    }

    if up_to_iso {
        Ok(Cube::classes(n))
    } else {
        Ok(vec![Cube::labelled(n)])
    }
}

fn too_large(model: &Model, reach: &str) -> Error {
    let n = model.n();
    Error::limit(format!(
        "n={n} is too large to enumerate `{model}`; the limit is n={reach}"
    ))
}
