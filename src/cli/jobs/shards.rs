//! A complete set of shard files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::de::DeserializeOwned;

use super::journal::{Header, Journal};
use super::shard::Shard;
use crate::formats::files::{self, display_name};
use crate::vocabulary::error::{Error, Result};

/// One journal for each shard, in order.
pub struct Shards(Vec<Journal>);

/// Whether a file found in a folder is meant as a shard, whole or not.
fn looks_like_shard(path: &Path) -> bool {
    super::is_shard_name(path) || files::beginning(path).contains("\"kind\":\"shard\"")
}

impl Shards {
    /// Refuses shards that are missing, repeated, truncated or from different runs.
    pub fn open(paths: &[PathBuf]) -> Result<Self> {
        let mut found: BTreeMap<usize, Journal> = BTreeMap::new();
        let mut first: Option<(String, u64, usize)> = None;
        for path in files::expand(paths, looks_like_shard)? {
            let (mut journal, name) = (Journal::read(&path, "shard")?, display_name(&path));
            let shard = whole(&journal).map_err(|error| error.at(&name))?;
            let (other, seal, count) =
                first.get_or_insert((name.clone(), journal.seal, shard.count));
            if shard.count != *count {
                return Err(Error::input(format!(
                    "mismatched shards: {name} is one of {}, and {other} one of {count}",
                    shard.count
                )));
            }
            if journal.seal != *seal {
                return Err(Error::input(format!(
                    "mismatched shards: {name} and {other} are from runs with different options"
                )));
            }
            // The description is the same in all, and may hold a large model.
            if shard.index > 0 {
                journal.header = Header::default();
            }
            if let Some(twin) = found.insert(shard.index, journal) {
                return Err(Error::input(format!(
                    "shard {shard} is repeated: {} and {name}",
                    display_name(&twin.path)
                )));
            }
        }
        let (_, _, count) = first.ok_or_else(|| {
            Error::input("there is no shard file; --shard with --out writes them")
        })?;
        let missing = (0..count)
            .filter(|index| !found.contains_key(index))
            .map(|index| Shard { index, count })
            .collect_vec();
        if !missing.is_empty() {
            let more = if missing.len() > 20 {
                format!(" and {} more", missing.len() - 20)
            } else {
                String::new()
            };
            return Err(Error::input(format!(
                "missing shards: {}{more}",
                missing.iter().take(20).join(", ")
            )));
        }
        Ok(Self(found.into_values().collect()))
    }

    pub fn command(&self) -> &str {
        &self.0[0].header.command
    }

    pub fn units(&self) -> usize {
        self.0[0].header.units
    }

    pub fn description<T: DeserializeOwned>(&self) -> Result<T> {
        T::deserialize(&self.0[0].header.job).map_err(|error| self.misfit(error))
    }

    pub fn expect_units(&self, units: usize) -> Result<()> {
        if units == self.units() {
            Ok(())
        } else {
            Err(self.misfit(format!("it has {} parts, not {units}", self.units())))
        }
    }

    fn misfit(&self, reason: impl std::fmt::Display) -> Error {
        Error::input(format!("the shard does not describe a run: {reason}"))
            .at(display_name(&self.0[0].path))
    }

    pub fn part<P: DeserializeOwned>(&self, unit: usize) -> Result<P> {
        self.0[Shard::owner(unit, self.0.len())]
            .part(unit)?
            .ok_or_else(|| self.misfit(format!("part {unit} is missing")))
    }
}

/// The shard that the file holds all parts of.
fn whole(journal: &Journal) -> Result<Shard> {
    let shard = journal
        .header
        .shard
        .ok_or_else(|| Error::input("the file does not say which shard it is"))?;
    let lacks_part = (0..journal.header.units)
        .any(|unit| shard.owns(unit) && !journal.places.contains_key(&unit));
    if lacks_part || !journal.has_end {
        return Err(Error::input(format!(
            "shard {shard} is truncated or damaged; run it again"
        )));
    }
    Ok(shard)
}
