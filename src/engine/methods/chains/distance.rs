//! The least spread on an explicit graph of views: by shortest path, exactly, and by LP.
//!
//! Each view has an unknown output. One that saw only 0 outputs 0, one that saw only 1 outputs 1, and views of
//! one execution differ by at most α. The least α is 1/d, where d is the distance between the two forced sets.

use good_lp::{ProblemVariables, Solution, SolverModel, constraint, microlp, variable};
use itertools::Itertools;

use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::ratio::Ratio;

pub struct ViewGraph {
    /// Per view, the output that its inputs force on it.
    pub forced: Vec<Option<bool>>,
    /// The views that occur together, `width` for each execution.
    pub together: Vec<u32>,
    pub width: usize,
}

/// An execution on a shortest path, and the slots of the views by which the path enters and leaves it.
pub struct Hop {
    pub execution: usize,
    pub from: usize,
    pub to: usize,
}

pub struct Distances {
    /// Per view, its distance from those that saw only 0.
    pub of_view: Vec<Option<u32>>,
    /// Empty if no view that saw only 1 can be reached.
    pub path: Vec<Hop>,
}

impl ViewGraph {
    pub fn distances(&self) -> Distances {
        let mut starts = vec![0u32; self.forced.len() + 1];
        self.together
            .iter()
            .for_each(|&view| starts[view as usize] += 1);
        (1..starts.len()).for_each(|view| starts[view] += starts[view - 1]);
        let mut occurrences = vec![0u32; self.together.len()];
        for (position, &view) in self.together.iter().enumerate().rev() {
            starts[view as usize] -= 1;
            occurrences[starts[view as usize] as usize] = position as u32;
        }
        let mut of_view = self
            .forced
            .iter()
            .map(|&forced| (forced == Some(false)).then_some(0))
            .collect_vec();
        let mut queue = of_view.iter().positions(Option::is_some).collect_vec();
        // Per view, the positions in `together` of the view before it and of itself.
        let mut way = vec![(0u32, 0u32); of_view.len()];
        let mut next = 0;
        while let Some(&view) = queue.get(next) {
            next += 1;
            for &position in &occurrences[starts[view] as usize..starts[view + 1] as usize] {
                let first = position as usize / self.width * self.width;
                for (other, &neighbour) in self
                    .together
                    .iter()
                    .enumerate()
                    .skip(first)
                    .take(self.width)
                {
                    if of_view[neighbour as usize].is_none() {
                        (of_view[neighbour as usize], way[neighbour as usize]) = (
                            of_view[view].map(|distance| distance + 1),
                            (position, other as u32),
                        );
                        queue.push(neighbour as usize);
                    }
                }
            }
        }
        let end = queue
            .into_iter()
            .find(|&view| self.forced[view] == Some(true));
        let back = std::iter::successors(end, |&view| {
            Some(self.together[way[view].0 as usize] as usize)
        })
        .take_while(|&view| of_view[view] != Some(0));
        let hop = |view: usize| Hop {
            execution: way[view].0 as usize / self.width,
            from: way[view].0 as usize % self.width,
            to: way[view].1 as usize % self.width,
        };
        let path = back.map(hop).collect_vec().into_iter().rev().collect();
        Distances { of_view, path }
    }

    /// Solves the LP in floats, with one unknown for all the views of one `class`, and makes sure that its
    /// optimum is the `exact` one.
    pub fn confirm_by_lp(&self, class: impl Fn(usize) -> usize, exact: &Ratio) -> Result<()> {
        let mut variables = ProblemVariables::new();
        // The solver is unreliable with free variables, so each has both bounds.
        let alpha = variables.add(variable().min(0).max(1));
        let mut outputs = hashbrown::HashMap::new();
        for (view, forced) in self.forced.iter().enumerate() {
            let (least, most) = forced.map_or((0, 1), |bit| (i32::from(bit), i32::from(bit)));
            outputs
                .entry(class(view))
                .or_insert_with(|| variables.add(variable().min(least).max(most)));
        }
        let pairs = self.together.chunks(self.width).flat_map(|views| {
            views
                .iter()
                .map(|&view| class(view as usize))
                .array_combinations()
        });
        let mut problem = variables.minimise(alpha).using(microlp);
        for (a, b) in pairs
            .filter(|[a, b]| a != b)
            .map(|[a, b]| (a.min(b), a.max(b)))
            .collect::<std::collections::BTreeSet<_>>()
        {
            problem = problem
                .with(constraint!(outputs[&a] - outputs[&b] <= alpha))
                .with(constraint!(outputs[&b] - outputs[&a] <= alpha));
        }
        let optimum = problem
            .solve()
            .map_err(|error| Error::internal(format!("the LP solver failed: {error}")))?
            .value(alpha);
        if (optimum - exact.to_f64()).abs() > 1e-6 {
            return Err(Error::internal(format!(
                "the LP's optimum is {optimum}, but the shortest chain gives {exact}"
            )));
        }
        Ok(())
    }
}
