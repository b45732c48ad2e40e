//! A complete set of shard files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::de::DeserializeOwned;

use super::header::{Header, JournalKind};
use super::journal::Journal;
use super::shard::{Shard, is_shard_name};
use crate::formats::FileReading;
use crate::formats::files::{self, display_name};
use crate::vocabulary::error::{Error, Result};

/// Missing shards that a message names at most.
const NAMED: usize = 20;

/// One journal for each shard, in order. There is at least one.
pub struct Shards(Vec<Journal>);

/// What a shard file says of its run, which all must say alike.
struct Membership {
    file: String,
    seal: u64,
    count: usize,
}

impl Shards {
    /// Refuses shards that are missing, repeated, truncated or from different runs.
    pub fn open(paths: &[PathBuf]) -> Result<Self> {
        let mut found = BTreeMap::new();
        let mut first: Option<Membership> = None;
        for path in files::expand(paths, looks_like_shard)? {
            let name = display_name(&path);
            let mut journal = Journal::read(&path, JournalKind::Shard)?;
            let shard = whole(&journal).map_err(|error| error.at(&name))?;

            let membership = Membership {
                file: name.clone(),
                seal: journal.seal,
                count: shard.count,
            };
            match &first {
                Some(first) => membership.expect_same_as(first)?,
                None => first = Some(membership),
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

        let Some(Membership { count, .. }) = first else {
            return Err(Error::input(
                "there is no shard file; --shard with --out writes them",
            ));
        };
        expect_all(&found, count)?;
        Ok(Self(found.into_values().collect()))
    }

    fn first(&self) -> &Journal {
        &self.0[0]
    }

    pub fn command(&self) -> &str {
        &self.first().header.command
    }

    pub fn units(&self) -> usize {
        self.first().header.units
    }

    pub fn read(&self) -> &[FileReading] {
        &self.first().header.read
    }

    pub fn description<T: DeserializeOwned>(&self) -> Result<T> {
        serde_json::from_str(&self.first().header.job).map_err(|error| self.misfit(error))
    }

    pub fn expect_units(&self, units: usize) -> Result<()> {
        if units != self.units() {
            return Err(self.misfit(format!("it has {} parts, not {units}", self.units())));
        }
        Ok(())
    }

    fn misfit(&self, reason: impl std::fmt::Display) -> Error {
        let error = Error::input(format!("the shard does not describe a run: {reason}"));
        error.at(display_name(&self.first().path))
    }

    pub fn part<P: DeserializeOwned>(&self, unit: usize) -> Result<P> {
        let owner = &self.0[Shard::owner(unit, self.0.len())];
        let part = owner.part(unit)?;
        part.ok_or_else(|| self.misfit(format!("part {unit} is missing")))
    }
}

impl Membership {
    fn expect_same_as(&self, other: &Self) -> Result<()> {
        if self.count != other.count {
            return Err(Error::input(format!(
                "mismatched shards: {} is one of {}, and {} one of {}",
                self.file, self.count, other.file, other.count
            )));
        }
        if self.seal != other.seal {
            return Err(Error::input(format!(
                "mismatched shards: {} and {} are from runs with different options or releases",
                self.file, other.file
            )));
        }
        Ok(())
    }
}

/// Whether a file found in a folder is meant as a shard, whole or not.
fn looks_like_shard(path: &Path) -> bool {
    is_shard_name(path) || files::beginning(path).contains("\"kind\":\"shard\"")
}

/// The shard that the file holds all parts of.
fn whole(journal: &Journal) -> Result<Shard> {
    let Some(shard) = journal.header.shard else {
        return Err(Error::input("the file does not say which shard it is"));
    };

    let lacks_part = (0..journal.header.units).any(|unit| shard.owns(unit) && !journal.has(unit));
    if lacks_part || !journal.has_end {
        return Err(Error::input(format!(
            "shard {shard} is truncated or damaged; run it again"
        )));
    }
    Ok(shard)
}

fn expect_all(found: &BTreeMap<usize, Journal>, count: usize) -> Result<()> {
    let missing = (0..count).filter(|index| !found.contains_key(index));
    let missing = missing.map(|index| Shard { index, count }).collect_vec();
    if missing.is_empty() {
        return Ok(());
    }

    let mut message = format!("missing shards: {}", missing.iter().take(NAMED).join(", "));
    if missing.len() > NAMED {
        message += &format!(" and {} more", missing.len() - NAMED);
    }
    Err(Error::input(message))
}
