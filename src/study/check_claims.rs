//! Whether a valid report answers the right claims. The checker cannot say, since it knows no claims.

use std::path::Path;

use itertools::Itertools;
use serde::Serialize;

use crate::checker::account::{Account, Answer};
use crate::checker::files::FileChecker;
use crate::checker::{Failure, rejected};
use crate::claims::{Claim, NOT_LISTED, Posed, Verifier};
use crate::evidence::report::{CaseResult, ClaimResult, Outcome};
use crate::evidence::{Document, json};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::counts::counted;
use crate::vocabulary::error::quoted;

const SAME_OPTIONS: &str = "if `verify` had --n or --claim, give `check` the same";

/// The built-in claim of which the first release had only some of the cases.
const WIDENED: &str = "amortized";
/// The built-in claims of which it had other cases.
const RESTATED: [&str; 4] = [
    "lower-bound-as-printed",
    "quantized-other-rules",
    "resiliency-estimate",
    "resiliency-outages",
];

/// What a report has in place of what was asked.
type Difference = String;

/// Validates files, and compares each report with its claims.
pub struct Checker {
    files: FileChecker,
    /// What a report must answer, if that is known.
    asked: Option<Vec<Posed>>,
    has_met_report: bool,
}

impl Checker {
    pub fn new(asked: Option<Vec<Posed>>, budget: &Budget) -> Self {
        Self {
            files: FileChecker::new(budget),
            asked,
            has_met_report: false,
        }
    }

    /// Whether claims were given, and no file so far was a report.
    pub fn misses_a_report(&self) -> bool {
        self.asked.is_some() && !self.has_met_report
    }

    pub fn check(&mut self, path: &Path, document: Document) -> Result<Account, Failure> {
        if !matches!(document, Document::Report(_)) {
            return self.files.check(path, document);
        }
        self.has_met_report = true;

        let mut account = self.files.check(path, document)?;
        match &self.asked {
            Some(asked) => require_answers(asked, &mut account)?,
            None => compare_with_built_in(&mut account)?,
        }
        Ok(account)
    }
}

/// Rejects a report that does not answer exactly the rows that were `asked`, in any order.
fn require_answers(asked: &[Posed], account: &mut Account) -> Result<(), Failure> {
    let answers = std::mem::take(&mut account.answers);
    // Two claims files may share an id, so the rows of one id and n are paired in their order.
    let mut left = answers
        .iter()
        .rev()
        .into_group_map_by(|answer| key(&answer.claim));

    for posed in asked {
        let place = posed.open.place();
        let Some(answer) = left.get_mut(&key(&posed.open)).and_then(Vec::pop) else {
            return Err(rejected(format!("it lacks {place}; {SAME_OPTIONS}")));
        };
        compare(posed, answer).map_err(|difference| rejected(difference).within(&place))?;

        let cases = answer.claim.cases.iter().zip(&answer.models);
        let unknown = cases.filter(|(case, shown)| case.model_sha256.is_none() && shown.is_none());
        let is_listed = posed
            .open
            .cases
            .iter()
            .any(|case| case.model_sha256.is_some());
        if is_listed && unknown.count() > 0 {
            let why = "it has neither a digest nor evidence, so only the model's size is compared";
            account.leave_unconfirmed("model", format!("{place}: {why}"));
        }
    }

    let mut claims = answers.iter().map(|answer| &answer.claim);
    if let Some(claim) = claims.find(|claim| !left[&key(claim)].is_empty()) {
        let place = claim.place();
        let reason = format!("it has {place} once more than was asked; {SAME_OPTIONS}");
        return Err(rejected(reason));
    }

    account.confirm(format!(
        "it answers exactly the {} asked, with the same words, cases and expectations",
        counted(asked.len(), "claim")
    ));
    Ok(())
}

/// For a report that comes without its claims: compares those that are built in, and lists the rest.
fn compare_with_built_in(account: &mut Account) -> Result<(), Failure> {
    let answers = std::mem::take(&mut account.answers);
    let built_in = [Claim::paper(), Claim::later()].concat();

    for answer in &answers {
        let place = answer.claim.place();
        if !answer.claim.source.is_empty() {
            let compared = compare_with_namesake(&built_in, answer);
            let open = compared.map_err(|difference| rejected(difference).within(&place))?;
            if let Some(Reworded { field, why }) = open {
                account.leave_unconfirmed(field, format!("{place}: {why}"));
            }
        }

        let mut cases = answer.claim.cases.iter().zip(&answer.models);
        if cases.any(|(case, shown)| case.model_sha256.is_none() && shown.is_some()) {
            let why = "without a digest only its size is tied to the evidence; --claims compares its graphs";
            account.leave_unconfirmed("model", format!("{place}: {why}"));
        }
    }

    let claims = answers.iter().map(|answer| &answer.claim);
    for claim in claims.clone().duplicates_by(|claim| key(claim)) {
        account.leave_unconfirmed("id", format!("{} appears more than once", claim.place()));
    }

    let mut options = "the --claim and --n of `verify`, such as `--claim paper --n 4`";
    if claims.clone().any(|claim| claim.source.is_empty()) {
        options = "--claims FILE";
        let why = "without --claims nothing shows what a claim from a file expects, on which the verdict rests";
        account.leave_unconfirmed("expected", why);
        let why = "without --claims it is only words, like `id` and `scope`";
        account.leave_unconfirmed("statement", why);
    }
    let why = format!("nothing shows that none was deleted or replaced; for that, give {options}");
    account.leave_unconfirmed("claims", why);
    Ok(())
}

fn key(claim: &ClaimResult) -> (&str, usize) {
    (&claim.id, claim.n)
}

/// A built-in claim as another release may have put it.
struct Reworded {
    field: &'static str,
    why: String,
}

/// Releases differ in the cases of a built-in claim only where they differ in its scope, and never in what it
/// expects, or in whether it is skipped.
fn compare_with_namesake(
    built_in: &[Claim],
    answer: &Answer,
) -> Result<Option<Reworded>, Difference> {
    let claim = &answer.claim;
    let Some(namesake) = built_in.iter().find(|known| known.id() == claim.id) else {
        return Err("it has a `source`, but no built-in claim has this id".to_owned());
    };
    let verifier = Verifier::new(std::slice::from_ref(namesake), &[claim.n]);
    let posed = verifier
        .map_err(|error| error.to_string())?
        .posed()
        .remove(0);
    let open = &posed.open;

    if claim.statement == open.statement && claim.source == open.source && has_scope(&posed, claim)
    {
        return compare(&posed, answer).map(|()| None);
    }
    same("expected", &claim.expected, &open.expected)?;
    let is_widened = claim.id == WIDENED;
    let may_differ =
        (is_widened || RESTATED.contains(&claim.id.as_str())) && !has_scope(&posed, claim);
    if !may_differ || claim.cases.is_empty() || open.cases.is_empty() {
        compare_cases(&posed, answer)?;
        return Ok(Some(Reworded {
            field: "statement",
            why: "its words are not this release's, though its cases are".to_owned(),
        }));
    }

    let mut shared = 0;
    for (case, shown) in claim.cases.iter().zip(&answer.models) {
        let is_namesake = |asked: &&CaseResult| asked.case == case.case;
        let Some(asked) = open.cases.iter().find(is_namesake) else {
            continue;
        };
        if asked.asserts == case.asserts {
            same("negated", &case.negated, &asked.negated)?;
        }
        shared += usize::from(compare_case(asked, case, shown.as_ref()).is_ok());
    }

    if is_widened && shared < claim.cases.len() {
        return Err("it has a case that no release asks".to_owned());
    }

    let why = format!(
        "its scope is not this release's; it has {shared} of this release's {}, and {}",
        counted(open.cases.len(), "case"),
        counted(claim.cases.len() - shared, "other case")
    );
    Ok(Some(Reworded {
        field: "cases",
        why,
    }))
}

/// Finds the first difference between what a row asks and what its answer says was asked.
fn compare(posed: &Posed, answer: &Answer) -> Result<(), Difference> {
    let ClaimResult {
        // The row was found by these.
        id: _,
        n: _,
        source,
        statement,
        expected,
        scope,
        // These are the answer, which the checker has held against the cases.
        outcome: _,
        bound: _,
        found: _,
        tight: _,
        evidence: _,
        cases,
    } = &answer.claim;
    let open = &posed.open;

    same("expected", expected, &open.expected)?;
    compare_cases(posed, answer)?;
    same("source", source, &open.source)?;
    same("statement", statement, &open.statement)?;
    if cases.len() == open.cases.len() {
        same("scope", scope, &open.scope)?;
    }

    if !has_scope(posed, &answer.claim) {
        return Err("its `scope` is not that of the claim".to_owned());
    }
    Ok(())
}

/// The scope goes on to name the cases that are left out.
fn has_scope(posed: &Posed, claim: &ClaimResult) -> bool {
    match claim.scope.strip_prefix(&posed.open.scope) {
        Some(rest) => rest.is_empty() || (posed.needs_one_case && rest.starts_with(NOT_LISTED)),
        None => false,
    }
}

fn compare_cases(posed: &Posed, answer: &Answer) -> Result<(), Difference> {
    // One case can make such a claim hold or leave it open, but it takes all to refute it.
    let outcome = answer.claim.outcome;
    let may_leave_out =
        posed.needs_one_case && matches!(outcome, Outcome::Holds | Outcome::Inconclusive);

    let cases = &answer.claim.cases;
    if posed.needs_one_case && !cases.iter().map(|case| case.outcome).all_equal() {
        return Err("one case is enough for it, so it lists only cases of one outcome".to_owned());
    }

    let mut listed = cases.iter().zip(&answer.models).peekable();
    for asked in &posed.open.cases {
        let label = quoted(&asked.case);
        if let Some((case, shown)) = listed.next_if(|(case, _)| case.case == asked.case) {
            let compared = compare_case(asked, case, shown.as_ref());
            compared.map_err(|difference| format!("case {label}: {difference}"))?;
        } else if !may_leave_out {
            return Err(format!("it lacks the case {label}"));
        }
    }

    match listed.next() {
        Some((case, _)) => Err(format!("the case {} was not asked", quoted(&case.case))),
        None => Ok(()),
    }
}

/// `shown` is the digest of the model that the case's evidence embeds.
fn compare_case(
    asked: &CaseResult,
    case: &CaseResult,
    shown: Option<&String>,
) -> Result<(), Difference> {
    let CaseResult {
        // The case was found by this.
        case: _,
        model,
        model_sha256,
        algorithm,
        asserts,
        negated,
        bound,
        // These are the answer, which the checker has held against the evidence.
        outcome: _,
        found: _,
        exact: _,
        tight: _,
        note: _,
        evidence: _,
    } = case;

    same("model", model, &asked.model)?;
    let digest = model_sha256.as_ref().or(shown);
    if digest.is_some() && digest != asked.model_sha256.as_ref() {
        return Err("its model has other graphs than that of the claim".to_owned());
    }
    same("algorithm", algorithm, &asked.algorithm)?;
    same("asserts", asserts, &asked.asserts)?;
    same("negated", negated, &asked.negated)?;
    same("bound", bound, &asked.bound)
}

fn same<T: PartialEq + Serialize>(field: &str, stated: &T, asked: &T) -> Result<(), Difference> {
    if stated == asked {
        return Ok(());
    }
    let stated = json::to_value(stated);
    let asked = json::to_value(asked);
    Err(format!("`{field}` is {stated}, but the claim has {asked}"))
}
