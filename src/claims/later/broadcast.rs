//! El-Hayek, Henzinger and Schmid, arXiv 2211.10151: a bracket on the broadcast time of trees.

use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance};
use crate::evidence::statement::Statement;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;

pub fn claim() -> Claim {
    let statement = "The broadcast time of trees lies from ⌈(3n−1)/2⌉−2 to ⌈(1+√2)n−1⌉.";
    Claim::built_in(
        "broadcast",
        "El-Hayek, Henzinger, Schmid",
        statement,
        instance,
    )
}

fn instance(n: usize) -> Result<Instance> {
    if let Some(skipped) = Instance::unlisted(n) {
        return Ok(skipped);
    }

    let trees = Model::named("trees", n)?;
    let least = (3 * n - 1).div_ceil(2) - 2;
    // √2·n is irrational, so its ceiling is one above its floor.
    let most = n + (2 * n * n).isqrt();

    let within = |rounds| Statement::BroadcastWithin { rounds };
    let cases = [
        Case::new("upper end", &trees, within(most)),
        Case::new("lower end", &trees, within(least - 1)).negated(),
    ];

    let scope = format!("every product of trees; the bracket is {least} to {most}");
    Ok(Instance::new(scope, cases))
}
