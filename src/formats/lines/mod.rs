//! What the formats that are read line by line share.

pub mod columns;
pub mod comments;
pub mod fields;
pub mod text;
pub mod titles;
pub mod weights;
