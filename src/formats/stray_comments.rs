//! A comment that says "undirected", in a format whose own syntax gives the direction. The syntax wins.

use memchr::{memchr_iter, memmem};

use super::reading::{FileFormat, Reading};
use super::remarks::Remark;

/// How far before the word the start of its comment is looked for, which keeps the search linear.
const REACH: usize = 240;

/// Adds a remark if a comment in `text` speaks of undirected edges, and they were read as directed.
pub fn remark(text: &str, reading: &mut Reading) {
    let openers: &[&str] = match reading.format {
        FileFormat::Dot | FileFormat::Json | FileFormat::NodeLink => &["#", "//", "/*", " * "],
        FileFormat::Digraph6 => &["#", "//", "%"],
        FileFormat::Graphml => &["<!--", "<desc>"],
        _ => return,
    };

    if reading.directed
        && let Some(position) = first_mention(text.as_bytes(), openers)
    {
        let line = 1 + memchr_iter(b'\n', &text.as_bytes()[..position]).count();
        reading.remarks.push(Remark {
            text:
                "this comment speaks of undirected edges, but edges are read as they are written; \
                give `--undirected` (`undirected` in a claims file) for both ways"
                    .to_owned(),
            line: Some(line),
            count: 1,
        });
    }
}

fn first_mention(text: &[u8], openers: &[&str]) -> Option<usize> {
    let is_in_comment = |&position: &usize| {
        let before = &text[position.saturating_sub(REACH)..position];
        let line = before
            .rsplit(|&byte| byte == b'\n')
            .next()
            .unwrap_or(before);
        openers
            .iter()
            .any(|opener| memmem::find(line, opener.as_bytes()).is_some())
    };

    let mut spellings = ["ndirected", "UNDIRECTED"].into_iter();
    spellings.find_map(|word| memmem::find_iter(text, word).find(is_in_comment))
}

#[cfg(test)]
mod tests {
    use crate::formats::testing::assert_remarks;

    #[test]
    fn a_comment_that_contradicts_the_syntax_is_mentioned() {
        let graphml = "<graphml>\n<!-- undirected --><graph edgedefault='directed'><node id='0'/></graph></graphml>";
        for text in [
            "digraph {\n0 -> 1 // Undirected\n}",
            "/*\n * UNDIRECTED\n */ [[0, 1]]",
            "&BP?\n# an undirected path",
            graphml,
        ] {
            assert_remarks(text, &["line 2: this comment speaks of undirected"]);
        }

        assert_remarks("graph { 0 -- 1 } // undirected", &[]);
        assert_remarks("// a path\ndigraph { undirected -> b }", &[]);
    }
}
