//! The names that a header gives to the two columns of an edge list.

use super::row::{Arrow, TextRow};

const SENDERS: [&str; 7] = ["source", "src", "from", "sender", "tail", "origin", "start"];
const HEARERS: [&str; 10] = [
    "target",
    "tgt",
    "dst",
    "dest",
    "destination",
    "to",
    "receiver",
    "hearer",
    "head",
    "end",
];
/// Words that may follow such a name, in the order in which they are taken off its end.
const FILLERS: [&str; 3] = ["id", "node", "process"];

/// Which end of an edge a column holds.
enum ColumnRole {
    Sender,
    Hearer,
}

/// The arrow between the first two columns, if `row` is a header that names them.
pub fn header_arrow(row: &TextRow) -> Option<Arrow> {
    let words = row.cells.iter().map(|cell| cell.text);
    let mut names = words.filter(|word| !is_among(word, &FILLERS));
    let first = role(names.next()?)?;
    let second = role(names.next()?)?;

    match (first, second) {
        (ColumnRole::Sender, ColumnRole::Hearer) => Some(Arrow::Forward),
        (ColumnRole::Hearer, ColumnRole::Sender) => Some(Arrow::Back),
        _ => None,
    }
}

pub fn is_column_name(name: &str) -> bool {
    role(name).is_some()
}

/// Whether `word` is one of the `known` words, in any letter case.
pub fn is_among(word: &str, known: &[&str]) -> bool {
    known.iter().any(|other| other.eq_ignore_ascii_case(word))
}

/// The role of a column such as `Source`, `to_node` or `FromNodeId`.
fn role(name: &str) -> Option<ColumnRole> {
    let mut stem = name;
    for filler in FILLERS {
        if let Some(start) = strip_suffix_in_any_case(stem, filler) {
            stem = start.trim_end_matches([' ', '_', '-']);
        }
    }

    if is_among(stem, &HEARERS) {
        Some(ColumnRole::Hearer)
    } else if is_among(stem, &SENDERS) {
        Some(ColumnRole::Sender)
    } else {
        None
    }
}

fn strip_suffix_in_any_case<'a>(text: &'a str, suffix: &str) -> Option<&'a str> {
    let middle = text.len().checked_sub(suffix.len())?;
    let (start, end) = text.split_at_checked(middle)?;
    end.eq_ignore_ascii_case(suffix).then_some(start)
}
