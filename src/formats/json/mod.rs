//! Graphs in JSON: edge lists, networkx's node-link objects, and the rounds of evidence.

mod syntax;

use super::ReadOptions;
use super::collector::{Collector, whole_number};
use super::cursor::Cursor;
use super::messages::{MATRIX, bad_line, check_depth};
use super::numbering::Convention;
use crate::vocabulary::error::{Result, quoted};
use crate::vocabulary::graph::{Graph, Set};
use syntax::Items;

pub fn recognises(text: &str) -> bool {
    matches!(Cursor::new(text).peek(), Some(b'[' | b'{'))
}

pub fn parse(text: &str, options: &ReadOptions) -> Result<Vec<Graph>> {
    let mut reader = Reader {
        cursor: Cursor::new(text),
        collector: Collector::new(),
        convention: Convention::JsonEdges,
        is_evidence: false,
    };
    // Alone, `[]` is a list of no graphs; among JSON lines it is a graph without edges.
    let mut probe = reader.cursor;
    if !(probe.eat(b'[') && probe.eat(b']') && probe.peek().is_none()) {
        while reader.cursor.peek().is_some() {
            if reader.is_at_list_of_graphs() {
                reader.graphs(0)?
            } else {
                reader.graph(0)?
            }
        }
    }
    let first_node = if reader.is_evidence {
        Some(0)
    } else {
        options.first_node
    };
    reader.collector.finish(
        reader.convention,
        &ReadOptions {
            first_node,
            ..*options
        },
    )
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    collector: Collector,
    convention: Convention,
    is_evidence: bool,
}

/// What the keys of one object have said, in whatever order they came.
#[derive(Default)]
struct Fields {
    has_graphs: bool,
    has_edges: bool,
    has_rounds: bool,
    nodes: Option<Set>,
    directed: Option<bool>,
    format: Option<String>,
}

impl Reader<'_> {
    fn is_at_list_of_graphs(&self) -> bool {
        let mut probe = self.cursor;
        if !probe.eat(b'[') {
            return false;
        }
        if probe.eat(b'[') {
            return matches!(probe.peek(), Some(b'[' | b']' | b'{'));
        }
        if probe.peek() != Some(b'{') {
            return false;
        }
        // An object is a graph, unless it begins like an edge.
        let first_key =
            Items::of_object(&mut probe).and_then(|mut items| items.next_key(&mut probe));
        first_key.is_ok_and(|key| !matches!(key.as_deref(), Some("source" | "target")))
    }

    fn graphs(&mut self, depth: usize) -> Result<()> {
        let mut items = Items::of_list(&mut self.cursor)?;
        while items.advance(&mut self.cursor)? {
            self.graph(depth + 1)?;
        }
        Ok(())
    }

    fn graph(&mut self, depth: usize) -> Result<()> {
        let next = self.cursor.peek();
        let line = self.cursor.line();
        check_depth(depth, line)?;
        match next {
            Some(b'{') => self.object(depth + 1),
            Some(b'[') => self
                .edges(depth)
                .and_then(|()| self.collector.end_graph(line)),
            _ => Err(self
                .cursor
                .expected("a graph: a list of edges or a node-link object")),
        }
    }

    fn object(&mut self, depth: usize) -> Result<()> {
        let line = self.cursor.line();
        let mut fields = Fields::default();
        let mut items = Items::of_object(&mut self.cursor)?;
        while let Some(key) = items.next_key(&mut self.cursor)? {
            self.field(&key, &mut fields, depth)?;
        }
        if let (true, Some(format)) = (fields.has_rounds, &fields.format) {
            if *format != super::FORMAT.to_string() {
                let known = format!("this release reads format {}", super::FORMAT);
                return Err(bad_line(
                    line,
                    format!("format {} is unknown; {known}", quoted(format)),
                ));
            }
            self.is_evidence = true;
        }
        if fields.has_graphs {
            return Ok(());
        }
        if !fields.has_edges {
            return Err(bad_line(
                line,
                "this object has no list `edges`, `links`, `graphs` or `rounds`",
            ));
        }
        if let Some(declared) = fields.nodes {
            self.convention = Convention::NodeLink;
            if let Some(node) = self.collector.node_outside(declared) {
                return Err(bad_line(
                    line,
                    format!("an edge has the node {}, which `nodes` lacks", node.label),
                ));
            }
            if fields.directed.is_none() {
                let way_out = r#"add `"directed": true`, or `false` if edges go both ways"#;
                return Err(bad_line(
                    line,
                    format!("this graph does not say whether it is directed; {way_out}"),
                ));
            }
        }
        if fields.directed == Some(false) {
            self.collector.make_symmetric();
        }
        self.collector.end_graph(line)
    }

    fn field(&mut self, key: &str, fields: &mut Fields, depth: usize) -> Result<()> {
        let is_list = self.cursor.peek() == Some(b'[');
        let line = self.cursor.line();
        let clashes = match key {
            "graphs" | "rounds" => fields.has_graphs || fields.has_edges || fields.nodes.is_some(),
            "edges" | "links" => fields.has_graphs || fields.has_edges,
            "nodes" => fields.has_graphs || fields.nodes.is_some(),
            _ => false,
        };
        if is_list && clashes {
            return Err(bad_line(
                line,
                format!("`{key}` competes with an earlier list of this object; keep one"),
            ));
        }
        match key {
            "graphs" | "rounds" if is_list => {
                (fields.has_graphs, fields.has_rounds) = (true, key == "rounds");
                self.graphs(depth)?;
            }
            "edges" | "links" => {
                fields.has_edges = true;
                self.edges(depth)?;
            }
            "nodes" => fields.nodes = Some(self.nodes(depth)?),
            "directed" => fields.directed = Some(syntax::boolean(&mut self.cursor)?),
            "n" => self
                .collector
                .state_n(&syntax::scalar(&mut self.cursor, "a number")?, line)?,
            "format" => {
                fields.format = Some(syntax::scalar(&mut self.cursor, "a number")?.into_owned())
            }
            _ => syntax::skip(&mut self.cursor, depth)?,
        }
        if fields.has_graphs && fields.directed == Some(false) {
            return Err(bad_line(
                line,
                "`directed` belongs in each graph, beside its `edges`",
            ));
        }
        Ok(())
    }

    fn nodes(&mut self, depth: usize) -> Result<Set> {
        let mut declared = 0;
        let mut items = Items::of_list(&mut self.cursor)?;
        while items.advance(&mut self.cursor)? {
            let [node] = if self.cursor.peek() == Some(b'{') {
                self.keyed_nodes(["id"], depth + 1)?
            } else {
                [self.node()?]
            };
            if declared & node != 0 {
                return Err(bad_line(self.cursor.line(), "`nodes` lists a node twice"));
            }
            declared |= node;
        }
        Ok(declared)
    }

    fn edges(&mut self, depth: usize) -> Result<()> {
        let (mut count, mut only_ones) = (0, true);
        let mut items = Items::of_list(&mut self.cursor)?;
        while items.advance(&mut self.cursor)? {
            let [sender, hearer] = match self.cursor.peek() {
                Some(b'{') => self.keyed_nodes(["source", "target"], depth + 1)?,
                Some(b'[') => self.pair(depth + 1)?,
                _ => return Err(self.cursor.expected("an edge such as `[0, 1]`")),
            };
            self.collector.connect(sender, hearer);
            count += 1;
            only_ones &= sender == hearer && self.collector.is_number(sender, 1);
        }
        if count == 2 && only_ones {
            Err(bad_line(self.cursor.line(), MATRIX))
        } else {
            Ok(())
        }
    }

    fn pair(&mut self, depth: usize) -> Result<[Set; 2]> {
        self.cursor.expect(b'[')?;
        let sender = self.node()?;
        self.cursor.expect(b',')?;
        let hearer = self.node()?;
        if self.cursor.eat(b',') {
            // networkx puts an edge's attributes third.
            if self.cursor.peek() != Some(b'{') {
                let cause = "an edge is a pair such as `[0, 1]`; weights and adjacency matrices are not read";
                return Err(bad_line(self.cursor.line(), cause));
            }
            syntax::skip(&mut self.cursor, depth + 1)?;
        }
        self.cursor.expect(b']')?;
        Ok([sender, hearer])
    }

    /// The nodes that an object has under these keys.
    fn keyed_nodes<const KEYS: usize>(
        &mut self,
        keys: [&str; KEYS],
        depth: usize,
    ) -> Result<[Set; KEYS]> {
        let line = self.cursor.line();
        let mut nodes = [0; KEYS];
        let mut items = Items::of_object(&mut self.cursor)?;
        while let Some(key) = items.next_key(&mut self.cursor)? {
            match keys.iter().position(|&wanted| wanted == key) {
                Some(index) if nodes[index] != 0 => {
                    return Err(bad_line(line, format!("this object has `{key}` twice")));
                }
                Some(index) => nodes[index] = self.node()?,
                None => syntax::skip(&mut self.cursor, depth + 1)?,
            }
        }
        match nodes.iter().position(|&node| node == 0) {
            Some(index) => Err(bad_line(
                line,
                format!("this object has no `{}`", keys[index]),
            )),
            None => Ok(nodes),
        }
    }

    fn node(&mut self) -> Result<Set> {
        let is_string = self.cursor.peek() == Some(b'"');
        let line = self.cursor.line();
        let label = syntax::scalar(&mut self.cursor, "a node: a number or a name")?;
        if !is_string && whole_number(&label).is_none() {
            return Err(bad_line(
                line,
                format!(
                    "{} is no node: numbers are whole and not negative",
                    quoted(&label)
                ),
            ));
        }
        self.collector.node(&label, line)
    }
}

#[cfg(test)]
mod tests {
    use crate::formats::testing::{UNTOLD, assert_reads, assert_refused, first_node, with_n};

    #[test]
    fn edge_lists_come_alone_listed_wrapped_or_line_by_line() {
        assert_reads("[[0, 1], [1, 2, {}]]", UNTOLD, "3: 0→1 1→2");
        assert_reads(r#"[{"source": "b", "target": "a"}]"#, UNTOLD, "2: 1→0");
        for text in [
            "// two rounds\n[[], [[0, 1], [\"1\", 2.0]],]",
            "[]\n[[0, 1], [1, 2]]\n",
            r#"{"graphs": [[], [[1, 2], [2, 3]]], "n": 3}"#,
            r#"[{"edges": []}, {"edges": [[0, 1], [1, 2]]}]"#,
        ] {
            assert_reads(text, UNTOLD, "3: no edges | 0→1 1→2");
        }
    }

    #[test]
    fn n_settles_untouched_processes() {
        assert_reads("[[[1, 2]]]", &with_n(4), "4: 1→2");
        assert_reads("[[]]", &with_n(2), "2: no edges");
        assert_refused("[[]]", UNTOLD, "n is unknown");
        assert_refused(
            r#"{"n": 3, "graphs": [[]]}"#,
            &with_n(4),
            "the file has n = 3",
        );
    }

    #[test]
    fn node_link_objects_follow_networkx() {
        let directed = r#"{"directed": true, "nodes": [{"id": 1}, {"id": 2}], "edges": [{"source": 2, "target": 1}]}"#;
        let undirected = r#"{"links": [{"w": [1], "source": 1, "target": 2}], "nodes": [2, 1], "directed": false}"#;
        assert_reads(directed, UNTOLD, "2: 1→0");
        assert_reads(
            &format!("[{directed}, {undirected}]"),
            UNTOLD,
            "2: 1→0 | 0→1 1→0",
        );
        assert_reads(
            &format!("{undirected}\n{directed}\n"),
            UNTOLD,
            "2: 0→1 1→0 | 1→0",
        );
        assert_refused(
            &directed.replace(r#""directed": true,"#, ""),
            UNTOLD,
            "whether it is directed",
        );
        assert_refused(
            &undirected.replace("[2, 1]", "[1]"),
            UNTOLD,
            "the node 2, which `nodes` lacks",
        );
        let larger = undirected.replace("[2, 1]", "[1, 2, 3]");
        assert_refused(
            &format!("{larger}\n{directed}"),
            &with_n(3),
            "line 2: graphs of different sizes",
        );
    }

    #[test]
    fn evidence_gives_its_rounds_and_not_its_model() {
        let evidence = r#"{"format": 1, "kind": "execution", "n": 4, "model": [[[0, 3]], [[1, 2]]],
            "rounds": [{"edges": [[1, 2]], "values": ["0", "1/2"]}, {"edges": [], "values": []}]}"#;
        assert_reads(evidence, &first_node(1), "4: 1→2 | no edges");
        assert_refused(
            &evidence.replace(": 1,", ": 2,"),
            UNTOLD,
            "format `2` is unknown",
        );
        assert_refused(
            r#"{"format": 1, "kind": "hull-bound", "n": 3, "rounds": 2}"#,
            UNTOLD,
            "has no list",
        );
    }

    #[test]
    fn other_shapes_are_refused() {
        assert_refused(
            "[[0, 1, 0],\n[0, 0, 1], [0, 0, 0]]",
            UNTOLD,
            "line 1: an edge is a pair",
        );
        assert_refused(
            "[[[1, 1], [0, 1]], [[1, 1], [1, 1]]]",
            UNTOLD,
            "adjacency matrix",
        );
        assert_refused("[[0, -1]]", UNTOLD, "`-1` is no node");
        assert_refused("[0, 1]\n[1, 2]", UNTOLD, "expected an edge");
        assert_refused(
            "[[0, 1],\n[1, 2]",
            UNTOLD,
            "line 2: expected `,` or `]`, found the end of the file",
        );
        assert_refused(r#"{"edges": [[0, 1]], "links": []}"#, UNTOLD, "competes");
        assert_refused(
            &r#"{"graphs": ["#.repeat(10_000),
            UNTOLD,
            "depth of brackets",
        );
    }
}
