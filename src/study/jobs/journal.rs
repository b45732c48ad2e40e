//! The layout of shard files and checkpoints: JSON with one sealed part on each line, so that it
//! can be appended to, read without holding it in memory, and trusted up to the line at which it
//! was torn.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use twox_hash::XxHash64;

use super::header::{Header, JournalKind, PARTS};
use crate::evidence::json;
use crate::formats::files;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::limits;

/// The last line of a shard file.
pub const END: &str = "\"end\"]}\n";

/// Ties the text of a part to its run and its unit.
fn checksum(seal: u64, unit: usize, text: &str) -> String {
    let sum = XxHash64::oneshot(seal.wrapping_add(unit as u64), text.as_bytes());
    format!("{sum:016x}")
}

pub fn part_line(seal: u64, unit: usize, part: &impl Serialize) -> String {
    // A part can be large, so the line is made around its text.
    let mut line = json::compact(part);
    line.insert_str(0, &format!("[{unit},\"{}\",", checksum(seal, unit, &line)));
    line + "],\n"
}

/// What a whole line holds.
struct Unsealed<'a> {
    unit: usize,
    text: &'a str,
}

/// The inverse of [`part_line`]; none for a line that is torn or changed.
fn unseal(seal: u64, line: &[u8]) -> Option<Unsealed<'_>> {
    let line = std::str::from_utf8(line).ok()?.strip_suffix('\n')?;
    let items = line.trim_end().strip_prefix('[')?.strip_suffix("],")?;
    let (unit, rest) = items.split_once(",\"")?;
    let (sum, text) = rest.split_once("\",")?;
    let unit = unit.parse().ok()?;
    (sum == checksum(seal, unit, text)).then_some(Unsealed { unit, text })
}

trait Lines: BufRead + Seek {}
impl<T: BufRead + Seek> Lines for T {}

/// A file of parts, read up to its first line that is not whole.
#[derive(Default)]
pub struct Journal {
    pub path: PathBuf,
    /// The text of a file that cannot be read in place: standard input, or one in another encoding
    /// or layout.
    decoded: Option<String>,
    pub header: Header,
    pub seal: u64,
    /// Where each unit's line starts.
    places: HashMap<usize, u64>,
    /// The length of the whole lines.
    pub whole_bytes: u64,
    pub has_end: bool,
}

impl Journal {
    pub fn read(path: &Path, kind: JournalKind) -> Result<Self> {
        let mut journal = Self {
            path: path.to_owned(),
            ..Self::default()
        };
        if !is_in_layout(path)? {
            let text = files::read_text(path, limits::FILE_BYTES)?;
            journal.decoded = Some(laid_out(text));
        }

        let scanned = journal.scan(kind);
        scanned.map_err(|error| error.at(files::display_name(path)))?;
        Ok(journal)
    }

    fn scan(&mut self, kind: JournalKind) -> Result<()> {
        let mut lines = lines(&self.path, self.decoded.as_deref())?;
        let first = next_line(&mut lines, &self.path)?;
        self.header = Header::parse(&String::from_utf8_lossy(&first), kind)?;
        self.seal = self.header.seal();
        self.whole_bytes = first.len() as u64;

        loop {
            let line = next_line(&mut lines, &self.path)?;
            let Some(Unsealed { unit, .. }) = unseal(self.seal, &line) else {
                self.has_end = line.trim_ascii_end() == END.trim_end().as_bytes();
                return Ok(());
            };
            self.places.insert(unit, self.whole_bytes);
            self.whole_bytes += line.len() as u64;
        }
    }

    /// The units that it has a part for, in no order.
    pub fn units(&self) -> impl Iterator<Item = usize> {
        self.places.keys().copied()
    }

    pub fn has(&self, unit: usize) -> bool {
        self.places.contains_key(&unit)
    }

    pub fn part<P: DeserializeOwned>(&self, unit: usize) -> Result<Option<P>> {
        let Some(&place) = self.places.get(&unit) else {
            return Ok(None);
        };
        let mut lines = lines(&self.path, self.decoded.as_deref())?;
        let sought = lines.seek(SeekFrom::Start(place));
        sought.map_err(|error| Error::file(&self.path, error))?;
        let line = next_line(&mut lines, &self.path)?;

        if let Some(Unsealed { text, .. }) = unseal(self.seal, &line)
            && let Ok(part) = serde_json::from_str(text)
        {
            return Ok(Some(part));
        }
        Err(Error::input(format!("part {unit} is damaged")).at(files::display_name(&self.path)))
    }
}

/// Whether the file can be read in place.
fn is_in_layout(path: &Path) -> Result<bool> {
    if !path.is_file() {
        return Ok(false);
    }
    let first = next_line(&mut lines(path, None)?, path)?;
    Ok(Header::is_line(&String::from_utf8_lossy(&first)))
}

/// Puts a file that another program has reformatted back into the layout.
fn laid_out(text: String) -> String {
    let Ok(Value::Object(mut fields)) = json::parse(&text) else {
        return text;
    };
    let Some(Value::Array(parts)) = fields.shift_remove("parts") else {
        return text;
    };

    let header = Value::from(fields).to_string();
    let mut text = format!("{}{PARTS}\n", &header[..header.len() - 1]);
    for part in parts {
        if part == "end" {
            text += END;
        } else {
            text += &format!("{part},\n");
        }
    }
    text
}

fn lines<'a>(path: &Path, decoded: Option<&'a str>) -> Result<Box<dyn Lines + 'a>> {
    if let Some(text) = decoded {
        return Ok(Box::new(Cursor::new(text.as_bytes())));
    }
    let file = File::open(path).map_err(|error| Error::file(path, error))?;
    Ok(Box::new(BufReader::new(file)))
}

fn next_line(lines: &mut impl BufRead, path: &Path) -> Result<Vec<u8>> {
    let mut line = Vec::new();
    let read = lines.take(limits::FILE_BYTES).read_until(b'\n', &mut line);
    read.map_err(|error| Error::file(path, error))?;
    Ok(line)
}
