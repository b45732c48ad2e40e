//! El-Hayek, Henzinger and Schmid, arXiv 2211.10151: a bracket on the broadcast time of trees.

use crate::claims::property::Property;
use crate::claims::{Case, Claim, Instance};
use crate::vocabulary::model::Model;

pub fn claim() -> Claim {
    let statement = "The broadcast time of trees lies from ⌈(3n−1)/2⌉−2 to ⌈(1+√2)n−1⌉.";
    Claim::built_in("broadcast", "El-Hayek, Henzinger, Schmid", statement, |n| {
        let model = Model::named("trees", n)?;
        // √2·n is irrational, so its ceiling is one above its floor.
        let (least, most) = ((3 * n - 1).div_ceil(2) - 2, n + (2 * n * n).isqrt());
        let cases = [
            Case::new(
                "upper end",
                &model,
                Property::BroadcastWithin { rounds: most },
            ),
            Case::new(
                "lower end",
                &model,
                Property::BroadcastWithin { rounds: least - 1 },
            )
            .negated_if(true),
        ];
        Instance::new(
            format!("every product of trees; the bracket is {least} to {most}"),
            cases,
        )
    })
}
