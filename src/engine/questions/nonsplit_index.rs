//! The nonsplit index: one more than the length of the longest split product.

use itertools::Itertools;

use crate::engine::methods::split_products::longest_witness;
use crate::engine::shared::listing::ancestry::Pair;
use crate::engine::shared::listing::split::{Reason, Split};
use crate::evidence::certificates::{IndexBound, SizeBound};
use crate::evidence::{Body, Evidence};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::members;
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

/// The least K such that every product of K graphs of the model is nonsplit.
///
/// For a named model the search visits at most n² pairs of sizes, and for a list of graphs at most 3^n pairs
/// of sets.
///
/// ```
/// use nonsplit::{Budget, Model, nonsplit_index};
///
/// let budget = Budget::default();
/// assert_eq!(nonsplit_index(&Model::named("rooted", 5)?, &budget)?.rounds, Some(4));
/// assert_eq!(nonsplit_index(&Model::named("all", 5)?, &budget)?.rounds, None);
/// # Ok::<(), nonsplit::Error>(())
/// ```
pub fn nonsplit_index(model: &Model, budget: &Budget) -> Result<Threshold> {
    let split = Split::longest(model, budget)?;
    let witness = longest_witness(model, &split)?;
    if split.is_endless {
        return Ok(Threshold {
            rounds: None,
            witness,
            certificate: None,
        });
    }

    let rounds = split.pattern.len() + 1;
    let bound = match split.reason {
        Reason::Pairs(layers) => {
            let pairs = layers[1..].iter().map(|layer| unordered(layer)).collect();
            Body::IndexBound(IndexBound { rounds, pairs })
        }
        Reason::Sizes(family) => {
            let within = family.to_string();
            Body::SizeBound(SizeBound { within, rounds })
        }
    };
    Ok(Threshold {
        rounds: Some(rounds),
        witness,
        certificate: Some(Evidence::new(model, bound)),
    })
}

/// Each pair once, whichever of its sets comes first, as lists of processes.
fn unordered(pairs: &[Pair]) -> Vec<[Vec<usize>; 2]> {
    pairs
        .iter()
        .map(|&[first, second]| [first.min(second), first.max(second)])
        .sorted()
        .dedup()
        .map(|pair| pair.map(|set| members(set).collect()))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{naive_products, sample_models};
    use crate::vocabulary::graph::Graph;

    #[test]
    fn agrees_with_the_closure_of_products() {
        let mut on_four = sample_models(4, 20);
        on_four.retain(|model| model.listed().is_some());

        for model in sample_models(3, 20).into_iter().chain(on_four) {
            let all_nonsplit = |&rounds: &usize| {
                naive_products(&model, rounds, 0)
                    .iter()
                    .all(Graph::is_nonsplit)
            };
            let index = nonsplit_index(&model, &Budget::default()).unwrap();
            assert_eq!(index.rounds, (1..=5).find(all_nonsplit), "{model:?}");
        }
    }
}
