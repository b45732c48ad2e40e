//! `chain-bound`: what some algorithm can do.
//!
//! Call two views *neighbours* if one execution with 0/1 inputs has both. A chain of d executions is a
//! path of d such steps, from a view that saw only 0 to one that saw only 1.
//!
//! **Lemma.** If no chain has fewer than d executions, some algorithm guarantees a spread of 1/d. If there is
//! no chain at all, some algorithm reaches exact consensus.
//!
//! *Proof.* Let a view output min(1, k/d), where k is its distance from the views that saw only 0, and 1 if
//! there is no path. Views that saw only 0 output 0, those that saw only 1 output 1, and neighbours differ by
//! at most 1/d. With no chain, output 0 where there is a path and else 1: neighbours then agree. The lemma of
//! `view-table` carries either algorithm over to real inputs. ∎
//!
//! Each sort of proof that there is no such chain has a file of its own.

mod automata;
mod diagrams;
mod forbidden;
mod layers;
mod listing;
mod sights;
#[cfg(test)]
mod tests;

use crate::checker::rejection::{Result, require};
use crate::checker::shared::models::network::Network;
use crate::evidence::chain_bound::{ChainBound, ChainProof};
use crate::vocabulary::limits;
use forbidden::Forbidden;
pub use listing::least_spread;

pub fn check(network: &Network, bound: &ChainBound) -> Result<()> {
    network.check_listable()?;
    limits::at_most(
        "for checking this kind of evidence, the number of rounds",
        bound.rounds,
        limits::OPTIMAL_ROUNDS,
    )?;
    let forbidden = Forbidden::by_spread(&bound.spread)?;

    require!(
        !bound.anonymous || bound.proof == ChainProof::Listing,
        "this sort of proof tells processes apart, so it shows nothing of algorithms without names"
    );
    match &bound.proof {
        ChainProof::Diagrams(proof) => layers::check(network, bound.rounds, forbidden, proof),
        ChainProof::Automata(proof) => automata::check(network, bound.rounds, forbidden, proof),
        ChainProof::Listing => listing::check(network, bound.rounds, forbidden, bound.anonymous),
    }
}
