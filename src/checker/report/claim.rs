//! One claim of a report: it repeats what its cases say, and each case has its evidence.

use std::path::Path;

use indexmap::IndexMap;

use super::case::{self, CheckedCase, Context};
use super::figures::Gap;
use super::folder::Folder;
use crate::checker::account::Account;
use crate::checker::kinds::chain_bound::least_spread;
use crate::checker::ledger::Ledger;
use crate::checker::rejection::{Result, rejected, require};
use crate::checker::shared::polytopes::safeness::require_within_range;
use crate::checker::shared::rules::facts::RuleFacts;
use crate::evidence::Evidence;
use crate::evidence::report::{CaseResult, ClaimResult, Outcome};
use crate::evidence::statement::Statement;
use crate::vocabulary::counts::counted;
use crate::vocabulary::error::quoted;

/// What the evidence of each case shows.
pub fn check(
    ledger: &mut Ledger,
    folder: &Folder,
    claim: &ClaimResult,
) -> Result<Vec<CheckedCase>> {
    let ClaimResult {
        // Only the claims that were asked can bear these out, and the caller compares them.
        id: _,
        statement: _,
        scope: _,
        n,
        source,
        expected,
        outcome,
        bound,
        found,
        tight,
        // The folder has held this against the cases.
        evidence: _,
        cases,
    } = claim;
    let context = Context {
        n: *n,
        is_from_a_file: source.is_empty(),
    };

    require!(
        matches!(expected, Outcome::Holds | Outcome::Refuted),
        "no claim is expected to be `{expected}`"
    );
    require!(
        *outcome == Outcome::of_all(cases),
        "its cases do not give the outcome `{outcome}`"
    );
    require!(
        !context.is_from_a_file || cases.len() == 1,
        "it has {}, but a claim from a file has one, and is never skipped",
        counted(cases.len(), "case")
    );

    let has_leading_figures = match claim.leading_case() {
        Some(case) => *bound == case.bound && *found == case.found && *tight == case.tight,
        None => bound.is_none() && found.is_none() && tight.is_none(),
    };
    require!(
        has_leading_figures,
        "its figures are not those of its leading case"
    );

    let mut checked = Vec::new();
    for case in cases {
        let place = format!("case {}", quoted(&case.case));
        let shown = check_case(ledger, folder, context, case);
        checked.push(shown.map_err(|failure| failure.within(place))?);
    }
    Ok(checked)
}

fn check_case(
    ledger: &mut Ledger,
    folder: &Folder,
    context: Context,
    case: &CaseResult,
) -> Result<CheckedCase> {
    let mut paths = Vec::new();
    for name in &case.evidence {
        let path = folder.path_of(name)?;
        if ledger.summary(&path).is_none() {
            let evidence = Evidence::read(&path).map_err(rejected)?;
            let validated = ledger.validate_file(&path, &evidence);
            validated.map_err(|failure| failure.within(name))?;
        }
        paths.push(path);
    }

    let pieces: Vec<_> = paths
        .iter()
        .filter_map(|path| ledger.summary(path))
        .collect();
    let checked = case::check(context, case, &pieces)?;

    // A split product fits any algorithm, and the bounds that need no evidence assume one that stays in range.
    if let Some(algorithm) = case.algorithm.as_ref().filter(|_| !paths.is_empty()) {
        algorithm.check_settings(context.n).map_err(rejected)?;
        require_within_range(context.n, RuleFacts::of(&algorithm.rule), ledger.budget())?;
    }
    if let Some(path) = paths.first().filter(|_| !checked.gaps.is_empty()) {
        check_best_spread(ledger, case, path)?;
    }
    Ok(checked)
}

/// Holds a best spread that its evidence does not settle against a list of all views, if that is short.
/// The file at `path` has the model.
fn check_best_spread(ledger: &mut Ledger, case: &CaseResult, path: &Path) -> Result<()> {
    let Some(
        Statement::NoAlgorithmBeats { rounds, .. } | Statement::NoAlgorithmAttains { rounds, .. },
    ) = &case.asserts
    else {
        return Ok(());
    };
    let Some(found) = &case.found else {
        return Ok(());
    };

    let evidence = Evidence::read(path).map_err(rejected)?;
    let network = ledger.network(evidence.n, &evidence.model)?;
    let Some(least) = least_spread(network, *rounds, false)? else {
        return Ok(());
    };

    // A figure that is not exact leaves a gap only as an upper bound, since a chain gives every lower one.
    require!(
        least == *found || (least < *found && !case.exact),
        "`found` is {}, but the best spread is {}",
        found.brief(),
        least.brief()
    );
    Ok(())
}

/// Words the first decided case, and each that is refuted or negated. The others are only counted.
pub fn confirm(account: &mut Account, claim: &ClaimResult, checked: &[CheckedCase]) {
    let mut lines = Vec::new();
    let mut others = 0;
    for (case, checked) in claim.cases.iter().zip(checked) {
        let Some(sentence) = &checked.sentence else {
            continue;
        };
        if lines.is_empty() || case.negated || case.outcome != Outcome::Holds {
            lines.push(format!("claim {}: {sentence}", quoted(&claim.id)));
        } else {
            others += 1;
        }
    }

    if others > 0 {
        lines[0] += &format!("; proved too: {}", counted(others, "more case"));
    }
    account.confirmed.extend(lines);
}

/// Lists each gap once for the claim.
pub fn list_gaps(account: &mut Account, claim: &ClaimResult, checked: &[CheckedCase]) {
    let mut counts: IndexMap<Gap, usize> = IndexMap::new();
    for gap in checked.iter().flat_map(|case| &case.gaps) {
        *counts.entry(*gap).or_default() += 1;
    }

    for (Gap { field, why }, count) in counts {
        let mut place = claim.place();
        if checked.len() > 1 {
            place += &format!(", in {count} of {} cases", checked.len());
        }
        account.leave_unconfirmed(field, format!("{place}: {why}"));
    }
}
