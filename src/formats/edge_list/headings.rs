//! Tells the titles above a graph from its edges.
//!
//! Above numbered nodes, words are a heading. Above named nodes they may as well be an edge, so there a row is a
//! heading only if its form says so, or if it is prose whose words occur nowhere else.

use super::header::leading_ends;
use super::row::TextRow;
use crate::formats::lines::columns::is_among;
use crate::formats::lines::text::Lines;
use crate::formats::lines::titles::{Form, GRAPH_WORDS, Title, setting, stated_size};
use crate::formats::nodes::whole_number;

/// Rows at the top of a file that may be titles. Each costs a pass over a file of named nodes.
const TITLE_ROWS: usize = 4;
/// The cells of such a row that are looked for in the rest of the file, so that a pass stays linear.
const SOUGHT_CELLS: usize = 8;

/// A row above a graph that is none of its edges.
pub enum Heading<'a> {
    /// `n = 4`.
    Size(&'a str),
    /// `Round 2`, which promises a graph.
    GraphTitle { is_moment: bool, has_number: bool },
    /// Any other words.
    Title,
}

/// What the whole file says about its first rows.
pub struct Survey {
    /// Whether some row is a numbered node or an edge between two, so that all nodes must be numbers.
    pub is_numbered: bool,
    /// Where nodes have names, the rows above this line are titles.
    titles_end: usize,
    /// The line of a header that only the rows below it show to be one, or else 0.
    table_line: usize,
    /// A first row whose names occur nowhere else: a title, or else an edge or a node.
    pub doubtful_line: Option<usize>,
}

impl Survey {
    pub fn of(text: &str) -> Self {
        // A row that cannot be split is refused when the reader comes to it.
        let filled_rows = Lines::of(text)
            .map(TextRow::split)
            .map_while(Result::ok)
            .filter(|row| !row.cells.is_empty());

        let mut survey = Self {
            is_numbered: filled_rows.clone().any(|row| row.is_numbered()),
            titles_end: 0,
            table_line: 0,
            doubtful_line: None,
        };
        if !survey.is_numbered {
            survey.find_titles(filled_rows);
        }
        survey
    }

    /// Takes into account that a table begins on `line`, whose columns say better what its rows are.
    pub fn defer_to(&mut self, line: usize, is_header: bool, is_numbered: bool) {
        self.is_numbered = is_numbered;
        self.titles_end = self.titles_end.min(line);
        self.doubtful_line = self
            .doubtful_line
            .filter(|&doubtful| doubtful < line && !is_header);
        if is_header {
            self.table_line = line;
        }
    }

    pub fn is_above_table(&self, row: &TextRow) -> bool {
        row.line < self.table_line
    }

    /// Looks at the first rows of a file of named nodes.
    fn find_titles<'a>(&mut self, mut rows: impl Iterator<Item = TextRow<'a>> + Clone) {
        for _ in 0..TITLE_ROWS {
            let Some(row) = rows.next() else { return };
            if leading_ends(&row).is_some() {
                // All that stands above a header is a title.
                self.titles_end = row.line;
                self.doubtful_line = None;
                return;
            }
            if evident_heading(&row, false).is_some() {
                continue;
            }

            let is_last = rows.clone().next().is_none();
            if is_last || row.is_chain() || recurs(&row, rows.clone()) {
                return;
            }
            if self.doubtful_line.is_some() {
                continue;
            }

            // `Ann Lee,Bob Ray` is an edge.
            if is_prose(&row) && !has_columns(&row) {
                self.titles_end = row.line + 1;
            } else {
                self.doubtful_line = Some(row.line);
            }
        }
    }

    /// What `row` is, if it stands above the edges of a graph and is none of them.
    pub fn heading<'a>(&self, row: &TextRow<'a>) -> Option<Heading<'a>> {
        if row.is_numbered() {
            return None;
        }
        if let Some(heading) = evident_heading(row, self.is_numbered) {
            return Some(heading);
        }

        let is_title = if self.is_numbered {
            starts_with_words(row) || is_prose(row)
        } else {
            row.line < self.titles_end
        };
        (is_title || self.is_above_table(row)).then_some(Heading::Title)
    }
}

/// Whether a name of `row` occurs in a later one.
fn recurs<'a>(row: &TextRow, mut later_rows: impl Iterator<Item = TextRow<'a>>) -> bool {
    let sought = &row.cells[..row.cells.len().min(SOUGHT_CELLS)];
    let is_sought = |name: &str| sought.iter().any(|cell| cell.field.text == name);
    later_rows.any(|later| later.cells.iter().any(|cell| is_sought(cell.field.text)))
}

/// Whether a spreadsheet would see more than one column.
fn has_columns(row: &TextRow) -> bool {
    let filled = row.text.trim_end_matches([',', ';', '\t', ' ']);
    filled.contains([',', ';', '\t'])
}

/// Whether words stand where an edge has its nodes. A word beside a number may be a mistyped edge.
fn starts_with_words(row: &TextRow) -> bool {
    let is_digit = |character: char| character.is_ascii_digit();
    let mut ends = row.cells.iter().take(2);
    ends.all(|cell| !cell.field.text.starts_with(is_digit)) && !row.is_chain()
}

/// Too many words for an edge, even one with a weight, or not a name at all.
fn is_prose(row: &TextRow) -> bool {
    if row.cells.iter().any(|cell| cell.arrow.is_some()) {
        return false;
    }

    let texts = row.cells.iter().map(|cell| cell.field.text);
    let is_csv =
        row.cells.iter().all(|cell| cell.field.is_quoted) && !row.text.contains(['"', '\'', '“']);
    let texts = texts.flat_map(|text| text.splitn(if is_csv { 3 } else { 1 }, ' '));
    let words = texts
        .filter(|text| text.contains(char::is_alphabetic))
        .count();
    let ends_in_colon = row
        .cells
        .last()
        .is_some_and(|cell| cell.field.text.ends_with(':'));
    words > 2 || (words > 0 && ends_in_colon)
}

/// The heading that `row` is by its form alone. `G2` is one only among numbered nodes.
pub fn evident_heading<'a>(row: &TextRow<'a>, is_numbered: bool) -> Option<Heading<'a>> {
    if row.cells.is_empty() {
        return None;
    }
    if let Some(n) = stated_size(row.text) {
        return Some(Heading::Size(n));
    }
    // Excel's note of the separator.
    if setting(row.text).is_some_and(|[key, _]| key == "sep") {
        return Some(Heading::Title);
    }

    let title = Title::within(row.text).filter(|title| title.form != Form::InProse);
    match title {
        Some(title) if is_numbered || !title.is_one_word => Some(Heading::GraphTitle {
            is_moment: title.is_moment(),
            has_number: title.has_number(),
        }),
        _ => is_graph_title(row).then(|| Heading::GraphTitle {
            is_moment: is_among(row.cells[0].field.text, &["round"]),
            has_number: row.number_at(1).is_some(),
        }),
    }
}

/// Whether the row starts like `Round 2` or `Graph A:`, whatever parts the words and whatever follows.
fn is_graph_title(row: &TextRow) -> bool {
    let [first, others @ ..] = &row.cells[..] else {
        return false;
    };
    // A spreadsheet may have put the whole title in one quoted cell.
    let mut words = first
        .field
        .text
        .split(' ')
        .chain(others.iter().map(|cell| cell.field.text));

    let has_graph_word = words
        .next()
        .is_some_and(|word| is_among(word, &GRAPH_WORDS));
    let index = words.next().unwrap_or_default();
    // `round,i,j` is a header.
    let is_column =
        index.len() == 1 && index.starts_with(char::is_lowercase) && words.next().is_some();
    let has_index = is_index(index) && !is_column;
    has_graph_word && has_index && !row.is_chain()
}

/// A number or a single letter, perhaps with a colon.
fn is_index(word: &str) -> bool {
    let index = word.trim_end_matches(':');
    index.len() == 1 || whole_number(index).is_some()
}

#[cfg(test)]
mod tests {
    use crate::formats::testing::{UNTOLD, assert_reads, assert_refused, with_n};

    #[test]
    fn words_above_numbers_are_headings() {
        for top in [
            "u v",
            "Edges",
            "My model\n\nSource,Target",
            "3 processes in a row",
            "sep=;\nfrom -> to",
            "Graph 1:",
        ] {
            assert_reads(&format!("{top}\n0 1\n1 2"), UNTOLD, "3: 0→1 1→2");
        }
        assert_reads("Round 1\n0 1\n\nRound 2\n1 0", UNTOLD, "2: 0→1 | 1→0");
        assert_reads("n = 4\n0 1", UNTOLD, "4: 0→1");
    }

    #[test]
    fn a_header_gives_the_order_of_the_columns() {
        assert_reads(
            "to node,from node\n0,1\n0,2\n\n2,1\n1 -> 0",
            UNTOLD,
            "3: 1→0 2→0 | 1→0 1→2",
        );
        assert_reads("Receiver_ID;Sender_ID\na;b", UNTOLD, "2: 1→0");
    }

    #[test]
    fn headings_never_swallow_an_edge_or_a_graph() {
        assert_refused("O 1\n1 2\n2 0", UNTOLD, "line 1: `O` is no number");
        assert_refused("a b\nb c\n0 1", UNTOLD, "line 2: `b` is no number");
        assert_refused("Round 1\n\nRound 2\n1 0", UNTOLD, "line 1: no edges follow");
        assert_refused("0 1\n1 0\n\na b", UNTOLD, "line 4: no edges follow");
    }

    #[test]
    fn above_names_only_evident_headings_are_skipped() {
        for top in [
            "source,target",
            "My model\nfrom to",
            "A path of three",
            "Edges:",
            "Graph A",
        ] {
            assert_reads(&format!("{top}\na b\nb c"), UNTOLD, "3: 0→1 1→2");
        }
        assert_refused(
            "who whom\na b\nb c",
            UNTOLD,
            "line 1: this row may be a heading",
        );
        assert_refused(
            "Model\na b\nb c",
            &with_n(3),
            "line 1: this row may be a heading",
        );
        assert_reads("a b\nc d", &with_n(4), "4: 0→1 2→3");
        assert_reads("a -> b\nc -> d", UNTOLD, "4: 0→1 2→3");
        assert_refused(
            "source target\nsource relay",
            UNTOLD,
            "line 1: this row may be a header or an edge",
        );
    }
}
