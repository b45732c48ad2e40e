//! The nonsplit index. A product is split exactly while two processes have disjoint ancestor sets, so
//! the index is one more than the longest walk among disjoint pairs. Ancestor sets only grow, so an
//! endless walk stays at one pair, which one graph that is not rooted keeps apart.

use indexmap::IndexMap;
use itertools::Itertools;

use super::ancestry::{Ancestry, Pair};
use crate::engine::shared::running::simplify::thinned;
use crate::evidence::certificates::IndexBound;
use crate::evidence::witnesses::{BareRound, SplitProduct};
use crate::evidence::{Body, Evidence};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::{Graph, ancestors, members};
use crate::vocabulary::model::Model;

/// The least number of rounds after which something is certain, with evidence from both sides.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Threshold {
    /// The number of rounds; `None` if there is none.
    pub rounds: Option<usize>,
    /// A pattern that is one round shorter and still fails, or one that fails for ever.
    pub witness: Evidence,
    /// That `rounds` rounds suffice.
    pub certificate: Option<Evidence>,
}

/// The longest split product of a model.
pub struct Split {
    pub pattern: Vec<Graph>,
    /// The pattern is then one graph, which may repeat for ever.
    pub is_endless: bool,
    pairs: Vec<Vec<Pair>>,
}

impl Split {
    pub fn longest(model: &Model, budget: &Budget) -> Result<Self> {
        model.check_plural()?;
        let mut ancestry = Ancestry::new(model, true, budget)?;
        let starts = (0..model.n())
            .array_combinations::<2>()
            .map(|two| (two.map(|p| 1 << p), 0));
        let mut layers: Vec<IndexMap<Pair, usize>> = vec![starts.collect()];
        while let Some(layer) = layers.last().filter(|layer| !layer.is_empty()) {
            ancestry.prepare(layer.keys().copied(), budget)?;
            if let Some(&pair) = layer
                .keys()
                .find(|&&pair| ancestry.earlier(pair).contains(&pair))
            {
                return Ok(Self {
                    pattern: vec![ancestry.graph(pair, pair)?],
                    is_endless: true,
                    pairs: Vec::new(),
                });
            }
            let mut next = IndexMap::new();
            for (parent, &pair) in layer.keys().enumerate() {
                ancestry
                    .earlier(pair)
                    .iter()
                    .for_each(|&earlier| _ = next.entry(earlier).or_insert(parent));
            }
            layers.push(next);
        }
        layers.pop();
        let pairs: Vec<Vec<Pair>> = layers
            .iter()
            .map(|layer| layer.keys().copied().collect())
            .collect();
        let (mut pattern, mut index) = (Vec::new(), 0);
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
        (self.is_endless || rounds <= self.pattern.len())
            .then(|| self.pattern.iter().cycle().take(rounds).cloned().collect())
    }
}

/// Two processes and their disjoint ancestor sets after `pattern`, or after its endless repetition.
pub fn split_pair(n: usize, pattern: &[Graph], is_endless: bool) -> Option<([usize; 2], Pair)> {
    let product = pattern
        .iter()
        .fold(Graph::empty(n), |product, graph| product.then(graph));
    let heard = |p: usize| {
        if is_endless {
            ancestors(product.rows(), p)
        } else {
            product.rows()[p]
        }
    };
    (0..n)
        .array_combinations::<2>()
        .map(|two| (two, two.map(heard)))
        .find(|(_, [a, b])| a & b == 0)
}

/// The least K such that every product of K graphs of the model is nonsplit.
///
/// The search visits at most 3^n pairs of sets.
pub fn nonsplit_index(model: &Model, budget: &Budget) -> Result<Threshold> {
    let Split {
        pattern,
        is_endless,
        pairs,
    } = Split::longest(model, budget)?;
    // Fewer edges never join what was split.
    let pattern: Vec<Graph> = pattern
        .iter()
        .map(|graph| thinned(graph, |thinner| model.contains(thinner)))
        .collect();
    let (processes, heard) = split_pair(model.n(), &pattern, is_endless)
        .ok_or_else(|| Error::internal("a split product is nonsplit"))?;
    let lists = |pair: Pair| pair.map(|set| members(set).collect());
    let witness = SplitProduct {
        rounds: BareRound::list(&pattern),
        processes,
        ancestors: lists(heard),
        loop_from: is_endless.then_some(0),
    };
    let rounds = (!is_endless).then_some(pattern.len() + 1);
    let certificate = rounds.map(|rounds| {
        let unordered = |layer: &Vec<Pair>| {
            layer
                .iter()
                .map(|&[a, b]| [a.min(b), a.max(b)])
                .sorted()
                .dedup()
                .map(lists)
                .collect()
        };
        Evidence::new(
            model,
            Body::IndexBound(IndexBound {
                rounds,
                pairs: pairs[1..].iter().map(unordered).collect(),
            }),
        )
    });
    Ok(Threshold {
        rounds,
        witness: Evidence::new(model, Body::SplitProduct(witness)),
        certificate,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{naive_products, sample_models};

    #[test]
    fn agrees_with_the_closure_of_products() {
        for model in sample_models(3, 20).into_iter().chain(
            sample_models(4, 20)
                .into_iter()
                .filter(|model| model.listed().is_some()),
        ) {
            let naive = (1..=5).find(|&rounds| {
                naive_products(&model, rounds, 0)
                    .iter()
                    .all(Graph::is_nonsplit)
            });
            assert_eq!(
                nonsplit_index(&model, &Budget::default()).unwrap().rounds,
                naive,
                "{model:?}"
            );
        }
    }
}
