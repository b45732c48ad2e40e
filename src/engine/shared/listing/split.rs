//! The longest split product of a model.
//!
//! A product is split exactly while two processes have disjoint ancestor sets, so it is the longest walk
//! among disjoint pairs. Ancestor sets only grow, so an endless walk stays at one pair, which one graph
//! that is not rooted keeps apart.

use indexmap::IndexMap;
use indexmap::map::Entry;
use itertools::Itertools;

use super::ancestry::{Ancestry, Followed, Pair, is_disjoint, singletons};
use crate::engine::shared::running::system::product_of;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::{Graph, Set, ancestors};
use crate::vocabulary::model::Model;

pub struct Split {
    pub pattern: Vec<Graph>,
    /// The pattern is then one graph, which may repeat for ever.
    pub is_endless: bool,
    /// Entry k holds every disjoint pair that can be met k rounds back. It is empty if that is endless.
    pub pairs: Vec<Vec<Pair>>,
}

/// The pairs that can be met after going some rounds back, each with the index of its pair one round
/// later.
type Layer = IndexMap<Pair, usize>;

impl Split {
    pub fn longest(model: &Model, budget: &Budget) -> Result<Self> {
        model.check_plural()?;
        let mut ancestry = Ancestry::new(model, Followed::DisjointPairs, budget)?;

        let mut layers = Vec::new();
        let mut layer: Layer = (0..model.n())
            .array_combinations()
            .map(|processes| (singletons(processes), 0))
            .collect();
        while !layer.is_empty() {
            ancestry.prepare(layer.keys().copied(), budget)?;
            if let Some(pair) = pair_that_stays(&ancestry, &layer)? {
                return Ok(Self {
                    pattern: vec![ancestry.graph(pair, pair)?],
                    is_endless: true,
                    pairs: Vec::new(),
                });
            }

            let earlier = one_round_back(&ancestry, &layer)?;
            layers.push(layer);
            layer = earlier;
        }
        Self::through(&layers, &ancestry)
    }

    /// The product that leads to the first pair of the deepest layer.
    fn through(layers: &[Layer], ancestry: &Ancestry) -> Result<Self> {
        let pairs_of = |layer: &Layer| layer.keys().copied().collect_vec();
        let pairs = layers.iter().map(pairs_of).collect_vec();

        let mut pattern = Vec::new();
        let mut index = 0;
        for depth in (1..layers.len()).rev() {
            let parent = layers[depth][index];
            pattern.push(ancestry.graph(pairs[depth - 1][parent], pairs[depth][index])?);
            index = parent;
        }

        Ok(Self {
            pattern,
            is_endless: false,
            pairs,
        })
    }

    /// A split product of `rounds` graphs, if there is one. Any first part of a split product is split.
    pub fn of_length(&self, rounds: usize) -> Option<Vec<Graph>> {
        let is_long_enough = self.is_endless || rounds <= self.pattern.len();
        is_long_enough.then(|| self.pattern.iter().cycle().take(rounds).cloned().collect())
    }
}

fn pair_that_stays(ancestry: &Ancestry, layer: &Layer) -> Result<Option<Pair>> {
    for &pair in layer.keys() {
        if ancestry.earlier(pair)?.contains(&pair) {
            return Ok(Some(pair));
        }
    }
    Ok(None)
}

fn one_round_back(ancestry: &Ancestry, layer: &Layer) -> Result<Layer> {
    let mut next = Layer::new();
    for (parent, &pair) in layer.keys().enumerate() {
        for &earlier in ancestry.earlier(pair)? {
            if let Entry::Vacant(place) = next.entry(earlier) {
                place.insert(parent);
            }
        }
    }
    Ok(next)
}

/// Two processes that have heard of nobody in common.
pub struct Apart {
    pub processes: [usize; 2],
    pub ancestors: Pair,
}

impl Apart {
    /// The first two that are apart after `pattern`.
    pub fn after(n: usize, pattern: &[Graph]) -> Option<Self> {
        let product = product_of(n, pattern);
        Self::find(n, |p| product.rows()[p])
    }

    /// The first two that stay apart however often `graph` repeats.
    pub fn for_ever(graph: &Graph) -> Option<Self> {
        Self::find(graph.n(), |p| ancestors(graph.rows(), p))
    }

    fn find(n: usize, ancestors_of: impl Fn(usize) -> Set) -> Option<Self> {
        (0..n).array_combinations::<2>().find_map(|processes| {
            let ancestors = processes.map(&ancestors_of);
            is_disjoint(ancestors).then_some(Self {
                processes,
                ancestors,
            })
        })
    }
}
