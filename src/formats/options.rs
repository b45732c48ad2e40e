//! The options that every reader of graphs takes.

/// What the user says where a file leaves it open.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// The number of processes.
    pub n: Option<usize>,
    /// The number, 0 or 1, that the file gives to process 0.
    pub first_node: Option<usize>,
}
