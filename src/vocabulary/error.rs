//! The one error type.

use std::path::{Path, PathBuf};

use super::budget::Stop;

/// Why a question got no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is malformed or makes no sense.
    #[error("{0}")]
    Input(String),
    /// The input is past a stated limit.
    #[error("{0}")]
    Limit(String),
    /// A file could not be read or written.
    #[error("{}: {source}", path.display())]
    #[non_exhaustive]
    File {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        source: std::io::Error,
    },
    /// The evidence does not show what it says.
    #[error("{0}")]
    Rejected(String),
    /// The budget ran out before there was anything to report.
    #[error("{0}")]
    Stopped(#[from] Stop),
    /// Two computations that must agree did not. This is a bug, and no verdict is given.
    #[error("internal error, please report it: {0}")]
    Internal(String),
}

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::Input(message.into())
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::Limit(message.into())
    }

    pub(crate) fn internal(message: impl Into<String>) -> Self {
        Self::Internal(message.into())
    }

    pub(crate) fn file(path: &Path, source: std::io::Error) -> Self {
        Self::File {
            path: path.to_owned(),
            source,
        }
    }

    /// Says where the bad input stands.
    pub(crate) fn at(self, place: impl std::fmt::Display) -> Self {
        match self {
            Self::Input(message) => Self::Input(format!("{place}: {message}")),
            Self::Limit(message) => Self::Limit(format!("{place}: {message}")),
            Self::Rejected(message) => Self::Rejected(format!("{place}: {message}")),
            other => other,
        }
    }
}

/// The characters of a user's text that a message shows or compares.
const SHOWN: usize = 60;

/// A user's text, cut short and with control characters and backticks escaped, for a message.
pub fn quoted(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars().take(SHOWN) {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else if character == '`' {
            shown.push_str("\\`");
        } else {
            shown.push(character);
        }
    }

    if text.chars().nth(SHOWN).is_some() {
        shown.push('…');
    }
    format!("`{shown}`")
}

/// The end of an "unknown word" message: the nearest known word, or else all of them.
pub fn suggestion(word: &str, known: &[&str]) -> String {
    let start: String = word.chars().take(SHOWN).collect();
    let word = start.to_lowercase();
    let nearest = known
        .iter()
        .map(|name| (strsim::damerau_levenshtein(&word, name), name))
        .min();

    // A longer name may hold more slips.
    match nearest {
        Some((distance, name)) if distance <= 1 + name.len() / 4 => {
            format!("did you mean `{name}`?")
        }
        _ => format!("known are {}", known.join(", ")),
    }
}
