//! How far a ρ-safe rule contracts over rounds whose product is nonsplit.

use crate::engine::methods::tokens;
use crate::engine::shared::running::system::{System, product_of};
use crate::evidence::certificates::TokenBound;
use crate::evidence::{Body, Evidence};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::families::Family;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

/// The greatest spread after such rounds, from both sides.
pub struct Contraction {
    pub lower: Ratio,
    pub upper: Ratio,
    /// An execution that ends `lower` apart.
    pub witness: Evidence,
    /// That none ends more than `upper` apart.
    pub certificate: Evidence,
}

/// The greatest spread of any `rho`-safe rule on `n` processes after `rounds` rounds whose product
/// is nonsplit. Below n=4 the cost grows exponentially with the rounds.
pub fn contraction(n: usize, rho: &Ratio, rounds: usize, budget: &Budget) -> Result<Contraction> {
    let model = Model::of(Family::All, n)?;
    model.check_plural()?;
    let system = System::new(&model, &Algorithm::of(Rule::Safe(rho.clone())));

    let upper = tokens::upper_bound(n, rho, rounds, budget)?;
    let plan = tokens::widest_plan(&system, rounds)?;
    let lower = plan.spread(&system);
    if lower > upper || !product_of(n, &plan.pattern).is_nonsplit() {
        return Err(Error::internal(
            "the tokens' witness is split or above their bound",
        ));
    }

    let bound = TokenBound {
        rho: rho.clone(),
        rounds,
        spread: upper.clone(),
    };
    Ok(Contraction {
        lower,
        upper,
        witness: plan.witness(&system)?,
        certificate: system.evidence(Body::TokenBound(bound)),
    })
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::engine::shared::running::plan::{Picks, Plan};
    use crate::engine::testing::{graphs, system};
    use crate::vocabulary::graph::everyone;

    /// Tries every such pattern, with every number of ones and every set that goes low.
    fn naive_contraction(n: usize, rho: &Ratio, rounds: usize) -> Ratio {
        let system = system("all", n, &format!("safe:{rho}"));
        let all = graphs(system.model());
        let patterns = vec![all; rounds].into_iter().multi_cartesian_product();

        let mut widest = Ratio::ZERO;
        for pattern in patterns.filter(|pattern| product_of(n, pattern).is_nonsplit()) {
            for (ones, lows) in (1..n).cartesian_product(0..everyone(n)) {
                let plan = Plan {
                    picks: Picks::Low(lows),
                    ..Plan::zero_one(n, everyone(ones), pattern.clone())
                };
                widest = widest.max(plan.spread(&system));
            }
        }
        widest
    }

    #[test]
    fn agrees_with_every_pattern_whose_product_is_nonsplit() {
        for (n, rounds, parts) in [(2, 1, 3), (2, 3, 3), (3, 1, 4), (3, 2, 3)] {
            let rho = Ratio::new(1, parts);
            let naive = naive_contraction(n, &rho, rounds);

            let found = contraction(n, &rho, rounds, &Budget::default()).unwrap();
            assert_eq!(found.lower, naive);
            assert_eq!(found.upper, naive);
        }
    }

    /// The checker follows the tokens with code of its own, and tries every choice of the
    /// bystanders.
    #[test]
    fn the_bounds_meet_and_the_checker_accepts_both() {
        let budget = Budget::default();
        for (n, rounds) in (2..=5).cartesian_product(1..=3) {
            let found = contraction(n, &Ratio::new(1, 3), rounds, &budget).unwrap();
            assert_eq!(found.lower, found.upper, "n={n}, {rounds} rounds");
            crate::check(&found.witness, &budget).unwrap();
            crate::check(&found.certificate, &budget).unwrap();
        }
    }

    #[test]
    fn refuses_a_single_process() {
        assert!(contraction(1, &Ratio::new(1, 3), 1, &Budget::default()).is_err());
    }
}
