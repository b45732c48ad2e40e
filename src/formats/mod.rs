//! Files in and out: text encodings, atomic writes and graph formats, as docs/formats.md describes them.

mod collector;
mod cursor;
mod digraph6;
mod dot;
mod edge_list;
mod encoding;
pub mod files;
mod json;
mod messages;
mod model_source;
pub mod names;
mod numbering;
#[cfg(test)]
mod properties;
mod reader;
#[cfg(test)]
mod testing;
mod writer;
pub mod xml;

pub use model_source::ModelSource;
pub use reader::{parse_graphs, read_graphs};
pub use writer::GraphFormat;

/// The version of every JSON file that this release writes.
pub const FORMAT: u32 = 1;

/// What the user says where a file leaves it open.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// The number of processes.
    pub n: Option<usize>,
    /// The number, 0 or 1, that the file gives to process 0.
    pub first_node: Option<usize>,
}
