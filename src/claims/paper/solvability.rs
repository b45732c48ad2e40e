//! Theorem 1: approximate consensus is solvable exactly in rooted models.

use super::census;
use crate::claims::case::{Assertion, Case};
use crate::claims::claim::{Claim, Instance};
use crate::evidence::statement::Statement;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

pub fn claim() -> Claim {
    let statement = "For each graph that is not rooted, some input keeps the spread at 1 for ever; \
        rooted models converge.";
    Claim::built_in("solvability", "Thm. 1", statement, instance)
}

fn instance(n: usize) -> Result<Instance> {
    if let Some(skipped) = Instance::unlisted(n) {
        return Ok(skipped);
    }

    let all = Model::named("all", n)?;
    // Every model of rooted graphs is part of this one.
    let rooted = Model::named("rooted", n)?;

    let cases = [
        Case::new(
            "graphs that are not rooted",
            &all,
            Assertion::UnrootedGraphsStall,
        ),
        converges("a model with them stalls", &all).negated(),
        converges("rooted graphs converge", &rooted),
    ];
    Ok(Instance::new(census::scope(n), cases))
}

/// That amortized midpoint converges. Once a block contracts at all, further blocks reach every ε.
fn converges(label: &str, model: &Model) -> Case {
    let algorithm = Algorithm::of(Rule::Midpoint).block(model.n() - 1);
    let bound = Ratio::new(1, 1000);
    Case::new(label, model, Statement::EventuallyWithin { bound }).about(&algorithm)
}
