//! The reachable states, block by block.

use std::sync::Arc;

use hashbrown::HashMap;
use itertools::Itertools;
use rayon::prelude::*;

use super::lattice::{GridState, Lattice, width};
use crate::engine::shared::listing::dynamics::Dynamics;
use crate::engine::shared::running::system::System;
use crate::evidence::certificates::GridBound;
use crate::evidence::{Body, Evidence};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::ratio::Ratio;

/// The states that one thread expands at a time, and that all do between two merges.
const BATCH: usize = 32;
const WINDOW: usize = 4096;
/// The moves between two looks at the budget.
const MOVES_UNCHECKED: usize = 64;
/// The memory for a state while its layer is built.
const BYTES_PER_STATE: usize = 3 * size_of::<FoundState>();

/// How a state is first reached: by the indices of a state of the layer before, and of one of its moves.
#[derive(Clone, Copy, Default)]
pub struct Way {
    pub parent: u32,
    pub taken: u32,
}

#[derive(Clone, Copy)]
pub struct FoundState {
    pub state: GridState,
    pub way: Way,
}

pub struct GridSearch {
    pub system: System,
    pub lattice: Lattice,
    /// The moves do not depend on Q or the rounding, so searches share them.
    dynamics: Option<Arc<Dynamics>>,
    /// The reachable states after 0, 1, … blocks, each sorted.
    layers: Vec<Vec<FoundState>>,
}

impl GridSearch {
    /// The system must have independent blocks.
    pub fn new(system: &System) -> Result<Self> {
        if !system.has_independent_blocks() {
            return Err(Error::internal(
                "a grid cannot follow a schedule across blocks",
            ));
        }

        Ok(Self {
            system: system.clone(),
            lattice: Lattice::new(system)?,
            dynamics: None,
            layers: Vec::new(),
        })
    }

    /// Takes over the moves of a search that differs only in Q or the rounding.
    pub fn share_moves_of(&mut self, other: &Self) {
        self.dynamics = other.dynamics.clone();
    }

    /// The blocks searched so far.
    pub fn depth(&self) -> usize {
        self.layers.len().saturating_sub(1)
    }

    /// Whether all later layers equal the last.
    pub fn is_stable(&self) -> bool {
        matches!(&self.layers[..], [.., before, last] if before.len() == last.len())
    }

    /// Searches until it is stable, or until `is_enough`.
    pub fn run_until(&mut self, budget: &Budget, is_enough: impl Fn(&Self) -> bool) -> Result<()> {
        while !self.is_stable() && !is_enough(self) {
            if self.dynamics.is_none() {
                self.dynamics = Some(Arc::new(Dynamics::new(&self.system, budget)?));
            }
            // Too many products are refused before any state is listed.
            self.dynamics()?.products(budget)?;

            let layer = match self.layers.last() {
                None => self.inputs(budget)?,
                Some(layer) => self.successors(layer, budget)?,
            };
            self.layers.push(layer);
        }
        Ok(())
    }

    pub fn dynamics(&self) -> Result<&Dynamics> {
        let dynamics = self.dynamics.as_deref();
        dynamics.ok_or_else(|| Error::internal("the grid search has not started"))
    }

    fn inputs(&self, budget: &Budget) -> Result<Vec<FoundState>> {
        let states = self.lattice.states(BYTES_PER_STATE, budget)?;
        let way = Way::default();
        Ok(states
            .into_iter()
            .map(|state| FoundState { state, way })
            .collect())
    }

    /// Batches are merged in their order, so each state keeps its first way on any number of threads.
    fn successors(&self, layer: &[FoundState], budget: &Budget) -> Result<Vec<FoundState>> {
        let stage = format!("states of block {}", self.layers.len());

        let mut found: HashMap<GridState, Way> = HashMap::new();
        for (window, sources) in layer.chunks(WINDOW).enumerate() {
            budget.report(&stage, window * WINDOW, layer.len());

            let expand = |(batch, sources): (usize, &[FoundState])| {
                let mut new = self.expand(sources, window * WINDOW + batch * BATCH, budget)?;
                new.retain(|state, _| !found.contains_key(state));
                Ok(new)
            };
            let batches = sources.par_chunks(BATCH).enumerate().map(expand);
            let batches: Vec<_> = batches.collect::<Result<_>>()?;

            budget.reserve(found.len() * BYTES_PER_STATE)?;
            for (state, way) in batches.into_iter().flatten() {
                found.entry(state).or_insert(way);
            }
        }

        let reached = found
            .into_iter()
            .map(|(state, way)| FoundState { state, way });
        Ok(reached
            .sorted_unstable_by_key(|reached| reached.state)
            .collect())
    }

    /// The successors of `sources`, which start at the index `first` of their layer.
    fn expand(
        &self,
        sources: &[FoundState],
        first: usize,
        budget: &Budget,
    ) -> Result<HashMap<GridState, Way>> {
        let lattice = self.lattice;
        let dynamics = self.dynamics()?;
        let products = dynamics.products(budget)?;

        let mut found = HashMap::new();
        for (parent, source) in (first..).zip(sources) {
            let outlook = lattice.outlook(dynamics, &source.state);
            for (index, taken) in dynamics.moves(products, &outlook.cell).iter().enumerate() {
                if index % MOVES_UNCHECKED == 0 {
                    budget.check()?;
                }

                let way = Way {
                    parent: parent as u32,
                    taken: index as u32,
                };
                lattice.for_each_outcome(&outlook, taken, |values| {
                    found.entry(lattice.normal(values)).or_insert(way);
                });
            }
        }
        Ok(found)
    }

    /// The layer after `blocks` blocks, or the last one known, which holds it.
    pub fn layer(&self, blocks: usize) -> &[FoundState] {
        let layer = self.layers.get(blocks.min(self.depth()));
        layer.map_or(&[], Vec::as_slice)
    }

    /// The greatest spread in that layer.
    pub fn spread(&self, blocks: usize) -> Ratio {
        let widths = self
            .layer(blocks)
            .iter()
            .map(|reached| width(&reached.state));
        self.lattice
            .fraction(widths.max().unwrap_or(self.lattice.q))
    }

    /// The most distinct values of a state in that layer.
    pub fn most_values(&self, blocks: usize) -> usize {
        let layer = self.layer(blocks).iter();
        let counts = layer.map(|reached| self.lattice.count_values(&reached.state));
        counts.max().unwrap_or(self.lattice.n)
    }

    /// What is known of the states after `rounds` rounds.
    pub fn bound(&self, rounds: usize) -> GridBound {
        let blocks = rounds / self.system.block();
        GridBound {
            algorithm: self.system.algorithm.clone(),
            rounds,
            spread: self.spread(blocks),
            values: self.most_values(blocks),
            settles: None,
        }
    }

    pub fn certificate(&self, rounds: usize) -> Evidence {
        self.system.evidence(Body::GridBound(self.bound(rounds)))
    }
}
