//! Theorem 5: on nonsplit graphs a ρ-safe rule contracts by 1−ρ a round.

use super::safe_rules::{SafeRule, contraction_bound, method_at, method_in_words};
use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance};
use crate::evidence::statement::Statement;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;

pub fn claim() -> Claim {
    let statement = "On nonsplit graphs every ρ-safe rule contracts by 1−ρ.";
    Claim::built_in("contraction", "Thm. 5", statement, instance)
}

fn instance(n: usize) -> Result<Instance> {
    let nonsplit = Model::named("nonsplit", n)?;
    let mut rules = SafeRule::named(n);
    rules.extend(SafeRule::any_of_one_over(&[2, 3, 4, 10]));

    let mut cases = Vec::new();
    for SafeRule { algorithm, rho } in rules {
        let contracts = Statement::SpreadAtMost {
            rounds: 1,
            bound: contraction_bound(&rho, 1),
        };
        cases.push(
            Case::new(&algorithm, &nonsplit, contracts)
                .about(&algorithm)
                .by(method_at(n)),
        );
    }

    let scope = format!(
        "nonsplit; the 3 rules, and ρ = 1/2, 1/3, 1/4, 1/10; {}",
        method_in_words(n)
    );
    Ok(Instance::new(scope, cases))
}
