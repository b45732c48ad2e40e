//! The bottom layer: numbers, graphs, models, algorithms, and how work ends.

pub mod algorithm;
pub mod budget;
pub mod counts;
pub mod error;
pub mod expression;
pub mod families;
pub mod formula;
pub mod graph;
mod graph_traits;
pub mod integer;
pub mod limits;
pub mod model;
pub mod ratio;
pub mod rule;
pub mod syntax;
pub mod verdict;
