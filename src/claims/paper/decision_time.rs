//! Proposition 3, with Theorem 5: on nonsplit graphs a ρ-safe rule reaches ε within
//! ⌈log(1/ε) / log(1/(1−ρ))⌉ rounds.
//!
//! Powers of one block's worst case bound the decision time, but that is the proposition itself.
//! So each block is searched in turn, where the size allows.

use super::safe_rules::{SafeRule, contraction_bound};
use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance};
use crate::engine::Depth;
use crate::evidence::statement::Statement;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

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
        let depth = depth(model.n(), &algorithm.rule, &epsilon);
        let reaches = Statement::SpreadAtMost {
            rounds: block * factor.powers_to_reach(&epsilon),
            bound: epsilon,
        };

        let case = Case::new(label, model, reaches).about(&algorithm);
        cases.push(case.counting_rounds(depth));
    }
    cases
}

/// Every block where that is affordable. At n=4, ε = 1/1000 would triple the time of the whole
/// paper. At n=5 each rule but midpoint takes seconds a case, and at n=6 the products of a block
/// are too many to list.
fn depth(n: usize, rule: &Rule, epsilon: &Ratio) -> Depth {
    let is_affordable = match n {
        ..=3 => true,
        4 => *epsilon >= Ratio::new(1, 10),
        5 => *rule == Rule::Midpoint,
        6.. => false,
    };
    if is_affordable {
        Depth::EveryBlock
    } else {
        Depth::AtMost(1)
    }
}

/// What [`decides`] covers, and which cases [`depth`] leaves to powers.
pub fn scope(n: usize) -> String {
    let powers = "by powers of one block's bound";
    let method = match n {
        ..=3 => "every block searched".to_owned(),
        4 => format!("every block searched for 1/10; the rest {powers}"),
        5 => format!("every block searched for midpoint; the rest {powers}"),
        6.. => format!("all {powers}"),
    };
    format!("ε = 1/10, 1/1000; {method}")
}
