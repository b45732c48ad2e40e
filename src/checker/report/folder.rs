//! Where the evidence of a report lies.
//!
//! Cases name their files without a folder. So do claims in `report.json`, whereas `verify --json` prints each
//! claim's files with the folder that they went to.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use crate::checker::rejection::{Result, rejected, require};
use crate::evidence::report::{ClaimResult, beside};
use crate::vocabulary::error::quoted;

/// The one folder that holds all evidence of a report.
pub struct Folder {
    /// The report's own path, or that which it would have in the folder that its claims name.
    report: PathBuf,
    /// The folder that the claims name, if the files were found elsewhere.
    pub unused: Option<PathBuf>,
}

impl Folder {
    /// Rejects a report whose claims do not list the files of their cases, each once and all in one folder.
    pub fn of(report: &Path, claims: &[ClaimResult]) -> Result<Self> {
        let mut names = BTreeSet::new();
        let mut folders = BTreeSet::new();
        for claim in claims {
            let listed = listed_folders(report, claim, &mut names);
            folders.extend(listed.map_err(|failure| failure.within(claim.place()))?);
        }
        require!(
            folders.len() <= 1,
            "its evidence lies in more than one folder"
        );

        let mut folder = Self {
            report: report.to_owned(),
            unused: None,
        };
        let named = folders.first().filter(|named| **named != Path::new(""));
        if let Some(named) = named
            && let Some(name) = names.first()
        {
            let nearby = report.with_file_name(name).canonicalize().ok();
            if nearby.is_none() {
                folder.report = named.join("report.json");
            } else if nearby != named.join(name).canonicalize().ok() {
                folder.unused = Some(named.to_path_buf());
            }
        }
        Ok(folder)
    }

    /// The path of a file that a case names.
    pub fn path_of(&self, name: &str) -> Result<PathBuf> {
        beside(&self.report, name).map_err(rejected)
    }
}

/// The folder of each file that the claim lists. The names go to `taken`.
fn listed_folders<'a>(
    report: &Path,
    claim: &'a ClaimResult,
    taken: &mut BTreeSet<&'a str>,
) -> Result<Vec<&'a Path>> {
    let names = claim.cases.iter().flat_map(|case| &case.evidence);
    let names = names.collect_vec();
    for name in &names {
        beside(report, name).map_err(rejected)?;
        require!(taken.insert(name), "{} is cited twice", quoted(name));
    }

    let paths = claim.evidence.iter().map(Path::new);
    let listed = paths.clone().map(|path| path.file_name()?.to_str());
    require!(
        listed.eq(names.iter().map(|name| Some(name.as_str()))),
        "its evidence is not that of its cases"
    );
    Ok(paths.filter_map(Path::parent).collect())
}
