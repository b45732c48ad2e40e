//! Proposition 3, with Theorem 5: on nonsplit graphs a ρ-safe rule reaches ε within
//! ⌈log(1/ε) / log(1/(1−ρ))⌉ rounds.

use super::safe_rules::{SafeRule, contraction_bound, method_at, method_in_words};
use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance};
use crate::engine::Depth;
use crate::evidence::statement::Statement;
use crate::vocabulary::error::Result;
use crate::vocabulary::method_names::MethodName;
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
    let scope = format!("nonsplit; the 3 rules, and ρ = 1/3; {}", scope(n));
    Ok(Instance::new(scope, cases))
}

/// For each ε, that the rule decides as fast as contracting by 1−ρ in each `block` rounds does.
pub fn decides(model: &Model, rule: &SafeRule, block: usize) -> Vec<Case> {
    let algorithm = rule.algorithm.clone().block(block);
    let factor = contraction_bound(&rule.rho, 1);

    let mut cases = Vec::new();
    for epsilon in [Ratio::new(1, 10), Ratio::new(1, 1000)] {
        let label = format!("{algorithm}, ε={epsilon}");
        let method = method_for(model.n(), block, &epsilon);
        let reaches = Statement::SpreadAtMost {
            rounds: block * factor.powers_to_reach(&epsilon),
            bound: epsilon,
        };

        let case = Case::new(label, model, reaches).about(&algorithm);
        cases.push(case.counting_rounds(Depth::EveryBlock).by(method));
    }
    cases
}

/// At n=4, hulls for ε = 1/1000 would take several times as long as the whole paper, and for a block of n
/// a third as long.
fn method_for(n: usize, block: usize, epsilon: &Ratio) -> Option<MethodName> {
    let is_too_slow = n == 4 && (*epsilon < Ratio::new(1, 10) || block >= n);
    method_at(n).or(is_too_slow.then_some(MethodName::Gaps))
}

/// What [`decides`] covers.
pub fn scope(n: usize) -> String {
    let exception = if n == 4 {
        " for 1/10 in blocks below 4"
    } else {
        ""
    };
    format!("ε = 1/10, 1/1000; {}{exception}", method_in_words(n))
}
