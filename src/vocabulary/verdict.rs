//! The verdict that decides the exit code in every mode.

use serde::{Deserialize, Serialize};

/// How a question or a list of claims came out. The greater of two verdicts is their joint verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// Answered, and everything came out as expected.
    Holds,
    /// A budget ran out. Never a pass.
    Inconclusive,
    /// A claim did not come out as expected, or evidence was rejected.
    Violated,
}

impl Verdict {
    /// Whether a value that lies from `lower` to `upper` is at most `bound`. Every gate and every
    /// claim about a bracket is decided here.
    pub(crate) fn of_bracket<T: Ord>(lower: &T, upper: &T, bound: &T) -> Self {
        if lower > bound {
            Self::Violated
        } else if upper <= bound {
            Self::Holds
        } else {
            Self::Inconclusive
        }
    }

    /// The exit code of the command line: 0, 3 and 1.
    pub fn exit_code(self) -> u8 {
        match self {
            Self::Holds => 0,
            Self::Violated => 1,
            Self::Inconclusive => 3,
        }
    }
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Holds => "holds",
            Self::Inconclusive => "inconclusive",
            Self::Violated => "violated",
        })
    }
}
