//! Fields in which null and absence mean different things.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize};

/// The rounds that something takes. JSON has a number or null.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(untagged)]
pub enum RoundCount {
    /// This many.
    Finite(usize),
    /// No number of rounds suffices.
    Never,
}

impl RoundCount {
    pub(super) fn or_never(rounds: Option<usize>) -> Self {
        rounds.map_or(Self::Never, Self::Finite)
    }
}

impl fmt::Display for RoundCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(rounds) => rounds.fmt(f),
            Self::Never => f.pad("never"),
        }
    }
}

/// Reads a field that is there as `Some`, even if it is null.
pub fn present<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    T::deserialize(deserializer).map(Some)
}

/// The content of a field that is neither absent nor null.
pub fn filled<T>(field: &Option<Option<T>>) -> Option<&T> {
    field.as_ref()?.as_ref()
}
