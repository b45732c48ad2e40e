//! `report`: the outcomes of claims, and the files that bear them out.
//!
//! A report is valid if each decided case has valid evidence for what it asserts and for its figures, the outcome
//! of each claim follows from its cases, and the verdict follows from the claims. A report, a claim and a case are
//! each taken apart without `..`, so that no field can be added without a word on what confirms it.

mod case;
mod claim;
mod figures;
mod folder;
mod measure;

use std::path::Path;

use super::account::{Account, Answer};
use super::ledger::Ledger;
use super::rejection::{Result, require};
use crate::evidence::report::{ClaimResult, Outcome, ReportFile};
use crate::vocabulary::counts::counted;
use crate::vocabulary::verdict::Verdict;
use folder::Folder;

/// Validates the report that was read from `path`. Whether it answers the right claims is for the caller to say.
pub fn check(ledger: &mut Ledger, path: &Path, report: ReportFile) -> Result<Account> {
    let ReportFile {
        // The file was read as a report because of these.
        format: _,
        kind: _,
        read,
        claims,
        verdict,
    } = report;
    require!(!claims.is_empty(), "the report has no claims");
    let folder = Folder::of(path, &claims)?;

    let mut account = Account {
        summary: describe(&claims, verdict),
        recorded: Some(verdict),
        ..Account::default()
    };
    let mut answers = Vec::new();
    for claim in claims {
        let checked = claim::check(ledger, &folder, &claim);
        let checked = checked.map_err(|failure| failure.within(claim.place()))?;
        claim::confirm(&mut account, &claim, &checked);
        claim::list_gaps(&mut account, &claim, &checked);

        let models = checked.into_iter().map(|case| case.model_sha256).collect();
        answers.push(Answer { claim, models });
    }

    let claims = answers.iter().map(|answer| &answer.claim);
    check_verdict(&mut account, claims.clone(), verdict)?;

    let mut cases = claims.flat_map(|claim| &claim.cases);
    if cases.any(|case| case.note.is_some()) {
        account.leave_unconfirmed("note", "the notes of cases are only remarks");
    }
    if !read.is_empty() {
        account.leave_files_unconfirmed();
    }
    if let Some(named) = folder.unused {
        let named = named.display();
        let why = format!("the files beside the report were checked, and not those in {named}");
        account.leave_unconfirmed("evidence", why);
    }

    account.answers = answers;
    Ok(account)
}

fn check_verdict<'a>(
    account: &mut Account,
    claims: impl Iterator<Item = &'a ClaimResult>,
    verdict: Verdict,
) -> Result<()> {
    let verified = claims.filter(|claim| claim.outcome != Outcome::Skipped);
    let gravest = verified.map(ClaimResult::verdict).max();

    // The first release gave a report of nothing the verdict `holds`.
    if gravest.is_none() && verdict == Verdict::Holds {
        account.leave_unconfirmed("verdict", "every claim is skipped, so nothing was verified");
        return Ok(());
    }

    let gravest = gravest.unwrap_or(Verdict::Inconclusive);
    require!(
        verdict == gravest,
        "the claims give the verdict `{gravest}`, not `{verdict}`"
    );
    Ok(())
}

fn describe(claims: &[ClaimResult], verdict: Verdict) -> String {
    let outcomes = claims.iter().map(|claim| claim.outcome);
    let skipped = outcomes.filter(|&outcome| outcome == Outcome::Skipped);
    format!(
        "report of {}, {} skipped, with the verdict `{verdict}`",
        counted(claims.len(), "claim"),
        skipped.count(),
    )
}
