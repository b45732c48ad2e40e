//! The layers of a search, taken out of the store of diagrams as a proof.

use hashbrown::HashMap;
use itertools::Itertools;

use super::diagram::{Diagram, Diagrams, Layer};
use crate::engine::shared::listing::packed::Packed;
use crate::evidence::chain_bound::{Branches, ViewLayers};
use crate::vocabulary::budget::{Budget, Stop};

/// The empty and the full set, which keep their numbers and are not listed.
const CONSTANTS: Diagram = 2;

/// A proof that grows layer by layer. Most of the store is left over from steps between layers,
/// so it copies only the diagrams that layers lead to, and numbers them afresh.
pub struct LayerCopier<'a> {
    diagrams: &'a Diagrams<'a>,
    /// The numbers of the graphs, in the order that proofs give them.
    graph_order: Vec<usize>,
    /// By level and diagram, its number in the proof.
    numbers: Vec<HashMap<Diagram, u32>>,
    proof: ViewLayers,
    /// The branches of all nodes so far.
    size: usize,
}

impl<'a> LayerCopier<'a> {
    pub fn new(diagrams: &'a Diagrams<'a>, graphs: &[Packed], rounds: usize) -> Self {
        // With row 0 in the highest byte, words compare as their rows do.
        let words = graphs.iter().map(|graph| graph.0.swap_bytes());
        let graph_order = words.zip(0..).sorted_unstable().map(|(_, graph)| graph);
        Self {
            diagrams,
            graph_order: graph_order.collect(),
            numbers: vec![HashMap::new(); rounds + 1],
            proof: ViewLayers {
                layers: Vec::new(),
                levels: vec![Vec::new(); rounds + 1],
            },
            size: 0,
        }
    }

    /// The branches of all nodes so far.
    pub fn size(&self) -> usize {
        self.size
    }

    pub fn add(&mut self, layer: &Layer, budget: &Budget) -> Result<(), Stop> {
        let last = self.numbers.len() - 1;
        let nodes = layer.iter().map(|&views| self.copy(last, views, budget));
        let nodes = nodes.try_collect()?;
        self.proof.layers.push(nodes);
        Ok(())
    }

    pub fn finish(self) -> ViewLayers {
        self.proof
    }

    fn copy(&mut self, level: usize, diagram: Diagram, budget: &Budget) -> Result<u32, Stop> {
        if diagram < CONSTANTS {
            return Ok(diagram);
        }
        if let Some(&number) = self.numbers[level].get(&diagram) {
            return Ok(number);
        }
        budget.check()?;

        let children = self.diagrams.children(level, diagram);
        let mut branches: Box<[u32]> = Box::from(&children[..]);
        if level > 0 {
            for place in 0..children.len() {
                let child = children[self.graph_order[place]];
                branches[place] = self.copy(level - 1, child, budget)?;
            }
        }

        let nodes = &mut self.proof.levels[level];
        let number = CONSTANTS + nodes.len() as u32;
        nodes.push(Branches(branches));
        self.numbers[level].insert(diagram, number);
        self.size += children.len();
        Ok(number)
    }
}
