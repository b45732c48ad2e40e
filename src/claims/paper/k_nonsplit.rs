//! Theorem 10: K graphs whose product is nonsplit contract by 1−ρ^K.

use super::safe_rules::{SafeRule, contraction_bound};
use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance};
use crate::evidence::statement::Statement;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;

pub fn claim() -> Claim {
    let statement = "Over K graphs whose product is nonsplit, a ρ-safe rule contracts by 1−ρ^K.";
    Claim::built_in("k-nonsplit", "Thm. 10", statement, instance)
}

fn instance(n: usize) -> Result<Instance> {
    let all = Model::named("all", n)?;

    let mut cases = Vec::new();
    for SafeRule { algorithm, rho } in SafeRule::any_of_one_over(&[2, 3, 4]) {
        for k in (1..=n).rev() {
            let contracts = Statement::NonsplitProductsContract {
                rounds: k,
                bound: contraction_bound(&rho, k),
            };
            cases.push(Case::new(format!("ρ={rho}, K={k}"), &all, contracts).about(&algorithm));
        }
    }

    let scope = format!("all such graphs; K = {n} down to 1; ρ = 1/2, 1/3, 1/4; by two tokens");
    Ok(Instance::new(scope, cases))
}
