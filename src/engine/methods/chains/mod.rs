//! Indistinguishability chains, which give the least spread of any algorithm.
//!
//! In a chain, some process cannot tell each execution from the next. A process of the first saw
//! only 0, and one of the last only 1. Their outputs are 1 apart, so one of the d executions ends
//! 1/d apart. For a shortest chain that is also attained, by an algorithm that outputs the distance
//! of its view from those that saw only 0, over d.

mod classes;
mod diagram;
mod grouping;
mod layers;
mod links;
mod lp;
mod meeting;
mod one_round;
mod query;
mod splits;
mod submodels;
mod view_graph;
mod views;
pub mod words;

pub use classes::ByClasses;
pub use meeting::ByDiagrams;
pub use one_round::ByOneRound;
pub use query::{ChainQuery, Guarantee};
pub use splits::BySplits;
pub use submodels::BySubmodels;
pub use views::{ByViews, Views};
pub use words::deepening::ByWords;
