//! The one place that reads and writes files.
//!
//! A file is written as a draft in its own folder and then renamed. A rename within a folder is atomic, so a run
//! that is killed leaves the old file or the new one, and never half of either.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::draft::{DRAFT, Draft, WholeDraft};
use super::encoding;
use crate::vocabulary::error::{Error, Result};

/// How much of a file [`beginning`] reads.
const BEGINNING_BYTES: u64 = 96;
const MEBIBYTE: u64 = 1 << 20;

/// The text of a UTF-8 or UTF-16 file of at most `limit` bytes, with `\n` ending its lines; `-` is standard input.
pub fn read_text(path: &Path, limit: u64) -> Result<String> {
    let stated_size = path.metadata().map_or(0, |metadata| metadata.len());
    if !is_standard_input(path) && stated_size > limit {
        return Err(too_large(path, limit));
    }

    // A pipe states no size, so one byte more is asked for.
    let bytes = first_bytes(path, limit + 1).map_err(|error| Error::file(path, error))?;
    if bytes.len() as u64 > limit {
        return Err(too_large(path, limit));
    }

    encoding::decode(bytes).map_err(|error| error.at(display_name(path)))
}

/// At most `count` bytes from the start of a file; `-` is standard input.
pub fn first_bytes(path: &Path, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if is_standard_input(path) {
        io::stdin().take(count).read_to_end(&mut bytes)?;
    } else {
        File::open(path)?.take(count).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

fn too_large(path: &Path, limit: u64) -> Error {
    let message = format!("the file is past the limit of {} MiB", limit / MEBIBYTE);
    Error::limit(message).at(display_name(path))
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// What messages call the file.
pub fn display_name(path: &Path) -> String {
    if is_standard_input(path) {
        "standard input".to_owned()
    } else {
        path.display().to_string()
    }
}

/// The first bytes of a file as text; none if it cannot be read.
pub fn beginning(path: &Path) -> String {
    // Opening a named pipe would wait for its writer.
    if !path.is_file() {
        return String::new();
    }
    let Ok(file) = File::open(path) else {
        return String::new();
    };

    let mut bytes = Vec::new();
    match file.take(BEGINNING_BYTES).read_to_end(&mut bytes) {
        Ok(_) => String::from_utf8_lossy(&bytes).into_owned(),
        Err(_) => String::new(),
    }
}

/// The one spelling of a file's path, if it has one. `-` is the file behind standard input.
pub fn resolved(path: &Path) -> Option<PathBuf> {
    if is_standard_input(path) {
        return fs::canonicalize("/dev/stdin").ok();
    }
    fs::canonicalize(path).ok()
}

/// Removes a file, unless another process has just done so.
pub fn remove(path: &Path) -> io::Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        removed => removed,
    }
}

/// Removes a file whose content must not stay, or empties it if its folder cannot be changed.
pub fn discard(path: &Path) {
    if remove(path).is_err() {
        _ = File::create(path);
    }
}

/// The entries of a folder, sorted.
pub fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let failed = |error| Error::file(folder, error);

    let mut paths = Vec::new();
    for entry in fs::read_dir(folder).map_err(failed)? {
        paths.push(entry.map_err(failed)?.path());
    }
    paths.sort();
    Ok(paths)
}

/// `paths`, with each folder replaced by the files below it that are `wanted`. Hidden entries are left out, and so
/// are links to folders, which could lead in a circle.
pub fn expand(paths: &[PathBuf], wanted: impl Fn(&Path) -> bool + Copy) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() {
            let mut entries = list(path)?;
            entries.retain(|entry| is_followed(entry, wanted));
            files.extend(expand(&entries, wanted)?);
        } else {
            files.push(path.clone());
        }
    }
    Ok(files)
}

/// Whether [`expand`] takes this entry of a folder.
fn is_followed(entry: &Path, wanted: impl Fn(&Path) -> bool) -> bool {
    if name_starts_with(entry, ".") {
        false
    } else if entry.is_dir() {
        !entry.is_symlink()
    } else {
        entry.is_file() && wanted(entry)
    }
}

fn name_starts_with(path: &Path, start: &str) -> bool {
    path.file_name()
        .is_some_and(|name| name.to_string_lossy().starts_with(start))
}

/// Makes sure that files can be written in `folder`, before long work is spent on them.
pub fn prepare_folder(folder: &Path) -> Result<()> {
    let failed = |error| Error::file(folder, error);
    fs::create_dir_all(folder).map_err(failed)?;
    tempfile::tempfile_in(folder).map_err(failed)?;
    Ok(())
}

/// Removes the drafts that a killed run left, if they are named after something that starts with `stem`.
pub fn remove_drafts(folder: &Path, stem: &str) {
    let start = format!("{DRAFT}{stem}");
    for path in list(folder).unwrap_or_default() {
        if name_starts_with(&path, &start) {
            // A draft that stays is hidden, and does no harm.
            let _ = fs::remove_file(path);
        }
    }
}

/// Replaces the file at `path` in one step, so that it is always whole: the old one or the new one.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    write_with(path, |file| write_bytes(file, path, bytes))
}

/// As [`write`], for content that `fill` produces bit by bit.
pub fn write_with(path: &Path, fill: impl FnOnce(&mut File) -> Result<()>) -> Result<()> {
    let stem = path.file_name().unwrap_or_default().to_string_lossy();
    drafted(path, &stem, fill)?.put_in_place()
}

/// Writes all files as drafts before any replaces an old one, so that a full disk leaves the old ones together.
/// Each file is a name and its content. The drafts are named after `stem`.
pub fn write_together<'a>(
    folder: &Path,
    stem: &str,
    files: impl Iterator<Item = (&'a str, &'a [u8])>,
) -> Result<()> {
    let mut changed = Vec::new();
    for (name, bytes) in files {
        let path = folder.join(name);
        if !has_content(&path, bytes) {
            changed.push((path, bytes));
        }
    }

    let drafts: Vec<WholeDraft> = changed
        .par_iter()
        .map(|(path, bytes)| drafted(path, stem, |file| write_bytes(file, path, bytes)))
        .collect::<Result<_>>()?;

    for draft in drafts {
        draft.put_in_place()?;
    }
    Ok(())
}

fn drafted(
    path: &Path,
    stem: &str,
    fill: impl FnOnce(&mut File) -> Result<()>,
) -> Result<WholeDraft> {
    let mut draft = Draft::create(path, stem)?;
    fill(draft.file())?;
    draft.close()
}

fn has_content(path: &Path, bytes: &[u8]) -> bool {
    let has_size = path
        .metadata()
        .is_ok_and(|metadata| metadata.len() == bytes.len() as u64);
    has_size && fs::read(path).is_ok_and(|old| old == bytes)
}

fn write_bytes(file: &mut File, path: &Path, bytes: &[u8]) -> Result<()> {
    file.write_all(bytes)
        .map_err(|error| Error::file(path, error))
}
