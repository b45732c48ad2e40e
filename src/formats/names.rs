//! File names made from a user's text.

use std::collections::BTreeSet;

use itertools::Itertools;

/// Leaves room for the other parts of a file's name.
pub const LONGEST_SLUG: usize = 64;

/// Text as part of a file name that is safe on every system.
pub fn slug(text: &str) -> String {
    let mut words = text
        .split(|character: char| !character.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    let mut slug = words.join("-").to_ascii_lowercase();
    slug.truncate(LONGEST_SLUG);

    if slug.is_empty() {
        "claim".to_owned()
    } else {
        slug
    }
}

/// Whether `text` has only the characters that [`slug`] gives.
pub fn is_slug(text: &str) -> bool {
    text.bytes()
        .all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'))
}

/// `name`, with a number if it is taken; it is taken afterwards.
pub fn unused(name: String, taken: &mut BTreeSet<String>) -> String {
    let mut candidate = name.clone();
    let mut number = 1;
    while taken.contains(&candidate) {
        number += 1;
        candidate = format!("{name}-{number}");
    }

    taken.insert(candidate.clone());
    candidate
}
