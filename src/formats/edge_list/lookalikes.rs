//! Watches for files that parse as edge lists but may mean something else.

use super::row::Row;
use crate::formats::messages::{MATRIX, bad_line, n_option};
use crate::vocabulary::error::Result;

#[derive(Default)]
pub struct Lookalikes {
    block: Block,
    first_line: Option<usize>,
    has_edges: bool,
    /// Whether some graph is more than one edge, so that the file cannot be double-spaced.
    has_larger_graph: bool,
    /// The first graph that nothing but a blank line sets off from the one before.
    unlabelled_line: Option<usize>,
    /// The line and the number of what may be a count of nodes.
    count: Option<(usize, usize)>,
}

/// The rows between two blank lines.
#[derive(Default)]
struct Block {
    has_label: bool,
    line: usize,
    rows: usize,
    edges: usize,
    first_numbers: [Option<usize>; 2],
    highest_after_first: Option<usize>,
    /// The rows that are `1 1`.
    rows_of_ones: usize,
}

impl Lookalikes {
    /// Notes a comment or a heading.
    pub fn note_label(&mut self) {
        self.block.has_label = true;
    }

    pub fn note_row(&mut self, row: &Row) -> Result<()> {
        let block = &mut self.block;
        let numbers = [0, 1].map(|index| row.cells.get(index).and_then(|cell| cell.number()));
        if let [cell] = &row.cells[..]
            && (cell.text.len() > 2 || matches!(cell.text, "00" | "01"))
            && cell.text.bytes().all(|byte| matches!(byte, b'0' | b'1'))
        {
            return Err(bad_line(row.line, MATRIX));
        }
        if block.rows == 0 {
            (block.line, block.first_numbers) = (row.line, numbers);
        } else {
            block.highest_after_first = block.highest_after_first.max(numbers[0]).max(numbers[1]);
        }
        block.rows += 1;
        block.edges += row
            .cells
            .windows(2)
            .filter(|pair| pair[0].text != pair[1].text)
            .count();
        block.rows_of_ones += usize::from(numbers == [Some(1); 2]);
        self.has_edges |= row.cells.len() > 1;
        Ok(())
    }

    pub fn end_block(&mut self) -> Result<()> {
        let block = std::mem::take(&mut self.block);
        if (block.rows, block.rows_of_ones) == (2, 2) {
            return Err(bad_line(block.line, MATRIX));
        }
        if block.rows == 0 {
            return Ok(());
        }
        self.has_larger_graph |= (block.rows, block.edges) != (1, 1);
        if self.first_line.is_none() {
            self.first_line = Some(block.line);
            self.count = block.possible_count().map(|count| (block.line, count));
        } else if !block.has_label {
            self.unlabelled_line.get_or_insert(block.line);
        }
        Ok(())
    }

    pub fn finish(&self, n: Option<usize>, is_numbered: bool) -> Result<()> {
        if let Some(line) = self.first_line.filter(|_| !self.has_edges && !is_numbered) {
            return Err(bad_line(
                line,
                "this is no digraph6, JSON or DOT, and no line is an edge such as `a b`",
            ));
        }
        if let Some(line) = self.unlabelled_line.filter(|_| !self.has_larger_graph) {
            return Err(bad_line(
                line,
                "a blank line follows every edge, so this may be one graph or one for each edge; \
                remove the blank lines, or put a comment such as `# graph 2` directly above each graph",
            ));
        }
        if let Some((line, count)) = self.count.filter(|&(_, count)| n.is_none_or(|n| n < count)) {
            let way_out = format!(
                "write a count as `n = {count}`; for a node, move the row down or give {}",
                n_option("N")
            );
            return Err(bad_line(
                line,
                format!("{count} may be the number of nodes or a node; {way_out}"),
            ));
        }
        Ok(())
    }
}

impl Block {
    /// Many programs begin with the number of nodes, and perhaps that of edges.
    fn possible_count(&self) -> Option<usize> {
        let [nodes, edges] = self.first_numbers;
        let counts_edges = edges.is_none_or(|edges| edges >= 2 && edges + 1 == self.rows);
        nodes.filter(|&nodes| {
            counts_edges
                && self.edges > 0
                && self.highest_after_first.is_some_and(|node| node < nodes)
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::formats::testing::{UNTOLD, assert_reads, assert_refused, with_n};

    #[test]
    fn a_blank_line_after_every_edge_is_ambiguous() {
        assert_refused(
            "# path\n0 1\n\n1 2\n\n",
            &with_n(3),
            "line 4: a blank line follows every edge",
        );
        assert_reads("0 1\n\n# graph 2\n1 0", UNTOLD, "2: 0→1 | 1→0");
        assert_reads("0 1\n\n1 0\n\n0 1\n1 0", UNTOLD, "2: 0→1 | 1→0 | 0→1 1→0");
    }

    #[test]
    fn a_leading_count_is_not_taken_for_a_node() {
        assert_refused(
            "3\n0 1\n1 2",
            UNTOLD,
            "line 1: 3 may be the number of nodes",
        );
        assert_refused(
            "3 2\n0 1\n1 2",
            UNTOLD,
            "line 1: 3 may be the number of nodes",
        );
        assert_refused("3 2\n0 1\n1 2", &with_n(3), "line 1: there is a node 3");
        assert_reads("3\n0 1\n1 2", &with_n(4), "4: 0→1 1→2");
    }

    #[test]
    fn matrices_and_word_lists_are_refused() {
        assert_refused(
            "010\n001\n000",
            UNTOLD,
            "line 1: this looks like an adjacency matrix",
        );
        assert_refused(
            "1 1\n0 1\n\n1 1\n1 1",
            UNTOLD,
            "line 4: this looks like an adjacency matrix",
        );
        assert_refused("a-b\nb-c", &with_n(2), "no line is an edge");
    }
}
