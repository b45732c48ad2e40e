//! Theorems 7, 8 and 9: amortized algorithms decide on rooted graphs as the plain ones do on nonsplit graphs.

use super::contraction::{EPSILONS, decision_cases};
use super::{SafeRule, named_rules};
use crate::claims::property::Property;
use crate::claims::{Case, Claim, Instance};
use crate::vocabulary::model::Model;

pub fn claim() -> Claim {
    let statement = "On rooted graphs Algorithms 2, 3 and 4 reach ε within ⌈log(1/ε) / log(1/(1−ρ))⌉ blocks of n−1 or more rounds.";
    Claim::built_in("amortized", "Thm. 7, 8, 9", statement, |n| {
        let model = Model::named("rooted", n)?;
        let with_block = |block: usize| {
            named_rules(n).into_iter().map(move |rule| SafeRule {
                algorithm: rule.algorithm.block(block),
                ..rule
            })
        };
        let cases = [n - 1, n]
            .into_iter()
            .flat_map(with_block)
            .flat_map(|rule| decision_cases(&model, rule));
        Instance::new(
            format!("rooted; the 3 rules; blocks {}, {n}; {EPSILONS}", n - 1),
            cases,
        )
    })
}

/// The paper starts and resets V_p as ∅, where it must be {x_p}.
pub fn mean_value_as_printed() -> Claim {
    let instance = |n| {
        Instance::new(
            "one block, with V_p starting empty",
            [Case::new(
                "one block",
                &Model::named("rooted", n)?,
                Property::PrintedMeanValueYields,
            )],
        )
    };
    Claim::built_in(
        "amortized-mean-value-as-printed",
        "Alg. 3",
        "Algorithm 3 as printed yields a value.",
        instance,
    )
    .expect_refuted()
}
