//! `gap-bound`: an upper bound on the spread, for all real inputs, by the gaps between sorted values.
//!
//! Let g(a, b) bound the b-th highest value less the a-th lowest. The spread is at most g(1, 1). For the inputs
//! every g is 1, except that g(a, b) = 0 where a + b > n.
//!
//! **Lemma.** Let a process that hears the i-th lowest value or a higher one, and one that hears the j-th
//! highest or a lower one, end so that the second is at most w(i, j) above the first. Then after a block,
//! g(a, b) is at most the greatest w(i, j) over the least sizes (i, j) that sets of a and b can have heard of.
//! On a grid it is at most that, rounded up to the grid.
//!
//! *Proof.* Take the a processes with the lowest new values and the b with the highest. They have heard of at
//! least i and j, or their senders meet. Either way one of the first heard the i-th lowest value or a higher
//! one, and one of the second the j-th highest or a lower one. The new gap is at most the difference of these
//! two. A round that has any graph only adds to what is heard. Two numbers that are rounded the same way
//! differ by at most their difference, rounded up. ∎
//!
//! A ρ-safe rule has w(i, j) = (1 − ρ)·g(1, 1) + ρ·g(i, j), and `means.rs` has w for a mean.
//!
//! **Lemma.** If one block takes a table to at most λ times itself, then k blocks take it to at most λ^k times
//! itself. *Proof.* Off a grid, the step is monotone and commutes with scaling. ∎

mod means;
mod table;
#[cfg(test)]
mod tests;

use crate::checker::rejection::{Result, Site, require};
use crate::checker::shared::models::network::Network;
use crate::checker::shared::numbers::{power, require_in_range, rounded_power};
use crate::checker::shared::slack::Slack;
use crate::evidence::certificates::GapBound;
use crate::evidence::witnesses::Decay;
use crate::vocabulary::limits;
use crate::vocabulary::ratio::Ratio;
use table::Table;

pub fn check(network: &Network, certificate: &GapBound) -> Result<Slack> {
    let GapBound {
        algorithm,
        rounds,
        spread,
        bounds,
        decay,
        ..
    } = certificate;
    let followed = bounds.len();
    limits::at_most("the number of blocks", followed, limits::ROUNDS)?;
    require!(
        followed <= rounds / algorithm.block,
        "{followed} bounds do not fit {rounds} round(s)"
    );

    let mut table = Table::of_inputs(network, certificate)?;
    let mut spreads = vec![table.spread()];
    for (blocks, bound) in (1..).zip(bounds) {
        network.budget.check()?;
        table.advance();
        spreads.push(table.spread());
        require!(
            spreads[blocks] <= *bound,
            Site::Round(blocks * algorithm.block) => "the gaps allow a spread of {}, which is above the bound {}",
            spreads[blocks].brief(),
            bound.brief()
        );
    }
    network
        .latest_gap_spreads
        .replace(Some((certificate.clone(), spreads)));

    // The spread never widens, so a bound holds in later rounds too.
    let mut implied = table.spread();
    if let Some(decay) = decay {
        check_decay(&table, certificate, decay)?;

        let bits = certificate.bits.unwrap_or(limits::PRECISION_BITS);
        let later_blocks = rounds / algorithm.block - followed;
        let is_enough = |power: &Ratio| power * &implied <= *spread;
        require!(
            spread.sign().is_gt() || implied.is_zero(),
            "no power of a factor reaches 0"
        );
        let shrinking = rounded_power(
            &decay.factor,
            later_blocks,
            |power| power.rounded_up(bits),
            is_enough,
        );
        implied = implied * shrinking;
    }

    require!(
        implied <= *spread,
        "the gaps give a spread of {} after {rounds} rounds, not {}",
        implied.brief(),
        spread.brief()
    );
    Ok(Slack::found_if(implied < *spread))
}

/// The bound after each number of blocks from none up to `blocks`, by the table of a valid certificate.
pub fn spreads(network: &Network, certificate: &GapBound, blocks: usize) -> Result<Vec<Ratio>> {
    if let Some((checked, spreads)) = &*network.latest_gap_spreads.borrow()
        && checked == certificate
        && let Some(known) = spreads.get(..=blocks)
    {
        return Ok(known.to_vec());
    }

    let mut table = Table::of_inputs(network, certificate)?;
    let mut spreads = vec![table.spread()];
    for _ in 0..blocks {
        network.budget.check()?;
        table.advance();
        spreads.push(table.spread());
    }
    Ok(spreads)
}

fn check_decay(table: &Table, certificate: &GapBound, decay: &Decay) -> Result<()> {
    let Decay { factor, rate } = decay;
    let algorithm = &certificate.algorithm;
    require!(
        algorithm.quantize.is_none(),
        "a quantized algorithm does not commute with scaling, so it has no `decay`"
    );
    require_in_range(decay)?;
    require!(
        power(rate, algorithm.block)? >= *factor,
        "a factor of {} per block does not give the rate {}",
        factor.brief(),
        rate.brief()
    );
    require!(
        table.shrinks_by(factor),
        "a block does not shrink every gap by the factor {}",
        factor.brief()
    );
    Ok(())
}
