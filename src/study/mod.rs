//! Studies: a question goes in, and a typed answer comes out.
//!
//! This is all that the `nonsplit` command does, less its arguments and its wording. Options are
//! named after the command's, and the fields of an answer after those of its JSON.
//!
//! | command | here |
//! |---|---|
//! | `worst`, `rate`, `decision-time`, `optimal`, `inspect`, `mine`, `atlas` | [`Question::ask`] for one [`Answer`], or a [`Sweep`] for a [`Table`] |
//! | `verify` | [`VerifyOptions`] |
//! | `graphs` | [`Listing`] |
//! | `simulate` | [`SimulateOptions`] |
//! | `check` | [`check_paths`], or [`CheckOptions`] with claims |
//! | `render` | [`render_file`], [`draw_file`] |
//! | `merge` | [`MergeOptions`] |
//!
//! Each runs in a [`Workspace`], which holds the budget and says where files go. Nothing is
//! printed, and nothing is written unless a folder or a file is named.

mod answer;
mod atlas_pages;
mod check;
mod check_claims;
mod claim_list;
pub(crate) mod columns;
mod files_read;
mod gate;
mod graphs;
mod jobs;
mod junit_file;
mod leftovers;
mod matching;
mod merge;
mod mined_gates;
mod options;
mod questions;
mod record;
mod render;
mod results;
mod simulate;
mod sweep;
mod table;
mod tabulation;
#[cfg(test)]
mod tests;
mod text;
mod verify;
mod workspace;

pub use answer::Answer;
pub use check::{CheckOptions, Checked, CheckedFile, FileStatus, check_paths};
pub use claim_list::{ClaimList, ListedClaim};
pub use gate::Gate;
pub use graphs::{GraphCount, GraphOptions, Listing};
pub use jobs::Shard;
pub use junit_file::fail_junit;
pub use merge::{MergeOptions, Merged};
pub use options::{AlgorithmOptions, ModelOptions};
pub use questions::*;
pub use render::{Rendered, draw_file, render_file};
pub use results::{Delivery, stop_to_json, verdict_of};
pub use simulate::{SimulateOptions, Simulation};
pub use sweep::Sweep;
pub use table::Table;
#[cfg(feature = "cli")]
pub(crate) use tabulation::{CsvTable, JsonTable, Reader, Row, Shape, Summary, Wanted};
#[cfg(feature = "cli")]
pub(crate) use text::{printable, strings};
pub use verify::{Verification, VerifyOptions};
pub use workspace::{Note, Workspace};
#[cfg(feature = "cli")]
pub(crate) use {atlas_pages::Atlas, jobs::Source, merge::Merging};

pub use crate::formats::{FileFormat, FileReading, GraphFormat, Reading, Remark, Sender};
