//! Plain edge lists: an edge on each line, and a blank line between graphs.

mod headings;
mod lookalikes;
mod row;

use super::ReadOptions;
use super::collector::Collector;
use super::messages::{MATRIX, bad_line, n_option};
use super::numbering::{Convention, Label};
use crate::vocabulary::error::{Error, Result, quoted};
use crate::vocabulary::graph::{Graph, Set};
use headings::{Heading, Survey};
use lookalikes::Lookalikes;
use row::{Arrow, Cell, Row};

pub fn parse(text: &str, options: &ReadOptions) -> Result<Vec<Graph>> {
    let mut reader = Reader {
        survey: Survey::of(text),
        collector: Collector::new(),
        lookalikes: Lookalikes::default(),
        plain_arrow: Arrow::Forward,
        header_line: None,
        unanswered_title: None,
        has_pair_title: false,
        graph_line: None,
        has_graphs: false,
    };
    for row in row::rows(text) {
        reader.row(&row?)?;
    }
    reader.finish(options)
}

struct Reader {
    survey: Survey,
    collector: Collector,
    lookalikes: Lookalikes,
    /// What two cells without an arrow mean.
    plain_arrow: Arrow,
    header_line: Option<usize>,
    /// The line of a title that a graph must follow.
    unanswered_title: Option<usize>,
    /// Whether a title of two words stands above the next graph.
    has_pair_title: bool,
    /// Where the open graph began.
    graph_line: Option<usize>,
    has_graphs: bool,
}

impl Reader {
    fn row(&mut self, row: &Row) -> Result<()> {
        if row.cells.is_empty() && !row.has_loose_arrow {
            if !row.has_comment {
                return self.end_graph();
            }
            self.lookalikes.note_label();
            return Ok(());
        }
        if self.graph_line.is_none() {
            if self.take_heading(row)? {
                self.lookalikes.note_label();
                return Ok(());
            }
            (self.graph_line, self.unanswered_title, self.has_pair_title) =
                (Some(row.line), None, false);
        }
        self.edges(row)
    }

    fn take_heading(&mut self, row: &Row) -> Result<bool> {
        match self.survey.heading(row) {
            None => return Ok(false),
            Some(Heading::Size(n)) => self.collector.state_n(n, row.line)?,
            Some(Heading::Columns { hearer_first }) => {
                self.plain_arrow = if hearer_first {
                    Arrow::Back
                } else {
                    Arrow::Forward
                };
                self.header_line = Some(row.line);
            }
            Some(Heading::GraphTitle) => {
                if let Some(line) = self.unanswered_title.replace(row.line) {
                    return Err(title_without_graph(line));
                }
            }
            Some(Heading::Title) => {
                // Two such rows are more likely edges between named nodes.
                if row.cells.len() == 2 && std::mem::replace(&mut self.has_pair_title, true) {
                    return Ok(false);
                }
                if self.has_graphs {
                    self.unanswered_title.get_or_insert(row.line);
                }
            }
        }
        Ok(true)
    }

    fn edges(&mut self, row: &Row) -> Result<()> {
        if row.has_loose_arrow {
            return Err(bad_line(row.line, "an arrow needs a node at each end"));
        }
        if row.cells.len() > 2 && !row.is_chain() {
            return Err(too_many_cells(row));
        }
        if row.cells.len() == 1 && row.text.trim_start().starts_with([',', ';']) {
            return Err(bad_line(
                row.line,
                "the first cell is empty; fill it in, or put a lone node first",
            ));
        }
        self.lookalikes.note_row(row)?;
        let mut previous = 0;
        for cell in &row.cells {
            let node = self.node(cell, row.line)?;
            let arrow = cell.arrow.unwrap_or(self.plain_arrow);
            if arrow != Arrow::Back {
                self.collector.connect(previous, node);
            }
            if arrow != Arrow::Forward {
                self.collector.connect(node, previous);
            }
            previous = node;
        }
        Ok(())
    }

    fn node(&mut self, cell: &Cell, line: usize) -> Result<Set> {
        if cell.number().is_some() || (!self.survey.is_numbered && cell.is_name()) {
            return self.collector.node(cell.text, line);
        }
        let cause = if self.survey.is_numbered && cell.is_name() {
            "is no number, as other nodes are; number all nodes or name them all, and put `#` before a remark"
        } else {
            "is no node; an edge is two whole numbers or names, such as `0 1` or `a -> b`, and other names need quotes"
        };
        Err(bad_line(line, format!("{} {cause}", quoted(cell.text))))
    }

    fn end_graph(&mut self) -> Result<()> {
        self.lookalikes.end_block()?;
        let Some(line) = self.graph_line.take() else {
            return Ok(());
        };
        self.has_graphs = true;
        self.collector.end_graph(line)
    }

    fn finish(mut self, options: &ReadOptions) -> Result<Vec<Graph>> {
        self.end_graph()?;
        if let Some(line) = self.unanswered_title {
            return Err(title_without_graph(line));
        }
        let n = self.collector.known_n(options);
        self.lookalikes.finish(n, self.survey.is_numbered)?;
        let nodes = self.collector.nodes();
        if let Some(line) = self.survey.doubtful_line.filter(|_| n != Some(nodes.len())) {
            let way_out = format!(
                "put `#` before a heading, or give {} if they are nodes",
                n_option(nodes.len())
            );
            return Err(bad_line(
                line,
                format!("this row may be a heading, as its names occur nowhere else; {way_out}"),
            ));
        }
        let column = nodes.iter().find(
            |node| matches!(&node.label, Label::Name(name) if headings::is_column_name(name)),
        );
        if let (Some(line), Some(node)) = (self.header_line, column) {
            let cause = format!(
                "this row may be a header or an edge, as {} is a node on line {}",
                node.label, node.line
            );
            return Err(bad_line(
                line,
                format!("{cause}; put `#` before a header, or move an edge further down"),
            ));
        }
        self.collector.finish(Convention::EdgeList, options)
    }
}

fn title_without_graph(line: usize) -> Error {
    bad_line(
        line,
        "no edges follow this title; put `#` before a remark, or a lone node under it for an edgeless graph",
    )
}

fn too_many_cells(row: &Row) -> Error {
    if row
        .cells
        .iter()
        .all(|cell| matches!(cell.number(), Some(0 | 1)))
        && row.cells.len() > 3
    {
        return bad_line(row.line, MATRIX);
    }
    let cause = format!(
        "{} has {} cells, but an edge has two",
        quoted(row.text.trim()),
        row.cells.len()
    );
    let way_out = if row
        .cells
        .iter()
        .all(|cell| cell.text.parse::<f64>().is_ok())
    {
        "a weight column, an adjacency matrix or an adjacency list is not read, so keep only the sender and the hearer"
    } else {
        "remove a weight or any other column, quote names with spaces, and put `#` before a remark"
    };
    bad_line(row.line, format!("{cause}; {way_out}"))
}

#[cfg(test)]
mod tests {
    use crate::formats::testing::{UNTOLD, assert_reads, assert_refused};

    #[test]
    fn blank_and_empty_rows_separate_graphs_but_comments_do_not() {
        for gap in ["", "\n \n", ",,", "\t", "\n# next\n"] {
            assert_reads(
                &format!("\n0 1\n# more\n1 2\n{gap}\n2 0\n\n"),
                UNTOLD,
                "3: 0→1 1→2 | 2→0",
            );
        }
    }

    #[test]
    fn arrows_give_directions() {
        assert_reads(
            "0 -> 1 -> 2\n0 <- 3\n3 -- 2",
            UNTOLD,
            "4: 0→1 1→2 2→3 3→0 3→2",
        );
        assert_refused(
            "0 1\n1 ->",
            UNTOLD,
            "line 2: an arrow needs a node at each end",
        );
    }

    #[test]
    fn a_lone_node_or_a_loop_declares_a_node() {
        assert_reads("0 1\n3\n\n3 3", UNTOLD, "4: 0→1 | no edges");
        assert_reads("c a\nb\nc", UNTOLD, "3: 2→0");
    }

    #[test]
    fn other_notations_are_refused() {
        assert_refused(
            "0 1 0.5\n1 2 0.5",
            UNTOLD,
            "line 1: `0 1 0.5` has 3 cells, but an edge has two; a weight",
        );
        assert_refused(
            "from,to,weight\na,b,2",
            UNTOLD,
            "line 2: `a,b,2` has 3 cells",
        );
        assert_refused("0 1 0\n0 0 1\n1 0 0", UNTOLD, "adjacency matrix");
        assert_refused("0 1, 1 2", UNTOLD, "has 4 cells");
        assert_refused("a: b\nb: c", UNTOLD, "`a:` is no node");
        assert_refused("0,1\n,2", UNTOLD, "line 2: the first cell is empty");
        assert_refused(
            "0,1\n#REF!,2",
            UNTOLD,
            "line 2: `#REF!` is a spreadsheet's error",
        );
        assert_refused("Ann Lee,Bob\nCy,Dan", UNTOLD, "quote names with spaces");
        assert_refused("0-1\n1-2", UNTOLD, "`0-1` is no node");
        assert_refused("0 1\n1 -2", UNTOLD, "line 2: `-2` is no node");
    }
}
