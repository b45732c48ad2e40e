//! The least states of the next round, for few processes.
//!
//! A state is known by its *mask*, which has a bit for each subset of each audience. One state lies
//! below another exactly if its mask is a subset of the other's.

use hashbrown::{HashMap, HashSet};
use itertools::Itertools;
use rayon::prelude::*;

use super::state::{Audiences, Derivation, informed};
use super::subset_index::{SubsetIndex, is_subset};
use crate::engine::shared::listing::packed::Relabelling;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::{Graph, Set, everyone, subsets};
use crate::vocabulary::model::Model;

/// Up to here the subsets of the processes fit one 128-bit mask.
const MOST_PROCESSES: usize = 7;
/// States whose successors are found in parallel, between two looks at the budget.
const BATCH: usize = 64;
/// What a table takes for each of its entries when it grows.
const BYTES_PER_SUCCESSOR: usize = 96;
const BYTES_PER_MASK: usize = 48;

/// A state of the next round, not yet built.
struct MaskedState {
    mask: u128,
    origin: Derivation,
}

/// The tables that take a state to the masks of its successors.
pub struct LeastStates<'a> {
    n: usize,
    graphs: &'a [Graph],
    relabellings: Vec<Relabelling>,
    /// By audience and graph, the next audience.
    next: Vec<Vec<u8>>,
    /// By audience, the mask of its subsets.
    masks: Vec<u128>,
}

impl<'a> LeastStates<'a> {
    /// `None` if the processes are too many.
    pub fn new(model: &Model, graphs: &'a [Graph]) -> Option<Self> {
        let n = model.n();
        if n > MOST_PROCESSES {
            return None;
        }

        let mut next = Vec::new();
        let mut masks = Vec::new();
        for audience in 0..=everyone(n) {
            let grown = graphs.iter().map(|graph| informed(graph, audience) as u8);
            next.push(grown.collect());
            masks.push(subsets(audience).fold(0, |mask, subset| mask | 1 << subset));
        }

        Some(Self {
            n,
            graphs,
            relabellings: Relabelling::allowed(n, model.is_symmetric()),
            next,
            masks,
        })
    }

    /// The least successors of `layer` in which no audience is everyone, up to relabelling.
    pub fn after(
        &self,
        layer: &[Audiences],
        stage: &str,
        budget: &Budget,
    ) -> Result<Vec<Audiences>> {
        // A state can only lie above smaller ones, or be a relabelling of one of its own size.
        let candidates = self.candidates_by_size(layer, stage, budget)?;
        let same_size =
            |a: &MaskedState, b: &MaskedState| a.mask.count_ones() == b.mask.count_ones();

        let mut states = Vec::new();
        let mut smaller: Vec<SubsetIndex> = Vec::new();
        for peers in candidates.chunk_by(same_size) {
            let mut orbits = HashSet::new();
            for candidate in above_none(peers, &smaller, budget) {
                if orbits.contains(&candidate.mask) {
                    continue;
                }
                budget.reserve(orbits.len() * BYTES_PER_MASK)?;

                let state = Audiences::derived(layer, self.graphs, candidate.origin);
                let relabellings = self.relabellings.iter();
                orbits
                    .extend(relabellings.map(|names| self.relabelled_mask(&state.maximal, names)));
                states.push(state);
            }

            // A budget that ran out has left out some least states.
            budget.check()?;
            smaller.push(SubsetIndex::new(orbits.into_iter().collect()));
        }
        Ok(states)
    }

    /// The least successors of each state, with the first origin of each mask.
    fn candidates_by_size(
        &self,
        layer: &[Audiences],
        stage: &str,
        budget: &Budget,
    ) -> Result<Vec<MaskedState>> {
        let mut origins: HashMap<u128, Derivation> = HashMap::new();
        for first in (0..layer.len()).step_by(BATCH) {
            budget.report(stage, first, layer.len());
            budget.reserve(origins.len() * BYTES_PER_SUCCESSOR)?;

            let found: Vec<Vec<MaskedState>> = (first..layer.len().min(first + BATCH))
                .into_par_iter()
                .map(|parent| self.least_of(layer, parent))
                .collect();
            for successor in found.into_iter().flatten() {
                origins.entry(successor.mask).or_insert(successor.origin);
            }
        }

        let mut candidates = origins
            .into_iter()
            .map(|(mask, origin)| MaskedState { mask, origin })
            .collect_vec();
        candidates.sort_by_cached_key(|state| (state.mask.count_ones(), state.origin));
        Ok(candidates)
    }

    /// The least successors of one state in which no audience is everyone.
    fn least_of(&self, layer: &[Audiences], parent: usize) -> Vec<MaskedState> {
        let mut by_graph = vec![0u128; self.graphs.len()];
        for &audience in &layer[parent].maximal {
            for (mask, &next) in by_graph.iter_mut().zip(&self.next[audience as usize]) {
                *mask |= self.masks[usize::from(next)];
            }
        }

        let broadcast = 1u128 << everyone(self.n);
        let mut seen = HashSet::new();
        let mut open = Vec::new();
        for (graph, mask) in by_graph.into_iter().enumerate() {
            if mask & broadcast == 0 && seen.insert(mask) {
                let origin = Derivation { parent, graph };
                open.push(MaskedState { mask, origin });
            }
        }
        open.sort_by_cached_key(|state| state.mask.count_ones());

        let mut least: Vec<MaskedState> = Vec::new();
        for state in open {
            if !least.iter().any(|kept| is_subset(kept.mask, state.mask)) {
                least.push(state);
            }
        }
        least
    }

    #[inline]
    fn relabelled_mask(&self, audiences: &[Set], names: &Relabelling) -> u128 {
        let relabelled = audiences.iter().map(|&audience| names.set(audience));
        relabelled.fold(0, |mask, audience| mask | self.masks[audience as usize])
    }
}

/// The `candidates` that lie above no `smaller` state. Once the budget has run out it passes none.
fn above_none<'a>(
    candidates: &'a [MaskedState],
    smaller: &[SubsetIndex],
    budget: &Budget,
) -> Vec<&'a MaskedState> {
    let is_above = |mask| smaller.iter().any(|index| index.has_subset_of(mask));
    candidates
        .par_iter()
        .filter(|candidate| budget.check().is_ok() && !is_above(candidate.mask))
        .collect()
}
