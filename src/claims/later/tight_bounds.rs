//! Függer, Nowak and Schwarz, *Tight Bounds for Asymptotic and Approximate Consensus*.

use super::{per_stretch, steps};
use crate::claims::{Claim, Instance};
use crate::vocabulary::families::Family;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

const SOURCE: &str = "Függer, Nowak, Schwarz";

pub fn two_processes() -> Claim {
    Claim::built_in(
        "two-processes",
        SOURCE,
        "For n=2 no algorithm beats 1/3 a round on rooted graphs.",
        |n| match n {
            2 => Instance::new(
                "rooted; every algorithm; T up to 4",
                per_stretch(&Model::named("rooted", n)?, Ratio::new(1, 3), 1, 4),
            ),
            _ => Instance::new("only for n=2", []),
        },
    )
}

pub fn deaf() -> Claim {
    Claim::built_in(
        "deaf",
        SOURCE,
        "For n≥3 no algorithm beats 1/2 a round on deaf.",
        |n| match n {
            2 => Instance::new("needs n of at least 3", []),
            _ => Instance::new(
                "deaf; every algorithm; T up to 3",
                per_stretch(&Model::named("deaf", n)?, Ratio::new(1, 2), 1, 3),
            ),
        },
    )
}

pub fn psi() -> Claim {
    Claim::built_in(
        "psi",
        SOURCE,
        "For n≥4 no algorithm beats 1/2 in each n−2 rounds on psi.",
        |n| match n {
            ..4 => Instance::new("needs n of at least 4", []),
            _ => Instance::new(
                format!("psi; every algorithm; T up to {}", 2 * (n - 2)),
                per_stretch(&Model::named("psi", n)?, Ratio::new(1, 2), n - 2, 2),
            ),
        },
    )
}

pub fn asynchronous() -> Claim {
    Claim::built_in(
        "async",
        SOURCE,
        "For 0 < F < n/2 no algorithm beats 1/(⌈n/F⌉+1) a round on async:F.",
        |n| {
            let mut cases = Vec::new();
            for faults in (1..n).filter(|faults| 2 * faults < n) {
                let factor = Ratio::ONE / Ratio::count(n.div_ceil(faults) + 1);
                cases.extend(per_stretch(
                    &Model::of(Family::Async(faults), n)?,
                    factor,
                    1,
                    if faults == 1 { steps(n) } else { 1 },
                ));
            }
            Instance::new(
                format!(
                    "async:F for each 0 < F < n/2; every algorithm; T up to {}, and T=1 for F > 1",
                    steps(n)
                ),
                cases,
            )
        },
    )
}
