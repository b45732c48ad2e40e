//! What the rounds of one block can do.

pub mod endings;
pub mod moves;
pub mod products;
#[cfg(test)]
mod tests;
