//! The commands, each from its arguments to its verdict.

pub mod check;
pub mod graphs;
pub mod merge;
pub mod render;
pub mod simulate;
pub mod table;
pub mod verify;
