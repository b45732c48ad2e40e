//! Imports point down the layers, and the checker shares no code with the engines.

use std::path::{Path, PathBuf};

use crate::support::repository;

/// Each layer, and those that it may use.
const LAYERS: [(&str, &str); 7] = [
    ("vocabulary", ""),
    ("formats", "vocabulary"),
    ("evidence", "vocabulary formats"),
    ("checker", "vocabulary formats evidence"),
    ("engine", "vocabulary formats evidence"),
    ("claims", "vocabulary formats evidence engine"),
    ("picture", "vocabulary formats evidence"),
];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                sources(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

/// Each file of a layer with its code, less comments and tests.
fn code(layer: &str) -> Vec<(PathBuf, String)> {
    let paths = sources(&repository("src").join(layer))
        .into_iter()
        .filter(|path| !path.ends_with("tests.rs"));
    let read = |path: PathBuf| {
        let text = std::fs::read_to_string(&path).unwrap();
        let lines = text
            .lines()
            .take_while(|line| *line != "mod tests {")
            .filter(|line| !line.trim().starts_with("//"));
        (path, lines.collect::<Vec<_>>().join("\n"))
    };
    paths.map(read).collect()
}

#[test]
fn imports_point_down() {
    for (layer, allowed) in LAYERS {
        assert!(!code(layer).is_empty());
        for (path, text) in code(layer) {
            for rest in text.split("crate::").skip(1) {
                let used = rest
                    .split(|character: char| !character.is_alphanumeric())
                    .next()
                    .unwrap();
                assert!(
                    used == layer
                        || allowed
                            .split(' ')
                            .any(|name| name == used && !used.is_empty()),
                    "{path:?} uses crate::{used}"
                );
            }
            assert!(!text.contains("println!"), "{path:?} prints");
        }
    }
}

#[test]
fn the_checker_works_out_graphs_models_and_rules_itself() {
    for (path, text) in code("checker") {
        for shared in [
            "engine",
            "super::super",
            "good_lp",
            "vocabulary::graph",
            "vocabulary::model",
            ".definition()",
            "f64",
        ] {
            assert!(!text.contains(shared), "{path:?} uses {shared}");
        }
    }
}
