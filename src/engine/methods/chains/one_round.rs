//! The LP over all one-round views. Only two views at a time are compared, so the pairs of sets that two
//! processes can hear stand in for the graphs.

use indexmap::IndexSet;

use super::distance::ViewGraph;
use super::links::{Executions, link, spread_of};
use crate::engine::shared::listing::ancestry::Endings;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::{Set, subsets};
use crate::vocabulary::model::Model;

/// Beyond this many views the LP takes seconds, unless symmetry shrinks it.
const WHOLE_LP: usize = 300;

/// The shortest chain for one round, once the LP has confirmed its length.
pub fn chain(model: &Model, budget: &Budget) -> Result<Executions> {
    let endings = Endings::new(model, 1, 0, budget)?;
    // A view is a process, whom it heard, and which of those hold 1.
    let mut views: IndexSet<(usize, Set, Set), hashbrown::DefaultHashBuilder> = IndexSet::default();
    let (mut together, mut executions) = (Vec::new(), Vec::new());
    for ending in &endings.all {
        budget.check()?;
        for ones in subsets(ending.heard[0] | ending.heard[1]) {
            together.extend([0, 1].map(|side| {
                views
                    .insert_full((
                        ending.processes[side],
                        ending.heard[side],
                        ones & ending.heard[side],
                    ))
                    .0 as u32
            }));
            executions.push((ending, ones));
        }
    }
    let forced = views
        .iter()
        .map(|&(_, heard, ones)| (ones == 0 || ones == heard).then_some(ones != 0))
        .collect();
    let graph = ViewGraph {
        forced,
        together,
        width: 2,
    };
    let path = graph.distances().path;
    if views.len() <= WHOLE_LP {
        graph.confirm_by_lp(|view| view, &spread_of(path.len()))?;
    } else if model.is_symmetric() {
        // The mean of a solution's relabellings is a solution, so views that differ only in names may share an output.
        let class = |(p, heard, ones): (usize, Set, Set)| {
            (heard.count_ones() * 32 + ones.count_ones() * 2) as usize + (ones >> p & 1) as usize
        };
        graph.confirm_by_lp(|view| class(views[view]), &spread_of(path.len()))?;
    }
    let links = path.into_iter().map(|hop| {
        let (ending, ones) = executions[hop.execution];
        Ok(link(
            model.n(),
            ones,
            &endings.pattern(ending)?,
            ending.processes[hop.from],
            ending.processes[hop.to],
        ))
    });
    links.collect()
}
