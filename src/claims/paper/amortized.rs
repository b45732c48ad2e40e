//! Theorems 7, 8 and 9: amortized algorithms decide on rooted graphs as the plain ones do on nonsplit graphs.
//!
//! Theorem 7 is about every ρ-safe rule, 8 about mean-value, and 9 about midpoint.

use itertools::iproduct;

use super::decision_time::{self, decides};
use super::safe_rules::SafeRule;
use crate::claims::claim::{Claim, Instance};
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;

pub fn claim() -> Claim {
    let statement = "On rooted graphs an amortized ρ-safe rule, as in Algorithms 2, 3 and 4, \
        reaches ε within ⌈log(1/ε) / log(1/(1−ρ))⌉ blocks of n−1 or more rounds.";
    Claim::built_in("amortized", "Thm. 7, 8, 9", statement, instance)
}

fn instance(n: usize) -> Result<Instance> {
    let rooted = Model::named("rooted", n)?;

    let mut cases = Vec::new();
    for rules in [SafeRule::named(n), SafeRule::any_of_one_over(&[3, 4])] {
        for (block, rule) in iproduct!([n - 1, n], &rules) {
            cases.extend(decides(&rooted, rule, block));
        }
    }

    let scope = format!(
        "rooted; the 3 rules, and ρ = 1/3, 1/4; blocks {}, {n}; {}",
        n - 1,
        decision_time::scope(n)
    );
    Ok(Instance::new(scope, cases))
}
