//! The ρ-safe rules that the theorems are put to, and the factor that they promise.

use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::method_names::MethodName;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

/// Up to this n, hulls find the worst cases that gaps only bound, which are those of mean-value.
const LARGEST_REFINED: usize = 4;

/// The method for a worst case at this n, or `None` for any.
pub fn method_at(n: usize) -> Option<MethodName> {
    (n > LARGEST_REFINED).then_some(MethodName::Gaps)
}

/// The same in the words of a scope.
pub fn method_in_words(n: usize) -> &'static str {
    match method_at(n) {
        Some(_) => "by gaps",
        None => "by gaps, and hulls",
    }
}

/// A rule, with the safeness that the paper states for it.
#[derive(Clone)]
pub struct SafeRule {
    pub algorithm: Algorithm,
    pub rho: Ratio,
}

impl SafeRule {
    /// The paper's three rules, as Proposition 2 has them.
    pub fn named(n: usize) -> Vec<Self> {
        let one_nth = Ratio::ONE / Ratio::count(n);
        vec![
            Self::new(Rule::Midpoint, Ratio::new(1, 2)),
            Self::new(Rule::EqualNeighbor, one_nth.clone()),
            Self::new(Rule::MeanValue, one_nth),
        ]
    }

    /// Every ρ-safe rule at once: the adversary picks each new value from the range that ρ allows.
    pub fn any(rho: Ratio) -> Self {
        Self::new(Rule::Safe(rho.clone()), rho)
    }

    /// [`Self::any`] for ρ = 1/d, for each of the `denominators` d.
    pub fn any_of_one_over(denominators: &[i64]) -> Vec<Self> {
        let rhos = denominators.iter().map(|&d| Ratio::new(1, d));
        rhos.map(Self::any).collect()
    }

    fn new(rule: Rule, rho: Ratio) -> Self {
        Self {
            algorithm: Algorithm::of(rule),
            rho,
        }
    }
}

/// The bound of Theorems 5, 10 and 11: `blocks` blocks whose product is nonsplit contract by 1 − ρ^blocks.
pub fn contraction_bound(rho: &Ratio, blocks: usize) -> Ratio {
    Ratio::ONE - rho.pow(blocks)
}
