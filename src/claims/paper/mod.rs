//! The results of *Amortized Averaging Algorithms for Approximate Consensus* (Charron-Bost, Függer, Nowak).
//!
//! Each file states a result, the cases that it is put to, and the bound that they are compared with.

mod amortized;
mod census;
mod contraction;
mod guarantee;
mod k_nonsplit;
mod lower_bound;
mod product_nonsplit;
mod quantized;
mod resiliency;
mod safeness;
mod solvability;
mod two_set;

use super::Claim;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

pub use guarantee::Guarantee;

pub(super) fn claims() -> Vec<Claim> {
    vec![
        census::claim(),
        product_nonsplit::claim(),
        product_nonsplit::shorter(),
        safeness::claim(),
        contraction::claim(),
        lower_bound::claim(),
        lower_bound::attained(),
        lower_bound::as_printed(),
        k_nonsplit::claim(),
        solvability::claim(),
        contraction::decision_time(),
        amortized::claim(),
        amortized::mean_value_as_printed(),
        resiliency::estimate(),
        resiliency::outages(),
        quantized::claim(),
        quantized::early(),
        quantized::other_rules(),
        two_set::claim(),
        two_set::minority_faults(),
    ]
}

/// A rule, with the safeness that the paper states for it.
struct SafeRule {
    algorithm: Algorithm,
    rho: Ratio,
}

/// The paper's three rules, as Proposition 2 has them.
fn named_rules(n: usize) -> Vec<SafeRule> {
    let rules = [
        (Rule::Midpoint, 2),
        (Rule::EqualNeighbor, n),
        (Rule::MeanValue, n),
    ];
    rules
        .into_iter()
        .map(|(rule, parts)| SafeRule {
            algorithm: Algorithm::of(rule),
            rho: Ratio::new(1, parts as i64),
        })
        .collect()
}

/// Every ρ-safe rule at once, for ρ = 1/`parts`.
fn any_safe_rule(parts: i64) -> SafeRule {
    SafeRule {
        algorithm: Algorithm::of(Rule::Safe(Ratio::new(1, parts))),
        rho: Ratio::new(1, parts),
    }
}

/// The bound of Theorems 10 and 11: `blocks` blocks whose product is nonsplit contract by 1 − ρ^blocks.
fn contraction_bound(rho: &Ratio, blocks: usize) -> Ratio {
    Ratio::ONE - rho.pow(blocks)
}
