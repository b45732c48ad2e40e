//! `token-bound`: how far apart two processes with a common ancestor can end, under any ρ-safe rule.
//!
//! **Lemma.** Let two tokens start on the ancestor and move along edges to the two processes. Their distance at
//! the end is at most the greatest that this search finds. In each round, the holder of a token with the value t
//! takes ρt + (1 − ρ)·e, and up to two other processes take e, where each e is the least or the greatest value.
//!
//! *Proof.* A process that takes over a token has heard t and stays ρ inside the range that it heard, so it
//! lies between those two choices. Any other lies between the least and the greatest value. The final distance
//! is convex in these values, so the ends are enough. Other processes matter only for the least and the
//! greatest value, so two of them are enough. ∎
//!
//! A quicker bound lets the least and the greatest value stay 0 and 1. Each token then moves on its own, by
//! maps that are monotone, so only its lowest and its highest value matter.

use std::collections::BTreeSet;

use itertools::Itertools;

use crate::checker::rejection::{Result, Site, require};
use crate::checker::shared::models::network::Network;
use crate::checker::shared::numbers::{Ends, power};
use crate::evidence::certificates::TokenBound;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::limits;
use crate::vocabulary::ratio::Ratio;

/// Rounds up to which the tokens are followed.
const ROUNDS: usize = 12;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct TokenState {
    /// The values of the tokens' holders.
    tokens: [Ratio; 2],
    /// The least and the greatest value of any process.
    extremes: Ends<Ratio>,
}

pub fn check(network: &Network, bound: &TokenBound) -> Result<()> {
    let TokenBound {
        rho,
        rounds,
        spread,
    } = bound;
    require!(
        (Ratio::ZERO..=Ratio::new(1, 2)).contains(rho),
        "ρ must be from 0 to 1/2"
    );
    let what = "for a bound by tokens, the number of rounds";
    limits::at_most(what, *rounds, limits::BLOCK)?;
    if widest_in_a_fixed_range(rho, *rounds)? <= *spread {
        return Ok(());
    }
    limits::at_most(what, *rounds, ROUNDS)?;

    let widest = widest(network.n, rho, *rounds, &network.budget)?;
    require!(
        widest <= *spread,
        Site::Round(*rounds) => "the tokens can be {} apart, which is above {}",
        widest.brief(),
        spread.brief()
    );
    Ok(())
}

/// The quicker bound. The distance is the same from every start, so the tokens start on 0.
fn widest_in_a_fixed_range(rho: &Ratio, rounds: usize) -> Result<Ratio> {
    // This refuses numbers that would be too long.
    power(rho, rounds)?;

    let mut highest = Ratio::ZERO;
    for _ in 0..rounds {
        highest = rho * highest + (Ratio::ONE - rho);
    }
    Ok(highest)
}

/// The greatest distance of the tokens after these rounds.
fn widest(n: usize, rho: &Ratio, rounds: usize, budget: &Budget) -> Result<Ratio> {
    let start_at = |value: Ratio| TokenState {
        tokens: [value.clone(), value],
        extremes: Ends {
            low: Ratio::ZERO,
            high: Ratio::ONE,
        },
    };
    let mut states = BTreeSet::from([start_at(Ratio::ZERO), start_at(Ratio::ONE)]);

    for _ in 0..rounds {
        let mut next = BTreeSet::new();
        for (state, holders) in states.iter().cartesian_product([1, 2]) {
            budget.check()?;
            next.extend(state.successors(n, rho, holders));
        }
        states = next;
    }

    let distance = |state: &TokenState| (&state.tokens[0] - &state.tokens[1]).abs();
    Ok(states.iter().map(distance).fold(Ratio::ZERO, Ratio::max))
}

impl TokenState {
    /// The states after a round that leaves the tokens with this many processes. If one takes both, it is
    /// enough that it has heard the first.
    fn successors(&self, n: usize, rho: &Ratio, holders: usize) -> impl Iterator<Item = Self> {
        let ends = [self.extremes.low.clone(), self.extremes.high.clone()];

        // The two values that each process may take, the holders first.
        let mut choices = Vec::new();
        for token in &self.tokens[..holders] {
            let pulled = |end: &Ratio| rho * token + (Ratio::ONE - rho) * end;
            choices.push(ends.each_ref().map(pulled));
        }
        choices.resize(n.min(holders + 2), ends);

        let outcomes = choices.into_iter().multi_cartesian_product();
        outcomes.map(move |mut values| {
            let tokens = [values[0].clone(), values[holders - 1].clone()];
            values.sort();
            let extremes = Ends {
                low: values[0].clone(),
                high: values[values.len() - 1].clone(),
            };
            Self { tokens, extremes }
        })
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::checker::shared::graph::{self, are_disjoint};
    use crate::checker::shared::replay::ranges;
    use crate::checker::shared::rules::facts::RuleFacts;
    use crate::checker::shared::testing::{all_graphs, seeded};
    use crate::vocabulary::rule::Rule;

    #[test]
    fn real_executions_meet_the_bound_and_never_pass_it() {
        let rho = Ratio::new(1, 3);
        let rule = Rule::Safe(rho.clone());
        let mut random = seeded(3);

        for (n, rounds) in [(2, 1), (2, 3), (3, 2), (4, 1)] {
            let graphs = all_graphs(n);
            let mut found = Ratio::ZERO;
            for _ in 0..2000 {
                let inputs = (0..n).map(|_| Ratio::count(random.random_range(0..2)));
                let mut values = inputs.collect_vec();
                let mut product = graph::silent(n);
                for _ in 0..rounds {
                    let rows = graphs.choose(&mut random).unwrap();
                    let block = std::slice::from_ref(rows);
                    let allowed = ranges(RuleFacts::of(&rule), &values, block).unwrap();
                    let pick = |Ends { low, high }| if random.random() { low } else { high };
                    values = allowed.into_iter().map(pick).collect();
                    product = graph::then(&product, rows);
                }

                for [p, q] in (0..n).array_combinations() {
                    if !are_disjoint(product[p], product[q]) {
                        found = found.max((&values[p] - &values[q]).abs());
                    }
                }
            }

            let bound = widest(n, &rho, rounds, &Budget::default()).unwrap();
            assert_eq!(found, bound, "n={n}, {rounds} rounds");
            assert!(bound <= widest_in_a_fixed_range(&rho, rounds).unwrap());
        }
    }
}
