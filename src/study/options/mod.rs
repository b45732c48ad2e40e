//! Options as a user writes them, with lists, ranges and formulas in n, and what they name.

mod algorithms;
pub(super) mod formulas;
mod models;

pub use algorithms::AlgorithmOptions;
pub(super) use algorithms::{amortized_block, method_named, rules};
pub use models::ModelOptions;
pub(super) use models::NamedModel;
