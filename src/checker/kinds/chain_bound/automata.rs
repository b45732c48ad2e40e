//! No chain is short, by automata that accept every possible word.
//!
//! A *word* is a list of sets of processes. It is *possible* after t rounds if there are executions of t
//! rounds, one more than it has sets, such that the first has only the input 0, the last only 1, and the
//! i-th set cannot tell the i-th execution from the next. A chain of d executions gives a possible word of
//! d + 1 single processes, and in a shortest chain no process follows itself.
//!
//! **Lemma.** Before round 1, no process is in all sets of a possible word. If a word is possible after
//! round t, each two neighbouring executions have last graphs that agree on whom the set between them
//! hears, and the word of those heard sets is possible after round t − 1.
//!
//! *Proof.* A process in all sets would have one input throughout. The views of a set are whom each member
//! heard in the last round, and the earlier views of all those. ∎
//!
//! So if an automaton accepts the possible words of round t − 1, up to some length, it is enough to run the
//! next one beside it, through all such graphs, and see that it accepts no later. After the last round
//! nothing may be accepted. The set of all processes is left out of words: it can tell any two
//! executions apart, so a word is no less possible without it.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;
use itertools::Itertools;

use super::forbidden::Forbidden;
use super::sights::Sights;
use crate::checker::rejection::{Failure, Result, Site, rejected, require};
use crate::checker::shared::graph::{Set, all, elements, only, set_of, table_index};
use crate::checker::shared::models::network::Network;
use crate::checker::shared::numbers::narrowed;
use crate::evidence::chain_bound::WordAutomaton;

type State = u32;

/// A word is accepted if the automaton is in this state after some of its letters.
const ACCEPTING: State = 0;

pub fn check(
    network: &Network,
    rounds: usize,
    forbidden: Forbidden,
    listed: &[WordAutomaton],
) -> Result<()> {
    require!(
        listed.len() + 1 == rounds,
        "{rounds} round(s) do not fit {} automata, one for each round but the last",
        listed.len()
    );

    let mut earlier = Automaton::of_inputs(network.n)?;
    for (round, listed) in (1..).zip(listed) {
        network.budget.report("automata", round, rounds);
        let in_round = |failure: Failure| failure.at(Site::Round(round));
        let later = Automaton::read(network.n, listed).map_err(in_round)?;
        let sights = Sights::of_sets(network, &later.letters)?;

        let missed = SideBySide::new(network, &sights, &earlier, &later).first_miss(forbidden);
        require!(
            missed.map_err(in_round)?.is_none(),
            Site::Round(round) => "its automaton does not accept a word that may be possible"
        );
        earlier = later;
    }

    let sights = Sights::of_two_processes(network)?;
    let nothing = Automaton::of_nothing(network.n);
    match SideBySide::new(network, &sights, &earlier, &nothing).first_miss(forbidden)? {
        Some(executions) => Err(rejected(format!(
            "a chain of {executions} execution(s) is not ruled out"
        ))),
        None => Ok(()),
    }
}

struct Automaton {
    everyone: Set,
    letters: Vec<Set>,
    /// By set, its index in `letters`.
    columns: Vec<Option<usize>>,
    start: State,
    /// For each state from 1 on, the next state for each letter.
    next: Vec<Vec<State>>,
}

impl Automaton {
    fn new(n: usize, letters: Vec<Set>, start: State, next: Vec<Vec<State>>) -> Self {
        let column = |set| letters.iter().position(|&letter| letter == set);
        Self {
            everyone: all(n),
            columns: (0..=all(n)).map(column).collect(),
            letters,
            start,
            next,
        }
    }

    /// Its state is the set of processes that were in every letter.
    fn of_inputs(n: usize) -> Result<Self> {
        let letters = (1..all(n)).collect_vec();
        let mut next = Vec::new();
        for common in 1..=all(n) {
            let row = letters.iter().map(|letter| narrowed(common & letter));
            next.push(row.try_collect()?);
        }
        Ok(Self::new(n, letters, narrowed(all(n))?, next))
    }

    /// It reads single processes, and never accepts.
    fn of_nothing(n: usize) -> Self {
        Self::new(n, (0..n).map(only).collect(), 1, vec![vec![1; n]])
    }

    fn read(n: usize, listed: &WordAutomaton) -> Result<Self> {
        let letters = listed.letters.iter().map(|letter| set_of(n, letter));
        let letters: Vec<Set> = letters.try_collect()?;
        require!(
            letters.iter().all_unique() && letters.iter().all(|set| (1..all(n)).contains(set)),
            "the letters must be different sets, of some processes but not all"
        );

        let is_state = |state: &State| *state as usize <= listed.next.len();
        let is_row = |row: &Vec<State>| row.len() == letters.len() && row.iter().all(is_state);
        require!(
            is_state(&listed.start) && listed.next.iter().all(is_row),
            "the automaton needs a start, and for each state and letter a next state, among its states"
        );
        Ok(Self::new(n, letters, listed.start, listed.next.clone()))
    }

    fn step(&self, state: State, letter: Set) -> Result<State> {
        if state == ACCEPTING || letter == self.everyone {
            return Ok(state);
        }

        match self.columns[table_index(letter)] {
            Some(column) => Ok(self.next[state as usize - 1][column]),
            None => Err(rejected(format!(
                "the set {:?} can be heard, but the automaton of the round before lacks that letter",
                elements(letter).collect_vec()
            ))),
        }
    }
}

/// Where a word has taken the later automaton, and its heard sets the earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct States {
    earlier: State,
    later: State,
}

/// For words of one length, the choices that the next execution can have made.
type Frontier = BTreeMap<States, FixedBitSet>;

/// A breadth-first search through all words of one round, with all their graphs.
struct SideBySide<'a> {
    network: &'a Network,
    sights: &'a Sights,
    earlier: &'a Automaton,
    later: &'a Automaton,
    /// All frontiers so far. What a shorter word has reached, a longer one need not follow again.
    seen: HashMap<States, FixedBitSet>,
}

impl<'a> SideBySide<'a> {
    fn new(
        network: &'a Network,
        sights: &'a Sights,
        earlier: &'a Automaton,
        later: &'a Automaton,
    ) -> Self {
        Self {
            network,
            sights,
            earlier,
            later,
            seen: HashMap::new(),
        }
    }

    /// The executions of the shortest forbidden chain whose word only the earlier automaton accepts.
    fn first_miss(mut self, forbidden: Forbidden) -> Result<Option<usize>> {
        let start = States {
            earlier: self.earlier.start,
            later: self.later.start,
        };
        let mut any_choice = FixedBitSet::with_capacity(self.sights.choices());
        any_choice.insert_range(..);
        let mut frontier = Frontier::from([(start, any_choice)]);

        // Each pass reads one more letter, and a word has one letter more than its chain has executions.
        let mut executions = 0;
        while forbidden.includes(executions) && !frontier.is_empty() {
            frontier = self.advance(&frontier)?;
            if frontier.keys().any(|states| states.earlier == ACCEPTING) {
                return Ok(Some(executions));
            }
            executions += 1;
        }
        Ok(None)
    }

    /// What is new after one more letter, short of the words that the later automaton accepts.
    fn advance(&mut self, frontier: &Frontier) -> Result<Frontier> {
        let no_choice = FixedBitSet::with_capacity(self.sights.choices());
        let mut next = Frontier::new();
        for (states, choices) in frontier {
            self.network.budget.check()?;
            for sight in self.sights.given_by(choices) {
                let after = States {
                    earlier: self.earlier.step(states.earlier, sight.heard)?,
                    later: self.later.step(states.later, sight.observers)?,
                };
                if after.later != ACCEPTING {
                    let reached = next.entry(after).or_insert_with(|| no_choice.clone());
                    reached.extend(sight.choices.iter().map(|&choice| choice as usize));
                }
            }
        }

        for (states, reached) in &mut next {
            let seen = self.seen.entry(*states);
            let seen = seen.or_insert_with(|| no_choice.clone());
            reached.difference_with(seen);
            seen.union_with(reached);
        }
        next.retain(|_, reached| !reached.is_clear());
        Ok(next)
    }
}
