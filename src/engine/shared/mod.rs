//! What the methods share.

pub mod cycles;
pub mod geometry;
pub mod listing;
pub mod running;
pub mod stopping;
