//! The layout of shard files and checkpoints: JSON with one sealed part on each line, so that it can be appended
//! to, read without holding it in memory, and trusted up to the line at which it was torn.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use twox_hash::XxHash64;

use super::shard::Shard;
use crate::evidence::{FORMAT, json};
use crate::formats::files;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::limits;

const START: &str = "{\"format\":";
const PARTS: &str = ",\"parts\":[";
pub const END: &str = "\"end\"]}\n";

/// The run that the parts belong to.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Header {
    pub command: String,
    pub shard: Option<Shard>,
    pub units: usize,
    pub job: Value,
}

impl Header {
    pub fn new(command: &str, units: usize) -> Self {
        Self {
            command: command.to_owned(),
            units,
            ..Self::default()
        }
    }

    /// A hash that all shards of one run share.
    pub fn seal(&self) -> u64 {
        XxHash64::oneshot(
            0,
            format!("{} {} {}", self.command, self.units, self.job).as_bytes(),
        )
    }

    /// The start of the names of this run's own files.
    pub fn stem(&self) -> String {
        let part = self
            .shard
            .map(|shard| format!(".shard-{}-of-{}", shard.index, shard.count));
        format!("{}{}.", self.command, part.unwrap_or_default())
    }

    pub fn shard_name(&self) -> String {
        self.stem() + "json"
    }

    pub fn line(&self, kind: &str) -> String {
        let fields = json::to_value(self).to_string();
        format!(
            "{START}{FORMAT},\"kind\":\"{kind}\",{}{PARTS}\n",
            &fields[1..fields.len() - 1]
        )
    }
}

fn checksum(seal: u64, unit: usize, text: &str) -> String {
    format!(
        "{:016x}",
        XxHash64::oneshot(seal.wrapping_add(unit as u64), text.as_bytes())
    )
}

pub fn part_line(seal: u64, unit: usize, part: &impl Serialize) -> String {
    let text = serde_json::to_string(part).unwrap_or_default();
    format!("[{unit},\"{}\",{text}],\n", checksum(seal, unit, &text))
}

/// The unit and the part on a line that is whole.
fn unseal(seal: u64, line: &[u8]) -> Option<(usize, &str)> {
    let line = std::str::from_utf8(line)
        .ok()?
        .strip_suffix('\n')?
        .trim_end();
    let (unit, rest) = line
        .strip_prefix('[')?
        .strip_suffix("],")?
        .split_once(",\"")?;
    let ((sum, text), unit) = (rest.split_once("\",")?, unit.parse().ok()?);
    (sum == checksum(seal, unit, text)).then_some((unit, text))
}

trait Lines: BufRead + Seek {}
impl<T: BufRead + Seek> Lines for T {}

/// A file of parts, read up to its first line that is not whole.
pub struct Journal {
    pub path: PathBuf,
    /// The text of a file that cannot be read in place: standard input, or one in another encoding or layout.
    decoded: Option<String>,
    pub header: Header,
    pub seal: u64,
    /// Where each unit's line starts.
    pub places: HashMap<usize, u64>,
    pub whole_bytes: u64,
    pub has_end: bool,
}

impl Journal {
    /// Reads a file of this `kind`.
    pub fn read(path: &Path, kind: &str) -> Result<Self> {
        let is_in_layout = path.is_file()
            && has_layout(&String::from_utf8_lossy(&next_line(
                &mut lines(path, &None)?,
                path,
            )?));
        let decoded = (!is_in_layout)
            .then(|| files::read_text(path, limits::FILE_BYTES).map(laid_out))
            .transpose()?;
        let (path, places) = (path.to_owned(), HashMap::new());
        let mut journal = Self {
            path,
            decoded,
            header: Header::default(),
            seal: 0,
            places,
            whole_bytes: 0,
            has_end: false,
        };
        journal
            .scan(kind)
            .map_err(|error| error.at(files::display_name(&journal.path)))?;
        Ok(journal)
    }

    fn scan(&mut self, kind: &str) -> Result<()> {
        let mut lines = lines(&self.path, &self.decoded)?;
        let first = next_line(&mut lines, &self.path)?;
        self.header = parse_header(&String::from_utf8_lossy(&first), kind)?;
        (self.seal, self.whole_bytes) = (self.header.seal(), first.len() as u64);
        loop {
            let line = next_line(&mut lines, &self.path)?;
            let Some((unit, _)) = unseal(self.seal, &line) else {
                self.has_end = line.trim_ascii_end() == END.trim_end().as_bytes();
                return Ok(());
            };
            self.places.insert(unit, self.whole_bytes);
            self.whole_bytes += line.len() as u64;
        }
    }

    pub fn part<P: DeserializeOwned>(&self, unit: usize) -> Result<Option<P>> {
        let Some(&place) = self.places.get(&unit) else {
            return Ok(None);
        };
        let mut lines = lines(&self.path, &self.decoded)?;
        lines
            .seek(SeekFrom::Start(place))
            .map_err(|error| Error::file(&self.path, error))?;
        let line = next_line(&mut lines, &self.path)?;
        let part = unseal(self.seal, &line).and_then(|(_, text)| serde_json::from_str(text).ok());
        part.map(Some).ok_or_else(|| {
            Error::input(format!("part {unit} is damaged")).at(files::display_name(&self.path))
        })
    }
}

fn has_layout(first_line: &str) -> bool {
    first_line.starts_with(START) && first_line.trim_end().ends_with(PARTS)
}

/// Puts a file that another program has reformatted back into the layout.
fn laid_out(text: String) -> String {
    let Ok(Value::Object(mut fields)) = json::parse(&text) else {
        return text;
    };
    let Some(Value::Array(parts)) = fields.shift_remove("parts") else {
        return text;
    };
    let line = |part: &Value| {
        if part == "end" {
            END.to_owned()
        } else {
            format!("{part},\n")
        }
    };
    let header = Value::from(fields).to_string();
    format!(
        "{}{PARTS}\n{}",
        &header[..header.len() - 1],
        parts.iter().map(line).collect::<String>()
    )
}

fn lines<'a>(path: &Path, decoded: &'a Option<String>) -> Result<Box<dyn Lines + 'a>> {
    Ok(match decoded {
        Some(text) => Box::new(Cursor::new(text.as_bytes())),
        None => Box::new(BufReader::new(
            File::open(path).map_err(|error| Error::file(path, error))?,
        )),
    })
}

fn next_line(lines: &mut impl BufRead, path: &Path) -> Result<Vec<u8>> {
    let mut line = Vec::new();
    lines
        .take(limits::FILE_BYTES)
        .read_until(b'\n', &mut line)
        .map_err(|error| Error::file(path, error))?;
    Ok(line)
}

fn parse_header(line: &str, kind: &str) -> Result<Header> {
    let Some(fields) = line
        .trim_end()
        .strip_suffix(PARTS)
        .filter(|_| line.ends_with('\n'))
    else {
        return Err(Error::input(
            match line.starts_with(START) || START.starts_with(line) {
                true => format!("the {kind} is truncated"),
                false => {
                    format!("this is no {kind} file as --shard with --out or --json writes it")
                }
            },
        ));
    };
    let value = json::parse(&format!("{fields}}}"))?;
    json::check_format(&value)?;
    if value["kind"] != kind {
        return Err(Error::input(format!(
            "this is no {kind} file; finish its run with --resume"
        )));
    }
    serde_json::from_value(value)
        .map_err(|error| Error::input(format!("the {kind} is damaged: {error}")))
}
