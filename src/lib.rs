//! Adversarial worst-case search and verification for approximate consensus in dynamic networks.

mod checker;
mod claims;
mod engine;
mod evidence;
mod formats;
mod vocabulary;

pub use checker::check;
pub use engine::enumerate::{Selection, count_graphs};
pub use engine::worst::{Worst, worst};
pub use engine::{
    broadcast::broadcast_time,
    decision::decision_time,
    optimal::{Processes, optimal},
    rate::rate,
};
pub use evidence::Evidence;
pub use vocabulary::algorithm::{Algorithm, Rounding};
pub use vocabulary::budget::{Budget, Stop};
pub use vocabulary::error::{Error, Result};
pub use vocabulary::graph::Graph;
pub use vocabulary::model::Model;
pub use vocabulary::ratio::Ratio;
pub use vocabulary::verdict::Verdict;
