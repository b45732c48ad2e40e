//! Later results, which a default run leaves out.

mod broadcast;
mod snapshot;
mod tight_bounds;

use super::property::Property;
use super::{Case, Claim};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

pub(super) fn claims() -> Vec<Claim> {
    vec![
        tight_bounds::two_processes(),
        tight_bounds::deaf(),
        tight_bounds::psi(),
        tight_bounds::asynchronous(),
        snapshot::claim(),
        broadcast::claim(),
    ]
}

/// How many steps of a per-round bound are tried: the search grows steeply with n.
fn steps(n: usize) -> usize {
    match n {
        ..=4 => 3,
        5 => 2,
        _ => 1,
    }
}

/// That no algorithm beats `factor` in each stretch of `stride` rounds, for the first `steps` stretches.
fn per_stretch(model: &Model, factor: Ratio, stride: usize, steps: usize) -> Vec<Case> {
    let case = |step: usize| {
        Case::new(
            format!("{model}, T={}", step * stride),
            model,
            Property::NoAlgorithmBeats {
                rounds: step * stride,
                bound: factor.pow(step),
            },
        )
    };
    (1..=steps).rev().map(case).collect()
}
