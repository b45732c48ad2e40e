//! The ways to a bound, one to a file or folder. No method uses another.

pub mod audiences;
pub mod chains;
pub mod grid;
pub mod hulls;
pub mod mining;
pub mod tokens;
