//! Proposition 4: every product of n−1 rooted graphs is nonsplit.

use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance, LARGEST_LISTED};
use crate::evidence::statement::Statement;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;

pub fn claim() -> Claim {
    let statement = "Every product of n−1 rooted graphs is nonsplit.";
    let instance = |n| products_of(n, n - 1);
    Claim::built_in("product-nonsplit", "Prop. 4", statement, instance)
}

/// Refuting this shows that the proposition is tight.
pub fn shorter() -> Claim {
    let statement = "Every product of n−2 rooted graphs is nonsplit.";
    let instance = |n| products_of(n, n - 2);
    Claim::built_in("product-nonsplit-shorter", "Prop. 4", statement, instance).expect_refuted()
}

fn products_of(n: usize, rounds: usize) -> Result<Instance> {
    let rooted = Model::named("rooted", n)?;
    let case = Case::new("rooted", &rooted, Statement::NonsplitAfter { rounds });
    let scope = if n > LARGEST_LISTED {
        "every product of rooted graphs, by the sizes of two sets of ancestors"
    } else {
        "every product of rooted graphs"
    };
    Ok(Instance::new(scope, [case]))
}
