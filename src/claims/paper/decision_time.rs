//! Proposition 3, with Theorem 5: on nonsplit graphs a ρ-safe rule reaches ε within
//! ⌈log(1/ε) / log(1/(1−ρ))⌉ rounds.
//!
//! Powers of one block's worst case bound the decision time, but that is the proposition itself.
//! They give the true time only if an execution meets them, as one does for every rule here except
//! mean-value from n=3. That rule is searched block by block, where its size allows.

use super::safe_rules::{SafeRule, contraction_bound};
use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance};
use crate::evidence::statement::Statement;
use crate::vocabulary::error::Result;
use crate::vocabulary::limits;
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

/// How many blocks are searched. For mean-value, ε = 1/1000 would more than double the time of
/// the whole paper at n=4, and at n=5 even one case for ε = 1/10 takes longer than the paper.
fn depth(n: usize, rule: &Rule, epsilon: &Ratio) -> usize {
    let is_affordable = n == 3 || (n == 4 && *epsilon >= Ratio::new(1, 10));
    if *rule == Rule::MeanValue && is_affordable {
        limits::ROUNDS
    } else {
        1
    }
}

/// What [`decides`] covers, and which cases [`depth`] leaves to powers.
pub fn scope(n: usize) -> String {
    let powers = "by powers of one block's bound";
    let method = match n {
        ..=2 => format!("all exact {powers}, which an execution meets"),
        3 => format!(
            "mean-value searched in full; the rest exact {powers}, which an execution meets"
        ),
        4 => format!(
            "mean-value searched in full for 1/10, and for 1/1000 only bounded {powers}; \
            the rest exact by such powers, which an execution meets"
        ),
        5.. => format!(
            "mean-value only bounded {powers}; \
            the rest exact by such powers, which an execution meets"
        ),
    };
    format!("ε = 1/10, 1/1000; {method}")
}
