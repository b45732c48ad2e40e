//! The report of `verify`.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::statement::Statement;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::error::{Error, Result, quoted};
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

/// How a claim came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Outcome {
    /// A complete search found it true.
    Holds,
    /// There is a counterexample.
    Refuted,
    /// A budget ran out first.
    Inconclusive,
    /// The claim has no instance at this n.
    Skipped,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ReportFile {
    pub format: u32,
    /// Always `report`.
    pub kind: String,
    pub claims: Vec<ClaimResult>,
    pub verdict: Verdict,
}

/// What became of one claim at one n.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ClaimResult {
    /// The claim's name.
    pub id: String,
    /// The number of processes.
    pub n: usize,
    /// Where the claim stands in the literature; empty for a claim from a file.
    pub source: String,
    /// The claim in words.
    pub statement: String,
    /// The outcome that lets the gate pass.
    pub expected: Outcome,
    /// The outcome computed.
    pub outcome: Outcome,
    /// The bound claimed, in the leading case: the first that is refuted or open, or else the first.
    pub bound: Option<Ratio>,
    /// The value computed in that case, if there is one.
    pub found: Option<Ratio>,
    /// Whether the bound is the best possible in that case, if that is known.
    pub tight: Option<bool>,
    /// What was covered.
    pub scope: String,
    /// The evidence files of all cases.
    pub evidence: Vec<String>,
    pub(crate) cases: Vec<CaseResult>,
}

/// One instance of a claim: one model, algorithm and bound.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CaseResult {
    pub case: String,
    pub model: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub algorithm: Option<Algorithm>,
    /// What the evidence must prove or break for the outcome to stand.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub asserts: Option<Statement>,
    /// Whether the case says that this statement is false.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub negated: bool,
    pub outcome: Outcome,
    pub bound: Option<Ratio>,
    pub found: Option<Ratio>,
    /// Whether `found` is the true value, and not only a bound on it that decides the case.
    pub exact: bool,
    pub tight: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    /// File names, relative to the report's folder.
    pub evidence: Vec<String>,
}

/// The path of an evidence file that a report names. It cannot lead out of the report's folder.
pub fn beside(report: &Path, name: &str) -> Result<PathBuf> {
    if Path::new(name).file_name().is_none_or(|file| file != name) || name == "-" {
        return Err(Error::input(format!(
            "the report names {}, which is no file beside it",
            quoted(name)
        )));
    }
    Ok(report.with_file_name(name))
}

impl ClaimResult {
    /// The case that `bound`, `found` and `tight` are about.
    pub(crate) fn leading_case(&self) -> Option<&CaseResult> {
        self.cases.iter().find(|case| case.outcome == self.outcome)
    }

    /// The outcome in one line.
    pub(crate) fn summary(&self) -> String {
        let numbers = [("bound", &self.bound), ("found", &self.found)]
            .into_iter()
            .filter_map(|(name, value)| Some(format!("{name} {}", value.as_ref()?.brief())));
        let case = self
            .leading_case()
            .filter(|_| self.cases.len() > 1)
            .map(|case| format!("in the case {}", case.case));
        let parts = [format!("{} (expected: {})", self.outcome, self.expected)]
            .into_iter()
            .chain(case)
            .chain(numbers);
        parts
            .chain(self.leading_case().and_then(|case| case.note.clone()))
            .collect::<Vec<_>>()
            .join("; ")
    }
    /// Whether the claim came out as expected.
    pub fn verdict(&self) -> Verdict {
        match self.outcome {
            Outcome::Inconclusive => Verdict::Inconclusive,
            outcome if outcome == self.expected || outcome == Outcome::Skipped => Verdict::Holds,
            _ => Verdict::Violated,
        }
    }
}

impl Outcome {
    /// The outcome of a claim that asserts all of these cases.
    pub(crate) fn of_all(cases: &[CaseResult]) -> Self {
        let occurs = |outcome: &Self| cases.iter().any(|case| case.outcome == *outcome);
        [Self::Refuted, Self::Inconclusive, Self::Holds]
            .into_iter()
            .find(occurs)
            .unwrap_or(Self::Skipped)
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Holds => "holds",
            Self::Refuted => "refuted",
            Self::Inconclusive => "inconclusive",
            Self::Skipped => "skipped",
        })
    }
}
