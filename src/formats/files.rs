//! The one place that reads and writes files.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use tempfile::TempPath;

use super::encoding;
use crate::vocabulary::error::{Error, Result};

/// The text of a UTF-8 or UTF-16 file of at most `limit` bytes, with `\n` ending its lines; `-` is standard input.
pub fn read_text(path: &Path, limit: u64) -> Result<String> {
    let mut bytes = Vec::new();
    let too_large =
        || Error::limit(format!("the file is past the limit of {} MiB", limit >> 20)).at(display_name(path));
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
    encoding::decode(bytes).map_err(|error| error.at(display_name(path)))
}

/// What messages call the file.
pub fn display_name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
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
    put_in_place(draft(path, fill)?, path)
}

/// Writes all files as drafts before any replaces an old one, so that a full disk leaves the old ones together.
pub fn write_together<'a>(folder: &Path, files: impl Iterator<Item = (&'a str, &'a [u8])>) -> Result<()> {
    let changed = files.map(|(name, bytes)| (folder.join(name), bytes)).filter(|(path, bytes)| !holds(path, bytes));
    let prepare = |(path, bytes): (PathBuf, &[u8])| {
        Ok((draft(&path, |file| file.write_all(bytes).map_err(|error| Error::file(&path, error)))?, path))
    };
    let drafts = changed.collect::<Vec<_>>().into_par_iter().map(prepare).collect::<Result<Vec<_>>>()?;
    drafts.into_iter().try_for_each(|(draft, path)| put_in_place(draft, &path))
}

fn holds(path: &Path, bytes: &[u8]) -> bool {
    path.metadata().is_ok_and(|metadata| metadata.len() == bytes.len() as u64)
        && std::fs::read(path).is_ok_and(|old| old == bytes)
}

fn draft(path: &Path, fill: impl FnOnce(&mut std::fs::File) -> Result<()>) -> Result<TempPath> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder).map_err(|error| Error::file(folder, error))?;
    let failed = |error| Error::file(path, error);
    // Opened like any other file, so that it gets the usual permissions.
    let create = |name: &Path| std::fs::File::create_new(name);
    let mut draft = tempfile::Builder::new().prefix(".draft-").make_in(folder, create).map_err(failed)?;
    fill(draft.as_file_mut())?;
    draft.as_file().sync_data().map_err(failed)?;
    Ok(draft.into_temp_path())
}

fn put_in_place(draft: TempPath, path: &Path) -> Result<()> {
    draft.persist(path).map_err(|error| Error::file(path, error.error))
}
