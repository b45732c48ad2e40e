//! Files of evidence, and reports that refer to them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::check_in;
use super::network::Network;
use super::rejection::{Result, rejected, require};
use crate::evidence::report::{CaseResult, ClaimResult, Outcome, ReportFile};
use crate::evidence::statement::Statement;
use crate::evidence::{Body, Document, Evidence, ModelSpec};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::counts::counted;
use crate::vocabulary::error::quoted;
use crate::vocabulary::rule::Rule;
use crate::vocabulary::verdict::Verdict;

/// What a valid file is about, which is all that a report needs of it.
struct Summary {
    kind: &'static str,
    n: usize,
    model: String,
    algorithm: Option<Algorithm>,
    breaks: Option<Statement>,
    proves: Option<Statement>,
}

/// Checks files one after another, and does nothing twice.
pub struct FileChecker {
    budget: Budget,
    networks: Vec<(ModelSpec, Network)>,
    valid: BTreeMap<PathBuf, Summary>,
}

impl FileChecker {
    pub fn new(budget: &Budget) -> Self {
        Self {
            budget: budget.clone(),
            networks: Vec::new(),
            valid: BTreeMap::new(),
        }
    }

    /// Validates one file, and says what it is.
    pub fn check(&mut self, path: &Path, document: Document) -> Result<String> {
        match document {
            Document::Evidence(evidence) => {
                self.check_evidence(path, &evidence)?;
                let shown = [("breaks", &evidence.breaks), ("proves", &evidence.proves)].map(
                    |(verb, statement)| {
                        statement
                            .as_ref()
                            .map(|statement| format!("; {verb}: {statement}"))
                    },
                );
                let algorithm = evidence
                    .algorithm()
                    .map(|algorithm| format!(" of {algorithm}"))
                    .unwrap_or_default();
                let shown: String = shown.into_iter().flatten().collect();
                Ok(format!(
                    "{}{algorithm} on {}, n={}{shown}",
                    evidence.kind(),
                    evidence.model,
                    evidence.n
                ))
            }
            Document::Report(report) => {
                self.check_report(path, &report)?;
                let skipped = report
                    .claims
                    .iter()
                    .filter(|claim| claim.outcome == Outcome::Skipped)
                    .count();
                let claims = counted(report.claims.len(), "claim");
                Ok(format!(
                    "report of {claims}, {skipped} skipped; its evidence bears out its verdict, `{}`",
                    report.verdict
                ))
            }
            Document::Result(result) => {
                let evidence = crate::evidence::embedded(&result)?;
                require!(!evidence.is_empty(), "this result holds no evidence");
                for (field, evidence) in &evidence {
                    self.validate(evidence)
                        .map_err(|error| error.within(format!("`{field}`")))?;
                }
                Ok(format!(
                    "{} of evidence in a result, whose other fields are not checked",
                    counted(evidence.len(), "piece")
                ))
            }
            Document::Other(error) => Err(error.into()),
        }
    }

    fn validate(&mut self, evidence: &Evidence) -> Result<()> {
        let known = self
            .networks
            .iter()
            .position(|(model, network)| network.n == evidence.n && *model == evidence.model);
        let entry = match known {
            Some(index) => self.networks.remove(index),
            None => (
                evidence.model.clone(),
                Network::new(evidence.n, &evidence.model, &self.budget)?,
            ),
        };
        // Lists of products are large, so only the last few models are remembered.
        self.networks.truncate(3);
        self.networks.insert(0, entry);
        check_in(&self.networks[0].1, evidence)
    }

    fn check_evidence(&mut self, path: &Path, evidence: &Evidence) -> Result<()> {
        if !self.valid.contains_key(path) {
            self.validate(evidence)?;
            let algorithm = match &evidence.body {
                Body::TokenBound(tokens) => Some(Algorithm::of(Rule::Safe(tokens.rho.clone()))),
                _ => evidence.algorithm().cloned(),
            };
            let Evidence {
                n,
                model,
                breaks,
                proves,
                ..
            } = evidence;
            let summary = Summary {
                kind: evidence.kind(),
                n: *n,
                model: model.to_string(),
                algorithm,
                breaks: breaks.clone(),
                proves: proves.clone(),
            };
            self.valid.insert(path.to_owned(), summary);
        }
        Ok(())
    }

    fn check_report(&mut self, path: &Path, report: &ReportFile) -> Result<()> {
        require!(!report.claims.is_empty(), "the report has no claims");
        let file_name = |path: &String| Path::new(path).file_name().map(ToOwned::to_owned);
        for claim in &report.claims {
            let place = format!("claim {} at n={}", quoted(&claim.id), claim.n);
            require!(
                claim.outcome == Outcome::of_all(&claim.cases),
                "{place}: its cases do not give the outcome `{}`",
                claim.outcome
            );
            require!(
                claim.evidence.iter().map(file_name).eq(claim
                    .cases
                    .iter()
                    .flat_map(|case| &case.evidence)
                    .map(file_name)),
                "{place}: its evidence is not that of its cases"
            );
            let figures = claim.leading_case().map_or((&None, &None, None), |case| {
                (&case.bound, &case.found, case.tight)
            });
            require!(
                (&claim.bound, &claim.found, claim.tight) == figures,
                "{place}: its figures are not those of its leading case"
            );
            for case in &claim.cases {
                self.check_case(path, claim, case).map_err(|error| {
                    error.within(format!("{place}, case {}", quoted(&case.case)))
                })?;
            }
        }
        let verdict = report
            .claims
            .iter()
            .map(ClaimResult::verdict)
            .max()
            .unwrap_or(Verdict::Holds);
        require!(
            report.verdict == verdict,
            "the claims give the verdict `{verdict}`, not `{}`",
            report.verdict
        );
        Ok(())
    }

    fn check_case(&mut self, report: &Path, claim: &ClaimResult, case: &CaseResult) -> Result<()> {
        require!(
            case.outcome != Outcome::Skipped,
            "a case cannot be skipped; only a claim with no cases is"
        );
        let mut is_supported = case.outcome == Outcome::Inconclusive;
        let is_about_all = matches!(
            case.asserts,
            Some(Statement::NoAlgorithmBeats { .. } | Statement::NoAlgorithmAttains { .. })
        );
        for name in &case.evidence {
            let path = crate::evidence::report::beside(report, name)
                .map_err(|error| rejected(error.to_string()))?;
            if !self.valid.contains_key(&path) {
                let evidence =
                    Evidence::read(&path).map_err(|error| rejected(error.to_string()))?;
                self.check_evidence(&path, &evidence)
                    .map_err(|error| error.within(name))?;
            }
            let found = &self.valid[&path];
            let shown = if (case.outcome == Outcome::Holds) != case.negated {
                &found.proves
            } else {
                &found.breaks
            };
            // A split product bears on every algorithm, and any algorithm on a statement about all of them.
            let is_same_algorithm =
                is_about_all || found.kind == "split-product" || found.algorithm == case.algorithm;
            let is_about_case =
                found.n == claim.n && found.model == case.model && is_same_algorithm;
            let is_census = found.kind == "census" && case.outcome == Outcome::Holds;
            is_supported |= is_about_case
                && if case.asserts.is_some() {
                    *shown == case.asserts
                } else {
                    is_census
                };
        }
        require!(
            is_supported,
            "no evidence bears out the outcome `{}`",
            case.outcome
        );
        Ok(())
    }
}
