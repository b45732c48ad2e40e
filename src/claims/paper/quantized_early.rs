//! Section 6.1: quantized amortized midpoint reaches an ε above 2/Q earlier than 1/Q.

use std::collections::BTreeSet;

use super::quantized::QuantizedMidpoint;
use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance};
use crate::engine::Depth;
use crate::evidence::statement::Statement;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

pub fn claim() -> Claim {
    let statement = "For 2/Q < ε < 1 it reaches ε within (n−1)(⌊log₂((Q−2)/(Qε−2))⌋+1) rounds.";
    Claim::built_in("quantized-early", "§6.1", statement, instance)
}

/// (n−1)(⌊log₂((Q−2)/(Qε−2))⌋+1), for Qε = `halves`/2.
fn rounds_bound(n: usize, q: i64, halves: i64) -> usize {
    let quotient = 2 * (q - 2) / (halves - 4);
    (n - 1) * (quotient.ilog2() as usize + 1)
}

fn instance(n: usize) -> Result<Instance> {
    let rooted = Model::named("rooted", n)?;

    let mut cases = Vec::new();
    for QuantizedMidpoint {
        algorithm,
        q,
        label,
    } in QuantizedMidpoint::each(n, &[16, 9, 4])
    {
        // In halves of a step, so that ε also lies between the points of the grid.
        for halves in BTreeSet::from([5, 7, q + 2, 2 * q - 1]) {
            let epsilon = Ratio::new(halves, 2 * q);
            let label = format!("{label}, ε={epsilon}");
            let reaches = Statement::SpreadAtMost {
                rounds: rounds_bound(n, q, halves),
                bound: epsilon,
            };

            let case = Case::new(label, &rooted, reaches).about(&algorithm);
            cases.push(case.counting_rounds(Depth::EveryBlock));
        }
    }

    let scope = "rooted; Q = 4, 9, 16, down and up; Qε = 5/2, 7/2, Q/2+1, Q−1/2; by gaps";
    Ok(Instance::new(scope, cases))
}
