//! What a `<data>` element holds that bears on the graph: a node's name, or the arrowheads that yEd draws.

use super::tags::{Piece, Tag, Tags};
use crate::vocabulary::error::Result;

#[derive(Default)]
pub struct Data {
    /// Its own text.
    pub text: String,
    /// The first label that yEd draws on a node.
    pub label: Option<String>,
    pub arrowheads: Option<Arrowheads>,
}

/// The ends of an edge at which it is drawn with a head.
#[derive(Clone, Copy)]
pub struct Arrowheads {
    pub at_source: bool,
    pub at_target: bool,
}

impl Data {
    /// Reads the rest of the open element.
    pub fn read(tags: &mut Tags) -> Result<Self> {
        let mut data = Self::default();
        data.text = data.read_content(tags)?;
        Ok(data)
    }

    /// Looks through the rest of the open element, and returns its own text.
    fn read_content(&mut self, tags: &mut Tags) -> Result<String> {
        let mut text = String::new();
        loop {
            match tags.next_piece()? {
                Piece::Text(piece) => text += &piece,
                Piece::Open(tag) => self.read_child(tag, tags)?,
                Piece::Close => return Ok(text.trim().to_owned()),
            }
        }
    }

    fn read_child(&mut self, mut tag: Tag, tags: &mut Tags) -> Result<()> {
        let text = self.read_content(tags)?;
        if tag.name == "NodeLabel" && !text.is_empty() {
            self.label.get_or_insert(text);
        } else if tag.name == "Arrows" {
            let mut has_head = |end| tag.take(end).is_some_and(|shape| shape != "none");
            self.arrowheads = Some(Arrowheads {
                at_source: has_head("source"),
                at_target: has_head("target"),
            });
        }
        Ok(())
    }
}
