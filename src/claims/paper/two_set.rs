//! Section 6.2: quantized amortized midpoint solves 2-set consensus.
//!
//! The values lie in the input range because the rule stays in the range that it heard, which every search
//! and the checker confirm first, and rounding cannot pass an end of that range.

use super::quantized::{QuantizedMidpoint, SCOPE, STEPS, rounds_bound};
use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance};
use crate::evidence::statement::Statement;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;

pub fn claim() -> Claim {
    let statement = "By the round of Theorem 12 at most two values remain, all in the input range.";
    Claim::built_in("two-set", "§6.2", statement, instance)
}

fn instance(n: usize) -> Result<Instance> {
    let rooted = Model::named("rooted", n)?;

    let mut cases = Vec::new();
    for QuantizedMidpoint {
        algorithm,
        q,
        label,
    } in QuantizedMidpoint::each(n, &STEPS)
    {
        let two_remain = Statement::ValuesAtMost {
            rounds: rounds_bound(n, q),
            count: 2,
        };
        cases.push(Case::new(label, &rooted, two_remain).about(&algorithm));
    }
    Ok(Instance::new(SCOPE, cases))
}
