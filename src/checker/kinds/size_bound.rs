//! `size-bound`: every product of so many graphs is nonsplit.
//!
//! **Lemma.** If the least sets that two processes can have heard of through some rounds have more than n
//! members in all, then every product of that many rounds is nonsplit.
//!
//! *Proof.* In a split product two processes have heard of disjoint sets, which have at most n members. ∎

use crate::checker::rejection::{Result, require};
use crate::checker::shared::models::network::Network;
use crate::checker::shared::sizes::{Heard, Sizes};
use crate::evidence::certificates::SizeBound;

pub fn check(network: &Network, bound: &SizeBound) -> Result<()> {
    let heard = Heard::through(network, &bound.within, bound.rounds)?;

    for sizes in heard.by(Sizes::SINGLE) {
        require!(
            sizes.have_met(network.n),
            "{} round(s) back, two processes can have heard of disjoint sets of {} and {}",
            bound.rounds,
            sizes.low,
            sizes.high
        );
    }
    Ok(())
}
