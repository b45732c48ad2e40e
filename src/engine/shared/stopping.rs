//! Searches that end early.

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

/// Passes on why a search ended early, once its bounds are handed in.
pub fn ending(stop: Option<Stop>) -> Result<()> {
    match stop {
        Some(stop) => Err(stop.into()),
        None => Ok(()),
    }
}
