//! The account of one file that a command has read, as results and standard error give it.

use std::fmt;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::files;
use super::options::ReadOptions;
use super::reading::{FileFormat, Reading};

/// A model or pattern file, and how it was read: one item of `read` in JSON. It displays as a short summary.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FileReading {
    /// The file as the user named it; `-` is standard input.
    pub file: String,
    /// Whether the user asked that every edge go both ways.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub undirected: bool,
    /// The column of times, if the user named one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time_column: Option<String>,
    /// What was found in it.
    #[serde(flatten)]
    pub reading: Reading,
}

impl FileReading {
    pub(crate) fn new(file: &str, options: &ReadOptions, reading: Reading) -> Self {
        let has_times = reading.format == FileFormat::ContactList;
        Self {
            file: file.to_owned(),
            undirected: options.undirected,
            time_column: options.time_column.clone().filter(|_| has_times),
            reading,
        }
    }

    /// Adds it to `read`, unless the same file was read in the same way before.
    pub(crate) fn add_to(&self, read: &mut Vec<Self>) {
        if !read.contains(self) {
            read.push(self.clone());
        }
    }
}

impl fmt::Display for FileReading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = files::display_name(Path::new(&self.file));
        let file = file.replace(char::is_control, " ");
        write!(f, "read {file}: {}", self.reading)
    }
}
