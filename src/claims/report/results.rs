//! From findings to the results of cases, and from those to the outcome of their claim.

use itertools::Itertools;

use crate::claims::case::Case;
use crate::claims::claim::{Instance, Quantifier};
use crate::claims::deciding::Finding;
use crate::evidence::Evidence;
use crate::evidence::digest::digest_of_model;
use crate::evidence::report::{CaseResult, Outcome};

/// In a scope, what comes before the cases that are left out.
pub const NOT_LISTED: &str = "; not listed: ";

/// What became of a case, with evidence that has no file names yet.
pub struct JudgedCase {
    pub result: CaseResult,
    pub evidence: Vec<Evidence>,
}

impl JudgedCase {
    pub fn new(case: &Case, finding: Finding) -> Self {
        let Some(is_true) = finding.is_true() else {
            let result = CaseResult {
                note: finding.note,
                ..open_result(case)
            };
            let evidence = Vec::new();
            return Self { result, evidence };
        };

        let outcome = if is_true == case.negated {
            Outcome::Refuted
        } else {
            Outcome::Holds
        };
        let result = CaseResult {
            outcome,
            found: finding.found.clone(),
            exact: finding.exact,
            tight: is_tight(case, &finding),
            note: finding.note.clone(),
            ..open_result(case)
        };
        let evidence = finding.into_evidence();
        Self { result, evidence }
    }
}

/// What a report says of a case that is not decided: only what it asks.
pub fn open_result(case: &Case) -> CaseResult {
    CaseResult {
        case: case.label.clone(),
        model: case.model.to_string(),
        model_sha256: digest_of_model(&case.model),
        algorithm: case.algorithm.clone(),
        asserts: case.statement().cloned(),
        negated: case.negated,
        outcome: Outcome::Inconclusive,
        bound: case.bound(),
        found: None,
        exact: false,
        tight: None,
        note: None,
        evidence: Vec::new(),
    }
}

/// Whether the bound of a statement that holds is the best possible, if that is known.
fn is_tight(case: &Case, finding: &Finding) -> Option<bool> {
    if finding.is_true() != Some(true) || case.negated || case.statement().is_none() {
        return None;
    }

    // A bound on the value that falls short of the claimed one shows slack; one that meets it shows nothing.
    let meets = case.bound()? == *finding.found.as_ref()?;
    (finding.exact || !meets).then_some(meets)
}

/// Whether `result` is about this very case.
pub fn is_result_of(case: &Case, result: &CaseResult) -> bool {
    result.case == case.label
        && result.model == case.model.to_string()
        && result.algorithm == case.algorithm
        && result.asserts.as_ref() == case.statement()
        && result.bound == case.bound()
        && result.negated == case.negated
}

/// The cases that a report lists for a claim, and the scope that goes with them.
///
/// The checker reads a list of cases as "all of these". A claim that at least one case holds has
/// the outcome of its best case, so it lists only those with that outcome, and names the rest.
pub struct ListedCases {
    pub cases: Vec<JudgedCase>,
    pub scope: String,
}

impl ListedCases {
    pub fn of(instance: &Instance, cases: Vec<JudgedCase>) -> Self {
        let mut scope = instance.scope.clone();
        if instance.quantifier == Quantifier::Every {
            return Self { cases, scope };
        }

        let best = best_outcome(&cases);
        let (cases, rest): (Vec<_>, Vec<_>) = cases
            .into_iter()
            .partition(|case| case.result.outcome == best);

        if !rest.is_empty() {
            let mut named = rest
                .iter()
                .map(|case| format!("{} ({})", case.result.case, case.result.outcome));
            scope += &format!("{NOT_LISTED}{}", named.join(", "));
        }
        Self { cases, scope }
    }
}

fn best_outcome(cases: &[JudgedCase]) -> Outcome {
    let occurs = |outcome| cases.iter().any(|case| case.result.outcome == outcome);

    if occurs(Outcome::Holds) {
        Outcome::Holds
    } else if occurs(Outcome::Inconclusive) {
        Outcome::Inconclusive
    } else {
        Outcome::Refuted
    }
}
