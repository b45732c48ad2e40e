//! The names of nodes as each format writes them.

use itertools::Itertools;
use serde_json::Value;

use super::nodes::whole_number;
use super::options::ReadOptions;
use super::reader::parse_file;
use super::writer::GraphFormat;
use crate::vocabulary::graph::{Graph, everyone};
use crate::vocabulary::limits;

/// Each name in the quotes of `format`. None if it has no names, or if these would not read back as they are.
pub fn spell(format: GraphFormat, names: &[String]) -> Option<Vec<String>> {
    let quote = match format {
        GraphFormat::Digraph6 | GraphFormat::Json => return None,
        GraphFormat::NodeLink => json_string,
        GraphFormat::Dot => dot_string,
        GraphFormat::Edges => cell,
    };

    let spelt: Vec<String> = names.iter().map(|name| quote(name)).collect();
    let bytes_of_all_edges = 2 * spelt.len() * spelt.iter().map(String::len).sum::<usize>();
    if bytes_of_all_edges as u64 > limits::FILE_BYTES {
        return None;
    }

    let may_lose_a_line = format == GraphFormat::Edges && has_heading(&spelt);
    (!may_lose_a_line && reads_back(format, &spelt, names)).then_some(spelt)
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
    } else if name.contains('"') {
        format!("'{name}'")
    } else {
        format!("\"{name}\"")
    }
}

/// Whether some edge, such as `to from`, is not read as one at the top of an edge list.
fn has_heading(spelt: &[String]) -> bool {
    spelt.iter().array_combinations().any(|[p, q]| {
        let is_edge = |first: &str, second: &str| {
            let text = format!("{first} {second}\n{second} {first}\n");
            let file = parse_file(&text, &ReadOptions::default());
            file.is_ok_and(|file| file.reading.edges == 2)
        };
        let are_numbers = whole_number(p).is_some() && whole_number(q).is_some();
        let is_safe = are_numbers || (is_edge(p, q) && is_edge(q, p));
        !is_safe
    })
}

/// No escape covers every name: DOT cannot end one in a backslash, and an edge list cannot mix them with numbers.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::testing::{UNTOLD, names_in};
    use crate::formats::xml::escaped;
    use crate::vocabulary::graph::every_graph;

    const NAMED: [GraphFormat; 3] = [GraphFormat::NodeLink, GraphFormat::Dot, GraphFormat::Edges];
    /// Words that some reader takes for more than a name.
    const AWKWARD: &str = "source¦target¦from¦n¦Round 2¦graph¦digraph¦node¦Bob¦7¦100¦200¦01¦1.5¦a\\¦\\n¦x\ny¦\
        #¦//¦->¦&BP?¦[¦<?¦%¦ a¦A¦a¦";

    /// The names in the order of their processes.
    fn numbered(names: &[&str]) -> Vec<String> {
        let nodes = names
            .iter()
            .map(|name| format!(r#"<node id="{}"/>"#, escaped(name)));
        names_in(&format!(
            "<graphml><graph>{}</graph></graphml>",
            nodes.format("")
        ))
    }

    #[track_caller]
    fn assert_reads_back(format: GraphFormat, spelt: &[String], names: &[String]) {
        for graph in every_graph(names.len()) {
            for copies in 1..=2 {
                let mut text = Vec::new();
                format.write_with(graph.rows(), spelt, &mut text);
                let one = String::from_utf8(text).unwrap();
                let graphs = vec![one; copies].join(format.separator());
                let text = format!("{}{graphs}{}", format.header(), format.footer());

                let file =
                    parse_file(&text, UNTOLD).unwrap_or_else(|error| panic!("{text}{error}"));
                assert_eq!(file.graphs, vec![graph.clone(); copies], "{text}");
                assert_eq!(file.reading.names, names, "{text}");
            }
        }
    }

    #[test]
    fn ordinary_names_are_kept_in_every_format_that_has_names() {
        for names in [
            ["ann", "bob", "cy"],
            ["New York", "leaf#1", "Zoë \"Z\", jr"],
            ["1157", "1232", "98"],
        ] {
            let names = numbered(&names);
            for format in NAMED {
                let spelt = spell(format, &names).unwrap_or_else(|| panic!("{format} {names:?}"));
                assert_reads_back(format, &spelt, &names);
            }
        }
    }

    #[test]
    fn names_that_make_a_header_are_not_written() {
        assert_eq!(
            spell(GraphFormat::Edges, &numbered(&["a", "source", "target"])),
            None
        );
    }

    #[test]
    fn names_that_are_written_read_back_in_every_graph() {
        for [first, second] in AWKWARD.split('¦').array_combinations() {
            let names = numbered(&[first, second]);
            for format in NAMED {
                if let Some(spelt) = spell(format, &names) {
                    assert_reads_back(format, &spelt, &names);
                }
            }
        }
    }
}
