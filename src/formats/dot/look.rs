//! DOT's attributes, as far as they change what a drawn edge says.

use super::ids;
use crate::formats::cursor::Cursor;
use crate::formats::messages::bad_line;
use crate::vocabulary::error::Result;

/// How an edge is drawn.
#[derive(Clone, Copy, Default)]
pub struct Look {
    /// What `dir` says, if it is set.
    heads: Option<Arrowheads>,
    invisible: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Arrowheads {
    Forward,
    Back,
    Both,
    Neither,
}

/// The keyword that a graph opens with.
#[derive(Clone, Copy)]
pub enum DotKind {
    /// `digraph`, whose edges are `->`.
    Directed,
    /// `graph`, whose edges are `--`.
    Undirected,
}

impl Look {
    /// Reads one or more lists of attributes.
    pub fn read_attributes(&mut self, cursor: &mut Cursor) -> Result<()> {
        cursor.expect(b'[')?;
        loop {
            while !cursor.eat(b']') {
                self.read_attribute(cursor)?;
            }
            if !cursor.eat(b'[') {
                return Ok(());
            }
        }
    }

    fn read_attribute(&mut self, cursor: &mut Cursor) -> Result<()> {
        let key = ids::id(cursor)?;
        cursor.expect(b'=')?;
        let value = ids::id(cursor)?;

        match &*key {
            "dir" => self.heads = arrowheads(&value, cursor.line())?,
            "style" => self.invisible = value.contains("invis"),
            _ => {}
        }

        if !cursor.eat(b',') {
            cursor.eat(b';');
        }
        Ok(())
    }

    /// Whether an edge with this look goes both ways. Where the picture and the text disagree, either may be what
    /// the author means, so the edge is refused.
    #[inline]
    pub fn goes_both_ways(self, kind: DotKind, line: usize) -> Result<bool> {
        if self.invisible {
            let message = "an invisible edge may be only for layout; show or remove it";
            return Err(bad_line(line, message));
        }

        match (kind, self.heads) {
            (_, Some(Arrowheads::Both)) => Ok(true),
            (DotKind::Undirected, None | Some(Arrowheads::Neither)) => Ok(true),
            (DotKind::Directed, None | Some(Arrowheads::Forward)) => Ok(false),
            _ => Err(bad_line(
                line,
                "`dir` draws this edge otherwise than it is written; write `sender -> hearer` in a `digraph`, \
                with `dir=both` or no `dir`",
            )),
        }
    }
}

/// What a value of `dir` means. An empty one unsets it.
fn arrowheads(dir: &str, line: usize) -> Result<Option<Arrowheads>> {
    match dir {
        "forward" => Ok(Some(Arrowheads::Forward)),
        "back" => Ok(Some(Arrowheads::Back)),
        "both" => Ok(Some(Arrowheads::Both)),
        "none" => Ok(Some(Arrowheads::Neither)),
        "" => Ok(None),
        _ => Err(bad_line(
            line,
            "`dir` is `forward`, `back`, `both` or `none`",
        )),
    }
}
