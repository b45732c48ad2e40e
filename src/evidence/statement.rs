//! The statements that evidence proves or breaks. Each is about the evidence's own model and algorithm.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::vocabulary::counts::counted;
use crate::vocabulary::ratio::Ratio;

/// A sentence that is true or false of a model and, for most, an algorithm.
///
/// The variants without fields have braces, since serde would otherwise let them have unknown fields.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "statement", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Statement {
    /// After `rounds` rounds of any execution, the spread is at most `bound`.
    SpreadAtMost { rounds: usize, bound: Ratio },
    /// After some number of rounds, the worst spread is at most `bound`.
    EventuallyWithin { bound: Ratio },
    /// After `rounds` rounds of any execution, at most `count` distinct values remain.
    ValuesAtMost { rounds: usize, count: usize },
    /// In every infinite execution, each value becomes constant.
    Settles {},
    /// In the long run, the worst spread shrinks by a factor of at most `bound` per round.
    RateAtMost { bound: Ratio },
    /// Each new value keeps the share `rho` of the range that was heard away from both of its ends.
    Safe { rho: Ratio },
    /// After `rounds` rounds whose product is nonsplit, the spread is at most `bound`.
    NonsplitProductsContract { rounds: usize, bound: Ratio },
    /// Every product of `rounds` graphs is nonsplit.
    NonsplitAfter { rounds: usize },
    /// In every product of `rounds` graphs, some process is heard by all.
    BroadcastWithin { rounds: usize },
    /// Every algorithm's worst spread after `rounds` rounds is at least `bound`.
    NoAlgorithmBeats { rounds: usize, bound: Ratio },
    /// Every algorithm's worst spread after `rounds` rounds is above `bound`.
    NoAlgorithmAttains { rounds: usize, bound: Ratio },
    /// The paper's Algorithm 3, as printed, never averages an empty set.
    YieldsAValue {},
}

impl Statement {
    /// The level of the spread that the statement is about, for pictures.
    pub fn spread_bound(&self) -> Option<&Ratio> {
        match self {
            Self::SpreadAtMost { bound, .. } | Self::EventuallyWithin { bound } => Some(bound),
            _ => None,
        }
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SpreadAtMost { rounds, bound } => {
                write!(f, "the spread is at most {}", bound_after(bound, *rounds))
            }
            Self::EventuallyWithin { bound } => {
                write!(f, "the spread comes down to {}", bound.brief())
            }
            Self::ValuesAtMost { rounds, count } => {
                write!(f, "at most {count} values remain {}", after(*rounds))
            }
            Self::Settles {} => write!(f, "every value settles"),
            Self::RateAtMost { bound } => write!(f, "the rate is at most {}", bound.brief()),
            Self::Safe { rho } => write!(f, "the rule is {}-safe", rho.brief()),
            Self::NonsplitProductsContract { rounds, bound } => {
                let bound = bound_after(bound, *rounds);
                write!(f, "the spread is at most {bound} whose product is nonsplit")
            }
            Self::NonsplitAfter { rounds } => {
                write!(f, "every product is nonsplit {}", after(*rounds))
            }
            Self::BroadcastWithin { rounds } => {
                write!(f, "some process is heard by all {}", after(*rounds))
            }
            Self::NoAlgorithmBeats { rounds, bound } => {
                let bound = bound_after(bound, *rounds);
                write!(f, "no algorithm guarantees less than {bound}")
            }
            Self::NoAlgorithmAttains { rounds, bound } => {
                write!(f, "no algorithm guarantees {}", bound_after(bound, *rounds))
            }
            Self::YieldsAValue {} => write!(f, "the algorithm yields a value"),
        }
    }
}

/// As in "after 2 rounds".
fn after(rounds: usize) -> String {
    format!("after {}", counted(rounds, "round"))
}

/// As in "1/2 after 2 rounds".
fn bound_after(bound: &Ratio, rounds: usize) -> String {
    format!("{} {}", bound.brief(), after(rounds))
}
