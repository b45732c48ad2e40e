//! Hoest and Shavit, *Toward a Topological Characterization of Asynchronous Complexity*.

use super::stretches::{affordable_rounds, per_round};
use crate::claims::claim::{Claim, Instance};
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

pub fn claim() -> Claim {
    let statement = "On snapshot no algorithm beats 1/3 a round for n=2, or 1/2 above.";
    Claim::built_in("snapshot", "Hoest, Shavit", statement, instance)
}

fn instance(n: usize) -> Result<Instance> {
    if let Some(skipped) = Instance::unlisted(n) {
        return Ok(skipped);
    }

    let snapshot = Model::named("snapshot", n)?;
    let factor = Ratio::new(1, if n == 2 { 3 } else { 2 });
    let rounds = affordable_rounds(n);

    let scope = format!("snapshot; every algorithm; T up to {rounds}");
    Ok(Instance::new(scope, per_round(&snapshot, factor, rounds)))
}
