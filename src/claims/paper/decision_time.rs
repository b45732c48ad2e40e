//! Proposition 3, with Theorem 5: on nonsplit graphs a ρ-safe rule reaches ε within
//! ⌈log(1/ε) / log(1/(1−ρ))⌉ rounds.

use super::safe_rules::{SafeRule, contraction_bound};
use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance};
use crate::evidence::statement::Statement;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

pub fn claim() -> Claim {
    let statement =
        "On nonsplit graphs a ρ-safe rule reaches ε within ⌈log(1/ε) / log(1/(1−ρ))⌉ rounds.";
    Claim::built_in("decision-time", "Prop. 3, Thm. 5", statement, instance)
}

fn instance(n: usize) -> Result<Instance> {
    let nonsplit = Model::named("nonsplit", n)?;
    let mut rules = SafeRule::named(n);
    rules.push(SafeRule::any(Ratio::new(1, 3)));

    let cases = rules.iter().flat_map(|rule| decides(&nonsplit, rule, 1));
    let scope = format!("nonsplit; the 3 rules, and ρ = 1/3; {SCOPE}");
    Ok(Instance::new(scope, cases))
}

/// For each ε, that the rule decides as fast as contracting by 1−ρ in each `block` rounds does.
pub fn decides(model: &Model, rule: &SafeRule, block: usize) -> Vec<Case> {
    let algorithm = rule.algorithm.clone().block(block);
    let factor = contraction_bound(&rule.rho, 1);

    let mut cases = Vec::new();
    for epsilon in [Ratio::new(1, 10), Ratio::new(1, 1000)] {
        let label = format!("{algorithm}, ε={epsilon}");
        let reaches = Statement::SpreadAtMost {
            rounds: block * factor.powers_to_reach(&epsilon),
            bound: epsilon,
        };

        let case = Case::new(label, model, reaches).about(&algorithm);
        cases.push(case.counting_rounds(1));
    }
    cases
}

/// What [`decides`] covers.
pub const SCOPE: &str = "ε = 1/10, 1/1000";
