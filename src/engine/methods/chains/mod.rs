//! Indistinguishability chains.

pub mod automaton;
pub mod diagram;
pub mod distance;
pub mod grouping;
pub mod links;
pub mod meeting;
pub mod one_round;
pub mod views;
pub mod words;
