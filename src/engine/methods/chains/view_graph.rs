//! The least spread on an explicit graph of views, by a shortest path.
//!
//! Each view has an unknown output. One that saw only 0 outputs 0, one that saw only 1 outputs 1,
//! and views of one execution differ by at most α. The least α is 1/d, where d is the distance
//! between the two forced sets.

use itertools::Itertools;

/// Views, by their numbers, and the executions that join them.
pub struct ViewGraph {
    /// By view, the output that its inputs force on it: `true` for 1.
    pub forced: Vec<Option<bool>>,
    /// The views that occur together, `width` for each execution. A *position* is an index into
    /// this, and a *slot* is an index among the views of one execution.
    pub together: Vec<u32>,
    pub width: usize,
}

/// An execution on a shortest path, and the slots by which the path enters and leaves it.
pub struct Passage {
    pub execution: usize,
    pub from: usize,
    pub to: usize,
}

/// How far the views are from those that saw only 0.
pub struct Distances {
    /// By view; `None` if it cannot be reached.
    pub of_view: Vec<Option<u32>>,
    /// A shortest path to a view that saw only 1. Empty if none can be reached.
    pub path: Vec<Passage>,
}

/// How a view was first reached: the positions, in one execution, of the view before it and of
/// itself.
#[derive(Clone, Copy, Default)]
struct Discovery {
    from: u32,
    to: u32,
}

impl ViewGraph {
    /// Breadth first from the views that saw only 0.
    pub fn distances(&self) -> Distances {
        let occurrences = Occurrences::new(self);
        let mut of_view = self
            .forced
            .iter()
            .map(|&forced| (forced == Some(false)).then_some(0))
            .collect_vec();
        let mut discoveries = vec![Discovery::default(); of_view.len()];

        let mut queue = of_view.iter().positions(Option::is_some).collect_vec();
        let mut done = 0;
        while let Some(&view) = queue.get(done) {
            done += 1;
            let further = of_view[view].map(|distance| distance + 1);
            for &from in occurrences.of(view) {
                let first = from as usize / self.width * self.width;
                for to in first..first + self.width {
                    let neighbour = self.together[to] as usize;
                    if of_view[neighbour].is_none() {
                        let to = to as u32;
                        of_view[neighbour] = further;
                        discoveries[neighbour] = Discovery { from, to };
                        queue.push(neighbour);
                    }
                }
            }
        }

        let saw_only_ones = |&view: &usize| self.forced[view] == Some(true);
        let path = match queue.into_iter().find(saw_only_ones) {
            Some(nearest) => self.path_to(nearest, &discoveries),
            None => Vec::new(),
        };
        Distances { of_view, path }
    }

    fn path_to(&self, mut view: usize, discoveries: &[Discovery]) -> Vec<Passage> {
        let mut path = Vec::new();
        while self.forced[view] != Some(false) {
            let Discovery { from, to } = discoveries[view];
            path.push(Passage {
                execution: from as usize / self.width,
                from: from as usize % self.width,
                to: to as usize % self.width,
            });
            view = self.together[from as usize] as usize;
        }
        path.reverse();
        path
    }
}

/// The positions of each view, ascending.
struct Occurrences {
    /// By view, where its run in `positions` starts. One more entry ends the last run.
    starts: Vec<u32>,
    positions: Vec<u32>,
}

impl Occurrences {
    /// A counting sort, which fills each run from its end.
    fn new(graph: &ViewGraph) -> Self {
        let mut starts = vec![0u32; graph.forced.len() + 1];
        for &view in &graph.together {
            starts[view as usize] += 1;
        }
        for view in 1..starts.len() {
            starts[view] += starts[view - 1];
        }

        let mut positions = vec![0u32; graph.together.len()];
        for (position, &view) in graph.together.iter().enumerate().rev() {
            let start = &mut starts[view as usize];
            *start -= 1;
            positions[*start as usize] = position as u32;
        }
        Self { starts, positions }
    }

    fn of(&self, view: usize) -> &[u32] {
        &self.positions[self.starts[view] as usize..self.starts[view + 1] as usize]
    }
}
