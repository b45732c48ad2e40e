//! A file on the disk under a hidden name, which is removed unless it is put in place.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::vocabulary::error::{Error, Result};

/// What the name of every draft starts with.
pub const DRAFT: &str = ".draft-";

/// The drafts of this process, for when it must end at once.
static DRAFTS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

fn drafts() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes all drafts of this process, and lets no thread start another while the result is held.
#[cfg(feature = "cli")]
pub fn abandon_drafts() -> impl Sized {
    let drafts = drafts();
    for hidden in drafts.iter() {
        _ = fs::remove_file(hidden);
    }
    drafts
}

/// A draft that is being written.
pub struct Draft {
    file: BufWriter<File>,
    names: WholeDraft,
}

/// One that has reached the disk.
pub struct WholeDraft {
    hidden: PathBuf,
    destination: PathBuf,
}

impl Draft {
    /// An empty draft beside `destination`, named after `stem`.
    pub fn create(destination: &Path, stem: &str) -> Result<Self> {
        let folder = folder_of(destination);
        fs::create_dir_all(folder).map_err(|error| Error::file(folder, error))?;

        let mut drafts = drafts();
        let failed = |error| Error::file(destination, error);
        // Opened like any other file, so that it gets the usual permissions.
        let temporary = tempfile::Builder::new()
            .prefix(&format!("{DRAFT}{stem:.40}"))
            .make_in(folder, |name| File::create_new(name))
            .map_err(failed)?;
        let (file, hidden) = temporary.keep().map_err(|failure| failed(failure.error))?;

        drafts.insert(hidden.clone());
        let destination = destination.to_owned();
        Ok(Self {
            file: BufWriter::new(file),
            names: WholeDraft {
                hidden,
                destination,
            },
        })
    }

    /// The file itself, for a writer that does not use [`Self::append`].
    pub fn file(&mut self) -> &mut File {
        self.file.get_mut()
    }

    /// Adds what `fill` writes.
    pub fn append(
        &mut self,
        fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<()> {
        fill(&mut self.file).map_err(|error| Error::file(&self.names.destination, error))
    }

    pub fn close(mut self) -> Result<WholeDraft> {
        self.append(|file| file.flush().and_then(|()| file.get_ref().sync_data()))?;
        Ok(self.names)
    }
}

impl WholeDraft {
    pub fn put_in_place(self) -> Result<()> {
        fs::rename(&self.hidden, &self.destination)
            .map_err(|error| Error::file(&self.destination, error))
    }
}

impl Drop for WholeDraft {
    fn drop(&mut self) {
        // Once it is in place, nothing has this name.
        _ = fs::remove_file(&self.hidden);
        drafts().remove(&self.hidden);
    }
}

fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}
