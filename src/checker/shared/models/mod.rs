//! Models: which graphs the adversary may play in one round.

pub mod families;
pub mod network;
#[cfg(test)]
mod tests;
