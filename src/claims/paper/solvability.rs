//! Theorem 1: approximate consensus is solvable exactly in rooted models.

use crate::claims::property::Property;
use crate::claims::{Case, Claim, Instance};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

pub fn claim() -> Claim {
    let statement = "For each graph that is not rooted, some input keeps the spread at 1 for ever; rooted models converge.";
    Claim::built_in("solvability", "Thm. 1", statement, |n| {
        let (all, rooted) = (Model::named("all", n)?, Model::named("rooted", n)?);
        // Once a block contracts at all, further blocks reach every ε. A model of rooted graphs is part of `rooted`.
        let converges = || Property::Reaches {
            algorithm: Algorithm::of(Rule::Midpoint).block(n - 1),
            epsilon: Ratio::new(1, 1000),
        };
        let cases = [
            Case::new(
                "graphs that are not rooted",
                &all,
                Property::UnrootedGraphsStall,
            ),
            Case::new("a model with them stalls", &all, converges()).negated_if(true),
            Case::new("rooted graphs converge", &rooted, converges()),
        ];
        Instance::new(
            format!("{}; counts the exceptions", super::census::covered(n)),
            cases,
        )
    })
}
