//! The keys of one `[[claim]]` table, read as text. Each must be used, so none is ever ignored.

use std::collections::BTreeMap;

use itertools::Itertools;
use toml::de::{DeTable, DeValue};

use crate::vocabulary::error::{Error, Result, quoted, suggestion};

pub const PROPERTIES: [&str; 6] = [
    "spread-at-most",
    "decides-within",
    "rate-at-most",
    "nonsplit-after",
    "broadcast-within",
    "no-algorithm-beats",
];
const OTHERS: [&str; 16] = [
    "id",
    "description",
    "expect",
    "n",
    "model",
    "closure",
    "first-node",
    "algorithm",
    "amortized",
    "block",
    "outages",
    "quantize",
    "rounding",
    "rounds",
    "epsilon",
    "tolerance",
];

/// A key's value, and where it stands.
#[derive(Clone)]
pub struct Entry {
    pub text: String,
    place: String,
}

pub struct Keys {
    entries: BTreeMap<String, Entry>,
    pub line: usize,
}

impl Entry {
    /// What `read` makes of the text; an error names the line and the key.
    pub fn read<T>(&self, read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        read(&self.text).map_err(|error| error.at(&self.place))
    }
}

/// Numbers keep their spelling, so that 0.1 is exactly a tenth.
fn text_of(value: &DeValue) -> Option<String> {
    match value {
        DeValue::String(text) => Some(text.to_string()),
        DeValue::Integer(number) if number.radix() == 10 => Some(number.as_str().to_owned()),
        DeValue::Float(number) => Some(number.as_str().to_owned()),
        DeValue::Boolean(flag) => Some(flag.to_string()),
        _ => None,
    }
}

impl Keys {
    pub fn new(table: &DeTable, line: usize, line_of: impl Fn(usize) -> usize) -> Result<Self> {
        let (mut entries, known) = (BTreeMap::new(), [&PROPERTIES[..], &OTHERS].concat());
        for (key, value) in table {
            let (name, line) = (key.get_ref().as_ref(), line_of(key.span().start));
            if !known.contains(&name) {
                return Err(Error::input(format!(
                    "line {line}: unknown key {}; {}",
                    quoted(name),
                    suggestion(name, &known)
                )));
            }
            let text = match value.get_ref() {
                DeValue::Array(items) if name == "n" => items
                    .iter()
                    .map(|item| text_of(item.get_ref()))
                    .collect::<Option<Vec<_>>>()
                    .map(|items| items.join(",")),
                value => text_of(value),
            };
            let place = format!("line {line}, `{name}`");
            let text = text.ok_or_else(|| {
                Error::input(format!(
                    "{place}: the value must be a string or a decimal number"
                ))
            })?;
            entries.insert(name.to_owned(), Entry { text, place });
        }
        Ok(Self { entries, line })
    }

    pub fn take(&mut self, key: &str) -> Option<Entry> {
        self.entries.remove(key)
    }

    pub fn need(&mut self, key: &str, purpose: &str) -> Result<Entry> {
        self.take(key).ok_or_else(|| {
            Error::input(format!(
                "line {}: {purpose} needs the key `{key}`",
                self.line
            ))
        })
    }

    pub fn flag(&mut self, key: &str) -> Result<bool> {
        let read = |text: &str| {
            text.to_lowercase()
                .parse()
                .map_err(|_| Error::input("it must be true or false"))
        };
        self.take(key).map_or(Ok(false), |entry| entry.read(read))
    }

    /// The one property that the claim asserts.
    pub fn property(&mut self) -> Result<(&'static str, Entry)> {
        let given = PROPERTIES
            .into_iter()
            .filter_map(|key| Some((key, self.take(key)?)))
            .collect_vec();
        given.into_iter().exactly_one().map_err(|_| {
            Error::input(format!(
                "line {}: a claim needs exactly one of {}",
                self.line,
                PROPERTIES.join(", ")
            ))
        })
    }

    /// Refuses the keys that are left.
    pub fn finish(self, property: &str) -> Result<()> {
        self.entries.into_values().next().map_or(Ok(()), |entry| {
            entry.read(|_| {
                Err(Error::input(format!(
                    "this key has no meaning beside `{property}`"
                )))
            })
        })
    }
}
