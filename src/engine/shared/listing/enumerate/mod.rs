//! Enumerating the graphs of a model, in a fixed order.
//!
//! A model either tests all graphs (`cube`, `sieve`, `lanes`) or builds its own (`sparse`, `classes`).
//! `enumeration` cuts that work into tasks, and `whole` runs them all.

mod classes;
mod cube;
mod enumeration;
mod lanes;
mod selection;
mod sieve;
mod sparse;
#[cfg(test)]
mod tests;
mod whole;

pub use enumeration::Enumeration;
pub use selection::Selection;
pub use whole::{any_graph, collect, count_graphs, for_each_graph, graphs, packed};
