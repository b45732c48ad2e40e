//! Comments, and what they say about the direction of edges.

use super::columns::is_among;
use crate::formats::options::ReadOptions;
use crate::formats::reading::Notes;

pub const SKIPPED: &str = "a comment is skipped";

const UNDIRECTED_WORDS: [&str; 4] = ["undirected", "symmetric", "bidirectional", "sym"];

/// What a line that is only a comment says. A spreadsheet may have quoted and padded it.
pub fn comment_text(line: &str) -> Option<&str> {
    let line = line.trim_matches(|c: char| c.is_whitespace() || matches!(c, ',' | ';'));
    let is_one_cell = |inside: &&str| inside.starts_with('#') && !inside.contains('"');
    let inside = line.strip_prefix('"').and_then(|end| end.strip_suffix('"'));
    let comment = inside.filter(is_one_cell).unwrap_or(line);

    let is_comment = comment.starts_with(['#', '%']) || comment.starts_with("//");
    is_comment.then(|| comment.trim_start_matches(['#', '%', '/']).trim())
}

/// Whether this is the comment that opens a file of the KONECT collection, such as `sym unweighted`.
pub fn is_konect_header(comment: &str) -> bool {
    let mut words = comment.split_whitespace();
    matches!(words.next(), Some("sym" | "asym")) && words.count() <= 1
}

/// What the comments and titles of a file say about directions.
#[derive(Default)]
pub struct DirectionHints {
    /// The first line that speaks of undirected edges.
    mention: Option<usize>,
    /// Whether a line above all edges says outright that the graph is undirected.
    is_declared: bool,
    /// Whether anything speaks of directed edges.
    is_contradicted: bool,
}

impl DirectionHints {
    /// Takes note of a comment or a title, and says whether it speaks of undirected edges.
    pub fn hear(&mut self, text: &str, line: usize, is_above_edges: bool) -> bool {
        let mut words = text.split(|c: char| !c.is_alphabetic());
        self.is_contradicted |= words.clone().any(|word| is_among(word, &["directed"]));
        if !words.any(|word| is_among(word, &UNDIRECTED_WORDS)) {
            return false;
        }

        self.is_declared |= is_above_edges && declares_undirected(text);
        self.mention.get_or_insert(line);
        true
    }

    /// Takes note of an arrow, or of a column that gives directions.
    pub fn contradict(&mut self) {
        self.is_contradicted = true;
    }

    /// The options to finish with. In a file of several networks, a comment may be meant for the first alone.
    pub fn settle(
        &self,
        is_one_network: bool,
        notes: &mut Notes,
        options: &ReadOptions,
    ) -> ReadOptions {
        let mut options = options.clone();
        if self.mention.is_none() {
            return options;
        }

        options.undirected |= self.is_declared && is_one_network && !self.is_contradicted;
        let remark = if options.undirected {
            "this line speaks of undirected edges, and each edge goes both ways"
        } else {
            "this line speaks of undirected edges, but edges are read as they are listed; \
            give `--undirected` (`undirected` in a claims file) for both ways"
        };
        notes.remarks.add(self.mention, remark);
        options
    }
}

/// Whether `text` is KONECT's `sym …`, SNAP's `Undirected graph: …`, or the one word.
fn declares_undirected(text: &str) -> bool {
    let text = text.to_lowercase();
    let Some(rest) = text.strip_prefix("undirected") else {
        return text.starts_with("sym") && is_konect_header(&text);
    };

    let rest = rest.trim_start();
    match rest.strip_prefix("graph").or(rest.strip_prefix("network")) {
        Some(tail) => tail.is_empty() || tail.starts_with(": ") || tail.starts_with(" ("),
        None => rest.is_empty(),
    }
}
