//! The two general statements: `check` accepts what `verify` writes, and rejects it once it is made false.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use itertools::iproduct;
use nonsplit::study::{CheckOptions, CheckedFile, FileStatus, VerifyOptions, Workspace};
use nonsplit::{Budget, Claim, Error};
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use super::changes::{Change, changes, mend, mend_tightness};
use super::samples::{PROPERTIES, Random, write_claims};
use crate::support::{Sandbox, parsed};

/// A run of `verify`, whose report may then be replaced.
struct Trial {
    sandbox: Sandbox,
    options: VerifyOptions,
    report: Value,
    /// What `verify --json` prints.
    printed: Value,
}

impl Trial {
    fn of_file(properties: &[&str], seed: u64, budget: Budget) -> Self {
        let sandbox = Sandbox::new();
        write_claims(&sandbox, properties, seed);
        let mut options = VerifyOptions::default();
        options.claims.push(sandbox.path("claims.toml"));
        Self::run(sandbox, options, budget)
    }

    fn of_built_in(claim: &str, n: &str, budget: Budget) -> Self {
        let mut options = VerifyOptions::default();
        options.claim.push(claim.to_owned());
        options.n = Some(n.to_owned());
        Self::run(Sandbox::new(), options, budget)
    }

    fn run(sandbox: Sandbox, options: VerifyOptions, budget: Budget) -> Self {
        let workspace = Workspace::new(budget).out(sandbox.path("out"));
        let verification = options.run(&workspace).unwrap().into_result().unwrap();
        Self {
            report: parsed(&sandbox.read("out/report.json")),
            printed: parsed(&verification.to_json()),
            sandbox,
            options,
        }
    }

    /// What `check` makes of `report` at `path`: the file if it is valid, or else the reason.
    fn check(&self, path: &str, report: &Value, with_claims: bool) -> Result<CheckedFile, String> {
        self.sandbox.write(path, report.to_string());
        let mut options = CheckOptions::default();
        options.paths.push(self.sandbox.path(path));
        if with_claims {
            options.claims = self.options.claims.clone();
            options.claim = self.options.claim.clone();
            options.n = self.options.n.clone();
        }

        let file = match options.run(&Workspace::default()) {
            Ok(mut checked) => checked.files.remove(0),
            Err(malformed @ Error::Input(_)) => return Err(malformed.to_string()),
            Err(other) => panic!("{other}"),
        };
        match file.status {
            FileStatus::Valid => Ok(file),
            FileStatus::Rejected => Err(file.detail),
            other => panic!("{other}: {}", file.detail),
        }
    }

    /// The report is valid in each form, and with its claims little is left unconfirmed.
    fn assert_accepted(&self) {
        self.check("out/report.json", &self.report, false).unwrap();
        let file = self.check("printed.json", &self.printed, true).unwrap();

        let has_mean_value = self.report.to_string().contains("mean-value");
        for entry in &file.unconfirmed {
            let is_expected = match entry.split('`').nth(1).unwrap() {
                "note" | "read" => true,
                "outcome" => entry.contains("`inconclusive`"),
                // Its extremes need not be attained.
                "found" | "exact" | "tight" => has_mean_value,
                _ => false,
            };
            assert!(is_expected, "{entry}\n{}", self.report);
        }
    }

    /// Tries each change as it is, and with all that follows from it.
    fn assert_changes_are_caught(&self, wanted: &dyn Fn(&str) -> bool) {
        let mut tried = BTreeSet::from([self.report.to_string()]);
        for change in changes(&self.report, "", wanted) {
            let mut mended = change.report.clone();
            mend(&mut mended);
            let mut tightened = change.report.clone();
            mend_tightness(&mut tightened);
            mend(&mut tightened);

            for forged in [&change.report, &mended, &tightened] {
                if !is_same(forged, &self.report) && tried.insert(forged.to_string()) {
                    self.assert_caught(&change, forged);
                }
            }
        }
        assert!(tried.len() > 30, "{}", self.report);
    }

    fn assert_caught(&self, change: &Change, forged: &Value) {
        let Ok(file) = self.check("out/report.json", forged, false) else {
            return;
        };
        let is_caught = match excuse(change, &self.report) {
            Some(Excuse::StillTrue) => true,
            Some(Excuse::Listed(fields)) => fields.iter().any(|field| lists(&file, field)),
            Some(Excuse::OnlyClaimsTell) => {
                lists(&file, "claims") && self.check("out/report.json", forged, true).is_err()
            }
            None => false,
        };
        assert!(
            is_caught,
            "{} = {:?} passes in\n{forged}\n{file:#?}",
            change.pointer, change.new
        );
    }
}

/// A field that is null says what one that is left out does.
fn is_same(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Object(first), Value::Object(second)) => {
            let mut keys = first.keys().chain(second.keys());
            keys.all(|key| is_same(&one[key], &other[key]))
        }
        (Value::Array(first), Value::Array(second)) => {
            first.len() == second.len() && first.iter().zip(second).all(|(a, b)| is_same(a, b))
        }
        _ => one == other,
    }
}

fn lists(file: &CheckedFile, field: &str) -> bool {
    let start = format!("`{field}`");
    file.unconfirmed.iter().any(|it| it.starts_with(&start))
}

/// Why a changed report may be valid.
enum Excuse {
    StillTrue,
    /// No evidence can tell, so one of these fields must be listed as unconfirmed.
    Listed(&'static [&'static str]),
    /// It answers other claims, so it must be rejected once they are given.
    OnlyClaimsTell,
}

fn excuse(change: &Change, original: &Value) -> Option<Excuse> {
    let enclosing = |depth: usize| {
        let steps: Vec<&str> = change.pointer.split('/').take(depth + 1).collect();
        original.pointer(&steps.join("/")).unwrap_or(&Value::Null)
    };
    let claim = enclosing(2);
    let case = enclosing(4);
    let is_open = case["outcome"] == "inconclusive";
    let is_mean_value = case["algorithm"]["rule"] == "mean-value";
    let is_removed = change.new.is_none();

    Some(match change.field().as_str() {
        // Without these a report says less, or takes a default.
        "read" | "claims/cases/note" if is_removed => Excuse::StillTrue,
        "claims/cases/exact" if is_mean_value && case["exact"] == true => Excuse::StillTrue,
        "claims/cases/algorithm/block" if is_removed && case["algorithm"]["block"] == 1 => {
            Excuse::StillTrue
        }
        "claims/cases/algorithm/rounding" if is_removed && !is_open => Excuse::StillTrue,

        "read" if change.new == Some(json!([])) => Excuse::StillTrue,

        field if field.starts_with("read") => Excuse::Listed(&["read"]),
        "claims/evidence" => Excuse::Listed(&["evidence"]),
        "claims/cases/note" => Excuse::Listed(&["note"]),
        // These make it a report as the first release wrote it.
        "claims/cases/model_sha256" if is_removed => Excuse::Listed(&["model", "outcome"]),
        "claims/cases/found" if is_removed => Excuse::Listed(&["found"]),
        "claims/cases/evidence" if is_removed => return without_other_side(case),
        "claims/cases/found" | "claims/cases/exact" if is_mean_value => {
            Excuse::Listed(&["found", "exact"])
        }

        "claims" | "claims/id" | "claims/source" | "claims/statement" | "claims/scope" => {
            Excuse::OnlyClaimsTell
        }
        "claims/expected" => Excuse::OnlyClaimsTell,
        "claims/n" if claim["evidence"] == json!([]) => Excuse::OnlyClaimsTell,
        _ if is_open => Excuse::OnlyClaimsTell,
        _ => return None,
    })
}

/// The evidence from the side that does not decide a case is needed only to show that it is exact.
fn without_other_side(case: &Value) -> Option<Excuse> {
    let is_trivially_exact = case["found"] == "0" || case["found"] == "1";
    if case["evidence"].as_array()?.len() < 2 {
        None
    } else if case["exact"] == true && !is_trivially_exact {
        Some(Excuse::Listed(&["exact"]))
    } else {
        Some(Excuse::StillTrue)
    }
}

/// A budget that runs out as this row begins.
fn stopping_at(row: u64) -> Budget {
    let flag = Arc::new(AtomicBool::new(false));
    let budget = Budget::default().interrupt_on(flag.clone());
    budget.on_progress(move |_, done, _| {
        if done >= row {
            flag.store(true, Ordering::Relaxed);
        }
    })
}

#[test]
fn check_accepts_what_verify_writes_of_claims_files() {
    let mut met = BTreeSet::new();
    for seed in 0..40 {
        let trial = Trial::of_file(&PROPERTIES, seed, stopping_at(seed % 20));
        trial.assert_accepted();

        for claim in trial.report["claims"].as_array().unwrap() {
            met.insert(format!(
                "{} {}",
                claim["cases"][0]["case"], claim["outcome"]
            ));
        }
    }
    assert_eq!(met.len(), 3 * PROPERTIES.len(), "{met:?}");
}

#[test]
fn check_accepts_what_verify_writes_of_the_built_in_claims() {
    for budget in [Budget::default(), stopping_at(30)] {
        Trial::of_built_in("all", "2..3", budget).assert_accepted();
    }
}

#[test]
fn every_change_in_the_report_of_a_claims_file_is_caught() {
    for (seed, property) in (0..48).zip(PROPERTIES.iter().cycle()) {
        let trial = Trial::of_file(&[property], seed, stopping_at(seed % 7));
        trial.assert_changes_are_caught(&|_| true);
    }

    let trial = Trial::of_file(&PROPERTIES, 1, stopping_at(4));
    trial.assert_changes_are_caught(&|pointer| pointer.matches('/').count() <= 2);
}

#[test]
fn every_change_in_the_report_of_a_built_in_claim_is_caught() {
    let mut random = Random::seed_from_u64(12);
    for claim in [Claim::paper(), Claim::later()].concat() {
        let trial = Trial::of_built_in(claim.id(), sizes_for(claim.id()), Budget::default());

        // The cases of a claim are alike, so one of the first stands for them.
        let rows = trial.report["claims"].as_array().unwrap();
        let row = random.random_range(0..rows.len());
        let count = rows[row]["cases"].as_array().unwrap().len();
        let case = random.random_range(0..count.clamp(1, 3));

        trial.assert_changes_are_caught(&|pointer| {
            let steps: Vec<&str> = pointer.split('/').collect();
            let is_at = |depth, index: usize| {
                steps
                    .get(depth)
                    .is_none_or(|step: &&str| **step == index.to_string())
            };
            is_at(2, row) && is_at(4, case)
        });
    }
}

/// Claims with dozens of cases are slow to check again for each change, and `psi` starts at n=4.
fn sizes_for(id: &str) -> &'static str {
    match id {
        "amortized" | "decision-time" | "quantized" | "quantized-early" | "two-set" => "2",
        "two-processes" => "2..3",
        "psi" => "3..4",
        _ => "3",
    }
}

#[test]
fn no_claim_can_borrow_the_evidence_of_another() {
    for (seed, property) in (0..12).zip(PROPERTIES.iter().cycle()) {
        let trial = Trial::of_file(&[*property; 4], seed, Budget::default());

        for (borrower, lender) in iproduct!(0..4, 0..4) {
            let own = &trial.report["claims"][borrower];
            let lent = &trial.report["claims"][lender]["cases"][0];
            let asked = ["model", "model_sha256", "algorithm", "asserts"];
            let asks_the_same = own["n"] == trial.report["claims"][lender]["n"]
                && asked.iter().all(|it| own["cases"][0][it] == lent[it]);
            if asks_the_same || lent["outcome"] == "inconclusive" {
                continue;
            }

            let mut forged = trial.report.clone();
            forged["claims"] = json!([own]);
            for field in ["outcome", "found", "exact", "tight", "evidence"] {
                forged["claims"][0]["cases"][0][field] = lent[field].clone();
            }
            mend(&mut forged);
            let checked = trial.check("out/report.json", &forged, false);
            assert!(checked.is_err(), "{forged}");
        }
    }
}
