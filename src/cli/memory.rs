//! The memory limit: as a user writes it, and its default.

use crate::vocabulary::error::{Error, Result, quoted};
use crate::vocabulary::ratio::Ratio;

/// Where the system does not say what is free.
const ASSUMED_FREE: u64 = 8 << 30;

/// A size such as `500M` or `1.5GiB`, in bytes. Units are powers of 1024.
pub fn parse_size(text: &str) -> Result<u64> {
    let lower = text.trim().to_lowercase();
    let bare = lower
        .strip_suffix("ib")
        .or_else(|| lower.strip_suffix('b'))
        .unwrap_or(&lower);
    let unit = ['k', 'm', 'g', 't']
        .into_iter()
        .zip(1..)
        .find_map(|(unit, power)| Some((bare.strip_suffix(unit)?, power)));
    let (number, power) = unit.unwrap_or((bare, 0));
    match number.parse::<Ratio>() {
        Ok(number) if number.sign().is_gt() => Ok((number.to_f64() * 1024_f64.powi(power)) as u64),
        _ => Err(Error::input(format!(
            "the memory limit is {}; it must be a size such as 500M or 4G",
            quoted(text)
        ))),
    }
}

/// The first number after `label` in a system file.
fn number_in(path: &str, label: &str) -> Option<u64> {
    let text = std::fs::read_to_string(path).ok()?;
    text.split_once(label)?
        .1
        .split_whitespace()
        .next()?
        .parse()
        .ok()
}

/// Three quarters of the least that the machine, the control group and `ulimit -v` allow.
pub fn default_limit() -> u64 {
    let groups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let own = std::path::Path::new(
        groups
            .lines()
            .find_map(|line| line.strip_prefix("0::"))
            .unwrap_or("/"),
    );
    let of_groups = own
        .ancestors()
        .map(|group| number_in(&format!("/sys/fs/cgroup{}/memory.max", group.display()), ""));
    let others = [
        number_in("/proc/meminfo", "MemAvailable:")
            .map(|kibibytes| kibibytes << 10)
            .or(Some(ASSUMED_FREE)),
        number_in("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""),
        // Much of the address space is reserved and never used.
        number_in("/proc/self/limits", "Max address space").map(|bytes| bytes / 2),
    ];
    of_groups
        .chain(others)
        .flatten()
        .min()
        .unwrap_or(ASSUMED_FREE)
        / 4
        * 3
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
        assert!(
            ["", "0", "-1G", "lots", "1X"]
                .iter()
                .all(|text| parse_size(text).is_err())
        );
    }
}
