//! From the way a command ended to its exit code.

use std::io::Write;

use crate::formats::draft::abandon_drafts;
use crate::study::verdict_of;
use crate::{Result, Verdict};

/// The exit code for bad usage or input, which is no verdict.
const BAD_INPUT: u8 = 2;

/// The exit code. An error is printed.
pub fn exit_code(ending: Result<Verdict>) -> u8 {
    match ending {
        Ok(verdict) => verdict.exit_code(),
        Err(error) => {
            _ = writeln!(std::io::stderr(), "error: {error}");
            verdict_of(&error).map_or(BAD_INPUT, Verdict::exit_code)
        }
    }
}

/// Ends the process at once, whatever its other threads are doing.
pub fn exit_without_drafts(code: u8) -> ! {
    let _no_more_drafts = abandon_drafts();
    std::process::exit(code.into())
}
