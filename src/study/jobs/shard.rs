//! One part of a run, and the units that belong to it.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use twox_hash::XxHash64;

use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::limits;

/// Part I of a run that is split into M, where 0 ≤ I < M. It parses from `I/M`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    pub(super) index: usize,
    pub(super) count: usize,
}

impl Shard {
    /// The index of the shard, among `count`, that `unit` belongs to. Shard files rely on this rule.
    ///
    /// Each stretch of `count` units is dealt out once, from a scrambled start: costs that repeat
    /// with the unit's number, as they do in sweeps and enumerations, then spread evenly.
    pub(super) fn owner(unit: usize, count: usize) -> usize {
        let stretch = (unit / count) as u64;
        let start = XxHash64::oneshot(0, &stretch.to_le_bytes()) % count as u64;
        (unit + start as usize) % count
    }

    pub(super) fn owns(self, unit: usize) -> bool {
        Self::owner(unit, self.count) == self.index
    }
}

/// Whether a file in a folder is named as shard files are.
pub fn is_shard_name(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if let Some(stem) = name.strip_suffix(".json")
        && let Some((_, numbers)) = stem.split_once(".shard-")
        && let Some((index, count)) = numbers.split_once("-of-")
    {
        return index.parse::<usize>().is_ok() && count.parse::<usize>().is_ok();
    }
    false
}

impl FromStr for Shard {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        if let Some((index, count)) = text.split_once('/')
            && let Ok(index) = index.trim().parse()
            && let Ok(count) = count.trim().parse()
            && index < count
        {
            limits::at_most("the number of shards", count, limits::SHARDS)?;
            return Ok(Self { index, count });
        }
        Err(Error::input("a shard is I/M with 0 ≤ I < M, such as 0/4"))
    }
}

impl TryFrom<String> for Shard {
    type Error = Error;
    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn shards_differ_by_at_most_one_unit() {
        for count in 1..10 {
            let sizes = (0..100).map(|unit| Shard::owner(unit, count)).counts();
            let (least, most) = sizes.values().minmax().into_option().unwrap();
            assert!(sizes.len() == count && most - least <= 1);
        }
    }
}
