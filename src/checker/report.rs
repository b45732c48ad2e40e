//! `report`: the outcomes of claims, and the files that bear them out.
//!
//! A report is valid if each decided case has valid evidence for what it asserts, the outcome of each claim
//! follows from its cases, and the verdict follows from the claims.

use std::path::Path;

use super::ledger::{Ledger, Summary};
use super::rejection::{Result, rejected, require};
use crate::evidence::Evidence;
use crate::evidence::report::{CaseResult, ClaimResult, Outcome, ReportFile, beside};
use crate::evidence::statement::Statement;
use crate::vocabulary::error::quoted;
use crate::vocabulary::verdict::Verdict;

/// The files that the report names lie beside its `path`.
pub fn check(ledger: &mut Ledger, path: &Path, report: &ReportFile) -> Result<()> {
    require!(!report.claims.is_empty(), "the report has no claims");
    for claim in &report.claims {
        let place = format!("claim {} at n={}", quoted(&claim.id), claim.n);
        check_against_cases(claim).map_err(|failure| failure.within(&place))?;

        for case in &claim.cases {
            check_case(ledger, path, claim.n, case).map_err(|failure| {
                failure.within(format!("{place}, case {}", quoted(&case.case)))
            })?;
        }
    }

    let verdicts = report.claims.iter().map(ClaimResult::verdict);
    let verdict = verdicts.max().unwrap_or(Verdict::Holds);
    // A report of nothing is inconclusive, except from the first release.
    let is_empty = report.claims.iter().all(|claim| claim.cases.is_empty());
    require!(
        report.verdict == verdict || (is_empty && report.verdict == Verdict::Inconclusive),
        "the claims give the verdict `{verdict}`, not `{}`",
        report.verdict
    );
    Ok(())
}

/// A claim only repeats what its cases say.
fn check_against_cases(claim: &ClaimResult) -> Result<()> {
    require!(
        claim.outcome == Outcome::of_all(&claim.cases),
        "its cases do not give the outcome `{}`",
        claim.outcome
    );

    let file_name = |path: &String| Path::new(path).file_name().map(ToOwned::to_owned);
    let of_claim = claim.evidence.iter().map(file_name);
    let of_cases = claim.cases.iter().flat_map(|case| &case.evidence);
    require!(
        of_claim.eq(of_cases.map(file_name)),
        "its evidence is not that of its cases"
    );

    let has_leading_figures = match claim.leading_case() {
        Some(case) => {
            claim.bound == case.bound && claim.found == case.found && claim.tight == case.tight
        }
        None => claim.bound.is_none() && claim.found.is_none() && claim.tight.is_none(),
    };
    require!(
        has_leading_figures,
        "its figures are not those of its leading case"
    );
    Ok(())
}

/// Every file of the case is valid, and if the case is decided, one of them bears it out.
fn check_case(ledger: &mut Ledger, report: &Path, n: usize, case: &CaseResult) -> Result<()> {
    require!(
        case.outcome != Outcome::Skipped,
        "a case cannot be skipped; only a claim with no cases is"
    );

    let mut is_supported = case.outcome == Outcome::Inconclusive;
    for name in &case.evidence {
        let path = beside(report, name).map_err(rejected)?;
        let found = match ledger.summary(&path) {
            Some(found) => found,
            None => {
                let evidence = Evidence::read(&path).map_err(rejected)?;
                let validated = ledger.validate_file(&path, &evidence);
                validated.map_err(|failure| failure.within(name))?
            }
        };
        is_supported |= is_about(found, n, case) && shows_outcome(found, case);
    }

    require!(
        is_supported,
        "no evidence bears out the outcome `{}`",
        case.outcome
    );
    Ok(())
}

fn is_about(found: &Summary, n: usize, case: &CaseResult) -> bool {
    // A split product bears on every algorithm, and any algorithm on a statement about all of them.
    let is_about_all = matches!(
        case.asserts,
        Some(Statement::NoAlgorithmBeats { .. } | Statement::NoAlgorithmAttains { .. })
    );
    let fits_algorithm =
        is_about_all || found.is_split_product || found.algorithm == case.algorithm;

    found.n == n && found.model == case.model && fits_algorithm
}

fn shows_outcome(found: &Summary, case: &CaseResult) -> bool {
    let holds = case.outcome == Outcome::Holds;
    if case.asserts.is_none() {
        return found.is_census && holds;
    }

    let is_statement_true = holds != case.negated;
    if is_statement_true {
        found.proves == case.asserts
    } else {
        found.breaks == case.asserts
    }
}
