//! Patterns that repeat for ever.

pub mod algebraic;
pub mod cycle;
