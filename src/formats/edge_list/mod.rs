//! Plain edge lists: an edge on each line, and a blank line between graphs.

mod columns;
mod headings;
mod lookalikes;
mod row;

use super::collector::Collector;
use super::messages::{MATRIX, bad_line, n_option};
use super::numbering::Convention;
use super::options::ReadOptions;
use super::reading::{FileFormat, GraphFile, Sender};
use crate::vocabulary::error::{Error, Result, quoted};
use crate::vocabulary::graph::Set;
use columns::is_column_name;
use headings::{Heading, Survey};
use lookalikes::Lookalikes;
use row::{Arrow, TextCell, TextRow};

pub fn parse(text: &str, options: &ReadOptions) -> Result<GraphFile> {
    let mut reader = EdgeListReader {
        survey: Survey::of(text),
        collector: Collector::new(FileFormat::EdgeList),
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

struct EdgeListReader {
    survey: Survey,
    collector: Collector,
    lookalikes: Lookalikes,
    /// What two cells without an arrow mean.
    plain_arrow: Arrow,
    /// The line of the last header that named the columns.
    header_line: Option<usize>,
    /// The line of a title that a graph must follow.
    unanswered_title: Option<usize>,
    /// Whether a title of two words stands above the next graph.
    has_pair_title: bool,
    /// Where the open graph began.
    graph_line: Option<usize>,
    /// Whether a graph has ended.
    has_graphs: bool,
}

impl EdgeListReader {
    fn row(&mut self, row: &TextRow) -> Result<()> {
        if row.cells.is_empty() && !row.has_loose_arrow {
            if row.has_comment {
                self.lookalikes.note_label();
                return Ok(());
            }
            return self.end_graph();
        }

        if self.graph_line.is_none() {
            if self.take_heading(row)? {
                self.lookalikes.note_label();
                return Ok(());
            }
            self.graph_line = Some(row.line);
            self.unanswered_title = None;
            self.has_pair_title = false;
        }
        self.edges(row)
    }

    /// Acts on `row` if it is a heading, and says whether it is.
    fn take_heading(&mut self, row: &TextRow) -> Result<bool> {
        let Some(heading) = self.survey.heading(row) else {
            return Ok(false);
        };

        match heading {
            Heading::Size(n) => self.collector.state_n(n, row.line)?,
            Heading::Columns(arrow) => {
                self.plain_arrow = arrow;
                self.header_line = Some(row.line);
            }
            Heading::GraphTitle => {
                self.check_titles_answered()?;
                self.unanswered_title = Some(row.line);
            }
            Heading::Title => {
                // Two such rows are more likely edges between named nodes.
                let is_pair = row.cells.len() == 2;
                if is_pair && self.has_pair_title {
                    return Ok(false);
                }
                self.has_pair_title |= is_pair;

                if self.has_graphs {
                    self.unanswered_title.get_or_insert(row.line);
                }
            }
        }
        Ok(true)
    }

    /// Reads a lone node, an edge or a chain.
    fn edges(&mut self, row: &TextRow) -> Result<()> {
        check_shape(row)?;
        self.lookalikes.note_row(row)?;

        // Before the first cell this is the empty set, which makes no edge.
        let mut previous = 0;
        for cell in &row.cells {
            let node = self.node(cell, row.line)?;
            let arrow = cell.arrow.unwrap_or(self.plain_arrow);
            if matches!(arrow, Arrow::Forward | Arrow::Both) {
                self.collector.connect(previous, node);
            }
            if matches!(arrow, Arrow::Back | Arrow::Both) {
                self.collector.connect(node, previous);
            }
            previous = node;
        }
        Ok(())
    }

    fn node(&mut self, cell: &TextCell, line: usize) -> Result<Set> {
        if cell.number().is_some() || (!self.survey.is_numbered && cell.is_name()) {
            return self.collector.node(cell.text, line);
        }

        let cause = if cell.is_name() {
            "is no number, as other nodes are; number all nodes or name them all, and put `#` before a remark"
        } else {
            "is no node; an edge is two whole numbers or names, such as `0 1` or `a -> b`, and other names need quotes"
        };
        Err(bad_line(line, format!("{} {cause}", quoted(cell.text))))
    }

    fn end_graph(&mut self) -> Result<()> {
        self.lookalikes.end_paragraph()?;
        let Some(line) = self.graph_line.take() else {
            return Ok(());
        };

        self.has_graphs = true;
        self.collector.end_graph(line)
    }

    fn finish(mut self, options: &ReadOptions) -> Result<GraphFile> {
        self.end_graph()?;
        self.check_titles_answered()?;

        let n = self.collector.known_n(options);
        self.lookalikes.finish(n, self.survey.is_numbered)?;
        self.check_doubtful_row(n)?;
        self.check_header()?;

        let column = if self.plain_arrow == Arrow::Back {
            2
        } else {
            1
        };
        self.collector.notes.sender = Some(Sender {
            place: format!("column {column}"),
            header: None,
        });
        self.collector.finish(Convention::EdgeList, options)
    }

    fn check_titles_answered(&self) -> Result<()> {
        let Some(line) = self.unanswered_title else {
            return Ok(());
        };

        let way_out = "put `#` before a remark, or a lone node under it for an edgeless graph";
        Err(bad_line(
            line,
            format!("no edges follow this title; {way_out}"),
        ))
    }

    /// Refuses a row that was read as nodes but may be a heading, unless a known `n` counts its names too.
    fn check_doubtful_row(&self, n: Option<usize>) -> Result<()> {
        let node_count = self.collector.nodes().len();
        if let Some(line) = self.survey.doubtful_line
            && n != Some(node_count)
        {
            let cause = "this row may be a heading, as its names occur nowhere else";
            let option = n_option(node_count);
            let way_out = format!("put `#` before a heading, or give {option} if they are nodes");
            return Err(bad_line(line, format!("{cause}; {way_out}")));
        }
        Ok(())
    }

    /// Refuses a row that was read as a header but may be an edge, since a node has the name of a column.
    fn check_header(&self) -> Result<()> {
        let mut nodes = self.collector.nodes().iter();
        if let Some(line) = self.header_line
            && let Some(node) = nodes.find(|node| is_column_name(&node.text()))
        {
            let cause = format!(
                "this row may be a header or an edge, as {} is a node on line {}",
                node.label, node.line
            );
            let way_out = "put `#` before a header, or move an edge further down";
            return Err(bad_line(line, format!("{cause}; {way_out}")));
        }
        Ok(())
    }
}

/// Refuses a row that is no lone node, edge or chain.
fn check_shape(row: &TextRow) -> Result<()> {
    if row.has_loose_arrow {
        return Err(bad_line(row.line, "an arrow needs a node at each end"));
    }
    if row.cells.len() > 2 && !row.is_chain() {
        return Err(too_many_cells(row));
    }
    if row.cells.len() == 1 && row.text.trim_start().starts_with([',', ';']) {
        let message = "the first cell is empty; fill it in, or put a lone node first";
        return Err(bad_line(row.line, message));
    }
    Ok(())
}

fn too_many_cells(row: &TextRow) -> Error {
    let count = row.cells.len();
    let is_bit = |cell: &TextCell| matches!(cell.number(), Some(0 | 1));
    if count > 3 && row.cells.iter().all(is_bit) {
        return bad_line(row.line, MATRIX);
    }

    let text = quoted(row.text.trim());
    let cause = format!("{text} has {count} cells, but an edge has two");
    let is_numeric = |cell: &TextCell| cell.text.parse::<f64>().is_ok();
    let way_out = if row.cells.iter().all(is_numeric) {
        "a weight column, an adjacency matrix or an adjacency list is not read, so keep only the sender and the hearer"
    } else {
        "remove a weight or any other column, quote names with spaces, and put `#` before a remark"
    };
    bad_line(row.line, format!("{cause}; {way_out}"))
}

#[cfg(test)]
mod tests;
