//! A model as a user gives it: by name, or as a file.

use std::path::Path;

use super::{ReadOptions, read_graphs};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::families::Family;
use crate::vocabulary::model::Model;

/// Gives the model for each n that is asked about.
#[derive(Clone, Debug)]
pub enum ModelSource {
    Named(Family),
    File(Model),
}

impl ModelSource {
    /// A name wins over a file of the same name, which `./name` reaches. Paths start from `folder`.
    pub fn open(text: &str, folder: &Path, options: &ReadOptions) -> Result<Self> {
        let unknown = match text.parse() {
            Ok(family) => return Ok(Self::Named(family)),
            Err(error) => error,
        };
        let path = if text == "-" {
            text.into()
        } else {
            folder.join(text)
        };
        if text != "-" && !text.contains(['/', '\\', '.']) && !path.is_file() {
            return Err(unknown);
        }
        Model::from_graphs(read_graphs(&path, options)?).map(Self::File)
    }

    /// The n that a file brings.
    pub fn own_size(&self) -> Option<usize> {
        match self {
            Self::Named(_) => None,
            Self::File(model) => Some(model.n()),
        }
    }

    /// The model on `n` processes; with `closure`, every relabelling too.
    pub fn at(&self, n: usize, closure: bool) -> Result<Model> {
        let model = match self {
            Self::Named(family) => Model::of(*family, n)?,
            Self::File(model) if model.n() == n => model.clone(),
            Self::File(model) => {
                return Err(Error::input(format!(
                    "the model file has {} processes, not n={n}",
                    model.n()
                )));
            }
        };
        if closure { model.closure() } else { Ok(model) }
    }
}

impl Model {
    /// Reads a model from a file: digraph6, JSON, DOT or edge lists.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_graphs(read_graphs(path.as_ref(), &ReadOptions::default())?)
    }
}
