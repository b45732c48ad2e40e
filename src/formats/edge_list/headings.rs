//! Tells the titles and column headers above a graph from its edges.

use super::row::{Row, rows};
use crate::formats::collector::whole_number;

const SENDERS: [&str; 7] = ["source", "src", "from", "sender", "tail", "origin", "start"];
const HEARERS: [&str; 10] = [
    "target",
    "tgt",
    "dst",
    "dest",
    "destination",
    "to",
    "receiver",
    "hearer",
    "head",
    "end",
];
const GRAPH_WORDS: [&str; 3] = ["graph", "digraph", "round"];
/// Rows at the top of a file that may be titles. Each costs a pass over a file of named nodes.
const TITLE_ROWS: usize = 4;

pub enum Heading<'a> {
    /// `n = 4`.
    Size(&'a str),
    /// `source,target`, or the reverse.
    Columns {
        hearer_first: bool,
    },
    /// `Round 2`, which promises a graph.
    GraphTitle,
    Title,
}

/// What the whole file says about its first rows.
pub struct Survey {
    pub is_numbered: bool,
    /// Where nodes have names, the rows above this line are titles.
    titles_end: usize,
    /// A first row whose names occur nowhere else: a title, or else an edge or a node.
    pub doubtful_line: Option<usize>,
}

impl Survey {
    pub fn of(text: &str) -> Self {
        let mut rows = rows(text)
            .map_while(Result::ok)
            .filter(|row| !row.cells.is_empty());
        let is_numbered = rows.clone().any(|row| row.is_numbered());
        let mut survey = Self {
            is_numbered,
            titles_end: 0,
            doubtful_line: None,
        };
        for _ in 0..if is_numbered { 0 } else { TITLE_ROWS } {
            let Some(row) = rows.next() else { break };
            match evident_heading(&row) {
                Some(Heading::Columns { .. }) => {
                    return Self {
                        titles_end: row.line,
                        doubtful_line: None,
                        ..survey
                    };
                }
                Some(_) => continue,
                None => {}
            }
            let is_in_row = |name: &str| row.cells.iter().take(8).any(|cell| cell.text == name);
            let recurs = rows
                .clone()
                .any(|later| later.cells.iter().any(|cell| is_in_row(cell.text)));
            if recurs || row.is_chain() || rows.clone().next().is_none() {
                break;
            }
            // `Ann Lee,Bob` is an edge that lacks its quotes.
            let has_columns = row
                .text
                .trim_end_matches([',', ';', '\t', ' '])
                .contains([',', ';', '\t']);
            if survey.doubtful_line.is_none() && is_prose(&row) && !has_columns {
                survey.titles_end = row.line + 1;
            } else {
                survey.doubtful_line.get_or_insert(row.line);
            }
        }
        survey
    }

    /// What `row` is, if it stands above the edges of a graph and is none of them.
    pub fn heading<'a>(&self, row: &Row<'a>) -> Option<Heading<'a>> {
        if row.is_numbered() {
            return None;
        }
        // A word beside a number may be a mistyped edge.
        let has_no_digits = |text: &str| !text.starts_with(|first: char| first.is_ascii_digit());
        let is_words = row
            .cells
            .iter()
            .take(2)
            .all(|cell| has_no_digits(cell.text))
            && !row.is_chain();
        let is_title = if self.is_numbered {
            is_words || is_prose(row)
        } else {
            row.line < self.titles_end
        };
        evident_heading(row).or(is_title.then_some(Heading::Title))
    }
}

pub fn is_column_name(name: &str) -> bool {
    column_is_hearer(name).is_some()
}

fn evident_heading<'a>(row: &Row<'a>) -> Option<Heading<'a>> {
    let first = row.cells.first()?.text;
    if let Some((key, value)) = row.text.split_once('=') {
        let value = value
            .split('#')
            .next()
            .unwrap_or(value)
            .trim_matches([' ', '\t', ',', ';', '"']);
        match key.trim_matches([' ', '\t', '"']) {
            "n" | "N" => return Some(Heading::Size(value)),
            // Excel's note of the separator.
            "sep" => return Some(Heading::Title),
            _ => {}
        }
    }
    let is_filler = |word: &str| {
        ["node", "id", "process"]
            .iter()
            .any(|filler| filler.eq_ignore_ascii_case(word))
    };
    let mut columns = row
        .cells
        .iter()
        .filter(|cell| !is_filler(cell.text))
        .map(|cell| column_is_hearer(cell.text));
    if let (Some(Some(hearer_first)), Some(Some(hearer_second))) = (columns.next(), columns.next())
        && hearer_first != hearer_second
    {
        return Some(Heading::Columns { hearer_first });
    }
    let mut words = first
        .split(' ')
        .chain(row.cells[1..].iter().map(|cell| cell.text));
    let is_graph_word = words.next().is_some_and(|word| {
        GRAPH_WORDS
            .iter()
            .any(|known| known.eq_ignore_ascii_case(word))
    });
    let is_index = |word: &str| word.len() == 1 || whole_number(word).is_some();
    let has_index = words
        .next()
        .is_some_and(|word| is_index(word.trim_end_matches(':')));
    (is_graph_word && has_index && !row.is_chain()).then_some(Heading::GraphTitle)
}

/// Too many words for an edge, even one with a weight, or not a name at all.
fn is_prose(row: &Row) -> bool {
    let words = row
        .cells
        .iter()
        .filter(|cell| cell.text.contains(char::is_alphabetic))
        .count();
    let ends_in_colon = row
        .cells
        .last()
        .is_some_and(|cell| cell.text.ends_with(':'));
    (words > 2 || (words > 0 && ends_in_colon)) && row.cells.iter().all(|cell| cell.arrow.is_none())
}

/// Which end of an edge a column such as `Source`, `to_node` or `FromNodeId` holds.
fn column_is_hearer(name: &str) -> Option<bool> {
    let mut stem = name;
    for suffix in ["id", "node", "process"] {
        let split = stem
            .len()
            .checked_sub(suffix.len())
            .and_then(|middle| stem.split_at_checked(middle));
        if let Some((start, _)) = split.filter(|(_, end)| end.eq_ignore_ascii_case(suffix)) {
            stem = start.trim_end_matches([' ', '_', '-']);
        }
    }
    let is_among = |names: &[&str]| names.iter().any(|known| known.eq_ignore_ascii_case(stem));
    if is_among(&HEARERS) {
        Some(true)
    } else {
        is_among(&SENDERS).then_some(false)
    }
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
        assert_refused(
            "Round 1\n0 1\nRound 2\n1 0",
            UNTOLD,
            "line 3: `Round` is no number",
        );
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
