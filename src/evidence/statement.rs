//! The statements that evidence proves or breaks. Each is about the evidence's own model and algorithm.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::vocabulary::counts::counted;
use crate::vocabulary::ratio::Ratio;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "statement", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Statement {
    SpreadAtMost { rounds: usize, bound: Ratio },
    EventuallyWithin { bound: Ratio },
    ValuesAtMost { rounds: usize, count: usize },
    Settles {},
    RateAtMost { bound: Ratio },
    Safe { rho: Ratio },
    NonsplitProductsContract { rounds: usize, bound: Ratio },
    NonsplitAfter { rounds: usize },
    BroadcastWithin { rounds: usize },
    NoAlgorithmBeats { rounds: usize, bound: Ratio },
    NoAlgorithmAttains { rounds: usize, bound: Ratio },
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
        let after = |rounds: &usize| format!("after {}", counted(*rounds, "round"));
        match self {
            Self::SpreadAtMost { rounds, bound } => {
                write!(
                    f,
                    "the spread is at most {} {}",
                    bound.brief(),
                    after(rounds)
                )
            }
            Self::EventuallyWithin { bound } => {
                write!(f, "the spread comes down to {}", bound.brief())
            }
            Self::ValuesAtMost { rounds, count } => {
                write!(f, "at most {count} values remain {}", after(rounds))
            }
            Self::Settles {} => write!(f, "every value settles"),
            Self::RateAtMost { bound } => write!(f, "the rate is at most {}", bound.brief()),
            Self::Safe { rho } => write!(f, "the rule is {}-safe", rho.brief()),
            Self::NonsplitProductsContract { rounds, bound } => {
                write!(
                    f,
                    "the spread is at most {} {} whose product is nonsplit",
                    bound.brief(),
                    after(rounds)
                )
            }
            Self::NonsplitAfter { rounds } => {
                write!(f, "every product is nonsplit {}", after(rounds))
            }
            Self::BroadcastWithin { rounds } => {
                write!(f, "some process is heard by all {}", after(rounds))
            }
            Self::NoAlgorithmBeats { rounds, bound } => {
                write!(
                    f,
                    "no algorithm guarantees less than {} {}",
                    bound.brief(),
                    after(rounds)
                )
            }
            Self::NoAlgorithmAttains { rounds, bound } => {
                write!(
                    f,
                    "no algorithm guarantees {} {}",
                    bound.brief(),
                    after(rounds)
                )
            }
            Self::YieldsAValue {} => write!(f, "the algorithm yields a value"),
        }
    }
}
