//! Sections 1 and 6.1: Theorem 12 needs both amortizing and midpoint.
//!
//! The claim is that one of the two alone suffices, so it is refuted only if both fail.

use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance};
use crate::evidence::statement::Statement;
use crate::vocabulary::algorithm::{Algorithm, Rounding};
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

pub fn claim() -> Claim {
    let statement =
        "At least one of quantized plain midpoint and amortized equal-neighbor also reaches 1/Q.";
    Claim::built_in("quantized-other-rules", "§1, §6.1", statement, instance).expect_refuted()
}

fn instance(n: usize) -> Result<Instance> {
    if n == 2 {
        return Ok(Instance::skipped("at n=2 both are amortized midpoint"));
    }

    let rooted = Model::named("rooted", n)?;
    let plain_midpoint = Algorithm::of(Rule::Midpoint);
    let amortized_equal_neighbor = Algorithm::of(Rule::EqualNeighbor).block(n - 1);

    let mut cases = Vec::new();
    for algorithm in [plain_midpoint, amortized_equal_neighbor] {
        let quantized = algorithm.clone().quantize(4, Rounding::Down);
        let reaches = Statement::EventuallyWithin {
            bound: Ratio::new(1, 4),
        };
        cases.push(Case::new(algorithm, &rooted, reaches).about(&quantized));
    }
    Ok(Instance::any_of("rooted; Q = 4, down; by gaps", cases))
}
