//! The version of our own JSON files.

/// The version of every JSON file that this release writes.
pub const FORMAT: u32 = 1;
