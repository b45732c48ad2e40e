//! Proposition 2: how safe the named rules are.

use super::safe_rules::SafeRule;
use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance};
use crate::evidence::statement::Statement;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;

pub fn claim() -> Claim {
    let statement = "Midpoint is 1/2-safe; equal-neighbor and mean-value are 1/n-safe.";
    Claim::built_in("safeness", "Prop. 2", statement, instance)
}

fn instance(n: usize) -> Result<Instance> {
    let all = Model::named("all", n)?;

    let mut cases = Vec::new();
    for SafeRule { algorithm, rho } in SafeRule::named(n) {
        cases.push(Case::new(&algorithm, &all, Statement::Safe { rho }).about(&algorithm));
    }

    let scope = "midpoint, equal-neighbor, mean-value; all real values";
    Ok(Instance::new(scope, cases))
}
