//! Theorem 12: quantized amortized midpoint reaches 1/Q, and every value settles.

use itertools::iproduct;

use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance};
use crate::engine::Depth;
use crate::evidence::statement::Statement;
use crate::vocabulary::algorithm::{Algorithm, Rounding};
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

/// The theorem's bound needs Q of at least 3.
pub const STEPS: [i64; 6] = [16, 9, 8, 5, 4, 3];
pub const SCOPE: &str = "rooted; Q = 3, 4, 5, 8, 9, 16, down and up; by gaps";

pub fn claim() -> Claim {
    let statement = "Quantized amortized midpoint reaches 1/Q within (n−1)(⌊log₂(Q−2)⌋+2) rounds, \
        and every value settles.";
    Claim::built_in("quantized", "Thm. 12", statement, instance)
}

/// (n−1)(⌊log₂(Q−2)⌋+2).
pub fn rounds_bound(n: usize, q: i64) -> usize {
    (n - 1) * ((q - 2).ilog2() as usize + 2)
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
        let reaches = Statement::SpreadAtMost {
            rounds: rounds_bound(n, q),
            bound: Ratio::new(1, q),
        };
        let decides = Case::new(&label, &rooted, reaches).about(&algorithm);
        cases.push(decides.counting_rounds(Depth::EveryBlock));

        let settles = Case::new(format!("{label}, settles"), &rooted, Statement::Settles {});
        cases.push(settles.about(&algorithm));
    }
    Ok(Instance::new(SCOPE, cases))
}

/// Amortized midpoint on the multiples of 1/`q`.
pub struct QuantizedMidpoint {
    pub algorithm: Algorithm,
    pub q: i64,
    pub label: String,
}

impl QuantizedMidpoint {
    /// For each Q in `steps`, rounding down and up.
    pub fn each(n: usize, steps: &[i64]) -> Vec<Self> {
        let amortized = Algorithm::of(Rule::Midpoint).block(n - 1);

        iproduct!(steps, [Rounding::Down, Rounding::Up])
            .map(|(&q, rounding)| Self {
                algorithm: amortized.clone().quantize(q as u64, rounding),
                q,
                label: format!("Q={q} {rounding}"),
            })
            .collect()
    }
}
