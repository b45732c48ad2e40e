//! Lists of pairs that are read as edges, and may be meant as something else.

use super::syntax::{self, Items};
use crate::formats::collector::Collector;
use crate::formats::cursor::Cursor;
use crate::formats::nodes::whole_number;
use crate::vocabulary::limits::PROCESSES;

type Pair = [usize; 2];

/// What the lists of edges so far could also be.
#[derive(Default)]
pub struct Lookalikes {
    /// Whether one is `[[1, 1], [1, 1]]`, which is more likely a matrix than one loop twice.
    pub has_full_matrix: bool,
    /// The first line with a 2×2 matrix that means other edges than its pairs do.
    matrix_line: Option<usize>,
    first: Option<FirstList>,
}

/// The first list stands for all, since one program wrote them.
struct FirstList {
    line: usize,
    /// Empty unless it is a short list of pairs of numbers.
    pairs: Vec<Pair>,
}

impl Lookalikes {
    /// Looks at the list of `count` edges that began at `start`.
    #[inline]
    pub fn see(&mut self, start: Cursor, count: usize) {
        let line = start.line();
        self.first.get_or_insert_with(|| FirstList {
            line,
            pairs: pairs_at(start).unwrap_or_default(),
        });

        if count == 2
            && let Some(&[top, bottom]) = pairs_at(start).as_deref()
        {
            let pairs = [top, bottom];
            let as_edges = [pairs.contains(&[0, 1]), pairs.contains(&[1, 0])];
            let as_matrix = [top[1] == 1, bottom[0] == 1];
            self.has_full_matrix |= pairs == [[1, 1], [1, 1]];
            if as_edges != as_matrix {
                self.matrix_line.get_or_insert(line);
            }
        }
    }

    /// Says what was assumed, once all nodes are known.
    pub fn remark(&self, collector: &mut Collector) {
        let mut nodes = collector.nodes().iter();
        let has_only_bits = nodes.all(|node| matches!(node.number(), Some(0 | 1)));
        if has_only_bits && let Some(line) = self.matrix_line {
            collector.remark(
                line,
                "these pairs are read as edges, and not as the rows of a matrix",
            );
        }

        if let Some(FirstList { line, pairs }) = &self.first
            && could_be_neighbours(pairs, collector.nodes().len())
        {
            let remark = "these pairs are read as edges, and not as the neighbours of each node";
            collector.remark(*line, remark);
        }
    }
}

/// Whether there is a pair for each node, counted from 0 or from 1, that does not hold the node itself.
fn could_be_neighbours(pairs: &[Pair], nodes: usize) -> bool {
    let first = usize::from(!pairs.as_flattened().contains(&0));
    let mut numbered = pairs.iter().zip(first..);
    let has_one_each = pairs.len() > 2 && pairs.len() >= nodes;
    has_one_each
        && numbered.all(|(pair, node)| !pair.contains(&node))
        && pairs.as_flattened().iter().max() == Some(&(first + pairs.len() - 1))
}

fn pairs_at(mut cursor: Cursor) -> Option<Vec<Pair>> {
    let mut pairs = Vec::new();
    let mut items = Items::of_list(&mut cursor).ok()?;
    while items.advance(&mut cursor).ok()? {
        let first = number_after(b'[', &mut cursor)?;
        let second = number_after(b',', &mut cursor)?;
        if !cursor.eat(b']') || pairs.len() == PROCESSES {
            return None;
        }
        pairs.push([first, second]);
    }
    Some(pairs)
}

fn number_after(symbol: u8, cursor: &mut Cursor) -> Option<usize> {
    if !cursor.eat(symbol) {
        return None;
    }
    cursor.skip_filler();
    whole_number(syntax::word(cursor))
}
