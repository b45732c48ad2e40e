//! A model as a user gives it: by name, or as a file.

use std::path::Path;

use super::file_reading::FileReading;
use super::options::ReadOptions;
use super::reader::read_file;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::families::Family;
use crate::vocabulary::model::Model;

/// Gives the model for each n that is asked about.
#[derive(Clone, Debug)]
pub enum ModelSource {
    /// A family, which has a model at many n.
    Named(Family),
    /// The graphs of a file, which fix n.
    File(Model, Box<FileReading>),
}

impl ModelSource {
    /// A name wins over a file of the same name, which `./name` reaches. Paths start from `folder`.
    pub fn open(text: &str, folder: &Path, options: &ReadOptions) -> Result<Self> {
        let unknown_name = match text.parse() {
            Ok(family) => return Ok(Self::Named(family)),
            Err(error) => error,
        };

        let looks_like_path = text.contains(['/', '\\', '.']);
        let path = if text == "-" {
            text.into()
        } else if looks_like_path || folder.join(text).is_file() {
            folder.join(text)
        } else {
            return Err(unknown_name);
        };

        let file = read_file(&path, options)?;
        let model = Model::from_graphs(file.graphs)?.with_names(&file.reading.names)?;
        let reading = FileReading::new(text, options, file.reading);
        Ok(Self::File(model, Box::new(reading)))
    }

    /// How the file was read, if there is one.
    pub fn reading(&self) -> Option<&FileReading> {
        match self {
            Self::Named(_) => None,
            Self::File(_, reading) => Some(reading),
        }
    }

    /// Refuses the options that would change a file's graphs, if there is no file. Their names start with `prefix`.
    pub fn refuse_idle_options(&self, options: &ReadOptions, prefix: &str) -> Result<()> {
        let Self::Named(family) = self else {
            return Ok(());
        };
        let option = if options.undirected {
            "undirected"
        } else if options.time_column.is_some() {
            "time-column"
        } else {
            return Ok(());
        };

        Err(Error::input(format!(
            "`{prefix}{option}` says how to read a file, and the model `{family}` is none; leave it out, or name only files"
        )))
    }

    /// The n that a file brings.
    pub fn own_size(&self) -> Option<usize> {
        match self {
            Self::Named(_) => None,
            Self::File(model, _) => Some(model.n()),
        }
    }

    /// The model on `n` processes; with `closure`, every relabelling too.
    pub fn at(&self, n: usize, closure: bool) -> Result<Model> {
        let model = match self {
            Self::Named(family) => Model::of(*family, n)?,
            Self::File(model, _) if model.n() == n => model.clone(),
            Self::File(model, _) => {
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
    /// Reads a model from a file in any format that the command reads, with the names of its nodes.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let file = read_file(path.as_ref(), &ReadOptions::default())?;
        Self::from_graphs(file.graphs)?.with_names(file.reading.names)
    }
}
