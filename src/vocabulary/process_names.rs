//! What a user's file calls the processes. Names change no result: they are carried along, and shown.

use std::sync::Arc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::counts::counted;
use super::error::{Error, Result, quoted};
use super::graph::Graph;

/// The characters of a name that a table or a caption shows.
pub const LABEL_WIDTH: usize = 40;

/// A name for each process, or none at all. Cloning it is cheap.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<String>", into = "Vec<String>")]
pub struct ProcessNames(Arc<[String]>);

impl From<Vec<String>> for ProcessNames {
    fn from(names: Vec<String>) -> Self {
        Self(names.into())
    }
}

impl From<ProcessNames> for Vec<String> {
    fn from(names: ProcessNames) -> Self {
        names.0.to_vec()
    }
}

impl ProcessNames {
    pub fn as_slice(&self) -> &[String] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether they say no more than a process's place: there are none, or they count from 1.
    pub fn only_count(&self) -> bool {
        let mut numbered = self.0.iter().zip(1_usize..);
        numbered.all(|(name, number)| *name == number.to_string())
    }

    /// Refuses names that do not tell `n` processes apart.
    pub fn check(&self, n: usize) -> Result<()> {
        if !self.is_empty() && self.0.len() != n {
            let names = counted(self.0.len(), "name");
            return Err(Error::input(format!("`names` has {names}, but n is {n}")));
        }
        if let Some(name) = self.0.iter().duplicates().next() {
            return Err(Error::input(format!("`names` has {} twice", quoted(name))));
        }
        Ok(())
    }

    /// The names as they are shown, each cut to about `width` characters.
    pub fn labels(&self, width: usize) -> Labels {
        let shown = self.0.iter().map(|name| cut(&visible(name), width));
        let shown = shown.collect_vec();
        if shown.iter().all_unique() {
            return Labels(shown);
        }

        // With its number on each, no two can be alike.
        let numbered = shown.iter().enumerate();
        Labels(numbered.map(|(p, name)| format!("{name}#{p}")).collect())
    }
}

/// A short text for each process that is safe to print. Without names it is the number.
#[derive(Default)]
pub struct Labels(Vec<String>);

impl Labels {
    /// Whether processes go by their numbers.
    pub fn are_numbers(&self) -> bool {
        self.0.is_empty()
    }

    /// The characters of the longest name; 0 if there is none.
    pub fn width(&self) -> usize {
        let widths = self.0.iter().map(|label| label.chars().count());
        widths.max().unwrap_or(0)
    }

    pub fn of(&self, process: usize) -> String {
        match self.0.get(process) {
            Some(label) => label.clone(),
            None => process.to_string(),
        }
    }

    pub fn list(&self, processes: &[usize]) -> String {
        processes.iter().map(|&p| self.of(p)).join(", ")
    }

    pub fn edge(&self, sender: usize, hearer: usize) -> String {
        format!("{}→{}", self.of(sender), self.of(hearer))
    }

    pub fn graph(&self, graph: &Graph) -> String {
        let edges = graph.edges();
        if edges.is_empty() {
            return graph.to_string();
        }

        let mut arrows = edges.into_iter().map(|(p, q)| self.edge(p, q));
        arrows.join(self.edge_separator())
    }

    /// What stands between two edges. A name may hold spaces.
    pub fn edge_separator(&self) -> &'static str {
        if self.are_numbers() { " " } else { ", " }
    }
}

/// `name`, with escapes for the characters that a terminal would obey or that turn the line round.
fn visible(name: &str) -> String {
    if name.trim().is_empty() {
        return format!("{name:?}");
    }

    let mut text = String::new();
    for character in name.chars() {
        let steers = matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || steers {
            text.extend(character.escape_default());
        } else {
            text.push(character);
        }
    }
    text
}

/// Keeps both ends, since similar names often differ only at one.
fn cut(text: &str, width: usize) -> String {
    let length = text.chars().count();
    if length <= width {
        return text.to_owned();
    }

    let tail = width / 3;
    let start: String = text.chars().take(width - tail - 1).collect();
    let end: String = text.chars().skip(length - tail).collect();
    format!("{start}…{end}")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(names: &[&str]) -> ProcessNames {
        names.iter().map(ToString::to_string).collect_vec().into()
    }

    #[test]
    fn labels_are_short_safe_and_distinct() {
        let labels = names(&["\u{1b}c", " ", "a\u{202e}"]).labels(LABEL_WIDTH);
        assert_eq!(labels.list(&[0, 1, 2]), r#"\u{1b}c, " ", a\u{202e}"#);

        let long = names(&["router-north-01", "router-south-01", "hub"]);
        assert_eq!(long.labels(12).edge(0, 1), "router-…h-01#0→router-…h-01#1");
        assert_eq!(long.labels(14).edge(0, 2), "router-no…h-01→hub");
    }

    #[test]
    fn names_must_tell_the_processes_apart() {
        let refusal = |list, n| names(list).check(n).unwrap_err().to_string();
        assert_eq!(refusal(&["a", "b"], 3), "`names` has 2 names, but n is 3");
        assert_eq!(refusal(&["a", "b", "a"], 3), "`names` has `a` twice");
        assert!(names(&[]).check(3).is_ok());
    }
}
