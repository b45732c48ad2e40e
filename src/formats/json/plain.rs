//! A short cut through nodes and edges that are spelt as we write them, since a large model has millions.
//!
//! Each item is matched from bracket to bracket, so it means what the grammar would make of it. Anything else, and
//! the first mention of a node, is left to the grammar.

use crate::formats::collector::Collector;
use crate::formats::cursor::Cursor;
use crate::vocabulary::graph::Set;

/// Takes a whole node-link object into the open graph, and says whether it did. If not, it may have added some of
/// the object's nodes and edges, which the grammar then adds again.
#[inline]
pub fn node_link(cursor: &mut Cursor, collector: &mut Collector) -> bool {
    let mut ahead = *cursor;
    let is_plain = take_node_link(&mut ahead, collector).is_some();
    if is_plain {
        *cursor = ahead;
    }
    is_plain
}

#[inline(always)]
fn take_node_link(cursor: &mut Cursor, collector: &mut Collector) -> Option<()> {
    cursor.take_exactly(r#"{"directed": true, "multigraph": false, "graph": {}, "nodes": ["#)?;
    let mut declared = node(cursor, collector)?;
    while cursor.take_exactly(", ").is_some() {
        let node = node(cursor, collector).filter(|node| declared & node == 0)?;
        declared |= node;
    }

    cursor.take_exactly(r#"], "edges": ["#)?;
    edges(cursor, collector);
    cursor.take_exactly("]}")?;
    collector.node_outside(declared).is_none().then_some(())
}

#[inline(always)]
fn node(cursor: &mut Cursor, collector: &mut Collector) -> Option<Set> {
    cursor.take_exactly(r#"{"id": "#)?;
    let number = cursor.take_process()?;
    cursor.take_exactly("}")?;
    collector.known_node(number)
}

/// Takes edges such as `[3, 4]` or `{"source": 3, "target": 4}` while they last, with the commas between them,
/// and counts them.
#[inline]
pub fn edges(cursor: &mut Cursor, collector: &mut Collector) -> usize {
    let mut count = 0;
    let mut ahead = *cursor;
    while edge(&mut ahead, collector).is_some() {
        count += 1;
        *cursor = ahead;
        if ahead.take_exactly(", ").is_none() {
            break;
        }
    }
    count
}

#[inline(always)]
fn edge(cursor: &mut Cursor, collector: &mut Collector) -> Option<()> {
    let [sender, hearer] = if cursor.take_exactly("[").is_some() {
        ends(cursor, ", ", "]")?
    } else {
        cursor.take_exactly(r#"{"source": "#)?;
        ends(cursor, r#", "target": "#, "}")?
    };

    let sender = collector.known_node(sender)?;
    let hearer = collector.known_node(hearer)?;
    collector.connect(sender, hearer);
    Some(())
}

#[inline(always)]
fn ends(cursor: &mut Cursor, between: &str, after: &str) -> Option<[usize; 2]> {
    let sender = cursor.take_process()?;
    cursor.take_exactly(between)?;
    let hearer = cursor.take_process()?;
    cursor.take_exactly(after)?;
    Some([sender, hearer])
}
