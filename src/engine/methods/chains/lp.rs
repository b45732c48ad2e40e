//! The least spread on a graph of views as a linear program, a second opinion on the shortest path.

use std::collections::BTreeSet;

use good_lp::{ProblemVariables, Solution, SolverModel, constraint, microlp, variable};
use hashbrown::HashMap;
use itertools::Itertools;

use super::view_graph::ViewGraph;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::ratio::Ratio;

/// How far the solver's floats may be from the exact optimum.
const TOLERANCE: f64 = 1e-6;

/// Makes sure that the LP's optimum is the `exact` one. The views of one `class` share an unknown.
pub fn confirm(graph: &ViewGraph, class: impl Fn(usize) -> usize, exact: &Ratio) -> Result<()> {
    let optimum = least_spread(graph, class)?;
    if (optimum - exact.to_f64()).abs() > TOLERANCE {
        return Err(Error::internal(format!(
            "the LP's optimum is {optimum}, but the shortest chain gives {exact}"
        )));
    }
    Ok(())
}

fn least_spread(graph: &ViewGraph, class: impl Fn(usize) -> usize) -> Result<f64> {
    // The solver is unreliable with free variables, so each has both bounds.
    let mut variables = ProblemVariables::new();
    let alpha = variables.add(variable().min(0).max(1));
    let mut outputs = HashMap::new();
    for (view, &forced) in graph.forced.iter().enumerate() {
        let least = forced.map_or(0, i32::from);
        let most = forced.map_or(1, i32::from);
        outputs
            .entry(class(view))
            .or_insert_with(|| variables.add(variable().min(least).max(most)));
    }

    let mut problem = variables.minimise(alpha).using(microlp);
    for [a, b] in classes_that_meet(graph, class) {
        problem = problem
            .with(constraint!(outputs[&a] - outputs[&b] <= alpha))
            .with(constraint!(outputs[&b] - outputs[&a] <= alpha));
    }

    let solution = problem
        .solve()
        .map_err(|error| Error::internal(format!("the LP solver failed: {error}")))?;
    Ok(solution.value(alpha))
}

/// Every two different classes that occur in one execution, the lesser first.
fn classes_that_meet(graph: &ViewGraph, class: impl Fn(usize) -> usize) -> BTreeSet<[usize; 2]> {
    let mut pairs = BTreeSet::new();
    for views in graph.together.chunks(graph.width) {
        let classes = views.iter().map(|&view| class(view as usize));
        for [a, b] in classes.array_combinations() {
            if a != b {
                pairs.insert([a.min(b), a.max(b)]);
            }
        }
    }
    pairs
}
