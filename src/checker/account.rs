//! What the checker says of a valid file: what it confirmed, in its own words, and what it could not.

use std::fmt;

use crate::evidence::Evidence;
use crate::evidence::report::ClaimResult;
use crate::evidence::statement::Statement;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::verdict::Verdict;

/// What a file in which nothing was found false amounts to.
#[derive(Debug, Default)]
pub struct Account {
    /// What the file is.
    pub summary: String,
    /// The verdict that a result or a report records. A true record of a violation is valid.
    pub recorded: Option<Verdict>,
    /// The claims of a report, for comparing with those that were asked.
    pub answers: Vec<Answer>,
    /// Statements made from checked data, and never from the file's own words.
    pub confirmed: Vec<String>,
    /// What the file says, and nothing bears out or contradicts.
    pub unconfirmed: Vec<String>,
    /// Whether the summary has all that is confirmed, as that of one piece of evidence does.
    pub is_summary_whole: bool,
    /// Whether the file has nothing that the checker can confirm, so that it cannot be called valid.
    pub is_hollow: bool,
}

/// A claim of a valid report.
#[derive(Debug)]
pub struct Answer {
    pub claim: ClaimResult,
    /// For each case, the digest of the model that its evidence embeds, if that is a list of graphs.
    pub models: Vec<Option<String>>,
}

impl Account {
    pub fn confirm(&mut self, statement: impl fmt::Display) {
        self.confirmed.push(statement.to_string());
    }

    /// Lists a field, by its name or its path, with the reason why it is not confirmed.
    pub fn leave_unconfirmed(&mut self, field: &str, why: impl fmt::Display) {
        self.unconfirmed.push(format!("`{field}`: {why}"));
    }

    /// Lists the account of how the files of a model or a pattern were read.
    pub fn leave_files_unconfirmed(&mut self) {
        self.leave_unconfirmed("read", "the files that were read are not at hand");
    }
}

/// What a statement is about. It prints as in "midpoint on rooted, n=3".
#[derive(Clone, Debug)]
pub struct Subject {
    pub n: usize,
    /// The model's name, or the number of its graphs.
    pub model: String,
    pub algorithm: Option<Algorithm>,
}

/// Which way evidence settles a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shown {
    Proved,
    Refuted,
}

impl Subject {
    pub fn of(evidence: &Evidence) -> Self {
        Self {
            n: evidence.n,
            model: evidence.model.to_string(),
            algorithm: evidence.algorithm().cloned(),
        }
    }

    /// As in "midpoint on rooted, n=3: refuted that the spread is at most 1/2 after 2 rounds".
    pub fn sentence(&self, statement: &Statement, shown: Shown) -> String {
        match shown {
            Shown::Proved => format!("{self}: proved that {statement}"),
            Shown::Refuted => format!("{self}: refuted that {statement}"),
        }
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(algorithm) = &self.algorithm {
            write!(f, "{algorithm} on ")?;
        }
        write!(f, "{}, n={}", self.model, self.n)
    }
}
