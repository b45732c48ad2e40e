//! The broadcast time, by forward search over audiences: the sets that have heard of one process.
//!
//! An audience within another never becomes everyone first, so a state keeps only the maximal ones.
//! A state whose audiences all lie within those of another, after relabelling if the model is symmetric,
//! lasts at least as long, so each round keeps only the least states.

use hashbrown::{HashMap, HashSet};
use itertools::Itertools;
use rayon::prelude::*;

use crate::engine::methods::audiences::subset_index::SubsetIndex;
use crate::engine::shared::listing::enumerate::{self, Selection};
use crate::engine::shared::listing::packed::Relabelling;
use crate::engine::shared::listing::split::{Split, Threshold};
use crate::engine::shared::running::simplify::thinned;
use crate::evidence::certificates::BroadcastBound;
use crate::evidence::witnesses::{BareRound, SlowBroadcast};
use crate::evidence::{Body, Evidence};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::families::Family;
use crate::vocabulary::graph::{Graph, Set, everyone, members, subsets};
use crate::vocabulary::model::Model;

/// Up to here the subsets of a state's audiences fit one 128-bit mask.
const MASKED: usize = 7;

struct State {
    audiences: Vec<Set>,
    parent: usize,
    graph: usize,
}

/// The least T such that in every product of T graphs of the model some process is heard by all.
pub fn broadcast_time(model: &Model, budget: &Budget) -> Result<Threshold> {
    let witness = |pattern: &[Graph], loop_from| {
        Evidence::new(
            model,
            Body::SlowBroadcast(SlowBroadcast {
                rounds: BareRound::list(pattern),
                loop_from,
            }),
        )
    };
    let split = Split::longest(model, budget)?;
    if split.is_endless {
        let graph = thinned(&split.pattern[0], |thinner| model.contains(thinner));
        return Ok(Threshold {
            rounds: None,
            witness: witness(&[graph], Some(0)),
            certificate: None,
        });
    }
    let search = Search::new(model, budget)?;
    let mut layers = vec![vec![State {
        audiences: (0..model.n()).map(|p| 1 << p).collect(),
        parent: 0,
        graph: 0,
    }]];
    while let Some(layer) = layers.last().filter(|layer| !layer.is_empty()) {
        let stage = format!("broadcast, round {}", layers.len());
        layers.push(if model.n() <= MASKED {
            search.least_successors(layer, &stage, budget)?
        } else {
            search.all_successors(layer, budget)?
        });
    }
    layers.pop();
    let (mut pattern, mut index) = (Vec::new(), 0);
    for layer in layers[1..].iter().rev() {
        pattern.insert(0, search.graphs[layer[index].graph].clone());
        index = layer[index].parent;
    }
    let listed = |state: &State| {
        state
            .audiences
            .iter()
            .map(|&audience| members(audience).collect())
            .collect()
    };
    let bound = BroadcastBound {
        rounds: layers.len(),
        states: layers[1..]
            .iter()
            .map(|layer| layer.iter().map(listed).collect())
            .collect(),
    };
    Ok(Threshold {
        rounds: Some(layers.len()),
        witness: witness(&pattern, None),
        certificate: Some(Evidence::new(model, Body::BroadcastBound(bound))),
    })
}

fn informed(graph: &Graph, audience: Set) -> Set {
    graph
        .rows()
        .iter()
        .enumerate()
        .fold(0, |informed, (q, row)| {
            informed | Set::from(row & audience != 0) << q
        })
}

struct Search {
    n: usize,
    graphs: Vec<Graph>,
    relabellings: Vec<Relabelling>,
    /// By audience and graph, the next audience.
    next: Vec<Vec<u8>>,
    /// By audience, the mask of its subsets.
    below: Vec<u128>,
}

impl Search {
    fn new(model: &Model, budget: &Budget) -> Result<Self> {
        let n = model.n();
        // More edges only speed a broadcast up, so minimal graphs are enough. Those of `rooted` are the trees.
        let source = if model.family() == Some(Family::Rooted) {
            Model::of(Family::Trees, n)?
        } else {
            model.clone()
        };
        let selection = if source.is_upward_closed() {
            Selection::default().minimal()
        } else {
            Selection::default()
        };
        let graphs = enumerate::collect(&source, selection, budget, |rows| {
            Some(Graph::from_rows(rows.iter().copied()))
        })?;
        let audiences = 0..if n <= MASKED { 1 << n } else { 0 };
        Ok(Self {
            n,
            relabellings: if n <= MASKED {
                Relabelling::allowed(n, model.is_symmetric())
            } else {
                Vec::new()
            },
            next: audiences
                .clone()
                .map(|audience| {
                    graphs
                        .iter()
                        .map(|graph| informed(graph, audience) as u8)
                        .collect()
                })
                .collect(),
            below: audiences
                .map(|audience| subsets(audience).fold(0, |mask, subset| mask | 1 << subset))
                .collect(),
            graphs,
        })
    }

    fn successor(&self, layer: &[State], parent: usize, graph: usize) -> State {
        let all = layer[parent]
            .audiences
            .iter()
            .map(|&audience| informed(&self.graphs[graph], audience))
            .sorted()
            .dedup()
            .collect_vec();
        let is_maximal = |&audience: &Set| {
            all.iter()
                .all(|&other| other == audience || audience & !other != 0)
        };
        State {
            audiences: all.iter().copied().filter(is_maximal).collect(),
            parent,
            graph,
        }
    }

    fn all_successors(&self, layer: &[State], budget: &Budget) -> Result<Vec<State>> {
        let (mut seen, mut states) = (HashSet::new(), Vec::new());
        for (parent, graph) in (0..layer.len()).cartesian_product(0..self.graphs.len()) {
            budget.check()?;
            let state = self.successor(layer, parent, graph);
            if state.audiences != [everyone(self.n)] && seen.insert(state.audiences.clone()) {
                states.push(state);
            }
        }
        Ok(states)
    }

    /// The least successors of one state, as masks, each with its graph.
    fn least_of(&self, state: &State) -> Vec<(u128, usize)> {
        let mut masks = vec![0u128; self.graphs.len()];
        for &audience in &state.audiences {
            masks
                .iter_mut()
                .zip(&self.next[audience as usize])
                .for_each(|(mask, &next)| *mask |= self.below[usize::from(next)]);
        }
        let mut seen = HashSet::new();
        let open = masks
            .into_iter()
            .zip(0..)
            .filter(|&(mask, _)| mask >> everyone(self.n) == 0 && seen.insert(mask));
        let mut least: Vec<(u128, usize)> = Vec::new();
        for (mask, graph) in open.sorted_by_cached_key(|(mask, _)| mask.count_ones()) {
            if least.iter().all(|(smaller, _)| smaller & !mask != 0) {
                least.push((mask, graph));
            }
        }
        least
    }

    fn least_successors(
        &self,
        layer: &[State],
        stage: &str,
        budget: &Budget,
    ) -> Result<Vec<State>> {
        let mut candidates: HashMap<u128, (usize, usize)> = HashMap::new();
        for (number, states) in layer.chunks(64).enumerate() {
            budget.report(stage, 64 * number, layer.len());
            budget.reserve(candidates.len() * 96)?;
            for (offset, found) in states
                .par_iter()
                .map(|state| self.least_of(state))
                .collect::<Vec<_>>()
                .into_iter()
                .enumerate()
            {
                found.into_iter().for_each(|(mask, graph)| {
                    _ = candidates
                        .entry(mask)
                        .or_insert((64 * number + offset, graph))
                });
            }
        }
        // By size: a state can only lie above smaller ones, or be a relabelling of one of its own size.
        let sorted = candidates
            .into_iter()
            .sorted_by_cached_key(|&(mask, way)| (mask.count_ones(), way))
            .collect_vec();
        let (mut states, mut indices) = (Vec::new(), Vec::<SubsetIndex>::new());
        for group in sorted.chunk_by(|a, b| a.0.count_ones() == b.0.count_ones()) {
            let is_least = |mask: u128| {
                budget.check().is_ok() && !indices.iter().any(|index| index.has_subset_of(mask))
            };
            let mut orbits = HashSet::new();
            for &(mask, (parent, graph)) in group
                .par_iter()
                .filter(|(mask, _)| is_least(*mask))
                .collect::<Vec<_>>()
            {
                if !orbits.contains(&mask) {
                    budget.reserve(orbits.len() * 48)?;
                    let state = self.successor(layer, parent, graph);
                    let relabelled = |names: &Relabelling| {
                        state.audiences.iter().fold(0, |mask, &audience| {
                            mask | self.below[names.set(audience) as usize]
                        })
                    };
                    orbits.extend(self.relabellings.iter().map(relabelled));
                    states.push(state);
                }
            }
            budget.check()?;
            indices.push(SubsetIndex::new(orbits.into_iter().collect()));
        }
        Ok(states)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{naive_products, sample_models};

    #[test]
    fn agrees_with_the_closure_of_products() {
        let listed = |n| {
            sample_models(n, 12)
                .into_iter()
                .filter(|model| model.listed().is_some())
        };
        for model in sample_models(3, 12).into_iter().chain(listed(4)).chain([
            Model::named("trees", 4).unwrap(),
            Model::named("psi", 8).unwrap(),
        ]) {
            let is_broadcast = |product: &Graph| {
                product
                    .rows()
                    .iter()
                    .fold(Set::MAX, |common, row| common & row)
                    != 0
            };
            let naive =
                (1..=12).find(|&rounds| naive_products(&model, rounds, 0).iter().all(is_broadcast));
            let found = broadcast_time(&model, &Budget::default()).unwrap();
            assert_eq!(found.rounds, naive, "{model:?}");
            found
                .certificate
                .iter()
                .chain([&found.witness])
                .for_each(|evidence| crate::check(evidence, &Budget::default()).unwrap());
        }
    }
}
