//! Files of nauty's digraph6: a graph on each line, among comments and nauty's own notes.

mod code;

use super::messages::{bad_line, check_count, check_same_n, empty_file, on_line};
use super::options::ReadOptions;
use super::reading::{FileFormat, GraphFile, Notes};
use crate::vocabulary::error::{Result, quoted};
use crate::vocabulary::graph::Graph;
use crate::vocabulary::limits;
pub use code::write;
use code::{decode, is_sixes, is_sparse6, related_format};

/// What nauty may put before the first graph.
const HEADER: &str = ">>digraph6<<";
/// The starts of comments, and of nauty's progress notes.
const NOTES: [&str; 4] = ["%", "//", ">A ", ">Z "];

/// A line that says something, without its comment and what a spreadsheet puts round a cell.
struct ContentLine<'a> {
    number: usize,
    text: &'a str,
}

/// Whether `text` is digraph6, or one of its relatives, which [`parse`] refuses by name.
pub fn recognises(text: &str) -> bool {
    let mut lines = content_lines(text).map(|line| line.text).peekable();
    let Some(first) = lines.next() else {
        return false;
    };

    // The first line may be a title.
    if is_marked(first) || lines.peek().is_some_and(|second| is_marked(second)) {
        return true;
    }

    // Some names, such as Bob, are valid codes; but an edge list has lines that are not.
    related_format(first).is_some() && lines.all(is_sixes)
}

pub fn parse(text: &str, options: &ReadOptions) -> Result<GraphFile> {
    let mut graphs: Vec<Graph> = Vec::new();
    let mut scratch = [0; limits::PROCESSES];
    let mut notes = Notes::new(FileFormat::Digraph6);
    if options.first_node == Some(1) {
        let remark = "digraph6 has no numbers for its nodes, so `--first-node 1` has no effect";
        notes.remarks.add(None, remark);
    }

    for (index, line) in content_lines(text).enumerate() {
        let code = line.text.strip_prefix(HEADER).unwrap_or(line.text);
        if code.is_empty() {
            continue;
        }
        if index == 0 && is_title(code) {
            let remark = format!("the title {} is skipped", quoted(code));
            notes.remarks.add(Some(line.number), &remark);
            continue;
        }

        let graph = decode(code, &mut scratch).map_err(on_line(line.number))?;
        match graphs.first().map(Graph::n) {
            None => check_same_n(graph.n(), options.n).map_err(on_line(line.number))?,
            Some(n) if n == graph.n() => {
                check_count(graphs.len() + 1, n).map_err(on_line(line.number))?;
            }
            Some(n) => {
                let sizes = format!("this one has {} processes and the first has {n}", graph.n());
                let message =
                    format!("graphs of different sizes: {sizes}; keep one size to a file");
                return Err(bad_line(line.number, message));
            }
        }
        graphs.push(graph);
    }

    if graphs.is_empty() {
        return Err(empty_file());
    }
    Ok(GraphFile::new(graphs, notes, options))
}

fn content_lines(text: &str) -> impl Iterator<Item = ContentLine<'_>> {
    (1..).zip(text.lines()).filter_map(|(number, line)| {
        let text = content(line)?;
        Some(ContentLine { number, text })
    })
}

fn content(line: &str) -> Option<&str> {
    let comment = line.bytes().position(|byte| byte == b'#');
    let content = line[..comment.unwrap_or(line.len())].trim_matches(is_padding);
    if content.starts_with('&') {
        return Some(content);
    }

    let is_note = NOTES.iter().any(|start| content.starts_with(start));
    if content.is_empty() || is_note {
        return None;
    }
    Some(content)
}

fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, '"' | ',' | ';')
}

/// Whether the line starts as only nauty's formats do.
fn is_marked(line: &str) -> bool {
    line.starts_with('&') || line.starts_with(">>") || is_sparse6(line)
}

/// Words, as opposed to a code that has lost its `&`.
fn is_title(line: &str) -> bool {
    let is_letters = line.bytes().all(|byte| byte.is_ascii_alphabetic());
    let is_word = is_letters && related_format(line).is_none();
    line.starts_with(char::is_alphabetic) && !line.contains('&') && (is_word || !is_sixes(line))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::testing::{UNTOLD, assert_reads, assert_refused, with_n};

    fn written(n: usize, edges: &[(usize, usize)]) -> String {
        let mut out = Vec::new();
        write(Graph::from_edges(n, edges).unwrap().rows(), &mut out);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn the_example_of_nautys_manual_goes_both_ways() {
        assert_eq!(written(5, &[(0, 2), (0, 4), (3, 1), (3, 4)]), "&DI?AO?\n");
        for text in [
            "&DI?AO?",
            ">>digraph6<<&DI?AO?\n",
            "My model\n# one\n\n\"&DI?AO?\", # two\n>Z 1 graphs\n",
        ] {
            assert_reads(text, UNTOLD, "5: 0→2 0→4 3→1 3→4");
        }
    }

    #[test]
    fn loops_are_accepted_and_repeats_kept() {
        assert_reads("&A{\n&AO\n&AO\n", UNTOLD, "2: 0→1 1→0 | 0→1 | 0→1");
    }

    #[test]
    fn sizes_from_63_take_the_long_form() {
        assert!(written(62, &[]).starts_with("&}?"));
        assert!(written(63, &[]).starts_with("&~??~?"));
        assert!(written(64, &[]).starts_with("&~?@??"));
        assert_reads(&written(64, &[(0, 63), (63, 62)]), UNTOLD, "64: 0→63 63→62");
        assert_refused("&~?@@", UNTOLD, "n is 65, past the limit");
    }

    #[test]
    fn relatives_are_refused_by_name() {
        assert_refused("DI?AO?\n", UNTOLD, "reverses the edges");
        assert_refused(
            "DI?AO?\n&DI?AO?\n",
            UNTOLD,
            "line 1: `DI?AO?` is not nauty's digraph6: it looks like SageMath",
        );
        assert_refused("&DI?AO?\nDI?AO?\n", UNTOLD, "line 2: ");
        assert_refused("DQc\nDQc\n", UNTOLD, "graph6, which has no directions");
        assert_refused(">>graph6<<DQc\n", UNTOLD, "graph6, which has no directions");
        assert_refused(":Fa@x^\n", UNTOLD, "sparse6");
        assert_reads("Bob\nAnn Bob\n", UNTOLD, "2: 0→1");
    }

    #[test]
    fn broken_lines_are_refused() {
        assert_refused("&DI?AO", UNTOLD, "5 characters, not 4");
        assert_refused("&DI?AO@", UNTOLD, "padding");
        assert_refused("&AO &AO", UNTOLD, "in the characters");
        assert_refused("&?", UNTOLD, "n is 0");
        assert_refused("&AO\n\n&B??", UNTOLD, "line 3: graphs of different sizes");
        assert_refused(
            "&AO",
            &with_n(3),
            "the file has n = 2, but n = 3 was asked for",
        );
    }
}
