//! The shortest chain, without listing executions or views.
//!
//! At any time a chain of d executions is described by a *word* of d+1 sets: the processes that
//! must have seen only 0 in the first execution, those that must not tell each execution from the
//! next, and those that must have seen only 1 in the last. Inputs for a word exist exactly if no
//! process is in all its sets. One round later a word is possible exactly if there are graphs, one
//! per execution, such that neighbours agree on what the set between them hears, and the word of
//! those heard sets is possible. So the possible words form a regular language in each round. Its
//! least automaton is built round by round, and stays far smaller than the set of views.

mod alphabet;
mod automaton;
pub mod deepening;
mod inclusion;
mod search;
mod spelling;
mod subsets;
