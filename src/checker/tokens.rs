//! The bound for products that are nonsplit: two tokens start on one process and move along edges.
//!
//! A process that takes over a token has heard its value, and stays ρ inside the range that it heard. Any
//! other process may take any value between the least and the greatest. The final distance of the tokens is
//! convex in these choices, so their ends are enough; and other processes matter only for the least and the
//! greatest value, so two of them are enough.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::network::Network;
use super::rejection::{Result, Site, require};
use crate::evidence::certificates::TokenBound;
use crate::vocabulary::limits;
use crate::vocabulary::ratio::Ratio;

const ROUNDS: usize = 12;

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
    limits::at_most(
        "for a bound by tokens, the number of rounds",
        *rounds,
        ROUNDS,
    )?;
    let extremes = [Ratio::ZERO, Ratio::ONE];
    let mut states: BTreeSet<([Ratio; 2], [Ratio; 2])> = extremes
        .iter()
        .map(|start| ([start.clone(), start.clone()], extremes.clone()))
        .collect();
    for _ in 0..*rounds {
        let mut next = BTreeSet::new();
        for ((tokens, extremes), holders) in states.iter().cartesian_product([1, 2]) {
            network.budget.check()?;
            let pulled = |token: &Ratio| {
                extremes
                    .iter()
                    .map(|extreme| rho * token + (Ratio::ONE - rho) * extreme)
                    .collect_vec()
            };
            let others = (holders..network.n).take(2).map(|_| extremes.to_vec());
            for values in tokens[..holders]
                .iter()
                .map(pulled)
                .chain(others)
                .multi_cartesian_product()
            {
                let sorted = values.iter().sorted().collect_vec();
                next.insert((
                    [values[0].clone(), values[holders - 1].clone()],
                    [sorted[0].clone(), sorted[sorted.len() - 1].clone()],
                ));
            }
        }
        states = next;
    }
    let widest = states
        .iter()
        .map(|([first, second], _)| (first - second).abs())
        .max()
        .unwrap_or_default();
    require!(
        widest <= *spread,
        Site::Round(*rounds) => "the tokens can be {} apart, which is above {}",
        widest.brief(),
        spread.brief()
    );
    Ok(())
}
