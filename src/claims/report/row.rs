//! One row of a report: a claim at one n.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::Hasher;

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::results::{JudgedCase, ListedCases, is_result_of, open_result};
use crate::claims::claim::{Claim, Instance, Quantifier};
use crate::claims::deciding::validate;
use crate::engine::Choice;
use crate::evidence::report::{CaseResult, ClaimResult, Outcome};
use crate::evidence::{Evidence, ModelSpec};
use crate::formats::names::{slug, unused};
use crate::vocabulary::error::Result;

/// A row that is ready to run.
pub struct ClaimRow<'a> {
    pub claim: &'a Claim,
    pub n: usize,
    pub instance: Instance,
    /// The start of its files' names, which no other row has.
    stem: String,
}

/// A row that has been run, with its evidence by file name.
#[derive(Clone, Serialize, Deserialize)]
pub struct Verified {
    pub result: ClaimResult,
    pub evidence: BTreeMap<String, Evidence>,
}

/// What a row asks.
pub struct Posed {
    /// The row as a report has it when no case is decided.
    pub open: ClaimResult,
    /// Whether one case that holds is enough, so that a report lists only those with the best outcome.
    pub needs_one_case: bool,
}

/// How a row that a checkpoint holds stands to the row that is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    /// A built-in claim with the same words and cases, so the saved result stands.
    Same,
    /// The same built-in claim at the same n, as another release put it. It must be run again.
    Outdated,
    /// Another claim or n, or a claim from a file, for which only the fingerprint can vouch.
    Foreign,
}

impl<'a> ClaimRow<'a> {
    /// The claim at `n`, refused at once if no engine would take it.
    pub fn new(claim: &'a Claim, n: usize, claim_stem: &str) -> Result<Self> {
        let instance = claim.at(n)?;
        for case in &instance.cases {
            validate(case)?;
        }

        Ok(Self {
            claim,
            n,
            instance,
            stem: format!("{claim_stem}.n{n}"),
        })
    }

    /// Feeds `hasher` all that decides the row's result. Checkpoints and shards hold the hash, so
    /// these bytes are part of the format.
    pub fn describe(&self, hasher: &mut impl Hasher) {
        let claim = self.claim;
        let scope = &self.instance.scope;
        let words = json!([self.stem, claim.id, claim.statement, claim.expected, scope]);
        hasher.write(words.to_string().as_bytes());

        for case in &self.instance.cases {
            let model = ModelSpec::of(&case.model);
            let assertion = json!([case.statement(), case.bound()]);
            let fields = json!([case.label, model, assertion, case.algorithm, case.negated]);
            hasher.write(fields.to_string().as_bytes());

            // A built-in claim names its methods in its scope.
            if let Choice::Only(method) = case.hints.choice
                && !claim.is_built_in()
            {
                hasher.write(method.to_string().as_bytes());
            }
        }
    }

    pub fn posed(&self) -> Posed {
        let cases = self.instance.cases.iter().map(open_result).collect();
        Posed {
            open: self.result(cases, self.instance.scope.clone()),
            needs_one_case: self.instance.quantifier == Quantifier::AtLeastOne,
        }
    }

    pub fn fit(&self, saved: &ClaimResult) -> Fit {
        let are_built_in = self.claim.is_built_in() && !saved.source.is_empty();
        if !are_built_in || saved.id != self.claim.id || saved.n != self.n {
            return Fit::Foreign;
        }

        let cases = &self.instance.cases;
        let has_same_words = saved.statement == self.claim.statement
            && saved.scope == self.instance.scope
            && saved.expected == self.claim.expected;
        let has_same_cases = saved.cases.len() == cases.len()
            && std::iter::zip(cases, &saved.cases).all(|(case, saved)| is_result_of(case, saved));

        if has_same_words && has_same_cases {
            Fit::Same
        } else {
            Fit::Outdated
        }
    }

    /// The row's result, from what became of each of its cases.
    pub fn conclude(&self, judged: Vec<JudgedCase>) -> Verified {
        let listed = ListedCases::of(&self.instance, judged);
        let mut cases = Vec::new();
        let mut evidence = BTreeMap::new();
        let mut taken = BTreeSet::new();

        for mut case in listed.cases {
            let label = slug(&case.result.case);
            for piece in case.evidence {
                let wanted = format!("{}.{label}.{}", self.stem, piece.kind());
                let name = unused(wanted, &mut taken) + ".json";
                case.result.evidence.push(name.clone());
                evidence.insert(name, piece);
            }
            cases.push(case.result);
        }

        let result = self.result(cases, listed.scope);
        Verified { result, evidence }
    }

    fn result(&self, cases: Vec<CaseResult>, scope: String) -> ClaimResult {
        let outcome = Outcome::of_all(&cases);
        let leading = cases.iter().find(|case| case.outcome == outcome);
        let evidence = cases.iter().flat_map(|case| case.evidence.clone());

        ClaimResult {
            id: self.claim.id.clone(),
            n: self.n,
            source: self.claim.source.clone(),
            statement: self.claim.statement.clone(),
            expected: self.claim.expected,
            outcome,
            bound: leading.and_then(|case| case.bound.clone()),
            found: leading.and_then(|case| case.found.clone()),
            tight: leading.and_then(|case| case.tight),
            scope,
            evidence: evidence.collect(),
            cases,
        }
    }
}
