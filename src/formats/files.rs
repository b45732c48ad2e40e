//! The one place that reads and writes files.

use std::io::{Read, Write};
use std::path::Path;

use crate::vocabulary::error::{Error, Result};

/// The text of a file of at most `limit` bytes; `-` is standard input.
pub fn read_text(path: &Path, limit: u64) -> Result<String> {
    let mut bytes = Vec::new();
    let too_large = || Error::limit(format!("{}: the file is past the limit of {} MiB", path.display(), limit >> 20));
    let read = if path == Path::new("-") {
        std::io::stdin().take(limit + 1).read_to_end(&mut bytes)
    } else if path.metadata().is_ok_and(|metadata| metadata.len() > limit) {
        return Err(too_large());
    } else {
        std::fs::File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
    };
    if read.map_err(|error| Error::file(path, error))? as u64 > limit {
        return Err(too_large());
    }
    String::from_utf8(bytes).map_err(|_| Error::input(format!("{}: not UTF-8", path.display())))
}

/// Makes sure that files can be written in `folder`, before long work is spent on them.
pub fn prepare_folder(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)
        .and_then(|()| tempfile::tempfile_in(folder))
        .map(drop)
        .map_err(|error| Error::file(folder, error))
}

/// Replaces the file at `path` in one step, so that it is always whole: the old one or the new one.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    write_with(path, |file| file.write_all(bytes).map_err(|error| Error::file(path, error)))
}

/// As [`write`], for content that `fill` produces bit by bit.
pub fn write_with(path: &Path, fill: impl FnOnce(&mut std::fs::File) -> Result<()>) -> Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder).map_err(|error| Error::file(folder, error))?;
    let failed = |error| Error::file(path, error);
    // Opened like any other file, so that it gets the usual permissions.
    let create = |name: &Path| std::fs::File::create_new(name);
    let mut draft = tempfile::Builder::new().prefix(".draft-").make_in(folder, create).map_err(failed)?;
    fill(draft.as_file_mut())?;
    draft.as_file().sync_data().map_err(failed)?;
    draft.persist(path).map(drop).map_err(|error| failed(error.error))
}
