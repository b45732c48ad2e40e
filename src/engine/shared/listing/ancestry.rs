//! The ancestors of two processes, followed backwards through the rounds.
//!
//! A question about two processes needs only their two ancestor sets, of which there are at most 4^n,
//! however many graphs and products the model has.

use hashbrown::{HashMap, HashSet};
use itertools::Itertools;
use rayon::prelude::*;

use super::enumerate;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::{Graph, Set, everyone, has, heard_by, subsets};
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;

/// Processes for which trying every pair of wider sets is still quick.
const WIDEST_SEARCH: usize = 10;

/// For each of two processes, the set that it has heard of.
pub type Pair = [Set; 2];

/// Which pairs of sets a search follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Followed {
    AllPairs,
    DisjointPairs,
}

/// The step from two sets to what they heard one round earlier.
pub struct Ancestry {
    model: Model,
    /// The model's graphs; `None` if it is closed under adding edges, and so needs no list.
    listed: Option<Vec<Graph>>,
    followed: Followed,
    known: HashMap<Pair, Vec<Pair>>,
}

impl Ancestry {
    pub fn new(model: &Model, followed: Followed, budget: &Budget) -> Result<Self> {
        let listed = if model.is_upward_closed() {
            let what = format!("for the products of `{model}`, n");
            limits::at_most(&what, model.n(), WIDEST_SEARCH)?;
            None
        } else {
            Some(enumerate::graphs(model, budget)?)
        };

        Ok(Self {
            model: model.clone(),
            listed,
            followed,
            known: HashMap::new(),
        })
    }

    /// Works out, in parallel, what [`Self::earlier`] is about to be asked.
    pub fn prepare(&mut self, pairs: impl Iterator<Item = Pair>, budget: &Budget) -> Result<()> {
        let new = pairs.filter(|pair| !self.known.contains_key(pair));
        let new = new.unique().collect_vec();

        // Below n=5 all the work takes less time than waking a thread.
        let grain = if self.model.n() < 5 { usize::MAX } else { 1 };
        let found: Vec<_> = new
            .into_par_iter()
            .with_min_len(grain)
            .map(|pair| {
                budget.check()?;
                Ok((pair, self.search(pair)))
            })
            .collect::<Result<_>>()?;

        self.known.extend(found);
        Ok(())
    }

    /// All that `pair` can have heard one round earlier. It must have been prepared.
    pub fn earlier(&self, pair: Pair) -> Result<&[Pair]> {
        match self.known.get(&pair) {
            Some(earlier) => Ok(earlier),
            None => Err(Error::internal("a pair of ancestor sets was not prepared")),
        }
    }

    fn search(&self, pair: Pair) -> Vec<Pair> {
        match &self.listed {
            Some(graphs) => self.try_each_graph(graphs, pair),
            None => self.try_each_wider_pair(pair),
        }
    }

    fn try_each_graph(&self, graphs: &[Graph], pair: Pair) -> Vec<Pair> {
        let mut found = HashSet::new();
        for graph in graphs {
            let earlier = heard_in(graph, pair);
            if self.followed == Followed::AllPairs || is_disjoint(earlier) {
                found.insert(earlier);
            }
        }
        found.into_iter().sorted().collect()
    }

    /// Each process hears itself, so the earlier sets hold the later ones.
    fn try_each_wider_pair(&self, pair: Pair) -> Vec<Pair> {
        let n = self.model.n();
        let mut found = Vec::new();
        for first in self.wider_sets(pair[0], pair[1]) {
            for second in self.wider_sets(pair[1], first) {
                let earlier = [first, second];
                if self.leads_to(&widest(n, pair, earlier), pair, earlier) {
                    found.push(earlier);
                }
            }
        }
        found
    }

    /// The sets that hold `set`, and that may be followed beside `other`.
    fn wider_sets(&self, set: Set, other: Set) -> impl Iterator<Item = Set> {
        let barred = match self.followed {
            Followed::AllPairs => set,
            Followed::DisjointPairs => set | other,
        };
        subsets(everyone(self.model.n()) & !barred).map(move |more| set | more)
    }

    fn leads_to(&self, graph: &Graph, pair: Pair, earlier: Pair) -> bool {
        heard_in(graph, pair) == earlier && self.model.contains(graph)
    }

    /// A graph of the model in which `pair` hears exactly `earlier`.
    pub fn graph(&self, pair: Pair, earlier: Pair) -> Result<Graph> {
        let only_widest = [widest(self.model.n(), pair, earlier)];
        let candidates = self.listed.as_deref().unwrap_or(&only_widest);

        let found = candidates
            .iter()
            .find(|graph| self.leads_to(graph, pair, earlier));
        found
            .cloned()
            .ok_or_else(|| Error::internal("a pair of ancestor sets has no graph"))
    }
}

/// Two processes before any round, when each has heard only of itself.
pub fn singletons(processes: [usize; 2]) -> Pair {
    processes.map(|p| 1 << p)
}

pub fn is_disjoint(pair: Pair) -> bool {
    pair[0] & pair[1] == 0
}

/// All that the members of each set hear in `graph`.
fn heard_in(graph: &Graph, pair: Pair) -> Pair {
    pair.map(|set| heard_by(graph.rows(), set))
}

/// The graph with the most edges in which `pair` hears no more than `earlier`. Every graph in which it
/// hears exactly that is a subgraph, so in a model closed under adding edges this one decides.
fn widest(n: usize, pair: Pair, earlier: Pair) -> Graph {
    let widest_row = |q: usize| {
        let mut row = everyone(n);
        for (set, heard) in pair.into_iter().zip(earlier) {
            if has(set, q) {
                row &= heard;
            }
        }
        row
    };
    Graph::from_rows((0..n).map(widest_row))
}
