//! The broadcast time, by forward search over audiences: the sets that have heard of one process.
//!
//! An audience within another never becomes everyone first, so a state keeps only the maximal ones.
//! A state whose audiences all lie within those of another, after relabelling if the model is
//! symmetric, lasts at least as long, so each round keeps only the least states.

mod least;
pub mod search;
mod state;
mod subset_index;
