//! Theorem 6: on nonsplit graphs no algorithm contracts by less than 1/3 (n=2) or 1/2 (n≥3).

use crate::claims::property::Property;
use crate::claims::{Case, Claim, Instance};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

const ANY_ALGORITHM: &str = "nonsplit; every algorithm, by an LP over all views";

fn one_round(n: usize, scope: &str, property: impl Fn(Ratio) -> Property) -> Result<Instance> {
    let bound = Ratio::new(1, if n == 2 { 3 } else { 2 });
    Instance::new(
        scope,
        [Case::new(
            "one round",
            &Model::named("nonsplit", n)?,
            property(bound),
        )],
    )
}

pub fn claim() -> Claim {
    let statement =
        "On nonsplit graphs no algorithm contracts by less than 1/3 (n=2) or 1/2 (n≥3).";
    Claim::built_in("lower-bound", "Thm. 6", statement, |n| {
        one_round(n, ANY_ALGORITHM, |bound| Property::NoAlgorithmBeats {
            rounds: 1,
            bound,
        })
    })
}

pub fn attained() -> Claim {
    Claim::built_in(
        "lower-bound-attained",
        "Alg. 1, §4.3",
        "On nonsplit graphs two-process contracts by 1/3, and midpoint by 1/2.",
        |n| {
            let algorithm = Algorithm::of(if n == 2 {
                Rule::TwoProcess
            } else {
                Rule::Midpoint
            });
            one_round(n, &format!("nonsplit; {algorithm}"), |bound| {
                Property::SpreadAtMost {
                    algorithm: algorithm.clone(),
                    rounds: 1,
                    bound,
                }
            })
        },
    )
}

/// The paper prints α > 1/3 and α > 1/2, where its proof excludes only what is less.
pub fn as_printed() -> Claim {
    let statement =
        "On nonsplit graphs every algorithm has a factor α > 1/3 (n=2) or α > 1/2 (n≥3).";
    let instance = |n| {
        one_round(n, ANY_ALGORITHM, |bound| Property::NoAlgorithmAttains {
            rounds: 1,
            bound,
        })
    };
    Claim::built_in("lower-bound-as-printed", "Thm. 6", statement, instance).expect_refuted()
}
