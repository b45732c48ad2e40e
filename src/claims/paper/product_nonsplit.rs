//! Proposition 4: every product of n−1 rooted graphs is nonsplit.

use crate::claims::property::Property;
use crate::claims::{Case, Claim, Instance};
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;

pub fn claim() -> Claim {
    Claim::built_in(
        "product-nonsplit",
        "Prop. 4",
        "Every product of n−1 rooted graphs is nonsplit.",
        |n| products_of(n, n - 1),
    )
}

pub fn shorter() -> Claim {
    Claim::built_in(
        "product-nonsplit-shorter",
        "Prop. 4",
        "Every product of n−2 rooted graphs is nonsplit.",
        |n| products_of(n, n - 2),
    )
    .expect_refuted()
}

fn products_of(n: usize, rounds: usize) -> Result<Instance> {
    Instance::new(
        "every product of rooted graphs",
        [Case::new(
            "rooted",
            &Model::named("rooted", n)?,
            Property::NonsplitAfter { rounds },
        )],
    )
}
