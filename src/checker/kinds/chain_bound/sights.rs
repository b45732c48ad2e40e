//! What sets of processes see of the graph of one round.

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;
use itertools::Itertools;

use crate::checker::rejection::Result;
use crate::checker::shared::blocks::endings::{Pair, earlier};
use crate::checker::shared::graph::{Rows, Set, elements, heard, only};
use crate::checker::shared::models::network::Network;
use crate::checker::shared::numbers::narrowed;

/// What the tables take for each sight of each choice.
const BYTES_PER_SIGHT: usize = 16;

/// Whom each member of a set hears.
pub struct Sight {
    pub observers: Set,
    /// All that they hear.
    pub heard: Set,
    /// The choices that give them this sight, and which they therefore cannot tell apart.
    pub choices: Vec<u32>,
}

/// The adversary's choices in one round, with the sights that each gives.
pub struct Sights {
    all: Vec<Sight>,
    /// Indices into `all`, `width` of them for each choice.
    by_choice: Vec<u32>,
    width: usize,
    /// By observers and their rows, an index into `all`.
    numbers: HashMap<(Set, Rows), u32>,
}

impl Sights {
    /// A choice is a graph of the model, as each of these sets sees it.
    pub fn of_sets(network: &Network, sets: &[Set]) -> Result<Self> {
        let graphs = network.graphs()?;
        let bytes = graphs.len() * sets.len() * BYTES_PER_SIGHT;
        network.budget.reserve(bytes)?;

        let mut sights = Self::new(sets.len());
        for rows in graphs {
            network.budget.check()?;
            for &observers in sets {
                let visible = elements(observers).map(|q| rows[q]).collect();
                sights.add(observers, visible, heard(rows, observers))?;
            }
        }
        Ok(sights)
    }

    /// A choice is whom two processes hear. No graph needs to be listed for that.
    pub fn of_two_processes(network: &Network) -> Result<Self> {
        let mut sights = Self::new(2);
        for [first, second] in (0..network.n).array_combinations() {
            for rows in earlier(network, Pair::of_processes(first, second))? {
                sights.add(only(first), Rows::from_slice(&[rows.first]), rows.first)?;
                sights.add(only(second), Rows::from_slice(&[rows.second]), rows.second)?;
            }
        }
        Ok(sights)
    }

    fn new(width: usize) -> Self {
        Self {
            all: Vec::new(),
            by_choice: Vec::new(),
            width,
            numbers: HashMap::new(),
        }
    }

    /// Adds the next sight of the current choice, or the first of the next.
    fn add(&mut self, observers: Set, visible: Rows, heard: Set) -> Result<()> {
        let fresh = narrowed(self.all.len())?;
        let number = *self.numbers.entry((observers, visible)).or_insert(fresh);
        if number == fresh {
            self.all.push(Sight {
                observers,
                heard,
                choices: Vec::new(),
            });
        }

        let choice = narrowed(self.choices())?;
        self.all[number as usize].choices.push(choice);
        self.by_choice.push(number);
        Ok(())
    }

    /// The number of choices.
    pub fn choices(&self) -> usize {
        self.by_choice.len().checked_div(self.width).unwrap_or(0)
    }

    /// Each sight that one of these choices gives.
    pub fn given_by(&self, choices: &FixedBitSet) -> impl Iterator<Item = &Sight> + use<'_> {
        let mut given = FixedBitSet::with_capacity(self.all.len());
        for choice in choices.ones() {
            for &sight in &self.by_choice[choice * self.width..][..self.width] {
                given.insert(sight as usize);
            }
        }
        given.into_ones().map(|sight| &self.all[sight])
    }
}
