//! The one place that reads and writes files.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use tempfile::TempPath;

use super::encoding;
use crate::vocabulary::error::{Error, Result};

const DRAFT: &str = ".draft-";

/// The text of a UTF-8 or UTF-16 file of at most `limit` bytes, with `\n` ending its lines; `-` is standard input.
pub fn read_text(path: &Path, limit: u64) -> Result<String> {
    let mut bytes = Vec::new();
    let too_large = || {
        Error::limit(format!("the file is past the limit of {} MiB", limit >> 20))
            .at(display_name(path))
    };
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
    if path == Path::new("-") {
        "standard input".to_owned()
    } else {
        path.display().to_string()
    }
}

/// Makes sure that files can be written in `folder`, before long work is spent on them.
pub fn prepare_folder(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)
        .and_then(|()| tempfile::tempfile_in(folder))
        .map(drop)
        .map_err(|error| Error::file(folder, error))
}

/// The same for one file.
pub fn prepare_file(path: &Path) -> Result<()> {
    if path.is_dir() {
        return Err(Error::file(path, std::io::ErrorKind::IsADirectory.into()));
    }
    prepare_folder(folder_of(path))
}

fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// The entries of a folder, sorted.
pub fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = std::fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.map_err(|error| Error::file(folder, error))?;
    paths.sort();
    Ok(paths)
}

/// `paths`, with each folder replaced by the files below it that are `wanted`. Hidden entries are left out, and so
/// are links to folders, which could lead in a circle.
pub fn expand(paths: &[PathBuf], wanted: impl Fn(&Path) -> bool + Copy) -> Result<Vec<PathBuf>> {
    let is_taken = |entry: &PathBuf| {
        let is_hidden = entry
            .file_name()
            .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        !is_hidden
            && if entry.is_dir() {
                !entry.is_symlink()
            } else {
                entry.is_file() && wanted(entry)
            }
    };
    let below = |path: &PathBuf| match path.is_dir() {
        true => expand(
            &list(path)?.into_iter().filter(is_taken).collect::<Vec<_>>(),
            wanted,
        ),
        false => Ok(vec![path.clone()]),
    };
    Ok(paths
        .iter()
        .map(below)
        .collect::<Result<Vec<_>>>()?
        .concat())
}

/// The first bytes of a file as text; none if it cannot be read.
pub fn beginning(path: &Path) -> String {
    let mut bytes = Vec::new();
    _ = std::fs::File::open(path).and_then(|file| file.take(64).read_to_end(&mut bytes));
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Removes the drafts that a killed run left, if they are named after something that starts with `stem`.
pub fn remove_drafts(folder: &Path, stem: &str) {
    let start = format!("{DRAFT}{stem}");
    let is_draft = |path: &PathBuf| {
        path.file_name()
            .is_some_and(|name| name.to_string_lossy().starts_with(&start))
    };
    list(folder)
        .into_iter()
        .flatten()
        .filter(is_draft)
        .for_each(|path| _ = std::fs::remove_file(path));
}

/// Replaces the file at `path` in one step, so that it is always whole: the old one or the new one.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    write_with(path, |file| {
        file.write_all(bytes)
            .map_err(|error| Error::file(path, error))
    })
}

/// As [`write`], for content that `fill` produces bit by bit.
pub fn write_with(path: &Path, fill: impl FnOnce(&mut std::fs::File) -> Result<()>) -> Result<()> {
    put_in_place(
        draft(
            path,
            &path.file_name().unwrap_or_default().to_string_lossy(),
            fill,
        )?,
        path,
    )
}

/// Writes all files as drafts before any replaces an old one, so that a full disk leaves the old ones together.
/// The drafts are named after `stem`.
pub fn write_together<'a>(
    folder: &Path,
    stem: &str,
    files: impl Iterator<Item = (&'a str, &'a [u8])>,
) -> Result<()> {
    let changed = files
        .map(|(name, bytes)| (folder.join(name), bytes))
        .filter(|(path, bytes)| !holds(path, bytes));
    let prepare = |(path, bytes): (PathBuf, &[u8])| {
        Ok((
            draft(&path, stem, |file| {
                file.write_all(bytes)
                    .map_err(|error| Error::file(&path, error))
            })?,
            path,
        ))
    };
    let drafts = changed
        .collect::<Vec<_>>()
        .into_par_iter()
        .map(prepare)
        .collect::<Result<Vec<_>>>()?;
    drafts
        .into_iter()
        .try_for_each(|(draft, path)| put_in_place(draft, &path))
}

fn holds(path: &Path, bytes: &[u8]) -> bool {
    path.metadata()
        .is_ok_and(|metadata| metadata.len() == bytes.len() as u64)
        && std::fs::read(path).is_ok_and(|old| old == bytes)
}

fn draft(
    path: &Path,
    stem: &str,
    fill: impl FnOnce(&mut std::fs::File) -> Result<()>,
) -> Result<TempPath> {
    let folder = folder_of(path);
    std::fs::create_dir_all(folder).map_err(|error| Error::file(folder, error))?;
    let failed = |error| Error::file(path, error);
    // Opened like any other file, so that it gets the usual permissions.
    let create = |name: &Path| std::fs::File::create_new(name);
    let prefix = format!("{DRAFT}{stem:.40}");
    let mut draft = tempfile::Builder::new()
        .prefix(&prefix)
        .make_in(folder, create)
        .map_err(failed)?;
    fill(draft.as_file_mut())?;
    draft.as_file().sync_data().map_err(failed)?;
    Ok(draft.into_temp_path())
}

fn put_in_place(draft: TempPath, path: &Path) -> Result<()> {
    draft
        .persist(path)
        .map_err(|error| Error::file(path, error.error))
}
