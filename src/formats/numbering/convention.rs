//! What a format promises about its nodes, and the numbering that follows.

use crate::vocabulary::graph::{Set, members};

/// What a format says about the nodes that a graph does not mention.
#[derive(Clone, Copy, PartialEq)]
pub enum Convention {
    /// Nothing.
    EdgeList,
    /// They are isolated, since the graphs are the rounds of one network.
    Rounds,
    /// As for rounds, and numbers may be mere ids.
    Contacts,
    /// There are none, and numbers that skip some are ids.
    Matrix,
    /// They are isolated, and once n is known numbers start at 0, as in evidence.
    JsonEdges,
    /// The file has all its nodes, but a graph may have left out isolated ones.
    Dot,
    /// There are none.
    NodeLink,
}

impl Convention {
    /// Whether a file mentions every node, the isolated ones too.
    pub fn declares_nodes(self) -> bool {
        match self {
            Self::Dot | Self::NodeLink | Self::Matrix => true,
            Self::EdgeList | Self::Rounds | Self::Contacts | Self::JsonEdges => false,
        }
    }
}

/// How many processes a file has, and which one each of its nodes is.
pub struct Numbering {
    pub n: usize,
    pub process_of_slot: Vec<usize>,
    /// What the file calls each process, or nothing if that is 0 to n - 1.
    pub names: Vec<String>,
    /// What was assumed or ignored in numbering.
    pub remark: Option<&'static str>,
}

impl Numbering {
    /// The processes that these slots mean.
    pub fn processes(&self, slots: Set) -> Set {
        let mut processes = 0;
        for slot in members(slots) {
            processes |= 1 << self.process_of_slot[slot];
        }
        processes
    }
}
