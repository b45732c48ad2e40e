//! `graphs`: a model's graphs as a stream, or their number.

mod batches;
mod count;
mod listing;

pub use count::{COMMAND, GraphCount};
pub use listing::{GraphOptions, Listing};
