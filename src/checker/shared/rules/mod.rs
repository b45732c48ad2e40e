//! Rules: what a process computes from the values that it heard.

pub mod facts;
pub mod hearing;
#[cfg(test)]
mod tests;
