//! Adversarial worst-case search and verification for approximate consensus in dynamic networks.

mod evidence;
mod formats;
mod vocabulary;

pub use evidence::Evidence;
pub use vocabulary::algorithm::{Algorithm, Rounding};
pub use vocabulary::budget::{Budget, Stop};
pub use vocabulary::error::{Error, Result};
pub use vocabulary::graph::Graph;
pub use vocabulary::model::Model;
pub use vocabulary::ratio::Ratio;
pub use vocabulary::verdict::Verdict;
