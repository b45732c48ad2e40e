//! Theorem 5 and Proposition 3: on nonsplit graphs a ρ-safe rule contracts by 1−ρ a round.

use super::{SafeRule, any_safe_rule, contraction_bound, named_rules};
use crate::claims::property::Property;
use crate::claims::{Case, Claim, Instance};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

pub const EPSILONS: &str = "ε = 1/10, 1/1000";

pub fn claim() -> Claim {
    Claim::built_in(
        "contraction",
        "Thm. 5",
        "On nonsplit graphs every ρ-safe rule contracts by 1−ρ.",
        |n| {
            let model = Model::named("nonsplit", n)?;
            let case = |SafeRule { algorithm, rho }| {
                Case::new(
                    algorithm.to_string(),
                    &model,
                    Property::SpreadAtMost {
                        algorithm,
                        rounds: 1,
                        bound: contraction_bound(&rho, 1),
                    },
                )
            };
            let rules = named_rules(n)
                .into_iter()
                .chain([2, 3, 4, 10].map(any_safe_rule));
            Instance::new(
                "nonsplit; the 3 rules, and ρ = 1/2, 1/3, 1/4, 1/10",
                rules.map(case),
            )
        },
    )
}

pub fn decision_time() -> Claim {
    let statement =
        "On nonsplit graphs a ρ-safe rule reaches ε within ⌈log(1/ε) / log(1/(1−ρ))⌉ rounds.";
    Claim::built_in("decision-time", "Prop. 3, Thm. 5", statement, |n| {
        let model = Model::named("nonsplit", n)?;
        let rules = named_rules(n).into_iter().chain([any_safe_rule(3)]);
        Instance::new(
            format!("nonsplit; the 3 rules, and ρ = 1/3; {EPSILONS}"),
            rules.flat_map(|rule| decision_cases(&model, rule)),
        )
    })
}

/// That the rule decides as fast as contracting by 1−ρ in each block does.
pub(super) fn decision_cases(model: &Model, SafeRule { algorithm, rho }: SafeRule) -> [Case; 2] {
    [10, 1000].map(|parts| {
        let epsilon = Ratio::new(1, parts);
        let rounds = algorithm.block * contraction_bound(&rho, 1).powers_to_reach(&epsilon);
        Case::new(
            format!("{algorithm}, ε={epsilon}"),
            model,
            Property::DecidesWithin {
                algorithm: algorithm.clone(),
                epsilon,
                rounds,
                depth: 1,
            },
        )
    })
}
