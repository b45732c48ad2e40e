use super::results::JudgedCase;
use super::row::ClaimRow;
use super::*;
use crate::claims::deciding::Finding;
use crate::evidence::report::Outcome::{self, Holds, Inconclusive, Refuted};
use crate::vocabulary::ratio::Ratio;

const FILE: &str = "[[claim]]\nid = 'product-nonsplit'\nn = 3\nnonsplit-after = 2";

fn built_in(id: &str) -> Vec<Claim> {
    let mut claims = Claim::paper();
    claims.retain(|claim| claim.id() == id);
    claims
}

fn first_row(claims: &[Claim], n: usize) -> Verified {
    let verifier = Verifier::new(claims, &[n]).unwrap();
    verifier.run(0, &Budget::default()).unwrap()
}

fn any_evidence() -> Evidence {
    let row = first_row(&built_in("product-nonsplit"), 2);
    row.evidence.into_values().next().unwrap()
}

/// The row of `quantized-other-rules`, had its two cases come out so.
fn other_rules_given(outcomes: [Outcome; 2]) -> ClaimResult {
    let claims = built_in("quantized-other-rules");
    let row = ClaimRow::new(&claims[0], 3, "stem").unwrap();

    let mut judged = Vec::new();
    for (case, outcome) in row.instance.cases.iter().zip(outcomes) {
        let finding = match outcome {
            Holds => Finding::proved(any_evidence()),
            Refuted => Finding::broken(any_evidence()),
            _ => Finding::open("stopped"),
        };
        judged.push(JudgedCase::new(case, finding));
    }
    row.conclude(judged).result
}

#[test]
fn at_least_one_is_refuted_only_when_every_case_is() {
    for (outcomes, verdict, listed) in [
        ([Refuted, Refuted], Verdict::Holds, 2),
        ([Refuted, Inconclusive], Verdict::Inconclusive, 1),
        ([Inconclusive, Refuted], Verdict::Inconclusive, 1),
        ([Inconclusive, Inconclusive], Verdict::Inconclusive, 2),
        ([Refuted, Holds], Verdict::Violated, 1),
        ([Holds, Refuted], Verdict::Violated, 1),
        ([Inconclusive, Holds], Verdict::Violated, 1),
        ([Holds, Inconclusive], Verdict::Violated, 1),
        ([Holds, Holds], Verdict::Violated, 2),
    ] {
        let result = other_rules_given(outcomes);

        assert_eq!(result.verdict(), verdict, "{outcomes:?}");
        assert_eq!(result.outcome, Outcome::of_all(&result.cases));
        assert_eq!(result.cases.len(), listed);
        assert_eq!(result.scope.contains("not listed"), listed < 2);
    }
}

#[test]
fn a_finding_without_evidence_is_inconclusive_and_has_no_figures() {
    let claims = built_in("product-nonsplit");
    let row = ClaimRow::new(&claims[0], 3, "stem").unwrap();

    for finding in [Finding::proved(None), Finding::broken(None)] {
        let finding = finding.along_with(any_evidence()).exactly(Ratio::ONE);
        let judged = JudgedCase::new(&row.instance.cases[0], finding);

        assert_eq!(judged.result.outcome, Inconclusive);
        assert_eq!(judged.result.found, None);
        assert!(!judged.result.exact && judged.evidence.is_empty());
    }
}

#[test]
fn the_scope_names_the_cases_that_are_left_out() {
    let result = other_rules_given([Refuted, Holds]);

    assert_eq!(result.cases[0].case, "equal-neighbor, block 2");
    assert!(result.scope.ends_with("; not listed: midpoint (refuted)"));
}

#[test]
fn a_saved_row_is_outdated_by_any_change_in_words_or_cases() {
    let claims = built_in("product-nonsplit");
    let verifier = Verifier::new(&claims, &[3]).unwrap();
    let saved = first_row(&claims, 3);
    assert_eq!(verifier.fit(0, &saved), Fit::Same);

    let changes: [fn(&mut ClaimResult); 10] = [
        |result| result.statement.clear(),
        |result| result.scope.clear(),
        |result| result.expected = Refuted,
        |result| result.cases.clear(),
        |result| result.cases[0].case.clear(),
        |result| result.cases[0].model.clear(),
        |result| result.cases[0].algorithm = "midpoint".parse().ok(),
        |result| result.cases[0].asserts = None,
        |result| result.cases[0].bound = Some(Ratio::ONE),
        |result| result.cases[0].negated = true,
    ];
    for change in changes {
        let mut changed = saved.clone();
        change(&mut changed.result);
        assert_eq!(verifier.fit(0, &changed), Fit::Outdated);
    }
}

#[test]
fn another_claim_or_n_and_any_claim_from_a_file_is_foreign() {
    let claims = built_in("product-nonsplit");
    let verifier = Verifier::new(&claims, &[3]).unwrap();
    let from_file = Claim::parse(FILE).unwrap();

    for saved in [
        first_row(&claims, 2),
        first_row(&built_in("product-nonsplit-shorter"), 3),
        first_row(&from_file, 3),
    ] {
        assert_eq!(verifier.fit(0, &saved), Fit::Foreign);
    }
    assert_eq!(verifier.fit(1, &first_row(&claims, 3)), Fit::Foreign);

    let of_file = Verifier::new(&from_file, &[]).unwrap();
    assert_eq!(of_file.fit(0, &first_row(&from_file, 3)), Fit::Foreign);
}

/// Checkpoints and shards of released versions hold this hash.
#[test]
fn the_fingerprint_of_a_claims_file_is_fixed() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let claims = Claim::read(folder.join("tests/data/format-1/claims.toml")).unwrap();
    let verifier = Verifier::new(&claims, &[]).unwrap();

    assert_eq!(verifier.fingerprint(), "fd65a887c276526c");
}
