//! Which keys may stand together in an object that holds a graph or a list of graphs.

use itertools::Itertools;

use crate::formats::collector::Collector;
use crate::formats::cursor::Cursor;
use crate::formats::messages::bad_line;
use crate::formats::version::FORMAT;
use crate::vocabulary::error::{Result, quoted};
use crate::vocabulary::graph::Set;

/// The ignored keys of one object that a remark lists.
const LISTED_KEYS: usize = 12;

/// What the keys of one object have said, in whatever order they came.
#[derive(Default)]
pub struct GraphObject<'a> {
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
    /// Where the value of `names` begins, which means something only in evidence.
    pub names: Option<Cursor<'a>>,
    /// The first of the keys that are not read, in quotes.
    ignored: Vec<String>,
}

impl GraphObject<'_> {
    /// Whether an earlier list leaves no room for a list under `key`.
    pub fn has_rival_of(&self, key: &str) -> bool {
        match key {
            "graphs" | "rounds" => self.has_graphs || self.has_edges || self.nodes.is_some(),
            "edges" | "links" => self.has_graphs || self.has_edges,
            "nodes" => self.has_graphs || self.nodes.is_some(),
            _ => false,
        }
    }

    pub fn ignore(&mut self, key: &str) {
        if self.ignored.len() < LISTED_KEYS {
            self.ignored.push(quoted(key));
        } else if self.ignored.len() == LISTED_KEYS {
            self.ignored.push("…".to_owned());
        }
    }

    /// Says which keys were not read, of an object that began on `line`.
    pub fn remark(&mut self, is_evidence: bool, collector: &mut Collector, line: usize) {
        if !is_evidence && self.format.is_some() {
            self.ignore("format");
        }
        if !is_evidence && self.names.is_some() {
            self.ignore("names");
        }

        let remark = match &self.ignored[..] {
            [] => return,
            [key] => format!("the key {key} is ignored"),
            keys => format!("the keys {} are ignored", keys.iter().join(", ")),
        };
        collector.remark(line, &remark);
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
