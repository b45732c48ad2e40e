//! Deterministic automata whose letters are sets of processes, and in which acceptance is final.

use hashbrown::HashMap;

use super::inclusion::Inclusions;
use crate::evidence::chain_bound::WordAutomaton;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::{Set, members};

/// A state of an automaton, by its number.
pub type WordState = u32;

/// The state that accepts, and the one that never will. Both stay for ever.
pub const ACCEPTED: WordState = 0;
pub const DEAD: WordState = 1;
/// The first state after those two.
pub const FIRST_UNDECIDED: WordState = 2;

/// The automaton of the words that are possible at one time.
pub struct Automaton {
    pub start: WordState,
    /// The number of letters.
    width: usize,
    /// By letter, its column in `next`.
    columns: Vec<usize>,
    /// A row for each state, with the next state for each letter.
    next: Vec<WordState>,
    inclusions: Inclusions,
}

/// The rows of [`ACCEPTED`] and [`DEAD`], with which every table starts.
pub fn decided_rows(letters: &[Set]) -> Vec<WordState> {
    let mut rows = vec![ACCEPTED; letters.len()];
    rows.resize(2 * letters.len(), DEAD);
    rows
}

impl Automaton {
    /// The least automaton with the language of the table `next`, which has a row for each state.
    pub fn minimal(
        start: WordState,
        letters: &[Set],
        next: &[WordState],
        budget: &Budget,
    ) -> Result<Self> {
        let width = letters.len();
        let classes = StateClasses::of_equal_language(next, width, budget)?;
        let rows = classes
            .representatives
            .iter()
            .flat_map(|&state| &next[state * width..][..width]);

        Ok(Self {
            start: classes.of_state[start as usize],
            width,
            columns: columns(letters),
            next: rows.map(|&to| classes.of_state[to as usize]).collect(),
            inclusions: Inclusions::default(),
        })
    }

    #[inline]
    pub fn step(&self, state: WordState, letter: Set) -> WordState {
        self.next[state as usize * self.width + self.columns[letter as usize]]
    }

    /// The automaton on these letters, as a proof lists it.
    pub fn listed(&self, letters: &[Set]) -> WordAutomaton {
        let states = (self.next.len() / self.width) as WordState;
        let row = |state| letters.iter().map(|&one| self.step(state, one)).collect();
        WordAutomaton {
            letters: letters.iter().map(|&one| members(one).collect()).collect(),
            start: self.start,
            next: (DEAD..states).map(row).collect(),
        }
    }

    /// Compares the languages of all states, for [`Self::is_within`].
    pub fn compare_states(&mut self, budget: &Budget) -> Result<()> {
        self.inclusions = Inclusions::new(&self.next, self.width, ACCEPTED as usize, budget)?;
        Ok(())
    }

    /// Whether `wider` is known to accept all that `state` accepts.
    #[inline]
    pub fn is_within(&self, state: WordState, wider: WordState) -> bool {
        state == wider || state == DEAD || self.inclusions.is_within(state as usize, wider as usize)
    }
}

/// By letter, its index in `letters`.
fn columns(letters: &[Set]) -> Vec<usize> {
    let size = letters.iter().max().map_or(0, |&most| most as usize + 1);
    let mut columns = vec![0; size];
    for (column, &letter) in letters.iter().enumerate() {
        columns[letter as usize] = column;
    }
    columns
}

/// A partition of the states. Classes are numbered in the order of their first states, so
/// [`ACCEPTED`] and [`DEAD`] keep their numbers.
struct StateClasses {
    of_state: Vec<WordState>,
    /// By class, its first state.
    representatives: Vec<usize>,
}

impl StateClasses {
    /// Moore's refinement, from the accepting state and the rest.
    fn of_equal_language(next: &[WordState], width: usize, budget: &Budget) -> Result<Self> {
        let mut classes = Self {
            of_state: vec![DEAD; next.len() / width],
            representatives: vec![ACCEPTED as usize, DEAD as usize],
        };
        classes.of_state[ACCEPTED as usize] = ACCEPTED;

        loop {
            budget.check()?;
            let count = classes.representatives.len();
            classes.refine(next, width);
            if classes.representatives.len() == count {
                return Ok(classes);
            }
        }
    }

    /// Parts the states that some letter takes to different classes.
    fn refine(&mut self, next: &[WordState], width: usize) {
        // A state's signature is its class, and then that of each successor.
        let mut signatures = Vec::with_capacity(next.len() + self.of_state.len());
        for (row, &own) in next.chunks(width).zip(&self.of_state) {
            signatures.push(own);
            signatures.extend(row.iter().map(|&to| self.of_state[to as usize]));
        }

        let mut numbers = HashMap::new();
        self.representatives.clear();
        for (state, signature) in signatures.chunks(width + 1).enumerate() {
            let fresh = self.representatives.len() as WordState;
            let class = *numbers.entry(signature).or_insert(fresh);
            if class == fresh {
                self.representatives.push(state);
            }
            self.of_state[state] = class;
        }
    }
}
