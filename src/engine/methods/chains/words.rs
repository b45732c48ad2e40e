//! The shortest chain, without listing executions or views.
//!
//! At any time a chain of d executions is described by a *word* of d+1 sets: the processes that must have seen
//! only 0 in the first execution, those that must not tell each execution from the next, and those that must have
//! seen only 1 in the last. Inputs for a word exist exactly if no process is in all its sets. One round later a word
//! is possible exactly if there are graphs, one per execution, such that neighbours agree on what the set between
//! them hears, and the word of those heard sets is possible. So the possible words form a regular language in each
//! round. Its least automaton is built round by round, and stays far smaller than the set of views.

use hashbrown::{HashMap, HashSet};
use indexmap::IndexSet;
use itertools::Itertools;
use rayon::prelude::*;
use smallvec::SmallVec;

use super::automaton::{ACCEPTED, Automaton, DEAD, State};
use super::grouping::Grouping;
use super::links::{Executions, link};
use crate::engine::shared::listing::packed::Packed;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::{Graph, Set, everyone, heard_by};

type Hasher = hashbrown::DefaultHashBuilder;

pub struct Words {
    n: usize,
    graphs: Vec<Packed>,
    /// By time, from 0: the sets that can stand in a word. At the end they are the single processes.
    letters: Vec<Vec<Set>>,
    groupings: HashMap<Set, Grouping>,
}

/// What a search among the chains of limited length found.
pub struct Attempt {
    /// Empty if no chain was found.
    pub chain: Executions,
    /// Whether the limit cut nothing off, so that there is no shorter chain of any length.
    pub is_complete: bool,
}

impl Words {
    pub fn new(n: usize, graphs: Vec<Packed>, rounds: usize, budget: &Budget) -> Result<Self> {
        let mut words = Self {
            n,
            graphs,
            letters: vec![(0..n).map(|p| 1 << p).collect()],
            groupings: HashMap::new(),
        };
        for _ in 0..rounds {
            for letter in words.letters[0].clone() {
                if !words.groupings.contains_key(&letter) {
                    budget.reserve(words.graphs.len() * 64)?;
                    words
                        .groupings
                        .insert(letter, Grouping::of_graphs(&words.graphs, letter));
                }
            }
            let earlier = words.letters[0]
                .iter()
                .flat_map(|letter| &words.groupings[letter].heard)
                .copied()
                .collect::<std::collections::BTreeSet<_>>();
            words.letters.insert(0, earlier.into_iter().collect());
        }
        Ok(words)
    }

    /// Finds the shortest chain if it has at most `longest` executions; a longer one that it finds may not be shortest.
    pub fn attempt(&self, longest: usize, budget: &Budget) -> Result<Attempt> {
        let rounds = self.letters.len() - 1;
        let (mut automata, mut is_complete) = (vec![self.inputs(budget)?], true);
        for time in 1..rounds {
            automata[time - 1].order_states(budget)?;
            let mut builder = Builder::new(self, &automata[time - 1], &self.letters[time]);
            is_complete &= builder.explore(
                longest + 1,
                &format!("chains up to {longest}, round {time}"),
                budget,
            )?;

            automata.push(Automaton::minimal(
                2,
                &self.letters[time],
                &builder.next,
                budget,
            )?);
        }
        let Some(steps) = self.shortest(&automata[rounds - 1], None, budget)? else {
            return Ok(Attempt {
                chain: Vec::new(),
                is_complete,
            });
        };
        Ok(Attempt {
            chain: self.chain(steps, &automata, budget)?,
            is_complete,
        })
    }

    /// The state is the intersection of the sets so far.
    fn inputs(&self, budget: &Budget) -> Result<Automaton> {
        let state = |common: Set| {
            if common == 0 {
                ACCEPTED
            } else {
                common as State + 1
            }
        };
        let row = |common: Option<Set>| {
            self.letters[0]
                .iter()
                .map(move |letter| common.map_or(DEAD, |common| state(common & letter)))
        };
        let next = [Some(0), None]
            .into_iter()
            .chain((1..=everyone(self.n)).map(Some))
            .flat_map(row)
            .collect_vec();
        Automaton::minimal(state(everyone(self.n)), &self.letters[0], &next, budget)
    }

    /// Breadth first through one round above `earlier`: any word of single processes, or a prefix of `word`.
    /// Returns each letter with the graph of the execution before it.
    fn shortest(
        &self,
        earlier: &Automaton,
        word: Option<&[Set]>,
        budget: &Budget,
    ) -> Result<Option<Vec<(Set, u32)>>> {
        struct Node {
            letter: Set,
            graph: u32,
            state: State,
            parent: usize,
        }
        let mut nodes = vec![Node {
            letter: 0,
            graph: 0,
            state: earlier.start,
            parent: 0,
        }];
        let (mut seen, mut frontier) = (HashSet::new(), 0..1);
        let all = (0..self.graphs.len() as u32).collect_vec();
        for position in 0.. {
            let letters = word
                .map_or(self.letters.last().map(Vec::as_slice), |word| {
                    word.get(position..=position)
                })
                .unwrap_or_default();
            if frontier.is_empty() || letters.is_empty() {
                break;
            }
            if word.is_some() {
                seen.clear();
            }
            for (parent, &letter) in frontier.clone().cartesian_product(letters) {
                budget.check()?;
                let before = self.groupings.get(&nodes[parent].letter);
                let graphs = before.map_or(&all, |before| {
                    &before.graphs[before.of_graph[nodes[parent].graph as usize] as usize]
                });
                let (grouping, from) = (&self.groupings[&letter], nodes[parent].state);
                for &graph in graphs {
                    let group = grouping.of_graph[graph as usize];
                    let state = earlier.step(from, grouping.heard[group as usize]);
                    if state != DEAD && seen.insert((letter as u8, group, state)) {
                        nodes.push(Node {
                            letter,
                            graph,
                            state,
                            parent,
                        });
                    }
                    if state == ACCEPTED {
                        let back = std::iter::successors(nodes.last(), |node| {
                            (node.parent > 0).then(|| &nodes[node.parent])
                        });
                        return Ok(Some(
                            back.map(|node| (node.letter, node.graph))
                                .collect_vec()
                                .into_iter()
                                .rev()
                                .collect(),
                        ));
                    }
                }
            }
            frontier = frontier.end..nodes.len();
        }
        Ok(None)
    }

    /// Fills in the earlier rounds and the inputs, from the last round's `steps`.
    fn chain(
        &self,
        mut steps: Vec<(Set, u32)>,
        automata: &[Automaton],
        budget: &Budget,
    ) -> Result<Executions> {
        let processes = steps
            .iter()
            .map(|(letter, _)| letter.trailing_zeros() as usize)
            .collect_vec();
        let mut patterns: Vec<Vec<Graph>> = vec![Vec::new(); steps.len()];
        let mut word = Vec::new();
        for time in (0..automata.len()).rev() {
            if !word.is_empty() {
                steps = self
                    .shortest(&automata[time], Some(&word), budget)?
                    .ok_or_else(|| Error::internal("a possible word has no graphs"))?;
                // Once a word is possible, the remaining executions can keep the same graph.
                let last = steps[steps.len() - 1].1;
                steps.extend(
                    word[steps.len()..]
                        .iter()
                        .map(|&letter| (letter, last))
                        .collect_vec(),
                );
            }
            word = steps
                .iter()
                .map(|&(letter, graph)| heard_by(&self.graphs[graph as usize].rows(), letter))
                .collect();
            patterns
                .iter_mut()
                .zip(&steps)
                .for_each(|(pattern, &(_, graph))| {
                    pattern.insert(0, self.graphs[graph as usize].graph(self.n))
                });
        }
        // A process holds 0 for as long as it has been in every set.
        let zeros = word.iter().scan(Set::MAX, |common, letter| {
            Some(*common & letter).inspect(|&now| *common = now)
        });
        Ok(zeros
            .zip(&patterns[1..])
            .zip(processes.windows(2))
            .map(|((zeros, pattern), ends)| link(self.n, !zeros, pattern, ends[0], ends[1]))
            .collect())
    }
}

/// States of the earlier automaton, none of which accepts less than another. Ascending.
type Antichain = SmallVec<[State; 4]>;

/// After a word: its last letter, and per group of that letter the earlier states that are possible if the
/// next execution's graph is in the group.
#[derive(PartialEq, Eq, Hash)]
struct Subset {
    letter: Set,
    groups: Vec<Antichain>,
}

/// The subset construction for one round.
struct Builder<'a> {
    words: &'a Words,
    earlier: &'a Automaton,
    letters: &'a [Set],
    /// State 2 is the first of these.
    subsets: IndexSet<Subset, Hasher>,
    next: Vec<State>,
    /// By two letters and a group of the second: the groups of the first that share a graph with it.
    overlaps: HashMap<(Set, Set), Vec<Vec<u32>>>,
}

impl<'a> Builder<'a> {
    fn new(words: &'a Words, earlier: &'a Automaton, letters: &'a [Set]) -> Self {
        let start = Subset {
            letter: 0,
            groups: vec![Antichain::from_slice(&[earlier.start])],
        };
        let next = [ACCEPTED, DEAD]
            .into_iter()
            .flat_map(|state| std::iter::repeat_n(state, letters.len()))
            .collect();
        let proper = letters
            .iter()
            .copied()
            .filter(|&letter| letter != everyone(words.n));
        let overlap = |(first, second): (Set, Set)| {
            let group = |&graph: &u32| {
                words
                    .groupings
                    .get(&first)
                    .map_or(0, |grouping| grouping.of_graph[graph as usize])
            };
            (
                (first, second),
                words.groupings[&second]
                    .graphs
                    .iter()
                    .map(|graphs| graphs.iter().map(group).sorted().dedup().collect())
                    .collect(),
            )
        };
        let overlaps = proper
            .clone()
            .chain([0])
            .cartesian_product(proper)
            .map(overlap)
            .collect();
        Self {
            words,
            earlier,
            letters,
            subsets: [start].into_iter().collect(),
            next,
            overlaps,
        }
    }

    /// Follows words of up to `length` letters, and says whether that reached every state.
    fn explore(&mut self, length: usize, stage: &str, budget: &Budget) -> Result<bool> {
        let (mut done, mut is_complete) = (0, true);
        for depth in 1..=length {
            let end = self.subsets.len();
            while done < end {
                budget.report(stage, done, 0);
                let batch = done..end.min(done + 64);
                let row = |index: usize| {
                    budget.check().map(|()| {
                        self.letters
                            .iter()
                            .map(|&letter| self.successor(index, letter))
                            .collect_vec()
                    })
                };
                for successor in batch
                    .clone()
                    .into_par_iter()
                    .map(row)
                    .collect::<Result<Vec<_>, _>>()?
                    .into_iter()
                    .flatten()
                {
                    let state = match successor {
                        Ok(known) => known,
                        Err(_) if depth == length => {
                            is_complete = false;
                            DEAD
                        }
                        Err(subset) => self.subsets.insert_full(subset).0 as State + 2,
                    };
                    self.next.push(state);
                }
                done = batch.end;
            }
            if done == self.subsets.len() {
                break;
            }
        }
        Ok(is_complete)
    }

    /// The next state if it is known, or else its subset.
    fn successor(&self, index: usize, letter: Set) -> Result<State, Subset> {
        // If nobody may tell two executions apart, they are the same.
        if letter == everyone(self.words.n) {
            return Ok(index as State + 2);
        }
        let from = &self.subsets[index];
        let mut groups = Vec::with_capacity(self.words.groupings[&letter].heard.len());
        for (sources, &heard) in self.overlaps[&(from.letter, letter)]
            .iter()
            .zip(&self.words.groupings[&letter].heard)
        {
            let (mut best, mut previous) = (Antichain::new(), DEAD);
            for &state in sources
                .iter()
                .flat_map(|&source| &from.groups[source as usize])
            {
                if std::mem::replace(&mut previous, state) == state {
                    continue;
                }
                match self.earlier.step(state, heard) {
                    ACCEPTED => return Ok(ACCEPTED),
                    state
                        if state == DEAD
                            || best
                                .iter()
                                .any(|&other| self.earlier.is_within(state, other)) => {}
                    state => {
                        best.retain(|&mut other| !self.earlier.is_within(other, state));
                        best.push(state);
                    }
                }
            }
            best.sort_unstable();
            groups.push(best);
        }
        let subset = Subset { letter, groups };
        self.subsets
            .get_index_of(&subset)
            .map(|known| known as State + 2)
            .ok_or(subset)
    }
}
