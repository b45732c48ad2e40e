//! `merge`: from shard files to the result of the whole run.

use std::path::PathBuf;

use super::graphs::{self, GraphCount, Listing};
use super::jobs::{Shards, Source};
use super::junit_file::JunitFile;
use super::results::Delivery;
use super::sweep::Sweep;
use super::table::Table;
use super::verify::{self, Verification};
use super::workspace::Workspace;
use crate::vocabulary::error::{Error, Result};

/// The options of `merge`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MergeOptions {
    /// Shard files, and folders that hold them.
    pub paths: Vec<PathBuf>,
    /// Whether CSV is wanted, so that shards of anything but a table are refused.
    pub csv: bool,
    /// For shards of `verify`: a file for the report as JUnit XML.
    pub junit: Option<PathBuf>,
}

/// What the whole run would have given.
#[derive(Debug)]
#[non_exhaustive]
pub enum Merged {
    /// That of [`Sweep::run`].
    Table(Delivery<Table>),
    /// That of [`VerifyOptions::run`](super::VerifyOptions::run).
    Verification(Delivery<Verification>),
    /// That of [`Listing::run`].
    Graphs(Option<GraphCount>),
}

/// As [`Merged`], but a table has yet to be run, so that its rows need not be held.
pub enum Merging {
    Table { sweep: Sweep, source: Source },
    Verification(Delivery<Verification>),
    Graphs(Option<GraphCount>),
}

impl MergeOptions {
    /// Joins the shards, and writes what the whole run would have written. A list of graphs goes to
    /// `stream`. It costs little more than reading the files.
    ///
    /// Shards that are missing, repeated, truncated or from different runs are refused, and so are
    /// those of `verify` in which every claim is skipped.
    ///
    /// ```
    /// use nonsplit::study::{MergeOptions, Merged, ModelOptions, Sweep, Workspace, WorstOptions};
    ///
    /// let folder = tempfile::tempdir().unwrap();
    /// let options = WorstOptions::new("1..3");
    /// let sweep = Sweep::new(&ModelOptions::new("rooted", "2"), |n| options.at(n))?;
    /// for shard in ["0/2", "1/2"] {
    ///     sweep.run_shard(shard.parse()?, &Workspace::default().out(folder.path()), |_| Ok(true))?;
    /// }
    ///
    /// let mut merge = MergeOptions::default();
    /// merge.paths.push(folder.path().into());
    /// let Merged::Table(merged) = merge.run(&Workspace::default(), |_| Ok(true))? else { panic!() };
    /// assert_eq!(merged.result.answers(), sweep.run(&Workspace::default())?.result.answers());
    /// # Ok::<(), nonsplit::Error>(())
    /// ```
    pub fn run(
        &self,
        workspace: &Workspace,
        stream: impl FnMut(&[u8]) -> Result<bool>,
    ) -> Result<Merged> {
        Ok(match self.start(workspace, stream)? {
            Merging::Table { sweep, source } => Merged::Table(sweep.run_from(source, workspace)?),
            Merging::Verification(delivery) => Merged::Verification(delivery),
            Merging::Graphs(count) => Merged::Graphs(count),
        })
    }

    pub(crate) fn start(
        &self,
        workspace: &Workspace,
        stream: impl FnMut(&[u8]) -> Result<bool>,
    ) -> Result<Merging> {
        let junit = JunitFile::begin(self.junit.as_deref(), &self.paths)?;
        let ended = self.join(&junit, workspace, stream);
        junit.note_failure(match &ended {
            Ok(Merging::Verification(delivery)) => delivery.status(),
            Ok(_) => Ok(()),
            Err(error) => Err(error),
        });
        ended
    }

    fn join(
        &self,
        junit: &JunitFile,
        workspace: &Workspace,
        stream: impl FnMut(&[u8]) -> Result<bool>,
    ) -> Result<Merging> {
        let shards = Shards::open(&self.paths)?;
        self.refuse_misplaced_options(shards.command())?;

        Ok(match shards.command() {
            verify::COMMAND => Merging::Verification(verify::merge(shards, junit, workspace)?),
            graphs::COMMAND => {
                let listing = Listing(shards.description()?);
                Merging::Graphs(listing.run_from(Source::Merge(shards), workspace, stream)?)
            }
            _ => {
                let sweep = Sweep(shards.description()?);
                let source = Source::Merge(shards);
                Merging::Table { sweep, source }
            }
        })
    }

    fn refuse_misplaced_options(&self, command: &str) -> Result<()> {
        if self.csv && [verify::COMMAND, graphs::COMMAND].contains(&command) {
            return Err(Error::input(format!(
                "--csv is for tables; these are shards of `{command}`"
            )));
        }
        if self.junit.is_some() && command != verify::COMMAND {
            return Err(Error::input(format!(
                "--junit is for `verify`; these are shards of `{command}`"
            )));
        }
        Ok(())
    }
}
