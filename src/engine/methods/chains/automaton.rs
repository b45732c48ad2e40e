//! Deterministic automata whose letters are sets of processes, and in which acceptance is final.

use hashbrown::HashMap;
use itertools::Itertools;

use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::Set;

pub type State = u32;

/// The state that accepts, and the one that never will. Both stay for ever.
pub const ACCEPTED: State = 0;
pub const DEAD: State = 1;

/// States up to which comparing all pairs is affordable.
const ORDERED: usize = 12_000;

pub struct Automaton {
    pub start: State,
    letters: Vec<Set>,
    /// By set, its index in `letters`.
    columns: Vec<usize>,
    /// By state and letter.
    next: Vec<State>,
    /// Bit p·states + q: p accepts a word that q does not. Empty if not computed.
    exceeds: Vec<u64>,
}

impl Automaton {
    /// The least automaton with the language of the table `next`, which has a row for each state.
    pub fn minimal(start: State, letters: &[Set], next: &[State], budget: &Budget) -> Result<Self> {
        let width = letters.len();
        let mut class = (0..next.len() / width)
            .map(|state| State::from(state != ACCEPTED as usize))
            .collect_vec();
        let mut count = 2;
        // Moore's refinement. Classes are numbered by their first state, so the two special ones keep their numbers.
        let representatives = loop {
            budget.check()?;
            let signatures = next
                .chunks(width)
                .zip(&class)
                .flat_map(|(row, &own)| {
                    std::iter::once(own).chain(row.iter().map(|&to| class[to as usize]))
                })
                .collect_vec();
            let (mut numbers, mut representatives) = (HashMap::new(), Vec::new());
            for (state, signature) in signatures.chunks(width + 1).enumerate() {
                class[state] = *numbers.entry(signature).or_insert_with(|| {
                    representatives.push(state);
                    representatives.len() as State - 1
                });
            }
            if std::mem::replace(&mut count, representatives.len()) == count {
                break representatives;
            }
        };
        let next = representatives
            .iter()
            .flat_map(|&state| &next[state * width..][..width])
            .map(|&to| class[to as usize])
            .collect();
        let mut columns = vec![0; letters.iter().max().map_or(0, |&most| most as usize + 1)];
        letters
            .iter()
            .enumerate()
            .for_each(|(column, &letter)| columns[letter as usize] = column);
        Ok(Self {
            start: class[start as usize],
            letters: letters.to_vec(),
            columns,
            next,
            exceeds: Vec::new(),
        })
    }

    pub fn states(&self) -> usize {
        self.next.len() / self.letters.len()
    }

    #[inline]
    pub fn step(&self, state: State, letter: Set) -> State {
        self.next[state as usize * self.letters.len() + self.columns[letter as usize]]
    }

    /// Whether `wider` is known to accept all that `state` accepts.
    #[inline]
    pub fn is_within(&self, state: State, wider: State) -> bool {
        let bit = state as usize * self.states() + wider as usize;
        state == wider
            || state == DEAD
            || self
                .exceeds
                .get(bit / 64)
                .is_some_and(|word| word >> (bit % 64) & 1 == 0)
    }

    /// Compares the languages of all states: p exceeds q if it accepts where q does not, or if some letter
    /// leads to such a pair.
    pub fn order_states(&mut self, budget: &Budget) -> Result<()> {
        let (states, width) = (self.states(), self.letters.len());
        if states > ORDERED {
            return Ok(());
        }
        let mut sources = vec![Vec::new(); states * width];
        self.next
            .iter()
            .enumerate()
            .for_each(|(at, &to)| sources[to as usize * width + at % width].push(at / width));
        let mut exceeds = vec![0u64; (states * states).div_ceil(64)];
        let mut open = std::collections::VecDeque::new();
        let mut mark = |p: usize, q: usize, open: &mut std::collections::VecDeque<(u16, u16)>| {
            let (word, bit) = ((p * states + q) / 64, 1 << ((p * states + q) % 64));
            if exceeds[word] & bit == 0 {
                exceeds[word] |= bit;
                open.push_back((p as u16, q as u16));
            }
        };
        (1..states).for_each(|other| mark(ACCEPTED as usize, other, &mut open));
        for turn in 0usize.. {
            let Some((p, q)) = open.pop_front() else {
                break;
            };
            if turn % 4096 == 0 {
                budget.reserve(open.len() * 8)?;
            }
            for (earlier, others) in sources[usize::from(p) * width..][..width]
                .iter()
                .zip(&sources[usize::from(q) * width..])
            {
                earlier
                    .iter()
                    .for_each(|&p| others.iter().for_each(|&q| mark(p, q, &mut open)));
            }
        }
        self.exceeds = exceeds;
        Ok(())
    }
}
