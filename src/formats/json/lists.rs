//! The lists of nodes and of edges in one JSON graph.

use super::plain;
use super::syntax::{self, Items};
use crate::formats::collector::Collector;
use crate::formats::cursor::Cursor;
use crate::formats::messages::bad_line;
use crate::formats::nodes::whole_number;
use crate::vocabulary::error::{Result, quoted};
use crate::vocabulary::graph::Set;

/// Reads the list at the cursor into the collector's open graph.
pub struct ListReader<'reader, 'text> {
    pub cursor: &'reader mut Cursor<'text>,
    pub collector: &'reader mut Collector,
}

/// The two nodes of an edge, each as the set of its slot.
struct EdgeEnds {
    sender: Set,
    hearer: Set,
}

impl ListReader<'_, '_> {
    /// Reads a list of nodes, bare or as objects with an `id`, and returns their slots.
    pub fn nodes(&mut self, depth: usize) -> Result<Set> {
        let mut declared = 0;
        let mut items = Items::of_list(self.cursor)?;
        while items.advance(self.cursor)? {
            let node = if self.cursor.peek() == Some(b'{') {
                let [id] = self.keyed_nodes(["id"], "a node", depth + 1)?;
                id
            } else {
                self.node()?
            };

            if declared & node != 0 {
                return Err(bad_line(self.cursor.line(), "`nodes` lists a node twice"));
            }
            declared |= node;
        }
        Ok(declared)
    }

    /// Reads a list of edges, and counts them.
    pub fn edges(&mut self, depth: usize) -> Result<usize> {
        let mut count = 0;
        let mut items = Items::of_list(self.cursor)?;
        while items.advance(self.cursor)? {
            let plain_edges = plain::edges(self.cursor, self.collector);
            if plain_edges > 0 {
                count += plain_edges;
                continue;
            }

            let EdgeEnds { sender, hearer } = self.edge(depth + 1)?;
            self.collector.connect(sender, hearer);
            count += 1;
        }
        Ok(count)
    }

    #[inline]
    fn edge(&mut self, depth: usize) -> Result<EdgeEnds> {
        match self.cursor.peek() {
            Some(b'{') => {
                let [sender, hearer] = self.keyed_nodes(["source", "target"], "an edge", depth)?;
                Ok(EdgeEnds { sender, hearer })
            }
            Some(b'[') => self.pair(depth),
            _ => Err(self.cursor.expected("an edge such as `[0, 1]`")),
        }
    }

    fn pair(&mut self, depth: usize) -> Result<EdgeEnds> {
        self.cursor.expect(b'[')?;
        let sender = self.node()?;
        self.cursor.expect(b',')?;
        let hearer = self.node()?;

        // networkx puts an edge's attributes third.
        if self.cursor.eat(b',') {
            if self.cursor.peek() != Some(b'{') {
                let message =
                    "an edge is a pair such as `[0, 1]`; leave out what follows the two nodes";
                return Err(bad_line(self.cursor.line(), message));
            }
            self.keyed_nodes([], "an edge", depth + 1)?;
        }

        self.cursor.expect(b']')?;
        Ok(EdgeEnds { sender, hearer })
    }

    /// The nodes that an object has under these keys. Its other keys are ignored, as those of `owner`.
    fn keyed_nodes<const KEYS: usize>(
        &mut self,
        keys: [&str; KEYS],
        owner: &str,
        depth: usize,
    ) -> Result<[Set; KEYS]> {
        const UNSEEN: Set = 0;

        let line = self.cursor.line();
        let mut nodes = [UNSEEN; KEYS];
        let mut items = Items::of_object(self.cursor)?;
        while let Some(key) = items.next_key(self.cursor)? {
            match keys.iter().position(|&wanted| wanted == key) {
                Some(index) if nodes[index] == UNSEEN => nodes[index] = self.node()?,
                Some(_) => return Err(bad_line(line, format!("this object has `{key}` twice"))),
                None => {
                    let remark = format!("the key {} of {owner} is ignored", quoted(&key));
                    self.collector.remark(line, &remark);
                    syntax::skip(self.cursor, depth + 1)?;
                }
            }
        }

        if let Some(index) = nodes.iter().position(|&node| node == UNSEEN) {
            let message = format!("this object has no `{}`", keys[index]);
            return Err(bad_line(line, message));
        }
        Ok(nodes)
    }

    fn node(&mut self) -> Result<Set> {
        let is_string = self.cursor.peek() == Some(b'"');
        let line = self.cursor.line();
        let label = syntax::scalar(self.cursor, "a node: a number or a name")?;

        if !is_string && whole_number(&label).is_none() {
            let label = quoted(&label);
            let message = format!("{label} is no node: numbers are whole and not negative");
            return Err(bad_line(line, message));
        }
        self.collector.node(&label, line)
    }
}
