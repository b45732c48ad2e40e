//! The report of `verify`.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::statement::Statement;
use crate::formats::FileReading;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::error::{Error, Result, quoted};
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

/// The scope of a claim that is skipped because its graphs are too many.
pub const UNLISTED: &str = "it can only be had by listing graphs, which is out of reach at this n";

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

/// The content of `report.json`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ReportFile {
    pub format: u32,
    /// Always `report`.
    pub kind: String,
    /// How the model files were read. Nothing can confirm it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub read: Vec<FileReading>,
    /// One for each claim and n.
    pub claims: Vec<ClaimResult>,
    /// Whether all came out as expected.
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
    /// The instances that were tried; none if the claim was skipped.
    pub(crate) cases: Vec<CaseResult>,
}

/// One instance of a claim: one model, algorithm and bound.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CaseResult {
    /// What tells it from the other cases of its claim, in words.
    pub case: String,
    /// The model's name, or the number of its graphs.
    pub model: String,
    /// The [digest](super::digest) of a model that is a list of graphs. The first release wrote none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub model_sha256: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub algorithm: Option<Algorithm>,
    /// What the evidence must prove or break for the outcome to stand.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub asserts: Option<Statement>,
    /// Whether the case says that this statement is false.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub negated: bool,
    pub outcome: Outcome,
    /// The bound claimed.
    pub bound: Option<Ratio>,
    /// The value computed.
    pub found: Option<Ratio>,
    /// Whether `found` is the true value, and not only a bound on it that decides the case.
    pub exact: bool,
    /// Whether the bound is the best possible, if that is known.
    pub tight: Option<bool>,
    /// A remark for the reader, such as why the case is open.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    /// File names, relative to the report's folder.
    pub evidence: Vec<String>,
}

/// The path of an evidence file that a report names. It cannot lead out of the report's folder.
pub fn beside(report: &Path, name: &str) -> Result<PathBuf> {
    let is_bare_name = Path::new(name).file_name().is_some_and(|file| file == name);
    let is_standard_input = name == "-";
    if !is_bare_name || is_standard_input {
        let name = quoted(name);
        let message = format!("the report names {name}, which is no file beside it");
        return Err(Error::input(message));
    }
    Ok(report.with_file_name(name))
}

impl ClaimResult {
    /// The claim and its n, for messages.
    pub(crate) fn place(&self) -> String {
        format!("claim {} at n={}", quoted(&self.id), self.n)
    }

    /// The case that `bound`, `found` and `tight` are about.
    pub(crate) fn leading_case(&self) -> Option<&CaseResult> {
        self.cases.iter().find(|case| case.outcome == self.outcome)
    }

    /// The outcome in one line.
    pub(crate) fn summary(&self) -> String {
        let leading_case = self.leading_case();
        let mut parts = vec![format!("{} (expected: {})", self.outcome, self.expected)];

        if let Some(case) = leading_case
            && self.cases.len() > 1
        {
            parts.push(format!("in the case {}", case.case));
        }
        if let Some(bound) = &self.bound {
            parts.push(format!("bound {}", bound.brief()));
        }
        if let Some(found) = &self.found {
            parts.push(format!("found {}", found.brief()));
        }
        if let Some(case) = leading_case
            && let Some(note) = &case.note
        {
            parts.push(note.clone());
        }

        parts.join("; ")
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
        for outcome in [Self::Refuted, Self::Inconclusive, Self::Holds] {
            if cases.iter().any(|case| case.outcome == outcome) {
                return outcome;
            }
        }
        Self::Skipped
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
