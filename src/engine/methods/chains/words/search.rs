//! The search among the chains of limited length: automata forwards in time, then graphs backwards.

use itertools::Itertools;

use super::alphabet::Alphabet;
use super::automaton::{ACCEPTED, Automaton, FIRST_UNDECIDED, WordState, decided_rows};
use super::spelling::{self, SoughtWord, Syllable};
use super::subsets::SubsetConstruction;
use crate::engine::methods::chains::links::{Executions, link};
use crate::engine::shared::listing::packed::Packed;
use crate::evidence::chain_bound::ChainProof;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::{Graph, Set, everyone, heard_by};

/// The search for one model and one number of rounds, which is at least 1.
pub struct WordSearch<'a> {
    alphabet: Alphabet<'a>,
}

/// What a search among the chains of limited length found.
pub struct Attempt {
    /// Empty if no chain was found.
    pub chain: Executions,
    /// Whether the limit cut nothing off, so that there is no shorter chain of any length.
    pub is_complete: bool,
    /// By time, up to that before the last round.
    pub automata: Vec<Automaton>,
}

impl<'a> WordSearch<'a> {
    pub fn new(n: usize, graphs: &'a [Packed], rounds: usize, budget: &Budget) -> Result<Self> {
        let alphabet = Alphabet::new(n, graphs, rounds, budget)?;
        Ok(Self { alphabet })
    }

    /// Finds the shortest chain if it has at most `longest` executions. A longer one that it finds
    /// may not be shortest.
    pub fn attempt(&self, longest: usize, budget: &Budget) -> Result<Attempt> {
        let alphabet = &self.alphabet;
        let rounds = alphabet.rounds();

        let mut automata = vec![self.automaton_of_inputs(budget)?];
        let mut is_complete = true;
        for time in 1..rounds {
            let earlier = &mut automata[time - 1];
            earlier.compare_states(budget)?;

            let stage = format!("chains up to {longest}, round {time}");
            let mut construction = SubsetConstruction::new(alphabet, earlier, time, budget)?;
            is_complete &= construction.explore(longest + 1, &stage, budget)?;
            let automaton = construction.automaton(budget)?;
            automata.push(automaton);
        }

        // The last round needs one word, and no automaton.
        let sought = SoughtWord::Over(&alphabet.letters[rounds]);
        let chain = match spelling::shortest(alphabet, &automata[rounds - 1], sought, budget)? {
            Some(last_round) => self.chain(last_round, &automata[..rounds - 1], budget)?,
            None => Executions::new(),
        };
        Ok(Attempt {
            chain,
            is_complete,
            automata,
        })
    }

    /// The proof of what an attempt with these `automata` has ruled out. It leaves out the one of
    /// the inputs and the letter of all processes, which the checker knows.
    pub fn proof(&self, automata: &[Automaton]) -> ChainProof {
        let mut listed = Vec::new();
        for (automaton, letters) in automata.iter().zip(&self.alphabet.letters).skip(1) {
            let mut proper = letters.clone();
            proper.retain(|&letter| letter != everyone(self.alphabet.n));
            listed.push(automaton.listed(&proper));
        }
        ChainProof::Automata(listed)
    }

    /// Accepts the words in which no process is in every set. Its state is their intersection.
    fn automaton_of_inputs(&self, budget: &Budget) -> Result<Automaton> {
        let letters = &self.alphabet.letters[0];
        let all = everyone(self.alphabet.n);
        let state_of = |common: Set| match common {
            0 => ACCEPTED,
            _ => FIRST_UNDECIDED + (common - 1) as WordState,
        };

        let mut next = decided_rows(letters);
        for common in 1..=all {
            next.extend(letters.iter().map(|letter| state_of(common & letter)));
        }
        Automaton::minimal(state_of(all), letters, &next, budget)
    }

    /// Fills in the rounds before the last, one above each of the `automata`, and then the inputs.
    fn chain(
        &self,
        last_round: Vec<Syllable>,
        automata: &[Automaton],
        budget: &Budget,
    ) -> Result<Executions> {
        let processes = last_round
            .iter()
            .map(|syllable| syllable.letter.trailing_zeros() as usize)
            .collect_vec();

        let mut word = self.heard(&last_round);
        let mut rounds = vec![last_round];
        for earlier in automata.iter().rev() {
            let round = self.spelled(&word, earlier, budget)?;
            word = self.heard(&round);
            rounds.push(round);
        }
        rounds.reverse();

        // An execution lies between two letters, and a process holds 0 in it if it is in every
        // letter before.
        let mut zeros = Set::MAX;
        let mut chain = Executions::new();
        for after in 1..word.len() {
            zeros &= word[after - 1];
            let pattern = self.pattern_before(after, &rounds);
            let from = processes[after - 1];
            let to = processes[after];
            chain.push(link(self.alphabet.n, !zeros, &pattern, from, to));
        }
        Ok(chain)
    }

    /// Graphs for all of a `word` that is possible one round after `earlier`.
    fn spelled(&self, word: &[Set], earlier: &Automaton, budget: &Budget) -> Result<Vec<Syllable>> {
        let sought = SoughtWord::PrefixOf(word);
        let mut syllables = spelling::shortest(&self.alphabet, earlier, sought, budget)?
            .ok_or_else(|| Error::internal("a possible word has no graphs"))?;

        // Once a prefix is possible, the remaining executions can keep the same graph.
        let length = syllables.len();
        let graph = syllables[length - 1].graph;
        for &letter in &word[length..] {
            syllables.push(Syllable { letter, graph });
        }
        Ok(syllables)
    }

    /// The word of one round earlier: what each letter hears in its graph.
    fn heard(&self, round: &[Syllable]) -> Vec<Set> {
        let heard = |syllable: &Syllable| heard_by(&self.graph(syllable).rows(), syllable.letter);
        round.iter().map(heard).collect()
    }

    /// The graphs of the execution before the letter at `position`.
    fn pattern_before(&self, position: usize, rounds: &[Vec<Syllable>]) -> Vec<Graph> {
        let packed = rounds.iter().map(|round| self.graph(&round[position]));
        packed.map(|graph| graph.graph(self.alphabet.n)).collect()
    }

    fn graph(&self, syllable: &Syllable) -> Packed {
        self.alphabet.graphs[syllable.graph as usize]
    }
}
