//! Theorem 6: on nonsplit graphs no algorithm contracts by less than 1/3 (n=2) or 1/2 (n≥3).

use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance, LARGEST_LISTED};
use crate::evidence::statement::Statement;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

fn threshold(n: usize) -> Ratio {
    Ratio::new(1, if n == 2 { 3 } else { 2 })
}

/// The averaging algorithm that attains the threshold.
fn best_algorithm(n: usize) -> Algorithm {
    let rule = if n == 2 {
        Rule::TwoProcess
    } else {
        Rule::Midpoint
    };
    Algorithm::of(rule)
}

/// That `algorithm` is `alpha`-contracting on nonsplit graphs. It has no memory and commutes with
/// scaling, so one round from all inputs stands for every round.
fn is_contracting(n: usize, algorithm: &Algorithm, alpha: Ratio) -> Result<Case> {
    let nonsplit = Model::named("nonsplit", n)?;
    let contracts = Statement::SpreadAtMost {
        rounds: 1,
        bound: alpha,
    };
    Ok(Case::new("one round", &nonsplit, contracts).about(algorithm))
}

pub fn claim() -> Claim {
    let statement =
        "On nonsplit graphs no algorithm contracts by less than 1/3 (n=2) or 1/2 (n≥3).";
    Claim::built_in("lower-bound", "Thm. 6", statement, none_is_below)
}

fn none_is_below(n: usize) -> Result<Instance> {
    let nonsplit = Model::named("nonsplit", n)?;
    let none_beats = Statement::NoAlgorithmBeats {
        rounds: 1,
        bound: threshold(n),
    };

    let case = Case::new("one round", &nonsplit, none_beats);
    let scope = if n > LARGEST_LISTED {
        "nonsplit; every algorithm, over all views up to relabelling"
    } else {
        "nonsplit; every algorithm, by an LP over all views"
    };
    Ok(Instance::new(scope, [case]))
}

pub fn attained() -> Claim {
    let statement = "On nonsplit graphs two-process contracts by 1/3, and midpoint by 1/2.";
    Claim::built_in(
        "lower-bound-attained",
        "Alg. 1, §4.3",
        statement,
        one_attains,
    )
}

fn one_attains(n: usize) -> Result<Instance> {
    let algorithm = best_algorithm(n);
    let case = is_contracting(n, &algorithm, threshold(n))?;
    Ok(Instance::new(format!("nonsplit; {algorithm}"), [case]))
}

/// The paper prints α > 1/3 and α > 1/2, where its proof excludes only what is less.
pub fn as_printed() -> Claim {
    let statement = "On nonsplit graphs there is no averaging algorithm that is α-contracting \
        for any α > 1/3 if n=2 and for any α > 1/2 if n ≥ 3.";
    Claim::built_in("lower-bound-as-printed", "Thm. 6", statement, none_is_above).expect_refuted()
}

/// The sentence denies this of every algorithm and every α above the threshold, so one pair can
/// refute it. It takes an α below 1, since every averaging algorithm is 1-contracting. The value
/// found is the threshold, so the same algorithm serves for every other α that the sentence names.
fn none_is_above(n: usize) -> Result<Instance> {
    let algorithm = best_algorithm(n);
    let alpha = if n == 2 {
        Ratio::new(1, 2)
    } else {
        Ratio::new(3, 4)
    };

    let scope = format!("nonsplit; whether {algorithm} is α-contracting for α = {alpha}");
    let case = is_contracting(n, &algorithm, alpha)?.negated();
    Ok(Instance::new(scope, [case]))
}
