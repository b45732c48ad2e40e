//! Which keys may stand together in an object that holds a graph or a list of graphs.

use crate::formats::collector::Collector;
use crate::formats::messages::bad_line;
use crate::formats::version::FORMAT;
use crate::vocabulary::error::{Result, quoted};
use crate::vocabulary::graph::Set;

/// What the keys of one object have said, in whatever order they came.
#[derive(Default)]
pub struct GraphObject {
    /// Whether it has a list `graphs` or `rounds`.
    pub has_graphs: bool,
    /// Whether that list is `rounds`.
    pub has_rounds: bool,
    /// Whether it has `edges` or `links`.
    pub has_edges: bool,
    /// The slots that `nodes` lists, which makes it a node-link object.
    pub nodes: Option<Set>,
    pub directed: Option<bool>,
    pub format: Option<String>,
}

impl GraphObject {
    /// Whether an earlier list leaves no room for a list under `key`.
    pub fn has_rival_of(&self, key: &str) -> bool {
        match key {
            "graphs" | "rounds" => self.has_graphs || self.has_edges || self.nodes.is_some(),
            "edges" | "links" => self.has_graphs || self.has_edges,
            "nodes" => self.has_graphs || self.nodes.is_some(),
            _ => false,
        }
    }

    /// Whether the object is evidence. That of an unknown format is refused.
    pub fn is_evidence(&self, line: usize) -> Result<bool> {
        let format = match &self.format {
            Some(format) if self.has_rounds => format,
            _ => return Ok(false),
        };

        if *format != FORMAT.to_string() {
            let cause = format!("format {} is unknown", quoted(format));
            let message = format!("{cause}; this release reads format {FORMAT}");
            return Err(bad_line(line, message));
        }
        Ok(true)
    }

    /// Refuses an object that does not say all about the collector's open graph.
    pub fn check_graph(&self, collector: &Collector, line: usize) -> Result<()> {
        if !self.has_edges {
            let message = "this object has no list `edges`, `links`, `graphs` or `rounds`";
            return Err(bad_line(line, message));
        }
        let Some(declared) = self.nodes else {
            return Ok(());
        };

        if let Some(node) = collector.node_outside(declared) {
            let message = format!("an edge has the node {}, which `nodes` lacks", node.label);
            return Err(bad_line(line, message));
        }
        if self.directed.is_none() {
            let cause = "this graph does not say whether it is directed";
            let way_out = r#"add `"directed": true`, or `false` if edges go both ways"#;
            return Err(bad_line(line, format!("{cause}; {way_out}")));
        }
        Ok(())
    }
}
