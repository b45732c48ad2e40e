//! Graphviz's DOT language.

mod ids;

use std::borrow::Cow;

use hashbrown::HashMap;
use smallvec::{SmallVec, smallvec};

use super::ReadOptions;
use super::collector::Collector;
use super::cursor::Cursor;
use super::messages::{bad_line, check_depth};
use super::numbering::Convention;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::{Graph, Set};

/// Looks as far as the brace, because an edge list may have the title `Graph 1`.
pub fn recognises(text: &str) -> bool {
    let mut cursor = Cursor::new(text);
    match ids::keyword(&mut cursor) {
        Some("strict") => ids::keyword(&mut cursor).is_some(),
        Some("digraph") if text.contains('{') => true,
        Some("graph") => cursor.eat(b'{') || (ids::id(&mut cursor).is_ok() && cursor.eat(b'{')),
        _ => false,
    }
}

pub fn parse(text: &str, options: &ReadOptions) -> Result<Vec<Graph>> {
    let mut reader = Reader {
        cursor: Cursor::new(text),
        collector: Collector::new(),
        directed: true,
        subgraphs: HashMap::new(),
    };
    while reader.cursor.peek().is_some() {
        reader.graph()?;
    }
    reader.collector.finish(Convention::Dot, options)
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    collector: Collector,
    directed: bool,
    /// By their parent's place and their name, since a subgraph can be opened again.
    subgraphs: HashMap<(usize, Cow<'a, str>), Scope>,
}

/// A graph or a subgraph.
#[derive(Clone, Copy, Default)]
struct Scope {
    /// Identifies it: the length of the text that was left when it was first opened.
    place: usize,
    depth: usize,
    nodes: Set,
    look: Look,
}

/// The attributes that change what a drawn edge says.
#[derive(Clone, Copy, Default)]
struct Look {
    arrows: Option<Arrows>,
    invisible: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Arrows {
    Forward,
    Back,
    Both,
    Neither,
}

impl Reader<'_> {
    fn graph(&mut self) -> Result<()> {
        let mut start = self.cursor;
        let keyword = ids::keyword(&mut self.cursor);
        self.directed = match if keyword == Some("strict") {
            ids::keyword(&mut self.cursor)
        } else {
            keyword
        } {
            Some("digraph") => true,
            Some("graph") => false,
            _ => return Err(start.expected("`digraph` or `graph`")),
        };
        if self.cursor.peek() != Some(b'{') {
            ids::id(&mut self.cursor)?;
        }
        self.subgraphs = HashMap::new();
        self.body(&mut Scope::default())?;
        self.cursor.eat(b';');
        self.collector.end_graph(start.line())
    }

    fn body(&mut self, scope: &mut Scope) -> Result<()> {
        check_depth(scope.depth + 1, self.cursor.line())?;
        self.cursor.expect(b'{')?;
        while !self.cursor.eat(b'}') {
            if self.cursor.peek().is_none() {
                return Err(self.cursor.expected("`}`"));
            }
            if !self.cursor.eat(b';') {
                self.statement(scope)?;
            }
        }
        Ok(())
    }

    fn statement(&mut self, scope: &mut Scope) -> Result<()> {
        let start = self.cursor;
        match ids::keyword(&mut self.cursor) {
            Some("edge") => return self.attributes(&mut scope.look),
            Some("node" | "graph") => return self.attributes(&mut Look::default()),
            None if !matches!(self.cursor.peek(), Some(b'{' | b'0'..=b'9')) => {
                ids::id(&mut self.cursor)?;
                if self.cursor.eat(b'=') {
                    return ids::id(&mut self.cursor).map(drop);
                }
            }
            _ => {}
        }
        self.cursor = start;
        self.chain(scope)
    }

    /// Nodes or groups, with edges between neighbours.
    fn chain(&mut self, scope: &mut Scope) -> Result<()> {
        let line = self.cursor.line();
        let mut groups: SmallVec<[Set; 4]> = smallvec![self.group(scope)?];
        while self.eat_edge_operator()? {
            groups.push(self.group(scope)?);
        }
        let mut look = scope.look;
        if self.cursor.peek() == Some(b'[') {
            self.attributes(&mut look)?;
        }
        for (&senders, &hearers) in groups.iter().zip(&groups[1..]) {
            self.collector.connect(senders, hearers);
            if self.goes_both_ways(look, line)? {
                self.collector.connect(hearers, senders);
            }
        }
        Ok(())
    }

    /// Where the picture and the text disagree, either may be what the author means.
    fn goes_both_ways(&self, look: Look, line: usize) -> Result<bool> {
        match (look.arrows, self.directed) {
            _ if look.invisible => Err(bad_line(
                line,
                "an invisible edge may be only for layout; show or remove it",
            )),
            (Some(Arrows::Both), _) | (None | Some(Arrows::Neither), false) => Ok(true),
            (None | Some(Arrows::Forward), true) => Ok(false),
            _ => Err(bad_line(
                line,
                "`dir` draws this edge otherwise than it is written; write `sender -> hearer` in a `digraph`, \
                with `dir=both` or no `dir`",
            )),
        }
    }

    fn eat_edge_operator(&mut self) -> Result<bool> {
        if self.cursor.peek() != Some(b'-') {
            return Ok(false);
        }
        match (self.cursor.rest().as_bytes().get(1), self.directed) {
            (Some(&tip @ b'>'), true) | (Some(&tip @ b'-'), false) => {
                Ok(self.cursor.eat(b'-') && self.cursor.eat(tip))
            }
            (_, true) => Err(self.cursor.expected("`->` in a `digraph`")),
            (_, false) => Err(self.cursor.expected("`--` in a `graph`")),
        }
    }

    fn group(&mut self, scope: &mut Scope) -> Result<Set> {
        let mut start = self.cursor;
        let nodes = match ids::keyword(&mut self.cursor) {
            Some("subgraph") => self.subgraph(scope)?,
            Some(_) => return Err(start.expected("a node")),
            None if self.cursor.peek() == Some(b'{') => self.subgraph(scope)?,
            None => self.node_list()?,
        };
        scope.nodes |= nodes;
        Ok(nodes)
    }

    fn subgraph(&mut self, parent: &Scope) -> Result<Set> {
        let name = if self.cursor.peek() == Some(b'{') {
            None
        } else {
            Some(ids::id(&mut self.cursor)?)
        };
        let key = name.map(|name| (parent.place, name));
        let fresh = Scope {
            place: self.cursor.rest().len(),
            depth: parent.depth + 1,
            nodes: 0,
            look: parent.look,
        };
        let mut scope = key
            .as_ref()
            .and_then(|key| self.subgraphs.get(key))
            .copied()
            .unwrap_or(fresh);
        self.body(&mut scope)?;
        self.subgraphs.extend(key.map(|key| (key, scope)));
        Ok(scope.nodes)
    }

    fn node_list(&mut self) -> Result<Set> {
        let mut nodes = 0;
        loop {
            self.cursor.peek();
            let line = self.cursor.line();
            nodes |= self
                .collector
                .literal_node(&ids::id(&mut self.cursor)?, line)?;
            // Ports only say where an edge is drawn.
            while self.cursor.eat(b':') {
                ids::id(&mut self.cursor)?;
            }
            if !self.cursor.eat(b',') {
                return Ok(nodes);
            }
        }
    }

    /// One or more lists of attributes.
    fn attributes(&mut self, look: &mut Look) -> Result<()> {
        self.cursor.expect(b'[')?;
        loop {
            if !self.cursor.eat(b']') {
                self.attribute(look)?;
            } else if !self.cursor.eat(b'[') {
                return Ok(());
            }
        }
    }

    fn attribute(&mut self, look: &mut Look) -> Result<()> {
        let key = ids::id(&mut self.cursor)?;
        self.cursor.expect(b'=')?;
        match (&*key, &*ids::id(&mut self.cursor)?) {
            ("dir", "forward") => look.arrows = Some(Arrows::Forward),
            ("dir", "back") => look.arrows = Some(Arrows::Back),
            ("dir", "both") => look.arrows = Some(Arrows::Both),
            ("dir", "none") => look.arrows = Some(Arrows::Neither),
            ("dir", "") => look.arrows = None,
            ("dir", _) => {
                return Err(bad_line(
                    self.cursor.line(),
                    "`dir` is `forward`, `back`, `both` or `none`",
                ));
            }
            ("style", style) => look.invisible = style.contains("invis"),
            _ => {}
        }
        if !self.cursor.eat(b',') {
            self.cursor.eat(b';');
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::formats::testing::{UNTOLD, assert_reads, assert_refused};

    #[test]
    fn chains_groups_and_subgraphs_expand() {
        assert_reads("digraph { a -> {b c} -> d }", UNTOLD, "4: 0→1 0→2 1→3 2→3");
        assert_reads(
            "digraph { a, b -> subgraph s { c -> d } }",
            UNTOLD,
            "4: 0→2 0→3 1→2 1→3 2→3",
        );
        assert_reads(
            "digraph { subgraph s { b } c; a -> subgraph s { } }",
            UNTOLD,
            "3: 0→1",
        );
        assert_reads(
            "graph { 0--1--2 } STRICT DiGraph g { 0; 1; 2->0 }",
            UNTOLD,
            "3: 0→1 1→0 1→2 2→1 | 2→0",
        );
    }

    #[test]
    fn decoration_changes_nothing() {
        let text = r#"/* 5 -> 6 */ digraph "my model" {
            # 7 -> 8
            rankdir = LR; node [shape=circle, style=invis][label=<<b>]</b>>]
            "0":out:e -> 1:w [label="2 -> 0 ]"; weight=0.5] // 9
            2 [label=zero]
        }"#;
        assert_reads(text, UNTOLD, "3: 0→1");
        assert_reads("digraph { 1 -> 01 }", UNTOLD, "2: 1→0");
    }

    #[test]
    fn arrowheads_must_agree_with_the_text() {
        assert_reads(
            "digraph { { edge [dir=both] 0 -> 1 } 1 -> 2 }",
            UNTOLD,
            "3: 0→1 1→0 1→2",
        );
        assert_refused(
            "digraph {\n0 -> 1 [dir=back] }",
            UNTOLD,
            "line 2: `dir` draws",
        );
        assert_refused("graph { 0 -- 1 [dir=forward] }", UNTOLD, "`dir` draws");
        assert_refused("digraph { 0 -> 1 [style=invis] }", UNTOLD, "invisible");
    }

    #[test]
    fn broken_files_are_refused() {
        assert_refused(
            "digraph {\n0 -- 1 }",
            UNTOLD,
            "line 2: expected `->` in a `digraph`",
        );
        assert_refused(
            "digraph { 0 -> 1",
            UNTOLD,
            "expected `}`, found the end of the file",
        );
        assert_refused(
            "digraph { 0 -> 1 } 1 -> 2",
            UNTOLD,
            "expected `digraph` or `graph`",
        );
        assert_refused(
            &format!("digraph {}", "{".repeat(100_000)),
            UNTOLD,
            "depth of brackets is 65",
        );
    }
}
