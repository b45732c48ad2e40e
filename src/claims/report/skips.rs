//! Why a report has verified nothing.

use itertools::Itertools;

use crate::evidence::report::{ClaimResult, Outcome};
use crate::vocabulary::error::{Error, Result, quoted};

/// Refuses claims that are all skipped.
pub fn expect_work(claims: &[ClaimResult]) -> Result<()> {
    match why_empty(claims) {
        Some(reason) => Err(Error::input(reason)),
        None => Ok(()),
    }
}

/// The reason in words, if every claim is skipped.
pub fn why_empty(claims: &[ClaimResult]) -> Option<String> {
    if claims.iter().any(|claim| claim.outcome != Outcome::Skipped) {
        return None;
    }

    let mut reasons = claims.iter().map(|claim| {
        let id = quoted(&claim.id);
        format!("{id} is skipped at n={} ({})", claim.n, claim.scope)
    });
    Some(format!("nothing was verified: {}", reasons.join(", ")))
}
