//! A short cut through statements that are spelt as we write them, since a large model has millions.
//!
//! ` 3;` and ` 3 -> 4;` are whole statements whatever follows, so they need no look ahead. Anything else, and
//! the first mention of a node, is left to the grammar.

use crate::formats::collector::Collector;
use crate::formats::cursor::Cursor;
use crate::vocabulary::graph::Set;

/// Takes such statements of a `digraph` while they last, and returns their nodes.
#[inline]
pub fn statements(cursor: &mut Cursor, collector: &mut Collector) -> Set {
    let mut nodes = 0;
    let mut ahead = *cursor;
    while let Some(mentioned) = statement(&mut ahead, collector) {
        nodes |= mentioned;
        *cursor = ahead;
    }
    nodes
}

#[inline(always)]
fn statement(cursor: &mut Cursor, collector: &mut Collector) -> Option<Set> {
    cursor.take_exactly(" ")?;
    let first = cursor.take_process()?;
    if cursor.take_exactly(";").is_some() {
        return collector.known_node(first);
    }

    cursor.take_exactly(" -> ")?;
    let second = cursor.take_process()?;
    cursor.take_exactly(";")?;

    let sender = collector.known_node(first)?;
    let hearer = collector.known_node(second)?;
    collector.connect(sender, hearer);
    Some(sender | hearer)
}
