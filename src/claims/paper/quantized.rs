//! Theorem 12 and Section 6.1: quantized amortized midpoint.

use crate::claims::property::Property;
use crate::claims::{Case, Claim, Instance};
use crate::vocabulary::algorithm::{Algorithm, Rounding};
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

pub const GRIDS: &str = "Q = 3, 4, 5, 8, 9, 16, down and up";

/// Quantized amortized midpoint on each grid, with its Q. The theorem's bound needs Q of at least 3.
pub fn algorithms(n: usize) -> impl Iterator<Item = (Algorithm, i64)> {
    let grids = itertools::iproduct!([16, 9, 8, 5, 4, 3], [Rounding::Down, Rounding::Up]);
    grids.map(move |(q, rounding)| {
        (
            Algorithm::of(Rule::Midpoint)
                .block(n - 1)
                .quantize(q as u64, rounding),
            q,
        )
    })
}

pub fn label(algorithm: &Algorithm) -> String {
    format!(
        "Q={} {}",
        algorithm.quantize.unwrap_or_default(),
        algorithm.rounding.unwrap_or_default()
    )
}

/// (n−1)(⌊log₂(Q−2)⌋+2).
pub fn rounds_bound(n: usize, q: i64) -> usize {
    (n - 1) * ((q - 2).ilog2() as usize + 2)
}

fn decides(algorithm: &Algorithm, epsilon: Ratio, rounds: usize) -> Property {
    Property::DecidesWithin {
        algorithm: algorithm.clone(),
        epsilon,
        rounds,
        depth: limits::ROUNDS,
    }
}

pub fn claim() -> Claim {
    let statement = "Quantized amortized midpoint reaches 1/Q within (n−1)(⌊log₂(Q−2)⌋+2) rounds, and every value settles.";
    Claim::built_in("quantized", "Thm. 12", statement, |n| {
        let model = Model::named("rooted", n)?;
        let cases = algorithms(n).flat_map(|(algorithm, q)| {
            let reaches = Case::new(
                label(&algorithm),
                &model,
                decides(&algorithm, Ratio::new(1, q), rounds_bound(n, q)),
            );
            [
                reaches,
                Case::new(
                    format!("{}, settles", label(&algorithm)),
                    &model,
                    Property::Settles { algorithm },
                ),
            ]
        });
        Instance::new(format!("rooted; {GRIDS}"), cases)
    })
}

pub fn early() -> Claim {
    let statement = "For 2/Q < ε < 1 it reaches ε within (n−1)(⌊log₂((Q−2)/(Qε−2))⌋+1) rounds.";
    Claim::built_in("quantized-early", "§6.1", statement, |n| {
        let (model, mut cases) = (Model::named("rooted", n)?, Vec::new());
        for (algorithm, q) in algorithms(n).filter(|(_, q)| [4, 9, 16].contains(q)) {
            // In halves of a step, so that ε also lies between the points of the grid.
            for halves in [5, 7, q + 2, 2 * q - 1]
                .into_iter()
                .collect::<std::collections::BTreeSet<_>>()
            {
                let (epsilon, blocks) = (
                    Ratio::new(halves, 2 * q),
                    (2 * (q - 2) / (halves - 4)).ilog2() as usize + 1,
                );
                cases.push(Case::new(
                    format!("{}, ε={epsilon}", label(&algorithm)),
                    &model,
                    decides(&algorithm, epsilon, (n - 1) * blocks),
                ));
            }
        }
        Instance::new(
            "rooted; Q = 4, 9, 16, down and up; Qε = 5/2, 7/2, Q/2+1, Q−1/2",
            cases,
        )
    })
}

pub fn other_rules() -> Claim {
    let instance = |n: usize| {
        let model = Model::named("rooted", n)?;
        let algorithms = [
            Algorithm::of(Rule::Midpoint),
            Algorithm::of(Rule::EqualNeighbor).block(n - 1),
        ];
        let case = |algorithm: Algorithm| {
            Case::new(
                algorithm.to_string(),
                &model,
                Property::Reaches {
                    algorithm: algorithm.quantize(4, Rounding::Down),
                    epsilon: Ratio::new(1, 4),
                },
            )
        };
        if n < 3 {
            Instance::new("at n=2 both are amortized midpoint", [])
        } else {
            Instance::new("rooted; Q = 4, down", algorithms.map(case))
        }
    };
    Claim::built_in(
        "quantized-other-rules",
        "§1, §6.1",
        "Quantized plain midpoint and amortized equal-neighbor also reach 1/Q.",
        instance,
    )
    .expect_refuted()
}
