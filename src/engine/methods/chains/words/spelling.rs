//! The graphs of one round that make a word possible, by breadth-first search above the automaton
//! of the round before.

use hashbrown::HashSet;
use itertools::Itertools;

use super::alphabet::{Alphabet, NO_LETTER};
use super::automaton::{ACCEPTED, Automaton, DEAD, WordState};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::Set;

/// The words among which a possible one is sought.
#[derive(Clone, Copy)]
pub enum SoughtWord<'a> {
    /// Any word over these letters.
    Over(&'a [Set]),
    PrefixOf(&'a [Set]),
}

impl<'a> SoughtWord<'a> {
    fn letters_at(self, position: usize) -> &'a [Set] {
        match self {
            Self::Over(letters) => letters,
            Self::PrefixOf(word) => word.get(position..=position).unwrap_or_default(),
        }
    }
}

/// A letter of a word, with the graph of the execution before it.
#[derive(Clone, Copy)]
pub struct Syllable {
    pub letter: Set,
    pub graph: u32,
}

/// The start of a word, in the tree of the search.
#[derive(Clone, Copy)]
struct Prefix {
    /// Its last syllable. The fields are apart so that a prefix takes three machine words.
    letter: Set,
    graph: u32,
    /// Where the heard sets take the earlier automaton.
    state: WordState,
    parent: usize,
}

/// The index of the empty prefix.
const ROOT: usize = 0;

/// All that decides how a prefix can go on.
#[derive(PartialEq, Eq, Hash)]
struct Prospect {
    letter: u8,
    group: u32,
    state: WordState,
}

/// The shortest `sought` word that is possible one round after `earlier`, with its graphs.
pub fn shortest(
    alphabet: &Alphabet,
    earlier: &Automaton,
    sought: SoughtWord,
    budget: &Budget,
) -> Result<Option<Vec<Syllable>>> {
    let mut tree = PrefixTree::new(alphabet, earlier);
    let mut frontier = ROOT..ROOT + 1;
    for position in 0.. {
        let letters = sought.letters_at(position);
        if frontier.is_empty() || letters.is_empty() {
            break;
        }
        // Within a given word, how a prefix goes on depends on its length too.
        if let SoughtWord::PrefixOf(_) = sought {
            tree.seen.clear();
        }

        for (parent, &letter) in frontier.clone().cartesian_product(letters) {
            budget.check()?;
            if let Some(accepted) = tree.extend(parent, letter) {
                return Ok(Some(tree.syllables(accepted)));
            }
        }
        frontier = frontier.end..tree.prefixes.len();
    }
    Ok(None)
}

struct PrefixTree<'a> {
    alphabet: &'a Alphabet<'a>,
    earlier: &'a Automaton,
    all_graphs: Vec<u32>,
    prefixes: Vec<Prefix>,
    seen: HashSet<Prospect>,
}

impl<'a> PrefixTree<'a> {
    fn new(alphabet: &'a Alphabet<'a>, earlier: &'a Automaton) -> Self {
        let empty = Prefix {
            letter: NO_LETTER,
            graph: 0,
            state: earlier.start,
            parent: ROOT,
        };
        Self {
            alphabet,
            earlier,
            all_graphs: (0..alphabet.graphs.len() as u32).collect(),
            prefixes: vec![empty],
            seen: HashSet::new(),
        }
    }

    /// Adds `letter` to a prefix, with each graph that its last letter cannot tell from its last
    /// graph. It ends at the first longer prefix that is accepted, and returns that.
    fn extend(&mut self, parent: usize, letter: Set) -> Option<usize> {
        let before = self.prefixes[parent];
        let graphs = if parent == ROOT {
            &self.all_graphs
        } else {
            self.alphabet.groupings[&before.letter].lookalikes(before.graph)
        };

        let grouping = &self.alphabet.groupings[&letter];
        for &graph in graphs {
            let group = grouping.group_of[graph as usize];
            let heard = grouping.heard[group as usize];
            let state = self.earlier.step(before.state, heard);
            let prospect = Prospect {
                letter: letter as u8,
                group,
                state,
            };
            if state == DEAD || !self.seen.insert(prospect) {
                continue;
            }

            self.prefixes.push(Prefix {
                letter,
                graph,
                state,
                parent,
            });
            if state == ACCEPTED {
                return Some(self.prefixes.len() - 1);
            }
        }
        None
    }

    fn syllables(&self, mut index: usize) -> Vec<Syllable> {
        let mut syllables = Vec::new();
        while index != ROOT {
            let prefix = self.prefixes[index];
            syllables.push(Syllable {
                letter: prefix.letter,
                graph: prefix.graph,
            });
            index = prefix.parent;
        }
        syllables.reverse();
        syllables
    }
}
