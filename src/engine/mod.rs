//! The searches. Each returns an answer together with its evidence.

pub mod ancestry;
pub mod broadcast;
pub mod census;
pub mod decision;
mod dynamics;
pub mod enumerate;
mod geometry;
pub mod grid;
pub mod mine;
pub mod optimal;
mod packed;
pub mod printed;
mod products;
pub mod rate;
pub mod safeness;
mod simplify;
pub mod simulate;
pub mod split;
mod subset_index;
#[cfg(test)]
mod testing;
pub mod tokens;
pub mod worst;

use crate::vocabulary::budget::Stop;
use crate::vocabulary::error::{Error, Result};

/// Tells a budget that ran out, after which there is still something to report, from a real error.
pub fn stopped(result: Result<()>) -> Result<Option<Stop>> {
    match result {
        Ok(()) => Ok(None),
        Err(Error::Stopped(stop)) => Ok(Some(stop)),
        Err(error) => Err(error),
    }
}
