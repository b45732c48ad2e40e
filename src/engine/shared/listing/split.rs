//! The longest split product of a model.
//!
//! A product is split exactly while two processes have disjoint ancestor sets, so it is the longest walk
//! among disjoint pairs. Ancestor sets only grow, so an endless walk stays at one pair, which one graph
//! that is not rooted keeps apart.

use indexmap::IndexMap;
use indexmap::map::Entry;
use itertools::Itertools;

use super::ancestry::{Ancestry, Followed, Pair, is_disjoint, singletons};
use super::sizes::{Cover, Sizes, least_of};
use crate::engine::shared::running::simplify::thinned;
use crate::engine::shared::running::system::product_of;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::families::Family;
use crate::vocabulary::graph::{Graph, Set, ancestors};
use crate::vocabulary::model::Model;

pub struct Split {
    pub pattern: Vec<Graph>,
    /// The pattern is then one graph, which may repeat for ever.
    pub is_endless: bool,
    /// Why no split product is longer. It says nothing if the product is endless.
    pub reason: Reason,
}

pub enum Reason {
    /// Entry k holds every disjoint pair that can be met k rounds back.
    Pairs(Vec<Vec<Pair>>),
    /// The sizes of the two sets allow none in this family, which holds the model.
    Sizes(Family),
}

/// Up to this n all pairs of sets are followed, which names them in the certificate and costs little.
const FEW_PROCESSES: usize = 6;

/// The pairs that can be met after going some rounds back, each with the index of its pair one round
/// later.
type Layer = IndexMap<Pair, usize>;

impl Split {
    pub fn longest(model: &Model, budget: &Budget) -> Result<Self> {
        model.check_plural()?;
        if model.n() > FEW_PROCESSES
            && let Some(split) = Self::by_sizes(model, budget)?
        {
            return Ok(split);
        }
        Self::by_pairs(model, budget)
    }

    /// The longest walk among the sizes of the two sets, unless the model lacks the graphs for it.
    pub fn by_sizes(model: &Model, budget: &Budget) -> Result<Option<Self>> {
        let n = model.n();
        let cover = Cover::of(model);
        let found = |pattern: Option<Vec<Graph>>, is_endless| {
            let reason = Reason::Sizes(cover.family);
            pattern.map(|pattern| Self {
                pattern,
                is_endless,
                reason,
            })
        };

        // Each layer has the least sizes that many rounds back, with those one round later.
        let mut layers: Vec<IndexMap<Sizes, Sizes>> = Vec::new();
        let mut least = vec![Sizes::SINGLE];
        while !least.is_empty() {
            budget.check()?;
            let mut layer = IndexMap::new();
            for &sizes in &least {
                for heard in cover.in_one_round(sizes) {
                    if heard == sizes {
                        let graph = graph_within(model, cover, sizes, sizes);
                        return Ok(found(graph.map(|graph| vec![graph]), true));
                    }
                    layer.entry(heard).or_insert(sizes);
                }
            }

            least = least_of(n, layer.keys().copied());
            least.retain(|sizes| !sizes.have_met(n));
            layer.retain(|sizes, _| least.contains(sizes));
            layers.push(layer);
        }

        let mut pattern = Vec::new();
        let mut walk = None;
        for layer in layers.iter().rev() {
            if let Some(heard) = walk.or(layer.keys().next().copied()) {
                pattern.push(graph_within(model, cover, layer[&heard], heard));
                walk = Some(layer[&heard]);
            }
        }
        Ok(found(pattern.into_iter().collect(), false))
    }

    pub fn by_pairs(model: &Model, budget: &Budget) -> Result<Self> {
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
                    reason: Reason::Pairs(Vec::new()),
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
            reason: Reason::Pairs(pairs),
        })
    }

    /// A split product of `rounds` graphs, if there is one. Any first part of a split product is split.
    pub fn of_length(&self, rounds: usize) -> Option<Vec<Graph>> {
        let is_long_enough = self.is_endless || rounds <= self.pattern.len();
        is_long_enough.then(|| self.pattern.iter().cycle().take(rounds).cloned().collect())
    }
}

/// A graph of the model in which sets of these `sizes` hear no more than `heard`, if one is easily found:
/// the widest, the part of it that goes both ways, or a thinnest part that the cover holds.
fn graph_within(model: &Model, cover: Cover, sizes: Sizes, heard: Sizes) -> Option<Graph> {
    let widest = cover.widest(sizes, heard);
    if model.contains(&widest) {
        return Some(widest);
    }

    let mut both_ways = widest.edges();
    both_ways.retain(|&(p, q)| widest.has_edge(q, p));
    let undirected = Graph::from_edges(model.n(), &both_ways).ok()?;
    let thinnest = thinned(&widest, |thinner| cover.contains(thinner));
    [undirected, thinnest]
        .into_iter()
        .find(|graph| model.contains(graph))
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::sample_models;

    #[test]
    fn sizes_give_a_split_product_as_long_as_pairs_do() {
        let budget = Budget::default();
        for model in (2..=5).flat_map(|n| sample_models(n, 10)) {
            let Some(by_sizes) = Split::by_sizes(&model, &budget).unwrap() else {
                assert!(model.family().is_none(), "{model}");
                continue;
            };
            let by_pairs = Split::by_pairs(&model, &budget).unwrap();

            assert_eq!(by_sizes.is_endless, by_pairs.is_endless, "{model}");
            assert_eq!(by_sizes.pattern.len(), by_pairs.pattern.len(), "{model}");
            assert!(by_sizes.pattern.iter().all(|graph| model.contains(graph)));
            assert!(Apart::after(model.n(), &by_sizes.pattern).is_some());
        }
    }
}
