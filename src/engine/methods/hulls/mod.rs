//! Convex hulls of the reachable states.

pub mod advance;
pub mod cutting;
pub mod finish;
pub mod invariant;
pub mod level;
pub mod replay;
pub mod search;
pub mod trace;
