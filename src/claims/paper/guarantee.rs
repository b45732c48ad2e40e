//! What the paper promises for an algorithm in a model. It is shown beside computed values, and no search uses it.

use super::safe_rules::contraction_bound;
use crate::engine::{bracket_root, safeness};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::families::KnownGraphs;
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// A rate is given to about one part in this many of its distance from 1.
const RATE_PARTS: usize = 1_000_000;

/// The spread shrinks by `factor` in each `stride` rounds.
pub struct Guarantee {
    factor: Ratio,
    stride: usize,
    /// The theorem that says so.
    pub source: &'static str,
}

/// The rounds after which the paper knows products to be nonsplit: 1, or n−1 for rooted graphs (Proposition 4).
fn nonsplit_after(model: &Model) -> Option<usize> {
    match model.known_graphs() {
        KnownGraphs::Nonsplit => Some(1),
        KnownGraphs::Rooted => Some(model.n() - 1),
        KnownGraphs::Neither => None,
    }
}

/// The theorem that covers an algorithm which needs `blocks` blocks for a nonsplit product.
fn theorem(algorithm: &Algorithm, blocks: usize) -> &'static str {
    match (algorithm.block, blocks) {
        (1, 1) => "Theorem 5",
        (1, _) => "Theorem 10",
        (_, 1) if algorithm.outages == 0 => "Theorems 7 to 9",
        _ => "Theorem 11",
    }
}

impl Guarantee {
    /// `None` if no theorem about ρ-safe rules applies.
    pub fn of(model: &Model, algorithm: &Algorithm) -> Option<Self> {
        let rounds_in_model = algorithm.block.saturating_sub(algorithm.outages);
        if rounds_in_model == 0 || algorithm.quantize.is_some() {
            return None;
        }
        let rho = safeness(algorithm, model.n()).ok()?;
        if rho.is_zero() {
            return None;
        }

        let blocks = nonsplit_after(model)?.div_ceil(rounds_in_model);
        Some(Self {
            factor: contraction_bound(&rho, blocks),
            stride: blocks * algorithm.block,
            source: theorem(algorithm, blocks),
        })
    }

    /// The most that the spread is after `rounds`.
    pub fn spread(&self, rounds: usize) -> Ratio {
        self.factor.pow(rounds / self.stride)
    }

    /// A fraction at or just above the rate per round.
    pub fn rate(&self) -> Ratio {
        let precision = (Ratio::ONE - &self.factor) / Ratio::count(RATE_PARTS * self.stride);
        bracket_root(&self.factor, self.stride, &precision).above
    }

    /// The rounds that suffice to reach `epsilon`; `None` if that is past the limit on rounds.
    pub fn decision_time(&self, epsilon: &Ratio) -> Option<usize> {
        let most_strides = (limits::ROUNDS / self.stride) as f64;
        let is_in_reach = epsilon.log10()? >= most_strides * self.factor.log10()?;
        is_in_reach.then(|| self.stride * self.factor.powers_to_reach(epsilon))
    }
}
