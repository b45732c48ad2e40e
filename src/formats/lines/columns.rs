//! What the name of a column says that it holds.

use std::sync::LazyLock;

use hashbrown::HashMap;

/// What a column holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Sender,
    Hearer,
    Time,
    Weight,
    /// Gephi's `Type`, which says whether an edge is directed.
    Kind,
    /// The number of the row.
    Index,
}

/// How surely a word names a column, from most to least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    Sure,
    /// It may mean something else beside a surer word: `start` may be a time.
    Likely,
    /// It may as well be the name of a node.
    Possible,
}

#[derive(Clone, Copy)]
pub struct Meaning {
    pub role: Role,
    pub certainty: Certainty,
}

const VOCABULARY: [(Role, Certainty, &str); 10] = [
    (Role::Sender, Certainty::Sure, "source src from sender"),
    (Role::Sender, Certainty::Likely, "tail origin start"),
    (
        Role::Sender,
        Certainty::Possible,
        "caller speaker transmitter tx parent sources senders",
    ),
    (
        Role::Hearer,
        Certainty::Sure,
        "target tgt dst dest destination to receiver recipient hearer",
    ),
    (Role::Hearer, Certainty::Likely, "head end"),
    (
        Role::Hearer,
        Certainty::Possible,
        "callee listener rx recv rcv trg sink child targets receivers recipients",
    ),
    (
        Role::Time,
        Certainty::Sure,
        "time t ts timestamp timestep datetime date round step tick epoch snapshot frame slot \
        iteration graph period hour day week month year",
    ),
    (Role::Weight, Certainty::Sure, "weight weights w value"),
    (Role::Kind, Certainty::Sure, "type"),
    (Role::Index, Certainty::Sure, "id index idx row unnamed:0"),
];

/// What may stand before or after the word, as in `FromNodeId`, `node_to` or `time_ms`.
const FILLERS: [&str; 13] = [
    "id", "node", "process", "vertex", "agent", "name", "number", "index", "edge", "_no", "_s",
    "_ms", "_sec",
];

/// Pairs of names for the two ends of an edge that do not say which sends.
const NEUTRAL_PAIRS: [[&str; 2]; 4] = [["u", "v"], ["i", "j"], ["p", "q"], ["node1", "node2"]];

/// No name of a column is longer.
const LONGEST: usize = 40;

/// The meaning of a name such as `Source`, `to_node`, `FromNodeId` or `Time (s)`.
pub fn meaning(name: &str) -> Option<Meaning> {
    if name.len() > LONGEST {
        return None;
    }

    let without_unit = name.split(['(', '[']).next()?.trim_end();
    let lower_case = without_unit.to_lowercase().replace([' ', '-', '.'], "_");
    let mut stem = lower_case.trim_start_matches(':');
    loop {
        if let Some(meaning) = meaning_of_word(&stem.replace('_', "")) {
            return Some(meaning);
        }
        let shorter = |filler| stem.strip_suffix(filler).or(stem.strip_prefix(filler));
        stem = FILLERS.into_iter().find_map(shorter)?.trim_matches('_');
    }
}

fn meaning_of_word(word: &str) -> Option<Meaning> {
    static MEANINGS: LazyLock<HashMap<&str, Meaning>> = LazyLock::new(|| {
        let mut meanings = HashMap::new();
        for (role, certainty, words) in VOCABULARY {
            let meaning = Meaning { role, certainty };
            meanings.extend(words.split(' ').map(|word| (word, meaning)));
        }
        meanings
    });
    MEANINGS.get(word).copied()
}

pub fn role(name: &str) -> Option<Role> {
    Some(meaning(name)?.role)
}

/// The end of an edge that `name` means, unless it may as well be a node.
pub fn evident_end(name: &str) -> Option<Role> {
    let Meaning { role, certainty } = meaning(name)?;
    let is_end = matches!(role, Role::Sender | Role::Hearer);
    (is_end && certainty < Certainty::Possible).then_some(role)
}

pub fn is_neutral_pair(first: &str, second: &str) -> bool {
    let pair = [first, second].map(|name| name.to_lowercase().replace([' ', '_'], ""));
    NEUTRAL_PAIRS.iter().any(|known| *known == pair)
}

/// Whether `word` is one of the `known` words, in any letter case.
pub fn is_among(word: &str, known: &[&str]) -> bool {
    known.iter().any(|other| other.eq_ignore_ascii_case(word))
}
