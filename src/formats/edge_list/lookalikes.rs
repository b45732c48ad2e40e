//! Watches for files that parse as edge lists but may mean something else: a matrix, a list of words, one graph with
//! double spacing, or a graph below the count of its nodes.

use super::row::TextRow;
use crate::formats::collector::Collector;
use crate::formats::messages::{bad_line, n_option};
use crate::vocabulary::error::Result;

/// Why two rows of two ones are refused.
const MATRIX: &str = "this looks like an adjacency matrix, but rows of two are read as edges; \
    list the edges of each graph instead: those of this matrix are 0→1 and 1→0";

/// What the rows so far suggest.
#[derive(Default)]
pub struct Lookalikes {
    /// The one that is being read.
    paragraph: Paragraph,
    /// Where the first graph begins.
    first_line: Option<usize>,
    /// Whether some row has more than one cell.
    has_edges: bool,
    /// Whether some graph is more than one edge, so that the file cannot be double-spaced.
    has_larger_graph: bool,
    /// The first graph that nothing but a blank line sets off from the one before.
    unlabelled_line: Option<usize>,
    /// The number that the first graph begins with, if it may be a count of nodes.
    count: Option<usize>,
    /// Whether a header stands above the rows, so that they are neither counts nor a matrix.
    has_header: bool,
}

/// The rows between two blank lines.
#[derive(Default)]
struct Paragraph {
    /// Whether it has a comment or a heading.
    has_label: bool,
    /// The line of its first row of nodes.
    line: usize,
    rows: usize,
    /// Its edges, without the loops.
    edges: usize,
    /// The first cell of the first row, if it is a number.
    leading_number: Option<usize>,
    /// The second cell of the first row, if it is a number.
    second_number: Option<usize>,
    /// The highest number in the first two cells of the other rows.
    highest_after_first: Option<usize>,
    /// Whether one of those numbers is 0.
    has_zero_after_first: bool,
    /// The rows that are `1 1`.
    rows_of_ones: usize,
    /// The rows that are two numbers, each 0 or 1.
    rows_of_bits: usize,
}

impl Lookalikes {
    /// Notes a comment or a heading.
    pub fn note_label(&mut self) {
        self.paragraph.has_label = true;
    }

    /// Notes a row of nodes.
    pub fn note_row(&mut self, row: &TextRow) -> Result<()> {
        if let [cell] = &row.cells[..]
            && is_row_of_bits(cell.field.text)
        {
            let cause = "this looks like a row of an adjacency matrix";
            let way_out =
                "a matrix is square and has a file to itself; declare such a node by a loop";
            return Err(bad_line(row.line, format!("{cause}; {way_out}")));
        }

        let neighbours = row.cells.array_windows();
        let edges = neighbours
            .filter(|[a, b]| a.field.text != b.field.text)
            .count();
        self.note_nodes(
            row.line,
            [row.number_at(0), row.number_at(1)],
            row.cells.len(),
            edges,
        );
        Ok(())
    }

    /// Notes a row by its first two numbers, and by how many cells and edges it has.
    #[inline]
    pub fn note_nodes(
        &mut self,
        line: usize,
        numbers: [Option<usize>; 2],
        cells: usize,
        edges: usize,
    ) {
        self.paragraph.add(line, numbers, edges);
        self.has_edges |= cells > 1;
    }

    /// Notes that a table begins.
    pub fn note_table(&mut self, has_header: bool) {
        self.has_header |= has_header;
        self.paragraph.has_label |= has_header;
    }

    /// Notes a blank line, or the end of the file.
    pub fn end_paragraph(&mut self, collector: &mut Collector) -> Result<()> {
        let paragraph = std::mem::take(&mut self.paragraph);
        if paragraph.rows == 0 {
            return Ok(());
        }
        if paragraph.rows == 2 && paragraph.rows_of_bits == 2 && !self.has_header {
            if paragraph.rows_of_ones == 2 {
                return Err(bad_line(paragraph.line, MATRIX));
            }
            collector.remark(
                paragraph.line,
                "two rows of two are read as edges, and not as a matrix",
            );
        }

        let is_one_edge = paragraph.rows == 1 && paragraph.edges == 1;
        self.has_larger_graph |= !is_one_edge;

        if self.first_line.is_none() {
            self.first_line = Some(paragraph.line);
            if !self.has_header {
                self.count = paragraph.possible_count();
                paragraph.remark_on_counts(collector);
            }
        } else if !paragraph.has_label {
            self.unlabelled_line.get_or_insert(paragraph.line);
        }
        Ok(())
    }

    /// Refuses the whole file if it may mean something else. A known `n` can settle that a count is a node.
    pub fn finish(&self, n: Option<usize>, is_numbered: bool) -> Result<()> {
        let Some(first_line) = self.first_line else {
            return Ok(());
        };

        if !self.has_edges && !is_numbered {
            let message = "this is no digraph6, JSON or DOT, and no line is an edge such as `a b`";
            return Err(bad_line(first_line, message));
        }

        if let Some(line) = self.unlabelled_line
            && !self.has_larger_graph
        {
            return Err(bad_line(
                line,
                "a blank line follows every edge, so this may be one graph or one for each edge; \
                remove the blank lines, or put a comment such as `# graph 2` directly above each graph",
            ));
        }

        if let Some(count) = self.count
            && n.is_none_or(|n| n < count)
        {
            let cause = format!("{count} may be the number of nodes or a node");
            let way_out = format!(
                "replace a row of counts by `n = {count}`; for a node, move the row down or give {}",
                n_option("N")
            );
            return Err(bad_line(first_line, format!("{cause}; {way_out}")));
        }
        Ok(())
    }
}

/// Whether a cell is a matrix's row without spaces. `0`, `1`, `10` and `11` are taken for nodes.
fn is_row_of_bits(text: &str) -> bool {
    let may_be_node = text.len() <= 2 && !matches!(text, "00" | "01");
    !may_be_node && text.bytes().all(|byte| matches!(byte, b'0' | b'1'))
}

impl Paragraph {
    #[inline]
    fn add(&mut self, line: usize, [first, second]: [Option<usize>; 2], edges: usize) {
        if self.rows == 0 {
            self.line = line;
            self.leading_number = first;
            self.second_number = second;
        } else {
            self.highest_after_first = self.highest_after_first.max(first).max(second);
            self.has_zero_after_first |= first == Some(0) || second == Some(0);
        }

        self.rows += 1;
        if first == Some(1) && second == Some(1) {
            self.rows_of_ones += 1;
        }
        if matches!([first, second], [Some(0 | 1), Some(0 | 1)]) {
            self.rows_of_bits += 1;
        }
        self.edges += edges;
    }

    /// Says so if the first row could count the nodes and the edges, though it is as likely an edge.
    fn remark_on_counts(&self, collector: &mut Collector) {
        if let Some(nodes) = self.leading_number
            && self.second_number == Some(self.rows - 1)
            && self.highest_after_first.is_some_and(|highest| {
                highest < nodes || (highest == nodes && !self.has_zero_after_first)
            })
        {
            let way_out =
                format!("if it counts the nodes and the edges, replace it by `n = {nodes}`");
            collector.remark(
                self.line,
                &format!("this row is read as an edge; {way_out}"),
            );
        }
    }

    /// Many programs begin with the number of nodes, and perhaps that of edges.
    fn possible_count(&self) -> Option<usize> {
        let nodes = self.leading_number?;
        let highest_node = self.highest_after_first?;
        let fits_the_rows = self
            .second_number
            .is_none_or(|edges| edges >= 2 && edges + 1 == self.rows);

        (fits_the_rows && self.edges > 0 && highest_node < nodes).then_some(nodes)
    }
}

#[cfg(test)]
mod tests {
    use crate::formats::testing::{UNTOLD, assert_reads, assert_refused, assert_remarks, with_n};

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
        assert_remarks("2 2\n0 1\n1 2", &[]);
    }

    #[test]
    fn matrices_and_word_lists_are_refused() {
        assert_refused(
            "0 1\n\n010\n001\n000",
            UNTOLD,
            "line 3: this looks like a row of an adjacency matrix",
        );
        assert_refused(
            "1 1\n0 1\n\n1 1\n1 1",
            UNTOLD,
            "line 4: this looks like an adjacency matrix",
        );
        assert_refused("a-b\nb-c", &with_n(2), "no line is an edge");
    }
}
