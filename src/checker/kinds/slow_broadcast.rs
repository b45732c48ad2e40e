//! `slow-broadcast`: rounds after which no process is heard by all.
//!
//! **Lemma.** All have heard of a process exactly if it lies in every row of the product of the graphs. If the
//! rounds repeat for ever, the powers of that product grow to its transitive closure, which then decides.

use crate::checker::rejection::{Result, rejected};
use crate::checker::shared::graph::{elements, heard_by_all};
use crate::checker::shared::models::network::Network;
use crate::checker::shared::patterns::final_product;
use crate::evidence::witnesses::SlowBroadcast;

pub fn check(network: &Network, slow: &SlowBroadcast) -> Result<()> {
    let product = final_product(network, &slow.rounds, slow.loop_from)?;
    if let Some(p) = elements(heard_by_all(&product)).next() {
        return Err(rejected(format!("all have heard of process {p}")).blaming(p));
    }
    Ok(())
}
