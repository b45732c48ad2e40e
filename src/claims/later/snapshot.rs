//! Hoest and Shavit, *Toward a Topological Characterization of Asynchronous Complexity*.

use super::{per_stretch, steps};
use crate::claims::{Claim, Instance};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

pub fn claim() -> Claim {
    Claim::built_in(
        "snapshot",
        "Hoest, Shavit",
        "On snapshot no algorithm beats 1/3 a round for n=2, or 1/2 above.",
        |n| {
            let factor = Ratio::new(1, if n == 2 { 3 } else { 2 });
            Instance::new(
                format!("snapshot; every algorithm; T up to {}", steps(n)),
                per_stretch(&Model::named("snapshot", n)?, factor, 1, steps(n)),
            )
        },
    )
}
