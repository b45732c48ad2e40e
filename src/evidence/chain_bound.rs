//! Evidence that no chain is short, so that some algorithm does well.

use itertools::Itertools;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::vocabulary::ratio::Ratio;

/// Some algorithm guarantees `spread` after `rounds` rounds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ChainBound {
    /// Whether that algorithm does without the names of processes.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub anonymous: bool,
    pub rounds: usize,
    /// 1/d if no chain has fewer than d executions, and 0 if there is no chain at all.
    pub spread: Ratio,
    pub proof: ChainProof,
}

/// Why there is no shorter chain. Each search for chains leaves a proof of its own sort.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum ChainProof {
    /// The layers of a breadth-first search.
    Diagrams(ViewLayers),
    /// An automaton for each round but the last.
    Automata(Vec<WordAutomaton>),
    /// Only the finding of a list of all views, which the checker makes again.
    Listing,
}

/// Sets of views, as decision diagrams that share their nodes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ViewLayers {
    /// By layer and process, a node of the last level. Layer k holds the views that are at most k
    /// executions away from one that saw only 0.
    pub layers: Vec<Vec<u32>>,
    /// The nodes of each level, which are numbered from 2: at every level 0 is the empty set and 1
    /// the full one. Level 0 branches on the inputs, and level t on the graph of round t.
    pub levels: Vec<Vec<Branches>>,
}

/// For each choice, a node of the level before. Inputs come in the order of the binary number whose
/// bit p is the input of process p, and graphs in the order of their rows, read in the same way.
///
/// It is written as one string, since a deep proof has millions of these numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct Branches(pub Box<[u32]>);

impl Serialize for Branches {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0.iter().format(" "))
    }
}

impl<'de> Deserialize<'de> for Branches {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let numbers = text.split(' ').map(str::parse).try_collect();
        numbers
            .map(Self)
            .map_err(|_| de::Error::custom("a node must be numbers with one space between them"))
    }
}

/// A deterministic automaton that reads sets of processes. It accepts once it is in state 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WordAutomaton {
    /// The sets that it reads, apart from that of all processes, which changes no state.
    pub letters: Vec<Vec<usize>>,
    pub start: u32,
    /// For each state from 1 on, the next state for each letter.
    pub next: Vec<Vec<u32>>,
}
