//! Which states of an automaton accept all that another does.
//!
//! State p *exceeds* q if it accepts a word that q does not. That is so if p has accepted and q has
//! not, or if some letter leads to such a pair. So the pairs are found backwards from the first
//! kind.

use std::collections::VecDeque;

use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;

/// States up to which comparing all pairs is affordable. Their numbers fit a `u16`.
const MOST_STATES: usize = 12_000;
/// Pairs that are followed between two looks at the budget.
const PAIRS_PER_LOOK: usize = 4096;
/// What a waiting pair takes when the queue grows.
const BYTES_PER_PAIR: usize = 8;

/// The default knows of no inclusion.
#[derive(Default)]
pub struct Inclusions {
    states: usize,
    /// Bit p·states + q: p exceeds q.
    exceeds: Vec<u64>,
}

/// Two states, of which `state` exceeds `other`.
struct Excess {
    state: u16,
    other: u16,
}

impl Inclusions {
    /// Compares all states, unless they are too many. The table `next` has a row of `width` letters
    /// for each, and the state `accepted` alone accepts.
    pub fn new(next: &[u32], width: usize, accepted: usize, budget: &Budget) -> Result<Self> {
        let states = next.len() / width;
        if states > MOST_STATES {
            return Ok(Self::default());
        }

        let sources = sources(next, width);
        let sources_of = |state: u16| &sources[usize::from(state) * width..][..width];
        let mut inclusions = Self {
            states,
            exceeds: vec![0; (states * states).div_ceil(64)],
        };
        let mut open = VecDeque::new();
        for other in (0..states).filter(|&other| other != accepted) {
            inclusions.mark(accepted, other, &mut open);
        }

        let mut followed = 0;
        while let Some(Excess { state, other }) = open.pop_front() {
            if followed % PAIRS_PER_LOOK == 0 {
                budget.reserve(open.len() * BYTES_PER_PAIR)?;
            }
            followed += 1;

            for (before_state, before_other) in sources_of(state).iter().zip(sources_of(other)) {
                for &p in before_state {
                    for &q in before_other {
                        inclusions.mark(p, q, &mut open);
                    }
                }
            }
        }
        Ok(inclusions)
    }

    /// Whether `wider` is known to accept all that `state` accepts.
    #[inline]
    pub fn is_within(&self, state: usize, wider: usize) -> bool {
        let bit = state * self.states + wider;
        let word = self.exceeds.get(bit / 64);
        word.is_some_and(|word| word >> (bit % 64) & 1 == 0)
    }

    /// Notes that `state` exceeds `other`, and queues the pair if that is news.
    #[inline]
    fn mark(&mut self, state: usize, other: usize, open: &mut VecDeque<Excess>) {
        let bit = state * self.states + other;
        let word = &mut self.exceeds[bit / 64];
        let mask = 1 << (bit % 64);
        if *word & mask == 0 {
            *word |= mask;
            open.push_back(Excess {
                state: state as u16,
                other: other as u16,
            });
        }
    }
}

/// The table backwards: by state and letter, the states that the letter takes there.
fn sources(next: &[u32], width: usize) -> Vec<Vec<usize>> {
    let mut sources = vec![Vec::new(); next.len()];
    for (from, row) in next.chunks(width).enumerate() {
        for (column, &to) in row.iter().enumerate() {
            sources[to as usize * width + column].push(from);
        }
    }
    sources
}
