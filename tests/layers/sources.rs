//! Rust files, from the disk or made up.

use std::collections::BTreeMap;
use std::fs;

/// The text of each file, by its path with `/` between folders.
#[derive(Default)]
pub struct Sources {
    pub texts: BTreeMap<String, String>,
}

impl Sources {
    /// All Rust files under these folders.
    pub fn read(folders: &[&str]) -> Self {
        let mut sources = Self::default();
        for folder in folders {
            sources.add_folder(folder);
        }
        sources
    }

    fn add_folder(&mut self, folder: &str) {
        let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{folder}: {error}"));
        for entry in entries {
            let entry = entry.unwrap();
            let path = format!("{folder}/{}", entry.file_name().display());
            if entry.path().is_dir() {
                self.add_folder(&path);
            } else if path.ends_with(".rs") {
                let text = fs::read_to_string(&path).unwrap();
                self.texts.insert(path, text);
            }
        }
    }

    pub fn parse(&self, file: &str) -> syn::File {
        syn::parse_file(&self.texts[file]).unwrap_or_else(|error| panic!("{file}: {error}"))
    }
}
