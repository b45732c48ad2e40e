//! `safeness`: that a rule is ρ-safe.
//!
//! **Lemma.** A rule is ρ-safe if it is so at each vertex of each of its linear pieces. Other kinds need the
//! case ρ = 0, so the proof and the search are in `shared/polytopes/safeness.rs`.

use crate::checker::rejection::Result;
use crate::checker::shared::models::network::Network;
use crate::checker::shared::polytopes::safeness::require_safe;
use crate::checker::shared::rules::facts::RuleFacts;
use crate::evidence::certificates::Safeness;

pub fn check(network: &Network, certificate: &Safeness) -> Result<()> {
    let rule = RuleFacts::of(&certificate.algorithm.rule);
    require_safe(network.n, rule, &certificate.rho, &network.budget)
}
