//! Random graphs of a model, and small changes to a graph. They know no family of bad patterns.

mod neighbours;
mod samples;
#[cfg(test)]
mod tests;

pub use neighbours::{Surroundings, neighbour};
pub use samples::{Random, sample};
