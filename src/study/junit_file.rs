//! The JUnit file of a run, which never shows the pass of an earlier one.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use crate::claims::{Report, is_junit, junit_error};
use crate::formats::files;
use crate::vocabulary::error::{Error, Result};

/// How much of a file is read to find its root element.
const OPENING_BYTES: u64 = 1 << 16;

/// Where a run's JUnit XML goes, if anywhere.
pub(super) struct JunitFile(Option<PathBuf>);

impl JunitFile {
    /// Says in the file that the run did not finish, which stands if the run is killed. A file of
    /// another sort shows no pass, and stays until there is a report. One of the `inputs` is refused.
    pub fn begin(path: Option<&Path>, inputs: &[PathBuf]) -> Result<Self> {
        let Some(path) = path else {
            return Ok(Self(None));
        };

        let target = files::resolved(path);
        if target.is_some() && inputs.iter().any(|input| files::resolved(input) == target) {
            return Err(Error::input(format!(
                "--junit would replace {}, which this run reads; name another file",
                path.display()
            )));
        }

        if !path.is_file() || is_junit_file(path)? {
            replace(path, &junit_error("unfinished", "the run did not finish"))?;
        }
        Ok(Self(Some(path.to_owned())))
    }

    pub fn finish(&self, report: &Report) -> Result<()> {
        match &self.0 {
            Some(path) => replace(path, &report.to_junit()),
            None => Ok(()),
        }
    }

    /// Names in the file the error that a run `ended` in, if it did.
    pub fn note_failure(&self, ended: Result<(), &Error>) {
        if let Some(path) = &self.0
            && let Err(error) = ended
        {
            fail_junit(path, error);
        }
    }
}

/// Makes the JUnit file at `path`, if there is one, say that a run failed with `error`. Any other
/// file stays as it is.
pub fn fail_junit(path: &Path, error: impl Display) {
    if is_junit_file(path).unwrap_or(false) {
        // The error that is told is the run's own, and no pass is left even if this fails too.
        _ = replace(path, &junit_error("failed", &error.to_string()));
    }
}

fn replace(path: &Path, xml: &str) -> Result<()> {
    // Replacing a link would leave the old results behind it.
    let target = files::resolved(path).filter(|_| path.is_symlink());
    let path = target.as_deref().unwrap_or(path);
    // On a full disk, no file is better than the old one.
    let written = files::write(path, xml.as_bytes());
    if written.is_err() && is_junit_file(path).unwrap_or(false) {
        files::discard(path);
    }
    written
}

/// Whether the file is JUnit XML, or empty as `mktemp` makes it.
fn is_junit_file(path: &Path) -> Result<bool> {
    if !path.is_file() {
        return Ok(false);
    }
    let bytes =
        files::first_bytes(path, OPENING_BYTES).map_err(|error| Error::file(path, error))?;

    // The markup is ASCII, so this reads it in UTF-16 too, and past a byte order mark.
    let is_plain = |byte: &&u8| byte.is_ascii() && **byte != 0;
    let text: String = bytes
        .iter()
        .filter(is_plain)
        .map(|&byte| char::from(byte))
        .collect();
    Ok(bytes.trim_ascii().is_empty() || is_junit(&text))
}
