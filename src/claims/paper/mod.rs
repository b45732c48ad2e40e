//! The results of *Amortized Averaging Algorithms for Approximate Consensus* (Charron-Bost, Függer, Nowak).
//!
//! Each file states a result, the cases that it is put to, and the bound that they are compared with.

mod amortized;
mod census;
mod contraction;
mod decision_time;
mod guarantee;
mod k_nonsplit;
mod lower_bound;
mod mean_value_as_printed;
mod minority_faults;
mod product_nonsplit;
mod quantized;
mod quantized_early;
mod quantized_other_rules;
mod resiliency;
mod safe_rules;
mod safeness;
mod solvability;
mod two_set;

use super::claim::Claim;

pub use guarantee::Guarantee;
pub(super) use safe_rules::SafeRule;

impl Claim {
    /// Every result of *Amortized Averaging Algorithms for Approximate Consensus*, and its slips.
    pub fn paper() -> Vec<Self> {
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
            decision_time::claim(),
            amortized::claim(),
            mean_value_as_printed::claim(),
            resiliency::estimate(),
            resiliency::outages(),
            quantized::claim(),
            quantized_early::claim(),
            quantized_other_rules::claim(),
            two_set::claim(),
            minority_faults::claim(),
        ]
    }
}
