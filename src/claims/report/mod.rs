//! The report: what became of some claims, with the evidence.

mod junit;
mod results;
mod row;
mod skips;
#[cfg(test)]
mod tests;
mod verifier;

use std::collections::BTreeMap;
use std::path::Path;

use rayon::prelude::*;

use super::claim::Claim;
use crate::evidence::report::{ClaimResult, Outcome, ReportFile};
use crate::evidence::{Evidence, FORMAT, json};
use crate::formats::{FileReading, files};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::verdict::Verdict;

pub use junit::{is_junit, junit_error};
pub use results::NOT_LISTED;
pub use row::{Fit, Posed, Verified};
pub use skips::expect_work;
use skips::why_empty;
pub use verifier::Verifier;

/// What became of some claims, with the evidence.
#[derive(Clone, Debug)]
pub struct Report {
    file: ReportFile,
    evidence: BTreeMap<String, Evidence>,
}

/// Verifies each claim at each of `sizes`, or, if that is empty, at the n that the claim names.
///
/// A claim that the budget or a limit leaves open is inconclusive. Bad input is an error before any search.
/// If every claim is skipped, nothing was verified, and the verdict is inconclusive.
///
/// Each case of a claim costs one complete search. All of the paper takes under a second at n=4,
/// and some seconds at n=32.
///
/// ```
/// use nonsplit::{Budget, Claim, Verdict, verify};
///
/// let mut claims = Claim::paper();
/// claims.retain(|claim| claim.id() == "product-nonsplit");
///
/// let report = verify(&claims, &[3], &Budget::default())?;
/// assert_eq!(report.verdict(), Verdict::Holds);
/// assert_eq!(report.claims()[0].found, Some("2".parse()?));
/// # Ok::<(), nonsplit::Error>(())
/// ```
pub fn verify(claims: &[Claim], sizes: &[usize], budget: &Budget) -> Result<Report> {
    let verifier = Verifier::new(claims, sizes)?;
    let rows = (0..verifier.rows()).map(|index| verifier.run(index, budget));
    let report = Report::of(rows.collect::<Result<_>>()?);
    Ok(report.after_reading(verifier.read()))
}

impl Report {
    pub(crate) fn of(rows: Vec<Verified>) -> Self {
        let mut claims = Vec::new();
        let mut evidence = BTreeMap::new();
        for row in rows {
            claims.push(row.result);
            evidence.extend(row.evidence);
        }

        let verified = claims
            .iter()
            .filter(|claim| claim.outcome != Outcome::Skipped);
        let gravest = verified.map(ClaimResult::verdict).max();
        let file = ReportFile {
            format: FORMAT,
            kind: "report".to_owned(),
            read: Vec::new(),
            claims,
            verdict: gravest.unwrap_or(Verdict::Inconclusive),
        };
        Self { file, evidence }
    }

    pub(crate) fn after_reading(mut self, read: &[FileReading]) -> Self {
        self.file.read = read.to_vec();
        self
    }

    /// How each model file of the claims was read.
    pub fn read(&self) -> &[FileReading] {
        &self.file.read
    }

    /// Whether every claim came out as expected. It is inconclusive if all were skipped.
    pub fn verdict(&self) -> Verdict {
        self.file.verdict
    }

    /// One result for each claim and n.
    pub fn claims(&self) -> &[ClaimResult] {
        &self.file.claims
    }

    /// The evidence that a result lists under this file name.
    pub fn evidence(&self, name: &str) -> Option<&Evidence> {
        self.evidence.get(name)
    }

    /// The report as JSON text.
    pub fn to_json(&self) -> String {
        json::pretty(&self.file)
    }

    pub(crate) fn to_value(&self) -> serde_json::Value {
        json::to_value(&self.file)
    }

    /// The report as JUnit XML, which CI servers read.
    pub fn to_junit(&self) -> String {
        junit::xml(self.claims(), why_empty(self.claims()).as_deref())
    }

    /// Writes the evidence and then `report.json` into `folder`, each file atomically.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        let mut texts: Vec<(&str, String)> = self
            .evidence
            .par_iter()
            .map(|(name, evidence)| (name.as_str(), evidence.to_json()))
            .collect();
        texts.push(("report.json", self.to_json()));

        let contents = texts.iter().map(|(name, text)| (*name, text.as_bytes()));
        files::write_together(folder.as_ref(), "verify.", contents)
    }
}
