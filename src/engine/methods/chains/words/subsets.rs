//! The automaton of one round from that of the round before, by the subset construction.
//!
//! To read a letter is to guess the graph of the next execution, and to hand what the letter hears
//! in it to the earlier automaton. All that later guesses need to know of this one is its group
//! under the letter, and the earlier state. Of two earlier states, the one that accepts more will
//! do.

use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexSet;
use itertools::Itertools;
use rayon::prelude::*;
use smallvec::SmallVec;

use super::alphabet::{Alphabet, NO_LETTER};
use super::automaton::{ACCEPTED, Automaton, DEAD, FIRST_UNDECIDED, WordState, decided_rows};
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::{Set, everyone};

/// Subsets whose successors are found in parallel, before any of those is stored.
const BATCH: usize = 64;

/// States of the earlier automaton, none of which accepts less than another. Ascending.
type Antichain = SmallVec<[WordState; 4]>;

/// What is possible after a word.
#[derive(PartialEq, Eq, Hash)]
struct Subset {
    last_letter: Set,
    /// By group of that letter, the earlier states that are possible if the next execution's graph
    /// is in the group.
    by_group: Vec<Antichain>,
}

/// Where a letter leads from a subset.
enum NextSubset {
    Known(WordState),
    New(Subset),
}

/// Two letters that follow each other in a word.
#[derive(PartialEq, Eq, Hash)]
struct Bigram {
    first: Set,
    second: Set,
}

/// By a group of the second letter, the groups of the first that share a graph with it.
type Overlaps = HashMap<Bigram, Vec<Vec<u32>>>;

pub struct SubsetConstruction<'a> {
    alphabet: &'a Alphabet<'a>,
    earlier: &'a Automaton,
    letters: &'a [Set],
    /// The states from [`FIRST_UNDECIDED`] on. The first is that of the empty word.
    subsets: IndexSet<Subset, DefaultHashBuilder>,
    /// The rows of the states that have been followed.
    next: Vec<WordState>,
    overlaps: Overlaps,
}

impl<'a> SubsetConstruction<'a> {
    /// Starts on the automaton of `time`, above the `earlier` one.
    pub fn new(
        alphabet: &'a Alphabet<'a>,
        earlier: &'a Automaton,
        time: usize,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let letters = &alphabet.letters[time];
        let start = Subset {
            last_letter: NO_LETTER,
            by_group: vec![Antichain::from_slice(&[earlier.start])],
        };
        Ok(Self {
            alphabet,
            earlier,
            letters,
            subsets: [start].into_iter().collect(),
            next: decided_rows(letters),
            overlaps: overlaps(alphabet, letters, budget)?,
        })
    }

    /// Follows words of up to `length` letters, and says whether that reached every state. What
    /// lies beyond counts as dead, so every word that is accepted is possible.
    pub fn explore(&mut self, length: usize, stage: &str, budget: &Budget) -> Result<bool> {
        let mut is_complete = true;
        let mut done = 0;
        for depth in 1..=length {
            let end = self.subsets.len();
            while done < end {
                budget.report(stage, done, 0);
                let batch_end = end.min(done + BATCH);
                let rows: Vec<Vec<NextSubset>> = (done..batch_end)
                    .into_par_iter()
                    .map(|index| self.row(index, budget))
                    .collect::<Result<_, Stop>>()?;

                for successor in rows.into_iter().flatten() {
                    let state = match successor {
                        NextSubset::Known(state) => state,
                        NextSubset::New(_) if depth == length => {
                            is_complete = false;
                            DEAD
                        }
                        NextSubset::New(subset) => state_at(self.subsets.insert_full(subset).0),
                    };
                    self.next.push(state);
                }
                done = batch_end;
            }
            if done == self.subsets.len() {
                break;
            }
        }
        Ok(is_complete)
    }

    /// The least automaton of what has been explored.
    pub fn automaton(&self, budget: &Budget) -> Result<Automaton> {
        Automaton::minimal(state_at(0), self.letters, &self.next, budget)
    }

    fn row(&self, index: usize, budget: &Budget) -> Result<Vec<NextSubset>, Stop> {
        let successor = |&letter: &Set| budget.check().map(|()| self.successor(index, letter));
        self.letters.iter().map(successor).collect()
    }

    fn successor(&self, index: usize, letter: Set) -> NextSubset {
        // If nobody may tell two executions apart, they are the same.
        if letter == everyone(self.alphabet.n) {
            return NextSubset::Known(state_at(index));
        }

        let from = &self.subsets[index];
        let overlaps = &self.overlaps[&Bigram {
            first: from.last_letter,
            second: letter,
        }];
        let heard_by_group = &self.alphabet.groupings[&letter].heard;

        let mut by_group = Vec::with_capacity(heard_by_group.len());
        for (sources, &heard) in overlaps.iter().zip(heard_by_group) {
            let Some(states) = self.undecided_after(from, sources, heard) else {
                return NextSubset::Known(ACCEPTED);
            };
            by_group.push(states);
        }

        let subset = Subset {
            last_letter: letter,
            by_group,
        };
        match self.subsets.get_index_of(&subset) {
            Some(known) => NextSubset::Known(state_at(known)),
            None => NextSubset::New(subset),
        }
    }

    /// The best earlier states that `heard` leads to from those of the groups `sources`. `None` if
    /// one of them accepts.
    #[inline]
    fn undecided_after(&self, from: &Subset, sources: &[u32], heard: Set) -> Option<Antichain> {
        let earlier = self.earlier;
        let mut best = Antichain::new();
        let mut previous = DEAD;
        for &source in sources {
            for &before in &from.by_group[source as usize] {
                if before == previous {
                    continue;
                }
                previous = before;

                let state = earlier.step(before, heard);
                if state == ACCEPTED {
                    return None;
                }
                if state == DEAD || best.iter().any(|&other| earlier.is_within(state, other)) {
                    continue;
                }
                best.retain(|&mut other| !earlier.is_within(other, state));
                best.push(state);
            }
        }
        best.sort_unstable();
        Some(best)
    }
}

/// The state of the subset with this index.
fn state_at(index: usize) -> WordState {
    FIRST_UNDECIDED + index as WordState
}

/// The overlaps of all bigrams. Everyone, as a letter, changes no state and so needs none.
fn overlaps(alphabet: &Alphabet, letters: &[Set], budget: &Budget) -> Result<Overlaps, Stop> {
    let mut proper = letters.to_vec();
    proper.retain(|&letter| letter != everyone(alphabet.n));

    let mut overlaps = HashMap::new();
    for &second in &proper {
        let groups = &alphabet.groupings[&second].groups;
        for &first in &proper {
            budget.check()?;
            let group_of = &alphabet.groupings[&first].group_of;
            let met = groups.iter().map(|graphs| groups_among(graphs, group_of));
            overlaps.insert(Bigram { first, second }, met.collect());
        }

        // Before the first letter, all graphs are in one group.
        let first = NO_LETTER;
        overlaps.insert(Bigram { first, second }, vec![vec![0]; groups.len()]);
    }
    Ok(overlaps)
}

/// The groups of these `graphs`, ascending.
fn groups_among(graphs: &[u32], group_of: &[u32]) -> Vec<u32> {
    let groups = graphs.iter().map(|&graph| group_of[graph as usize]);
    groups.sorted().dedup().collect()
}
