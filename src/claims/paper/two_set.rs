//! Section 6.2: 2-set consensus, and asynchronous rounds with a minority of faults.

use super::quantized::{GRIDS, algorithms, label, rounds_bound};
use crate::claims::property::Property;
use crate::claims::{Case, Claim, Instance};
use crate::vocabulary::error::Result;
use crate::vocabulary::families::Family;
use crate::vocabulary::model::Model;

/// The values lie in the input range because the rule stays in the range that it heard, which every search
/// and the checker confirm first, and rounding cannot pass an end of that range.
pub fn claim() -> Claim {
    Claim::built_in(
        "two-set",
        "§6.2",
        "By the round of Theorem 12 at most two values remain, all in the input range.",
        |n| {
            let model = Model::named("rooted", n)?;
            let cases = algorithms(n).map(|(algorithm, q)| {
                Case::new(
                    label(&algorithm),
                    &model,
                    Property::ValuesAtMost {
                        algorithm,
                        rounds: rounds_bound(n, q),
                        count: 2,
                    },
                )
            });
            Instance::new(format!("rooted; {GRIDS}"), cases)
        },
    )
}

pub fn minority_faults() -> Claim {
    Claim::built_in(
        "minority-faults",
        "§6.2",
        "The model async:F is nonsplit exactly when 2F < n.",
        |n| {
            let case = |faults: usize| {
                Ok(Case::new(
                    format!("F={faults}"),
                    &Model::of(Family::Async(faults), n)?,
                    Property::NonsplitAfter { rounds: 1 },
                )
                .negated_if(2 * faults >= n))
            };
            Instance::new(
                format!("async:F for F = 0 to {}", n - 1),
                (0..n).map(case).collect::<Result<Vec<_>>>()?,
            )
        },
    )
}
