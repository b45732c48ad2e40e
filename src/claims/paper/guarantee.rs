//! What the paper promises for an algorithm in a model. It is shown beside computed values, and no search uses it.

use super::contraction_bound;
use crate::engine::safeness;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::families::Family;
use crate::vocabulary::graph::Graph;
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// The spread shrinks by `factor` in each `stride` rounds.
pub struct Guarantee {
    factor: Ratio,
    stride: usize,
    pub source: &'static str,
}

/// The rounds after which the paper knows products to be nonsplit: 1, or n−1 for rooted graphs (Proposition 4).
fn nonsplit_after(model: &Model) -> Option<usize> {
    let n = model.n();
    let all = |has: fn(&Graph) -> bool| model.listed().is_some_and(|graphs| graphs.iter().all(has));
    let (nonsplit, rooted) = match model.family() {
        None => (all(Graph::is_nonsplit), all(Graph::is_rooted)),
        Some(Family::All) => (false, false),
        Some(Family::Nonsplit | Family::Deaf | Family::Snapshot) => (true, true),
        Some(
            Family::Rooted | Family::Strong | Family::Trees | Family::Bidirectional | Family::Psi,
        ) => (false, true),
        Some(Family::Async(faults)) => (faults < n.div_ceil(2), false),
        // Splitting two processes takes an edge from each of the n; cutting off two groups takes n−1 for each.
        Some(Family::LinkFaults(faults)) => (faults < n, faults < 2 * (n - 1)),
    };
    if nonsplit {
        Some(1)
    } else {
        rooted.then_some(n - 1)
    }
}

impl Guarantee {
    pub fn of(model: &Model, algorithm: &Algorithm) -> Option<Self> {
        let good_rounds = algorithm
            .block
            .checked_sub(algorithm.outages)
            .filter(|&rounds| rounds > 0)?;
        let rho = safeness(algorithm, model.n())
            .ok()
            .filter(|rho| !rho.is_zero() && algorithm.quantize.is_none())?;
        let blocks = nonsplit_after(model)?.div_ceil(good_rounds);
        let source = match (algorithm.block, blocks) {
            (1, 1) => "Theorem 5",
            (1, _) => "Theorem 10",
            (_, 1) if algorithm.outages == 0 => "Theorems 7 to 9",
            _ => "Theorem 11",
        };
        Some(Self {
            factor: contraction_bound(&rho, blocks),
            stride: blocks * algorithm.block,
            source,
        })
    }

    pub fn spread(&self, rounds: usize) -> Ratio {
        self.factor.pow(rounds / self.stride)
    }

    /// A fraction at or just above the rate per round.
    pub fn rate(&self) -> Ratio {
        let precision = (Ratio::ONE - &self.factor) / Ratio::count(1_000_000 * self.stride);
        crate::engine::bracket_root(&self.factor, self.stride, &precision).above
    }

    /// None if that is past the limit on rounds.
    pub fn decision_time(&self, epsilon: &Ratio) -> Option<usize> {
        let most = (limits::ROUNDS / self.stride) as f64;
        let is_in_reach = epsilon.log10()? >= most * self.factor.log10()?;
        is_in_reach.then(|| self.stride * self.factor.powers_to_reach(epsilon))
    }
}
