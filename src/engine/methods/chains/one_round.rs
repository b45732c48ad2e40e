//! The shortest chain of one round, without listing graphs.
//!
//! Only two views at a time are compared, so the pairs of sets that two processes can hear stand in
//! for the graphs.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use super::links::{Executions, input_of, link, spread_of};
use super::lp;
use super::query::ChainQuery;
use super::view_graph::ViewGraph;
use crate::engine::methods::method::{Bracket, Decline, Method};
use crate::engine::shared::listing::endings::{Ending, Endings};
use crate::evidence::chain_bound::ChainProof;
use crate::vocabulary::adversary::Adversary;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::{Set, subsets};
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// The n up to which the pairs of sets are few enough.
const MOST_PROCESSES: usize = limits::EXACT_PROCESSES - 1;
/// Beyond this many views the LP takes seconds, unless symmetry shrinks it.
const WHOLE_LP: usize = 300;

pub struct ByOneRound;

impl Method<ChainQuery<'_>> for ByOneRound {
    fn admit(&self, query: &ChainQuery) -> Result<(), Decline> {
        if query.anonymous || query.rounds != 1 {
            return Err(Decline::OtherKind);
        }
        limits::at_most(
            "for one round by pairs of sets, n",
            query.model.n(),
            MOST_PROCESSES,
        )
        .map_err(Decline::PastLimit)
    }

    fn narrow(
        &self,
        query: &ChainQuery,
        bracket: &mut Bracket<Ratio>,
        budget: &Budget,
    ) -> Result<()> {
        let shortest = chain(query.model, budget)?;
        // One round takes no automaton, since the checker has its own for the inputs.
        let proof = || ChainProof::Automata(Vec::new());
        query.offer_proof(bracket, spread_of(shortest.len()), proof);
        query.offer_shortest(bracket, shortest);
        Ok(())
    }
}

/// What a process knows after one round.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct FirstView {
    process: usize,
    heard: Set,
    /// Those of `heard` that hold 1.
    ones: Set,
}

impl FirstView {
    fn forced_output(&self) -> Option<bool> {
        if self.ones == 0 {
            Some(false)
        } else if self.ones == self.heard {
            Some(true)
        } else {
            None
        }
    }

    /// One number for all the views that differ only in names. Its digits are how many were heard,
    /// how many of them hold 1 (which is below 16), and the process's own input.
    fn class(&self) -> usize {
        let counts = self.heard.count_ones() * 16 + self.ones.count_ones();
        (counts * 2 + input_of(self.ones, self.process)) as usize
    }
}

/// An execution, as far as two processes see it.
struct PairExecution<'a> {
    ending: &'a Ending,
    ones: Set,
}

impl PairExecution<'_> {
    fn views(&self) -> [FirstView; 2] {
        [0, 1].map(|side| FirstView {
            process: self.ending.processes[side],
            heard: self.ending.heard[side],
            ones: self.ones & self.ending.heard[side],
        })
    }
}

type FirstViews = IndexSet<FirstView, DefaultHashBuilder>;

/// The shortest chain for one round, once the LP has confirmed its length.
pub(super) fn chain(model: &Model, budget: &Budget) -> Result<Executions> {
    let endings = Endings::new(&Adversary::free(model), 1, budget)?;
    let mut views = FirstViews::default();
    let mut together = Vec::new();
    let mut executions = Vec::new();
    for ending in &endings.all {
        budget.check()?;
        for ones in subsets(ending.heard[0] | ending.heard[1]) {
            let execution = PairExecution { ending, ones };
            for view in execution.views() {
                together.push(views.insert_full(view).0 as u32);
            }
            executions.push(execution);
        }
    }

    let graph = ViewGraph {
        forced: views.iter().map(FirstView::forced_output).collect(),
        together,
        width: 2,
    };
    let path = graph.distances().path;
    confirm_by_lp(model, &graph, &views, path.len())?;

    let mut chain = Executions::new();
    for hop in path {
        let PairExecution { ending, ones } = executions[hop.execution];
        let pattern = endings.pattern(ending)?;
        let from = ending.processes[hop.from];
        let to = ending.processes[hop.to];
        chain.push(link(model.n(), ones, &pattern, from, to));
    }
    Ok(chain)
}

/// Holds the `length` of the shortest chain against the LP, where that is affordable.
fn confirm_by_lp(
    model: &Model,
    graph: &ViewGraph,
    views: &FirstViews,
    length: usize,
) -> Result<()> {
    let spread = spread_of(length);
    if views.len() <= WHOLE_LP {
        lp::confirm(graph, |view| view, &spread)
    } else if model.is_symmetric() {
        // The mean of a solution's relabellings is a solution, so views that differ only in names
        // may share an output.
        lp::confirm(graph, |view| views[view].class(), &spread)
    } else {
        Ok(())
    }
}
