//! Theorem 11: with only N−1 rooted rounds in a block, L = ⌈(n−1)/(N−1)⌉ blocks of an amortized
//! ρ-safe rule contract by 1−ρ^L.
//!
//! A block has so few either because n was underestimated as N, or because of outages.

use itertools::iproduct;

use super::safe_rules::{SafeRule, contraction_bound, method_at, method_in_words};
use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance};
use crate::evidence::statement::Statement;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;

pub fn estimate() -> Claim {
    let statement =
        "With a block of N−1 rounds for N < n, L = ⌈(n−1)/(N−1)⌉ blocks contract by 1−ρ^L.";
    let instance = |n| instance(n, Shortfall::Estimate);
    Claim::built_in("resiliency-estimate", "Thm. 11", statement, instance)
}

pub fn outages() -> Claim {
    let statement = "With only N−1 rooted rounds in each block of n−1, \
        L = ⌈(n−1)/(N−1)⌉ blocks contract by 1−ρ^L.";
    let instance = |n| instance(n, Shortfall::Outages);
    Claim::built_in("resiliency-outages", "Thm. 11", statement, instance)
}

/// Why a block has only N−1 rooted rounds.
#[derive(Clone, Copy)]
enum Shortfall {
    /// The block is N−1 rounds long.
    Estimate,
    /// The block is n−1 rounds long, and the others have any graph.
    Outages,
}

fn instance(n: usize, shortfall: Shortfall) -> Result<Instance> {
    if n == 2 {
        return Ok(Instance::skipped("no N lies from 2 to n−1"));
    }

    let rooted = Model::named("rooted", n)?;

    let mut cases = Vec::new();
    for rules in [SafeRule::named(n), SafeRule::any_of_one_over(&[3, 4])] {
        for (estimate, rule) in iproduct!((2..n).rev(), &rules) {
            cases.push(contracts(&rooted, rule, estimate, shortfall));
        }
    }

    let scope = format!(
        "rooted; the 3 rules, and ρ = 1/3, 1/4; N = {} down to 2; {}",
        n - 1,
        method_in_words(n)
    );
    Ok(Instance::new(scope, cases))
}

/// The theorem for one rule, where N is the `estimate`.
fn contracts(rooted: &Model, rule: &SafeRule, estimate: usize, shortfall: Shortfall) -> Case {
    let n = rooted.n();
    let rooted_rounds = estimate - 1;
    let block = match shortfall {
        Shortfall::Estimate => rooted_rounds,
        Shortfall::Outages => n - 1,
    };
    let amortized = rule.algorithm.clone().block(block);
    let algorithm = amortized.outages(block - rooted_rounds);

    let blocks = (n - 1).div_ceil(rooted_rounds);
    let contracts = Statement::SpreadAtMost {
        rounds: blocks * block,
        bound: contraction_bound(&rule.rho, blocks),
    };
    let label = format!("{}, N={estimate}", rule.algorithm);
    Case::new(label, rooted, contracts)
        .about(&algorithm)
        .by(method_at(n))
}
