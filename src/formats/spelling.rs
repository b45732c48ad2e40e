//! The names of nodes as each format writes them.

use serde_json::Value;

use super::options::ReadOptions;
use super::reader::parse_file;
use super::writer::GraphFormat;
use crate::vocabulary::graph::{Graph, everyone};

/// Each name in the quotes of `format`. None if it has no names, or if these would not read back as they are.
pub fn spell(format: GraphFormat, names: &[String]) -> Option<Vec<String>> {
    let quote = match format {
        GraphFormat::Digraph6 | GraphFormat::Json => return None,
        GraphFormat::NodeLink => json_string,
        GraphFormat::Dot => dot_string,
        GraphFormat::Edges => cell,
    };

    let spelt: Vec<String> = names.iter().map(|name| quote(name)).collect();
    reads_back(format, &spelt, names).then_some(spelt)
}

fn json_string(name: &str) -> String {
    Value::from(name).to_string()
}

fn dot_string(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\\\""))
}

/// A word stays bare, since networkx takes quotes for a part of the name.
fn cell(name: &str) -> String {
    let is_word_character = |character: char| character.is_alphanumeric() || character == '_';
    if !name.is_empty() && name.chars().all(is_word_character) {
        name.to_owned()
    } else {
        format!("\"{}\"", name.replace('"', "\"\""))
    }
}

/// No escape covers every name: DOT cannot end one in a backslash, and in an edge list two may read as a header.
/// So the reader is asked, with each name alone and beside each other.
fn reads_back(format: GraphFormat, spelt: &[String], names: &[String]) -> bool {
    let n = names.len();
    let complete = Graph::of_rows(&vec![everyone(n); n]);

    [Graph::empty(n), complete].into_iter().all(|graph| {
        let mut text = Vec::new();
        format.write_with(graph.rows(), spelt, &mut text);
        let file = parse_file(&String::from_utf8_lossy(&text), &ReadOptions::default());
        file.is_ok_and(|file| file.reading.names == names && file.graphs == [graph])
    })
}
