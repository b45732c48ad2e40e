//! The memory limit: as a user writes it, and its default.

use std::path::Path;

use super::address_space::AddressSpace;
use super::control_group;
use crate::vocabulary::error::quoted;
use crate::{Error, Ratio, Result};

/// Where the system does not say what is free.
const ASSUMED_FREE: u64 = 8 << 30;
/// Each is 1024 times the one before, from 1024 bytes on.
const UNITS: [char; 4] = ['k', 'm', 'g', 't'];

/// A size such as `500M` or `1.5GiB`, in bytes.
pub fn parse_size(text: &str) -> Result<u64> {
    let lower = text.trim().to_lowercase();
    let bare = lower.strip_suffix("ib").or(lower.strip_suffix('b'));
    let bare = bare.unwrap_or(&lower);

    let mut number = bare;
    let mut unit_bytes = 1.0;
    for (unit, power) in UNITS.into_iter().zip(1..) {
        if let Some(digits) = bare.strip_suffix(unit) {
            number = digits;
            unit_bytes = 1024_f64.powi(power);
        }
    }

    match number.parse::<Ratio>() {
        Ok(number) if number > Ratio::ZERO => Ok((number.to_f64() * unit_bytes) as u64),
        _ => Err(Error::input(format!(
            "the memory limit is {}; it must be a size such as 500M or 4G",
            quoted(text)
        ))),
    }
}

/// Three quarters of the least that the machine, the control group and `ulimit -v` allow.
pub fn default_limit() -> u64 {
    let free_kibibytes = number_in("/proc/meminfo", "MemAvailable:");
    let mut least = free_kibibytes.map_or(ASSUMED_FREE, |kibibytes| kibibytes << 10);

    if let Some(bytes) = control_group::room(Path::new("/")) {
        least = least.min(bytes);
    }
    if let Some(space) = AddressSpace::of_this_process() {
        // Much of the address space is reserved and never used.
        least = least.min(space.bytes() / 2);
    }
    least / 4 * 3
}

/// The first number after `label` in a system file.
fn number_in(path: &str, label: &str) -> Option<u64> {
    let text = std::fs::read_to_string(path).ok()?;
    let (_, rest) = text.split_once(label)?;
    rest.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_the_usual_units() {
        for (text, bytes) in [
            ("4096", 4096),
            ("2k", 2048),
            ("500MB", 500 << 20),
            ("1.5 GiB", 3 << 29),
        ] {
            assert_eq!(parse_size(text).unwrap(), bytes);
        }
        for text in ["", "0", "-1G", "lots", "1X"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }
}
