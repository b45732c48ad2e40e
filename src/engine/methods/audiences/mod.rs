//! The broadcast time.

pub mod subset_index;
