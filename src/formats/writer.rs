//! Writes graphs one at a time, so that parts made apart can be joined.

use std::fmt;
use std::str::FromStr;

use itertools::Itertools;

use super::digraph6;
use crate::vocabulary::error::{Error, Result, quoted, suggestion};
use crate::vocabulary::graph::{Set, everyone, has, members};

/// A way to write graphs. A file is the header, the graphs with a separator between two, and the footer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum GraphFormat {
    /// nauty's digraph6, a line for each graph.
    Digraph6,
    /// A JSON list of edge lists.
    Json,
    /// A JSON list of networkx node-link objects.
    NodeLink,
    /// A Graphviz `digraph` for each graph.
    Dot,
    /// An edge on each line, and a blank line between graphs.
    Edges,
}

impl GraphFormat {
    /// The usual end of a file's name.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Digraph6 => "d6",
            Self::Json | Self::NodeLink => "json",
            Self::Dot => "dot",
            Self::Edges => "txt",
        }
    }

    /// What precedes the graphs.
    pub fn header(self) -> &'static str {
        match self {
            Self::Json | Self::NodeLink => "[\n",
            Self::Digraph6 | Self::Dot | Self::Edges => "",
        }
    }

    /// What stands between two graphs.
    pub fn separator(self) -> &'static str {
        match self {
            Self::Json | Self::NodeLink => ",\n",
            Self::Edges => "\n",
            Self::Digraph6 | Self::Dot => "",
        }
    }

    /// What follows the last graph.
    pub fn footer(self) -> &'static str {
        match self {
            Self::Json | Self::NodeLink => "\n]\n",
            Self::Digraph6 | Self::Dot | Self::Edges => "",
        }
    }

    /// Appends the graph in which q hears `rows[q]`.
    pub fn write(self, rows: &[Set], out: &mut Vec<u8>) {
        self.write_with(rows, Numbers, out);
    }

    /// The same, with `nodes` for the processes.
    pub(crate) fn write_with(self, rows: &[Set], nodes: impl Nodes, out: &mut Vec<u8>) {
        match self {
            Self::Digraph6 => digraph6::write(rows, out),
            Self::Json => write_json(rows, nodes, out),
            Self::NodeLink => write_node_link(rows, nodes, out),
            Self::Dot => write_dot(rows, nodes, out),
            Self::Edges => write_edge_list(rows, nodes, out),
        }
    }
}

/// What a file has for each process.
pub trait Nodes: Copy {
    const ARE_NAMES: bool;

    fn write(self, process: usize, out: &mut Vec<u8>);
}

#[derive(Clone, Copy)]
struct Numbers;

impl Nodes for Numbers {
    const ARE_NAMES: bool = false;

    /// Two digits are enough, and this is much faster than `write!`.
    #[inline]
    fn write(self, process: usize, out: &mut Vec<u8>) {
        if process >= 10 {
            out.push(b'0' + (process / 10) as u8);
        }
        out.push(b'0' + (process % 10) as u8);
    }
}

/// Names, already in the quotes of the format.
impl Nodes for &[String] {
    const ARE_NAMES: bool = true;

    fn write(self, process: usize, out: &mut Vec<u8>) {
        out.extend(self[process].as_bytes());
    }
}

/// The texts round the two processes of an edge.
struct EdgeSyntax {
    before: &'static str,
    between: &'static str,
    after: &'static str,
}

const JSON_EDGE: EdgeSyntax = EdgeSyntax {
    before: "[",
    between: ", ",
    after: "]",
};
const NODE_LINK_EDGE: EdgeSyntax = EdgeSyntax {
    before: r#"{"source": "#,
    between: r#", "target": "#,
    after: "}",
};
const DOT_EDGE: EdgeSyntax = EdgeSyntax {
    before: " ",
    between: " -> ",
    after: ";",
};
const EDGE_LINE: EdgeSyntax = EdgeSyntax {
    before: "",
    between: " ",
    after: "\n",
};

impl EdgeSyntax {
    #[inline(always)]
    fn write(&self, sender: usize, hearer: usize, nodes: impl Nodes, out: &mut Vec<u8>) {
        out.extend(self.before.as_bytes());
        nodes.write(sender, out);
        out.extend(self.between.as_bytes());
        nodes.write(hearer, out);
        out.extend(self.after.as_bytes());
    }

    /// Writes all edges of a graph, with `separator` between two.
    #[inline(always)]
    fn write_all(&self, rows: &[Set], separator: &str, nodes: impl Nodes, out: &mut Vec<u8>) {
        for (index, (sender, hearer)) in edges(rows).enumerate() {
            if index > 0 {
                out.extend(separator.as_bytes());
            }
            self.write(sender, hearer, nodes, out);
        }
    }
}

fn write_json(rows: &[Set], nodes: impl Nodes, out: &mut Vec<u8>) {
    out.extend(b"  [");
    JSON_EDGE.write_all(rows, ", ", nodes, out);
    out.push(b']');
}

fn write_node_link(rows: &[Set], nodes: impl Nodes, out: &mut Vec<u8>) {
    out.extend(br#"  {"directed": true, "multigraph": false, "graph": {}, "nodes": ["#);
    for process in 0..rows.len() {
        if process > 0 {
            out.extend(b", ");
        }
        out.extend(br#"{"id": "#);
        nodes.write(process, out);
        out.push(b'}');
    }

    out.extend(br#"], "edges": ["#);
    NODE_LINK_EDGE.write_all(rows, ", ", nodes, out);
    out.extend(b"]}");
}

fn write_dot(rows: &[Set], nodes: impl Nodes, out: &mut Vec<u8>) {
    out.extend(b"digraph {");
    for process in 0..rows.len() {
        out.push(b' ');
        nodes.write(process, out);
        out.push(b';');
    }

    DOT_EDGE.write_all(rows, "", nodes, out);
    out.extend(b" }\n");
}

fn write_edge_list<N: Nodes>(rows: &[Set], nodes: N, out: &mut Vec<u8>) {
    let loops = written_loops(rows);

    // In ascending order, no first line looks like the counts of nodes and edges.
    for (sender, hearer) in pairs(rows.len()) {
        let senders = if sender == hearer {
            loops
        } else {
            rows[hearer]
        };
        if has(senders, sender) {
            EDGE_LINE.write(sender, hearer, nodes, out);
        }
    }

    // A first line of names that occur nowhere else would look like a heading. A repeat changes nothing.
    if N::ARE_NAMES
        && let Some([sender, hearer]) = lonely_first_line(rows, loops)
    {
        EDGE_LINE.write(sender, hearer, nodes, out);
    }
}

/// The first line of an edge list, if no other has one of its processes.
fn lonely_first_line(rows: &[Set], loops: Set) -> Option<[usize; 2]> {
    let loop_lines = members(loops).map(|process| [process; 2]);
    let lines = edges(rows).map(<[usize; 2]>::from).chain(loop_lines);
    let lines = lines.sorted().collect_vec();

    let (first, others) = lines.split_first()?;
    let recurs = others
        .as_flattened()
        .iter()
        .any(|process| first.contains(process));
    (!recurs).then_some(*first)
}

/// The processes whose loop an edge list shows. A loop declares an isolated process: networkx would drop a lone node.
fn written_loops(rows: &[Set]) -> Set {
    let mut loops = everyone(rows.len());
    for (sender, hearer) in edges(rows) {
        loops &= !(1 << sender | 1 << hearer);
    }

    // Graphs of one line each would look like one graph, double-spaced. They get the loop of process 0.
    let is_one_line = rows.len() == 2 && edges(rows).count() == 1;
    if is_one_line { 1 << 0 } else { loops }
}

/// Each sender with each other process that hears it, in ascending order.
fn edges(rows: &[Set]) -> impl Iterator<Item = (usize, usize)> {
    pairs(rows.len()).filter(|&(sender, hearer)| sender != hearer && has(rows[hearer], sender))
}

fn pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(move |sender| (0..n).map(move |hearer| (sender, hearer)))
}

impl FromStr for GraphFormat {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name.trim().to_lowercase().as_str() {
            "digraph6" | "d6" => Ok(Self::Digraph6),
            "json" => Ok(Self::Json),
            "node-link" => Ok(Self::NodeLink),
            "dot" => Ok(Self::Dot),
            "edges" | "edge-list" | "edgelist" => Ok(Self::Edges),
            _ => {
                let hint = suggestion(name, &["digraph6", "json", "node-link", "dot", "edges"]);
                let message = format!("unknown format {}; {hint}", quoted(name));
                Err(Error::input(message))
            }
        }
    }
}

impl fmt::Display for GraphFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Digraph6 => "digraph6",
            Self::Json => "json",
            Self::NodeLink => "node-link",
            Self::Dot => "dot",
            Self::Edges => "edges",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::testing::{FORMATS, written};
    use crate::vocabulary::graph::Graph;

    #[test]
    fn each_format_writes_what_its_tools_expect() {
        let graphs = [
            Graph::from_edges(3, &[(2, 0), (0, 2)]).unwrap(),
            Graph::empty(3),
        ];
        assert_eq!(written(GraphFormat::Digraph6, &graphs), "&BG_\n&B??\n");
        assert_eq!(
            written(GraphFormat::Json, &graphs),
            "[\n  [[0, 2], [2, 0]],\n  []\n]\n"
        );
        assert_eq!(
            written(GraphFormat::Edges, &graphs),
            "0 2\n1 1\n2 0\n\n0 0\n1 1\n2 2\n"
        );
        assert_eq!(
            written(GraphFormat::Dot, &graphs),
            "digraph { 0; 1; 2; 0 -> 2; 2 -> 0; }\ndigraph { 0; 1; 2; }\n"
        );

        let node_link: serde_json::Value =
            serde_json::from_str(&written(GraphFormat::NodeLink, &graphs)).unwrap();
        assert_eq!(
            node_link[0]["edges"][1],
            serde_json::json!({"source": 2, "target": 0})
        );
        assert_eq!(node_link[1]["nodes"][2], serde_json::json!({"id": 2}));
    }

    #[test]
    fn names_are_read_in_any_case() {
        for format in FORMATS {
            let name = format.to_string().to_uppercase();
            assert_eq!(name.parse::<GraphFormat>().unwrap(), format);
        }
        assert_eq!("D6".parse::<GraphFormat>().unwrap(), GraphFormat::Digraph6);

        let refusal = "nodelink".parse::<GraphFormat>().unwrap_err().to_string();
        assert_eq!(
            refusal,
            "unknown format `nodelink`; did you mean `node-link`?"
        );
    }
}
