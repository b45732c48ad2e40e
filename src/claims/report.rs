//! Running claims, and the report with its evidence.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::Hasher;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::json;
use twox_hash::XxHash64;

use super::finding::Finding;

use super::{Case, Claim, Instance, junit};
use crate::engine::Searches;
use crate::evidence::report::{CaseResult, ClaimResult, Outcome, ReportFile};
use crate::evidence::{Evidence, FORMAT, ModelSpec, json};
use crate::formats::files;
use crate::formats::names::{slug, unused};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result, quoted};
use crate::vocabulary::verdict::Verdict;

/// What became of some claims, with the evidence.
#[derive(Clone, Debug)]
pub struct Report {
    file: ReportFile,
    evidence: BTreeMap<String, Evidence>,
}

/// One row of a report.
#[derive(Clone, Serialize, Deserialize)]
pub struct Verified {
    pub result: ClaimResult,
    pub evidence: BTreeMap<String, Evidence>,
}

/// Verifies each claim at each of `sizes`, or, if that is empty, at the n that the claim names.
///
/// A claim that the budget or a limit leaves open is inconclusive. Bad input is an error before any search.
pub fn verify(claims: &[Claim], sizes: &[usize], budget: &Budget) -> Result<Report> {
    let verifier = Verifier::new(claims, sizes)?;
    Ok(Report::of(
        (0..verifier.rows())
            .map(|row| verifier.run(row, budget))
            .collect::<Result<Vec<_>>>()?,
    ))
}

/// The rows of a report, ready to run one at a time.
pub struct Verifier<'a> {
    rows: Vec<Row<'a>>,
    grids: Mutex<Searches>,
}

/// How a row that a checkpoint holds stands to the row that is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(dead_code)]
pub enum Fit {
    /// A built-in claim with the same words and cases, so the saved result stands.
    Same,
    /// The same built-in claim at the same n, as another release put it. It must be run again.
    Outdated,
    /// Another claim or n, or a claim from a file, for which only the fingerprint can vouch.
    Foreign,
}

struct Row<'a> {
    claim: &'a Claim,
    n: usize,
    instance: Instance,
    /// The start of its files' names, which no other row has.
    stem: String,
}

impl<'a> Verifier<'a> {
    pub fn new(claims: &'a [Claim], sizes: &[usize]) -> Result<Self> {
        let (mut rows, mut stems) = (Vec::new(), BTreeSet::new());
        for claim in claims {
            let (place, stem) = (
                format!("claim {}", quoted(&claim.id)),
                unused(slug(&claim.id), &mut stems),
            );
            let sizes = if sizes.is_empty() {
                &claim.sizes
            } else {
                sizes
            };
            if sizes.is_empty() {
                return Err(Error::input(format!(
                    "{place} names no n, so one must be given, as in --n 4"
                )));
            }
            for &n in sizes.iter().collect::<BTreeSet<_>>() {
                let instance = claim.at(n).map_err(|error| {
                    if claim.source.is_empty() {
                        error.at(format!("{place} at n={n}"))
                    } else {
                        error
                    }
                })?;
                rows.push(Row {
                    claim,
                    n,
                    instance,
                    stem: format!("{stem}.n{n}"),
                });
            }
        }
        if rows.is_empty() {
            return Err(Error::input("there is no claim to verify"));
        }
        rows.sort_by_key(|row| {
            if row.claim.source.is_empty() {
                0
            } else {
                row.n
            }
        });
        Ok(Self {
            rows,
            grids: Default::default(),
        })
    }

    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// A hash of all that decides the rows' results, for telling whether a checkpoint or a shard belongs to them.
    pub fn fingerprint(&self) -> String {
        let mut hasher = XxHash64::default();
        for Row {
            claim,
            instance,
            stem,
            ..
        } in &self.rows
        {
            hasher.write(
                json!([
                    stem,
                    claim.id,
                    claim.statement,
                    claim.expected,
                    instance.scope
                ])
                .to_string()
                .as_bytes(),
            );
            for Case {
                label,
                model,
                property,
                negated,
            } in &instance.cases
            {
                hasher.write(
                    json!([
                        label,
                        ModelSpec::of(model),
                        property.assertion(),
                        property.algorithm(),
                        negated
                    ])
                    .to_string()
                    .as_bytes(),
                );
            }
        }
        format!("{:016x}", hasher.finish())
    }

    /// Whether `saved`, which another release may have written, can stand for the row at `index`.
    #[allow(dead_code)]
    pub fn fit(&self, index: usize, saved: &Verified) -> Fit {
        let saved = &saved.result;
        let Some(row) = self.rows.get(index) else {
            return Fit::Foreign;
        };
        let is_built_in = !row.claim.source.is_empty() && !saved.source.is_empty();
        if !is_built_in || saved.id != row.claim.id || saved.n != row.n {
            return Fit::Foreign;
        }

        let cases = &row.instance.cases;
        let has_same_words = saved.statement == row.claim.statement
            && saved.scope == row.instance.scope
            && saved.expected == row.claim.expected;
        let has_same_cases = saved.cases.len() == cases.len()
            && std::iter::zip(cases, &saved.cases).all(|(case, saved)| is_result_of(case, saved));
        if has_same_words && has_same_cases {
            Fit::Same
        } else {
            Fit::Outdated
        }
    }

    pub fn run(&self, index: usize, budget: &Budget) -> Result<Verified> {
        let Row {
            claim,
            n,
            instance,
            stem,
        } = &self.rows[index];
        let (mut cases, mut evidence, mut names) = (Vec::new(), BTreeMap::new(), BTreeSet::new());
        for case in &instance.cases {
            budget.report(
                &format!("{} at n={n}: {}", claim.id, case.label),
                index,
                self.rows.len(),
            );
            let (mut result, pieces) = self.run_case(case, &budget.silent())?;
            for piece in pieces {
                let name = format!(
                    "{}.json",
                    unused(
                        format!("{stem}.{}.{}", slug(&case.label), piece.kind()),
                        &mut names
                    )
                );
                result.evidence.push(name.clone());
                evidence.insert(name, piece);
            }
            cases.push(result);
        }
        let outcome = Outcome::of_all(&cases);
        let leading = cases.iter().find(|case| case.outcome == outcome);
        let result = ClaimResult {
            id: claim.id.clone(),
            n: *n,
            source: claim.source.clone(),
            statement: claim.statement.clone(),
            expected: claim.expected,
            outcome,
            bound: leading.and_then(|case| case.bound.clone()),
            found: leading.and_then(|case| case.found.clone()),
            tight: leading.and_then(|case| case.tight),
            scope: instance.scope.clone(),
            evidence: cases
                .iter()
                .flat_map(|case| case.evidence.clone())
                .collect(),
            cases,
        };
        Ok(Verified { result, evidence })
    }

    fn run_case(&self, case: &Case, budget: &Budget) -> Result<(CaseResult, Vec<Evidence>)> {
        let decide = || {
            case.property.decide(
                &case.model,
                &self.grids.lock().unwrap_or_else(PoisonError::into_inner),
                budget,
            )
        };
        let mut finding = match budget.check().map_err(Error::from).and_then(|()| decide()) {
            Err(error @ (Error::Stopped(_) | Error::Limit(_))) => Finding::open(error),
            other => other?,
        };
        let (asserts, bound) = case.property.assertion();
        asserts
            .iter()
            .for_each(|statement| finding.label(statement));
        let outcome = finding.is_true.map_or(Outcome::Inconclusive, |is_true| {
            if is_true != case.negated {
                Outcome::Holds
            } else {
                Outcome::Refuted
            }
        });
        let is_comparable = outcome == Outcome::Holds && !case.negated && asserts.is_some();
        let meets = bound
            .as_ref()
            .zip(finding.found.as_ref())
            .filter(|_| is_comparable)
            .map(|(bound, found)| bound == found);
        // A bound on the value that falls short of the claimed one shows slack; one that meets it shows nothing.
        let tight = meets.filter(|&meets| finding.exact || !meets);
        let result = CaseResult {
            case: case.label.clone(),
            model: case.model.to_string(),
            algorithm: case.property.algorithm(),
            asserts,
            negated: case.negated,
            outcome,
            bound,
            found: finding.found,
            exact: finding.exact,
            tight,
            note: finding.note,
            evidence: Vec::new(),
        };
        Ok((result, finding.evidence))
    }
}

fn is_result_of(case: &Case, saved: &CaseResult) -> bool {
    let (asserts, bound) = case.property.assertion();
    saved.case == case.label
        && saved.model == case.model.to_string()
        && saved.algorithm == case.property.algorithm()
        && saved.asserts == asserts
        && saved.bound == bound
        && saved.negated == case.negated
}

impl Report {
    pub(crate) fn of(rows: Vec<Verified>) -> Self {
        let (claims, evidence): (Vec<ClaimResult>, Vec<_>) = rows
            .into_iter()
            .map(|row| (row.result, row.evidence))
            .unzip();
        let verdict = claims
            .iter()
            .map(ClaimResult::verdict)
            .max()
            .unwrap_or(Verdict::Inconclusive);
        Self {
            file: ReportFile {
                format: FORMAT,
                kind: "report".to_owned(),
                claims,
                verdict,
            },
            evidence: evidence.into_iter().flatten().collect(),
        }
    }

    /// Whether every claim came out as expected.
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
        junit::xml(self.claims())
    }

    /// Writes the evidence and then `report.json` into `folder`, each file atomically.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        let folder = folder.as_ref();
        let files: Vec<(&String, String)> = self
            .evidence
            .par_iter()
            .map(|(name, evidence)| (name, evidence.to_json()))
            .collect();
        let report = ("report.json".to_owned(), self.to_json());
        files::write_together(
            folder,
            "verify.",
            files
                .iter()
                .map(|(name, text)| (name.as_str(), text.as_bytes()))
                .chain([(report.0.as_str(), report.1.as_bytes())]),
        )
    }
}
