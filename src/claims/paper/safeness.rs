//! Proposition 2: how safe the named rules are.

use super::{SafeRule, named_rules};
use crate::claims::property::Property;
use crate::claims::{Case, Claim, Instance};
use crate::vocabulary::model::Model;

pub fn claim() -> Claim {
    Claim::built_in(
        "safeness",
        "Prop. 2",
        "Midpoint is 1/2-safe; equal-neighbor and mean-value are 1/n-safe.",
        |n| {
            let model = Model::named("all", n)?;
            let case = |SafeRule { algorithm, rho }| {
                Case::new(
                    algorithm.to_string(),
                    &model,
                    Property::Safe { algorithm, rho },
                )
            };
            Instance::new(
                "midpoint, equal-neighbor, mean-value; all real values",
                named_rules(n).into_iter().map(case),
            )
        },
    )
}
