//! A 0/1 adjacency matrix, as a list of rows. A row sends.

use super::syntax::{self, Items};
use crate::formats::collector::Collector;
use crate::formats::cursor::Cursor;
use crate::formats::matrix::entries;
use crate::formats::messages::{bad_line, on_line};
use crate::formats::reading::Sender;
use crate::vocabulary::error::{Error, Result, quoted};
use crate::vocabulary::graph::{Set, check_size, members, only};

/// Whether the list that comes next begins with a list of numbers that is no edge, since it is no pair.
#[inline]
pub fn comes_next(mut probe: Cursor) -> bool {
    if !probe.eat(b'[') || !probe.eat(b'[') {
        return false;
    }

    let mut entries = 0;
    while entries < 3 && !next_word(&mut probe).is_empty() {
        entries += 1;
        probe.eat(b',');
    }
    entries == 3 || (entries == 1 && probe.eat(b']'))
}

/// Reads the matrix at the cursor as one graph.
pub fn read(cursor: &mut Cursor, collector: &mut Collector) -> Result<()> {
    let line = cursor.line();
    let mut rows = Vec::new();
    let mut items = Items::of_list(cursor)?;
    while items.advance(cursor)? {
        check_size(rows.len() + 1).map_err(on_line(line))?;
        rows.push(Row::read(cursor)?);
    }

    let n = rows.len();
    if let Some(row) = rows.iter().find(|row| row.length != n) {
        let cause = format!(
            "this row has a length of {}, and there are {n} rows",
            row.length
        );
        return Err(no_matrix(row.line, &cause));
    }

    let nodes = entries::numbered_nodes(n, 0, line, collector)?;
    for (row, &sender) in rows.iter().zip(&nodes) {
        for hearer in members(row.ones) {
            collector.connect(sender, nodes[hearer]);
        }
    }

    collector.notes.sender = Some(Sender {
        place: "the row of a matrix".to_owned(),
        header: None,
    });
    collector.end_graph(line)
}

struct Row {
    line: usize,
    length: usize,
    ones: Set,
}

impl Row {
    /// Commas may be missing, as they are where numpy prints an array.
    fn read(cursor: &mut Cursor) -> Result<Self> {
        cursor.expect(b'[')?;
        let mut row = Self {
            line: cursor.line(),
            length: 0,
            ones: 0,
        };

        while !cursor.eat(b']') {
            check_size(row.length + 1).map_err(on_line(row.line))?;
            if is_one(cursor)? {
                row.ones |= only(row.length);
            }
            row.length += 1;
            cursor.eat(b',');
        }
        Ok(row)
    }
}

/// Takes an entry.
fn is_one(cursor: &mut Cursor) -> Result<bool> {
    let word = next_word(cursor);
    match entries::bit(word) {
        Some(bit) => Ok(bit),
        None if word.is_empty() => Err(cursor.expected("0 or 1")),
        None => Err(no_matrix(
            cursor.line(),
            &format!("it has the entry {}", quoted(word)),
        )),
    }
}

fn next_word<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    cursor.skip_filler();
    syntax::word(cursor)
}

fn no_matrix(line: usize, cause: &str) -> Error {
    let what = "this is no list of edges, which are pairs such as `[0, 1]`, and no 0/1 matrix";
    let way_out = "write one of these, without weights or lists of neighbours";
    bad_line(line, format!("{what}: {cause}; {way_out}"))
}
