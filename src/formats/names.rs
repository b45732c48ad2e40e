//! File names made from a user's text.

use std::collections::BTreeSet;

/// Text as part of a file name that is safe on every system.
pub fn slug(text: &str) -> String {
    let words = text
        .split(|character: char| !character.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    let joined: String = words
        .collect::<Vec<_>>()
        .join("-")
        .to_ascii_lowercase()
        .chars()
        .take(64)
        .collect();
    if joined.is_empty() {
        "claim".to_owned()
    } else {
        joined
    }
}

/// `name`, with a number if it is taken; it is taken afterwards.
pub fn unused(name: String, taken: &mut BTreeSet<String>) -> String {
    let numbered = (2..).map(|number| format!("{name}-{number}"));
    std::iter::once(name.clone())
        .chain(numbered)
        .find(|candidate| taken.insert(candidate.clone()))
        .unwrap_or(name)
}
