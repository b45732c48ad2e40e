//! The ancestors of two processes, followed backwards through the rounds.
//!
//! A question about two processes needs only their two ancestor sets, of which there are at most 4^n,
//! however many graphs and products the model has.

use hashbrown::{HashMap, HashSet};
use indexmap::IndexMap;
use itertools::Itertools;
use rayon::prelude::*;

use super::enumerate;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::{Graph, Set, everyone, heard_by, members, subsets};
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;

/// Processes for which trying every pair of wider sets is still quick.
const WIDEST_SEARCH: usize = 10;

pub type Pair = [Set; 2];

/// The step from two sets to what they heard one round earlier.
pub struct Ancestry {
    model: Model,
    /// Empty if the model is closed under adding edges.
    listed: Vec<Graph>,
    disjoint_only: bool,
    known: HashMap<Pair, Vec<Pair>>,
}

impl Ancestry {
    pub fn new(model: &Model, disjoint_only: bool, budget: &Budget) -> Result<Self> {
        let listed = if model.is_upward_closed() {
            limits::at_most(
                &format!("for the products of `{model}`, n"),
                model.n(),
                WIDEST_SEARCH,
            )?;
            Vec::new()
        } else {
            enumerate::graphs(model, budget)?
        };
        Ok(Self {
            model: model.clone(),
            listed,
            disjoint_only,
            known: HashMap::new(),
        })
    }

    /// Works out, in parallel, what [`Self::earlier`] is about to be asked.
    pub fn prepare(&mut self, pairs: impl Iterator<Item = Pair>, budget: &Budget) -> Result<()> {
        let new: Vec<Pair> = pairs
            .filter(|pair| !self.known.contains_key(pair))
            .unique()
            .collect();
        let grain = if self.model.n() < 5 { usize::MAX } else { 1 };
        let found = new
            .into_par_iter()
            .with_min_len(grain)
            .map(|pair| budget.check().map(|()| (pair, self.search(pair))));
        let found: Vec<_> = found.collect::<Result<_, _>>()?;
        self.known.extend(found);
        Ok(())
    }

    pub fn earlier(&self, pair: Pair) -> &[Pair] {
        self.known.get(&pair).map_or(&[], Vec::as_slice)
    }

    fn search(&self, pair: Pair) -> Vec<Pair> {
        let n = self.model.n();
        if !self.listed.is_empty() {
            let heard = self
                .listed
                .iter()
                .map(|graph| pair.map(|set| heard_by(graph.rows(), set)));
            let found: HashSet<Pair> = heard
                .filter(|[a, b]| !self.disjoint_only || a & b == 0)
                .fold(HashSet::new(), |mut found, pair| {
                    found.insert(pair);
                    found
                });
            return found.into_iter().sorted().collect();
        }
        let barred = |other: Set| if self.disjoint_only { other } else { 0 };
        let wider = |set: Set, other: Set| {
            subsets(everyone(n) & !set & !barred(other)).map(move |more| set | more)
        };
        let candidates =
            wider(pair[0], pair[1]).flat_map(|a| wider(pair[1], a).map(move |b| [a, b]));
        candidates
            .filter(|&earlier| self.leads_to(&widest(n, pair, earlier), pair, earlier))
            .collect()
    }

    fn leads_to(&self, graph: &Graph, pair: Pair, earlier: Pair) -> bool {
        pair.map(|set| heard_by(graph.rows(), set)) == earlier && self.model.contains(graph)
    }

    /// A graph of the model in which `pair` hears exactly `earlier`.
    pub fn graph(&self, pair: Pair, earlier: Pair) -> Result<Graph> {
        let widest = widest(self.model.n(), pair, earlier);
        let found = self
            .listed
            .iter()
            .chain([&widest])
            .find(|graph| self.leads_to(graph, pair, earlier));
        found
            .cloned()
            .ok_or_else(|| Error::internal("a pair of ancestor sets has no graph"))
    }
}

/// The graph with the most edges in which `pair` hears no more than `earlier`. Every graph in which it
/// hears exactly that is a subgraph, so in a model closed under adding edges this one decides.
fn widest(n: usize, pair: Pair, earlier: Pair) -> Graph {
    let allowed = |q: usize, side: usize| {
        if pair[side] >> q & 1 == 1 {
            earlier[side]
        } else {
            everyone(n)
        }
    };
    Graph::from_rows((0..n).map(|q| allowed(q, 0) & allowed(q, 1)))
}

/// Two processes, and whom each can have heard of at the end of one and the same block.
#[derive(Clone, Copy, Debug)]
pub struct Ending {
    pub processes: [usize; 2],
    pub heard: Pair,
    walk: usize,
    index: usize,
}

/// Per round going back: the pairs, each with its outages so far, its parent, and whether this round is an outage.
type Walk = Vec<IndexMap<Pair, (usize, usize, bool), hashbrown::DefaultHashBuilder>>;

/// Every [`Ending`] of a block, with the first process below the second.
pub struct Endings {
    pub all: Vec<Ending>,
    symmetric: bool,
    walks: Vec<Walk>,
    /// For ordinary rounds, and for outages.
    ancestries: [Ancestry; 2],
}

impl Endings {
    /// In a symmetric model the walk from processes 0 and 1 serves every other two, relabelled.
    pub fn new(model: &Model, block: usize, outages: usize, budget: &Budget) -> Result<Self> {
        let ancestries = [
            Ancestry::new(model, false, budget)?,
            Ancestry::new(&model.unrestricted(), false, budget)?,
        ];
        let mut endings = Self {
            all: Vec::new(),
            symmetric: model.is_symmetric(),
            walks: Vec::new(),
            ancestries,
        };
        for processes in (0..model.n()).array_combinations::<2>() {
            if endings.walks.is_empty() || !endings.symmetric {
                let walk = endings.walk(processes, block, outages, budget)?;
                endings.walks.push(walk);
            }
            let (walk, names) = (endings.walks.len() - 1, endings.names(processes));
            for (index, pair) in endings.walks[walk][block].keys().enumerate() {
                let heard =
                    pair.map(|set| members(set).fold(0, |renamed, p| renamed | 1 << names[p]));
                endings.all.push(Ending {
                    processes,
                    heard,
                    walk,
                    index,
                });
            }
        }
        Ok(endings)
    }

    fn names(&self, processes: [usize; 2]) -> Vec<usize> {
        let first = if self.symmetric { &processes[..] } else { &[] };
        first
            .iter()
            .copied()
            .chain((0..self.ancestries[0].model.n()).filter(|p| !first.contains(p)))
            .collect()
    }

    fn walk(
        &mut self,
        processes: [usize; 2],
        block: usize,
        outages: usize,
        budget: &Budget,
    ) -> Result<Walk> {
        let mut walk: Walk = vec![
            [(processes.map(|p| 1 << p), (0, 0, false))]
                .into_iter()
                .collect(),
        ];
        for round in 0..block {
            budget.check()?;
            let mut next = IndexMap::default();
            for is_outage in [false, true] {
                let cost = usize::from(is_outage);
                let open = || {
                    walk[round]
                        .iter()
                        .enumerate()
                        .filter(|(_, (_, (used, ..)))| used + cost <= outages)
                };
                self.ancestries[cost].prepare(open().map(|(_, (&pair, _))| pair), budget)?;
                for (parent, (&pair, (used, ..))) in open() {
                    let way = (used + cost, parent, is_outage);
                    for &earlier in self.ancestries[cost].earlier(pair) {
                        let best = next.entry(earlier).or_insert(way);
                        *best = way.min(*best);
                    }
                }
            }
            walk.push(next);
        }
        Ok(walk)
    }

    /// The graphs of a block with this ending.
    pub fn pattern(&self, ending: &Ending) -> Result<Vec<Graph>> {
        let (mut index, names) = (ending.index, self.names(ending.processes));
        let mut pattern = Vec::new();
        for (later, earlier) in self.walks[ending.walk]
            .iter()
            .tuple_windows()
            .collect_vec()
            .into_iter()
            .rev()
        {
            let step = earlier
                .get_index(index)
                .and_then(|(&heard, &(_, parent, is_outage))| {
                    Some((heard, parent, is_outage, *later.get_index(parent)?.0))
                });
            let (heard, parent, is_outage, pair) =
                step.ok_or_else(|| Error::internal("an ending has lost its way"))?;
            pattern.push(
                self.ancestries[usize::from(is_outage)]
                    .graph(pair, heard)?
                    .relabelled(&names),
            );
            index = parent;
        }
        Ok(pattern)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{naive_products, sample_models};

    #[test]
    fn endings_agree_with_the_rows_of_every_product() {
        for (model, (block, outages)) in
            sample_models(3, 12)
                .iter()
                .cartesian_product([(1, 0), (2, 0), (2, 1), (3, 1)])
        {
            let endings = Endings::new(model, block, outages, &Budget::default()).unwrap();
            let rows = |product: Graph| {
                (0..3)
                    .array_combinations::<2>()
                    .map(move |two| (two, two.map(|p| product.rows()[p])))
            };
            let naive = naive_products(model, block, outages)
                .into_iter()
                .flat_map(rows)
                .sorted()
                .dedup()
                .collect_vec();
            assert_eq!(
                endings
                    .all
                    .iter()
                    .map(|ending| (ending.processes, ending.heard))
                    .sorted()
                    .collect_vec(),
                naive
            );
            for ending in &endings.all {
                let pattern = endings.pattern(ending).unwrap();
                assert!(
                    pattern
                        .iter()
                        .filter(|graph| !model.contains(graph))
                        .count()
                        <= outages
                );
                let product = pattern
                    .iter()
                    .fold(Graph::empty(3), |product, graph| product.then(graph));
                assert_eq!(ending.processes.map(|p| product.rows()[p]), ending.heard);
            }
        }
    }
}
