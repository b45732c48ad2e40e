//! The sets that can stand in a word at each time, and how each of them sees the graphs.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use crate::engine::methods::chains::grouping::Grouping;
use crate::engine::shared::listing::packed::Packed;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::Set;

/// What a grouping takes for each graph, at most.
const BYTES_PER_GRAPH: usize = 64;

/// Stands for the last letter of the empty word. No letter is the empty set.
pub const NO_LETTER: Set = 0;

pub struct Alphabet<'a> {
    pub n: usize,
    pub graphs: &'a [Packed],
    /// By time, from 0. At the end they are the single processes, and before that all that a later
    /// letter can hear.
    pub letters: Vec<Vec<Set>>,
    /// For each letter after time 0.
    pub groupings: HashMap<Set, Grouping>,
}

impl<'a> Alphabet<'a> {
    pub fn new(n: usize, graphs: &'a [Packed], rounds: usize, budget: &Budget) -> Result<Self> {
        let mut letters: Vec<Vec<Set>> = vec![(0..n).map(|p| 1 << p).collect()];
        let mut groupings = HashMap::new();
        for _ in 0..rounds {
            let mut earlier = BTreeSet::new();
            for &letter in &letters[0] {
                if !groupings.contains_key(&letter) {
                    budget.reserve(graphs.len() * BYTES_PER_GRAPH)?;
                    groupings.insert(letter, Grouping::of_graphs(graphs, letter));
                }
                earlier.extend(&groupings[&letter].heard);
            }
            letters.insert(0, earlier.into_iter().collect());
        }

        Ok(Self {
            n,
            graphs,
            letters,
            groupings,
        })
    }

    pub fn rounds(&self) -> usize {
        self.letters.len() - 1
    }
}
