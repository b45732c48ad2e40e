//! The fields of an object, which are taken out as they are handled. One that is left is rejected, so a field
//! that a command gains cannot pass before the checker knows it.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::checker::rejection::{Result, rejected, require};
use crate::evidence::json;
use crate::vocabulary::error::quoted;

/// The fields that are not handled yet.
pub struct Fields(Map<String, Value>);

impl Fields {
    pub fn of(value: Value) -> Result<Self> {
        let Value::Object(fields) = value else {
            return Err(rejected("this is no object"));
        };
        Ok(Self(fields))
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A field that must be there, though it may be null if `T` is an option.
    pub fn raw(&mut self, name: &str) -> Result<Value> {
        let value = self.0.shift_remove(name);
        value.ok_or_else(|| rejected(format!("`{name}` is missing")))
    }

    /// As [`Self::raw`], with a type.
    pub fn take<T: DeserializeOwned>(&mut self, name: &str) -> Result<T> {
        let value = serde_json::from_value(self.raw(name)?);
        value.map_err(|error| rejected(format!("`{name}` is malformed: {error}")))
    }

    /// A field that may be left out.
    pub fn optional<T: DeserializeOwned>(&mut self, name: &str) -> Result<Option<T>> {
        self.has(name).then(|| self.take(name)).transpose()
    }

    /// A field that must be what the checker has found.
    pub fn expect<T>(&mut self, name: &str, found: &T) -> Result<()>
    where
        T: DeserializeOwned + Serialize + PartialEq,
    {
        let stated: T = self.take(name)?;
        require_equal(name, &stated, found)
    }

    pub fn finish(self) -> Result<()> {
        match self.0.keys().next() {
            Some(name) => Err(rejected(format!(
                "the field {} has no place here",
                quoted(name)
            ))),
            None => Ok(()),
        }
    }
}

pub fn require_equal<T: Serialize + PartialEq>(name: &str, stated: &T, found: &T) -> Result<()> {
    require!(
        stated == found,
        "`{name}` is {}, but checking gives {}",
        shown(stated),
        shown(found)
    );
    Ok(())
}

fn shown(value: &impl Serialize) -> String {
    let value = json::to_value(value);
    match value.as_str() {
        Some(text) => quoted(text),
        None => quoted(&value.to_string()),
    }
}
