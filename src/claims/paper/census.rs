//! Sections 2 and 3: rooted and nonsplit graphs.

use crate::claims::case::{Assertion, Case};
use crate::claims::claim::{Claim, Instance};
use crate::engine::census::coverage;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;

pub fn claim() -> Claim {
    let statement = "The fast tests for rooted and nonsplit agree with petgraph on every graph; \
        nonsplit implies rooted.";
    Claim::built_in("census", "§2, §3", statement, instance)
}

fn instance(n: usize) -> Result<Instance> {
    if let Some(skipped) = Instance::unlisted(n) {
        return Ok(skipped);
    }

    let all = Model::named("all", n)?;
    let case = Case::new("graphs", &all, Assertion::FastTestsAgree);
    Ok(Instance::new(scope(n), [case]))
}

/// The scope of a claim that goes through all graphs.
pub fn scope(n: usize) -> &'static str {
    if coverage(n).up_to_iso {
        "every isomorphism class; counts the exceptions"
    } else {
        "every labelled graph; counts the exceptions"
    }
}
