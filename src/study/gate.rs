//! Gates: a statement, and what a bracket says of it.

use std::fmt;

use crate::evidence::statement::Statement;
use crate::vocabulary::verdict::Verdict;

/// A bound that an answer was held against, such as `--at-most`. It displays as its statement.
#[derive(Clone, Debug, PartialEq)]
pub struct Gate {
    /// What must be true for the gate to pass, in the terms that evidence and claims use.
    pub(super) statement: Statement,
    pub(super) verdict: Verdict,
}

/// A number, or the missing end of a bracket, which is above all numbers.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Extended<T> {
    Finite(T),
    Infinite,
}

impl Gate {
    /// The gate whose `statement` says that a value from `lower` to `upper` is at most `bound`.
    /// With no `upper` it cannot hold.
    pub(super) fn new<T: Ord>(
        statement: Statement,
        lower: &T,
        upper: Option<&T>,
        bound: &T,
    ) -> Self {
        let lower = Extended::Finite(lower);
        let upper = upper.map_or(Extended::Infinite, Extended::Finite);
        let verdict = Verdict::of_bracket(&lower, &upper, &Extended::Finite(bound));
        Self { statement, verdict }
    }

    /// Whether the statement holds, is violated, or is still open.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }
}

impl fmt::Display for Gate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.statement.fmt(f)
    }
}
