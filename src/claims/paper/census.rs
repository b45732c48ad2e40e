//! Sections 2 and 3: rooted and nonsplit graphs.

use crate::claims::property::Property;
use crate::claims::{Case, Claim, Instance};
use crate::vocabulary::model::Model;

pub fn claim() -> Claim {
    let statement = "The fast tests for rooted and nonsplit agree with petgraph on every graph; nonsplit implies rooted.";
    Claim::built_in("census", "§2, §3", statement, |n| {
        Instance::new(
            format!("{}; counts the exceptions", covered(n)),
            [Case::new(
                "graphs",
                &Model::named("all", n)?,
                Property::FastTestsAgree,
            )],
        )
    })
}

pub fn covered(n: usize) -> &'static str {
    if crate::engine::census::coverage(n).up_to_iso {
        "every isomorphism class"
    } else {
        "every labelled graph"
    }
}
