//! Matrix Market files: a banner, the sizes, and then the entries, listed with their places or column by column.

use itertools::Itertools;

use super::entries::{self, bit, no_bit, numbered_nodes, value};
use crate::formats::collector::Collector;
use crate::formats::lines::comments::{SKIPPED, comment_text};
use crate::formats::lines::text::{Line, Lines};
use crate::formats::messages::bad_line;
use crate::formats::nodes::whole_number;
use crate::formats::numbering::Convention;
use crate::formats::options::ReadOptions;
use crate::formats::reading::{FileFormat, GraphFile};
use crate::vocabulary::error::{Error, Result, quoted};
use crate::vocabulary::graph::Set;

const BANNER: &str = "matrixmarket";

pub fn recognises(text: &str) -> bool {
    let mut top = Lines::of(text).take_while(|line| !line.has_content());
    top.any(|line| banner_words(&line).is_some())
}

/// Joined files give one graph each.
pub fn parse(text: &str, options: &ReadOptions) -> Result<GraphFile> {
    let mut collector = entries::collector(FileFormat::MatrixMarket);
    let mut open: Option<Matrix> = None;

    for line in Lines::of(text) {
        if let Some(words) = banner_words(&line) {
            if let Some(finished) = open.replace(Matrix::new(words, line.number)?) {
                finished.finish(&mut collector)?;
            }
        } else if let Some(comment) = comment_text(line.text) {
            if !comment.is_empty() {
                collector.remark(line.number, SKIPPED);
            }
        } else if let Some(matrix) = &mut open
            && !line.is_blank()
        {
            matrix.row(line, options, &mut collector)?;
        }
    }

    if let Some(last) = open {
        last.finish(&mut collector)?;
    }
    collector.finish(Convention::Matrix, options)
}

/// What follows `%%MatrixMarket`.
fn banner_words<'a>(line: &Line<'a>) -> Option<&'a str> {
    let comment = line.text.trim_start().strip_prefix('%')?;
    let (start, words) = comment
        .trim_start_matches('%')
        .split_at_checked(BANNER.len())?;
    start.eq_ignore_ascii_case(BANNER).then_some(words)
}

/// The matrix that is being read.
struct Matrix {
    banner_line: usize,
    /// Whether each entry comes with its row and its column.
    is_coordinate: bool,
    /// Whether entries have places but no values.
    is_pattern: bool,
    /// Whether only the lower triangle is given.
    is_symmetric: bool,
    /// None until the sizes are read.
    nodes: Vec<Set>,
    promised: usize,
    found: usize,
    /// The row and the column of an array's next entry.
    next_place: [usize; 2],
}

impl Matrix {
    fn new(words: &str, line: usize) -> Result<Self> {
        let lower_case = words.to_lowercase();
        match lower_case.split_whitespace().collect_array() {
            Some(
                [
                    "matrix",
                    storage @ ("coordinate" | "array"),
                    field @ ("pattern" | "integer" | "unsigned-integer" | "real" | "double"),
                    symmetry @ ("general" | "symmetric"),
                ],
            ) if (storage, field) != ("array", "pattern") => Ok(Self {
                banner_line: line,
                is_coordinate: storage == "coordinate",
                is_pattern: field == "pattern",
                is_symmetric: symmetry == "symmetric",
                nodes: Vec::new(),
                promised: 0,
                found: 0,
                next_place: [0, 0],
            }),
            _ => {
                let cause = format!("Matrix Market's {} is not read", quoted(words.trim()));
                let known = "a `matrix`, as `coordinate` or `array`, of `pattern`, `integer` or `real`, \
                    and `general` or `symmetric`";
                Err(bad_line(line, format!("{cause}; a graph is {known}")))
            }
        }
    }

    fn row(&mut self, line: Line, options: &ReadOptions, collector: &mut Collector) -> Result<()> {
        let content = line.text.split(['%', '#']).next().unwrap_or_default();
        if content.len() < line.text.len() {
            collector.remark(line.number, SKIPPED);
        }

        let cells = content.split_whitespace().take(4).collect_vec();
        if self.nodes.is_empty() {
            return self.sizes(&cells, line, options, collector);
        }
        if self.found == self.promised {
            let message = format!(
                "one entry more than the {} that the sizes promise",
                self.promised
            );
            return Err(bad_line(line.number, message));
        }

        self.found += 1;
        let (place, entry) = match cells[..] {
            [entry] if !self.is_coordinate => (self.advance(), entry),
            [row, column] if self.is_pattern => (self.place([row, column], line)?, "1"),
            [row, column, entry] if self.is_coordinate && !self.is_pattern => {
                (self.place([row, column], line)?, entry)
            }
            _ if !self.is_coordinate => return Err(expected("one entry", line)),
            _ if self.is_pattern => return Err(expected("a row and a column", line)),
            _ => return Err(expected("a row, a column and an entry", line)),
        };

        if self.is_edge(entry, line.number, collector)? {
            collector.connect(self.nodes[place[0]], self.nodes[place[1]]);
        }
        Ok(())
    }

    fn sizes(
        &mut self,
        cells: &[&str],
        line: Line,
        options: &ReadOptions,
        collector: &mut Collector,
    ) -> Result<()> {
        let numbers: Option<Vec<usize>> = cells.iter().copied().map(whole_number).collect();
        let (rows, columns, listed) = match numbers.as_deref() {
            Some(&[rows, columns, listed]) if self.is_coordinate => (rows, columns, Some(listed)),
            Some(&[rows, columns]) if !self.is_coordinate => (rows, columns, None),
            _ if self.is_coordinate => {
                return Err(expected("the numbers of rows, columns and entries", line));
            }
            _ => return Err(expected("the numbers of rows and columns", line)),
        };
        if rows != columns {
            let message =
                format!("the matrix is {rows} by {columns}, but an adjacency matrix is square");
            return Err(bad_line(line.number, message));
        }

        self.nodes = numbered_nodes(
            rows,
            options.first_node.unwrap_or(1),
            line.number,
            collector,
        )?;
        self.promised = match listed {
            Some(listed) => listed,
            None if self.is_symmetric => rows * (rows + 1) / 2,
            None => rows * rows,
        };
        Ok(())
    }

    /// The place of an array's next entry.
    fn advance(&mut self) -> [usize; 2] {
        let [row, column] = self.next_place;
        self.next_place = if row + 1 < self.nodes.len() {
            [row + 1, column]
        } else if self.is_symmetric {
            [column + 1, column + 1]
        } else {
            [0, column + 1]
        };
        [row, column]
    }

    fn place(&self, cells: [&str; 2], line: Line) -> Result<[usize; 2]> {
        let size = self.nodes.len();
        let index = |cell| {
            whole_number(cell)?
                .checked_sub(1)
                .filter(|&index| index < size)
        };
        match cells.map(index) {
            [Some(row), Some(column)] => Ok([row, column]),
            _ => Err(expected(
                &format!("a row and a column from 1 to {size}"),
                line,
            )),
        }
    }

    /// Graph libraries save weighted graphs so, with senders as rows, and an entry other than 0 is an edge.
    fn is_edge(&self, entry: &str, line: usize, collector: &mut Collector) -> Result<bool> {
        let is_edge = match (bit(entry), value(entry)) {
            (Some(bit), _) => bit,
            (None, Some(_)) => {
                let remark = "a weight is ignored: an entry other than 0 is an edge from its row to its column";
                collector.remark(line, remark);
                true
            }
            (None, None) => return Err(no_bit(entry, line)),
        };

        if !is_edge && self.is_coordinate {
            collector.remark(line, "an entry that is listed as 0 is no edge");
        }
        Ok(is_edge)
    }

    fn finish(self, collector: &mut Collector) -> Result<()> {
        if self.nodes.is_empty() {
            return Err(bad_line(self.banner_line, "no sizes follow this banner"));
        }
        if self.found < self.promised {
            let cause = format!(
                "the sizes promise {} entries, but there are {}",
                self.promised, self.found
            );
            return Err(bad_line(
                self.banner_line,
                format!("{cause}; the file may be cut short"),
            ));
        }

        if self.is_symmetric {
            collector.make_symmetric();
        }
        collector.end_graph(self.banner_line)
    }
}

fn expected(what: &str, line: Line) -> Error {
    let found = quoted(line.text.trim());
    bad_line(line.number, format!("expected {what}, found {found}"))
}
