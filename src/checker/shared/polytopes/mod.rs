//! Sets of states with real values, and where a block takes them.

pub mod cone;
pub mod dynamics;
pub mod images;
mod inequality;
pub mod layout;
mod linear_map;
pub mod pieces;
pub mod safeness;
pub mod state_set;
#[cfg(test)]
mod tests;
