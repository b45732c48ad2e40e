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
    /// Says in the file that the run did not finish, which stands if the run is killed.
    pub fn begin(path: Option<&Path>) -> Result<Self> {
        let file = Self(path.map(Path::to_owned));
        file.write(&junit_error("unfinished", "the run did not finish"))?;
        Ok(file)
    }

    pub fn finish(&self, report: &Report) -> Result<()> {
        self.write(&report.to_junit())
    }

    /// Names in the file the error that a run `ended` in, if it did.
    pub fn note_failure(&self, ended: Result<(), &Error>) {
        if let Some(path) = &self.0
            && let Err(error) = ended
        {
            fail_junit(path, error);
        }
    }

    fn write(&self, xml: &str) -> Result<()> {
        match &self.0 {
            Some(path) => replace(path, xml),
            None => Ok(()),
        }
    }
}

/// Makes the JUnit file at `path`, if there is one, say that a run failed with `error`. Any other
/// file stays as it is.
pub fn fail_junit(path: &Path, error: impl Display) {
    if path.exists() {
        // The error that is told is the run's own, and no pass is left even if this fails too.
        _ = replace(path, &junit_error("failed", &error.to_string()));
    }
}

fn replace(path: &Path, xml: &str) -> Result<()> {
    if !path.exists() {
        return files::write(path, xml.as_bytes());
    }
    if !is_replaceable(path)? {
        return Err(Error::input(format!(
            "{} is no JUnit file, so --junit does not replace it; name another file, or remove this one",
            path.display()
        )));
    }

    // Replacing a link would leave the old results behind it.
    let target = files::resolved(path).filter(|_| path.is_symlink());
    let path = target.as_deref().unwrap_or(path);
    // On a full disk, no file is better than the old one.
    files::write(path, xml.as_bytes()).inspect_err(|_| files::discard(path))
}

/// Whether the file is JUnit XML, or empty as `mktemp` makes it.
fn is_replaceable(path: &Path) -> Result<bool> {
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
