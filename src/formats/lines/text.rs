//! The lines of a text, with their numbers.

use super::comments::comment_text;

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
}

impl Line<'_> {
    /// Whether it is empty, or a spreadsheet's empty row.
    pub fn is_blank(&self) -> bool {
        let is_padding = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '|' | '"');
        self.text.chars().all(is_padding)
    }

    /// Whether it is neither blank nor a comment.
    pub fn has_content(&self) -> bool {
        !self.is_blank() && comment_text(self.text).is_none()
    }
}

/// The lines that are not yet read. A reader looks ahead on a clone.
#[derive(Clone)]
pub struct Lines<'a> {
    rest: &'a str,
    /// The number of the last line that was read.
    number: usize,
}

impl<'a> Lines<'a> {
    pub fn of(text: &'a str) -> Self {
        Self {
            rest: text,
            number: 0,
        }
    }

    /// The coming lines that have content.
    pub fn ahead(&self) -> impl Iterator<Item = Line<'a>> + Clone + use<'a> {
        self.clone().filter(Line::has_content)
    }

    /// The next line, and as many more as it takes for double quotes to pair up: a cell of CSV may hold line breaks.
    pub fn next_with_paired_quotes(&mut self) -> Option<Line<'a>> {
        let start = self.rest;
        let mut line = self.next()?;
        let mut quotes = line.text.matches('"').count();
        while quotes % 2 == 1 {
            let more = self.next()?.text;
            quotes += more.matches('"').count();
            line.text = &start[..line.text.len() + "\n".len() + more.len()];
        }
        Some(line)
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    #[inline]
    fn next(&mut self) -> Option<Line<'a>> {
        if self.rest.is_empty() {
            return None;
        }

        // Lines are so short that a plain scan beats a search.
        let end = self.rest.bytes().position(|byte| byte == b'\n');
        let (text, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest.strip_prefix('\n').unwrap_or(rest);
        self.number += 1;
        Some(Line {
            number: self.number,
            text,
        })
    }
}
