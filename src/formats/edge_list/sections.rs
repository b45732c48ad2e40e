//! Where the graphs of an edge list begin and end: at blank lines, and at numbered titles, in comments too.

use super::lookalikes::Lookalikes;
use crate::formats::collector::Collector;
use crate::formats::lines::comments::SKIPPED;
use crate::formats::lines::titles::{Form, Title};
use crate::formats::messages::bad_line;
use crate::vocabulary::error::Result;

const TITLE: &str = "a numbered title begins a graph";
const WIDE_GAP: &str = "the blank lines above part two graphs as one would; \
    a graph without edges needs a loop, or a title such as `# graph 2` above each graph";

/// The graphs so far.
pub struct Sections<'a> {
    pub collector: Collector,
    pub lookalikes: Lookalikes,
    /// Where the open graph began.
    graph_line: Option<usize>,
    /// How many graphs have ended.
    pub count: usize,
    /// The last title in a comment that stood above a graph.
    comment_title: Option<Title<'a>>,
    /// That title, until edges follow it.
    waiting_comment: Option<WaitingComment>,
    /// The line of a plain title that a graph must follow.
    unanswered_title: Option<usize>,
    /// The line of a header with no title of its own, until rows follow it.
    waiting_header: Option<usize>,
    /// How many blank lines stand below the last graph.
    blank_lines: usize,
    /// Whether there has been a plain numbered title.
    pub has_plain_titles: bool,
    /// Whether a title says that the graphs are the rounds of one network.
    pub are_rounds: bool,
}

#[derive(Clone, Copy)]
struct WaitingComment {
    line: usize,
    /// Whether it is a bare title with no comment below it, which could be its edges commented out.
    may_be_edgeless: bool,
    /// Whether it has the word of the title before it.
    is_in_series: bool,
}

impl<'a> Sections<'a> {
    pub fn new(collector: Collector) -> Self {
        Self {
            collector,
            lookalikes: Lookalikes::default(),
            graph_line: None,
            count: 0,
            comment_title: None,
            waiting_comment: None,
            unanswered_title: None,
            waiting_header: None,
            blank_lines: 0,
            has_plain_titles: false,
            are_rounds: false,
        }
    }

    pub fn is_open(&self) -> bool {
        self.graph_line.is_some()
    }

    /// Whether no row of nodes has been read.
    pub fn is_at_top(&self) -> bool {
        self.count == 0 && !self.is_open()
    }

    /// Notes a row of nodes, which begins a graph unless one is open.
    #[inline]
    pub fn enter(&mut self, line: usize) {
        if self.is_open() {
            return;
        }

        self.graph_line = Some(line);
        let has_title = self.unanswered_title.take().is_some();
        let has_header = self.waiting_header.take().is_some();
        if has_title | self.waiting_comment.take().is_some() {
            self.lookalikes.note_label();
        } else if self.count > 0 && self.blank_lines > 1 && !has_header {
            self.collector.remark(line, WIDE_GAP);
        }
        self.blank_lines = 0;
    }

    pub fn blank_line(&mut self) -> Result<()> {
        self.blank_lines += 1;
        self.end_graph()
    }

    /// Acts on a header between graphs. Joined files repeat theirs, and one without rows is a round without edges.
    pub fn header(&mut self, line: usize, is_repeated: bool) -> Result<()> {
        if is_repeated {
            self.settle_waiting_header()?;
        }
        let has_title = self.unanswered_title.is_some() || self.waiting_comment.is_some();
        self.waiting_header = (!has_title).then_some(line);
        Ok(())
    }

    fn settle_waiting_header(&mut self) -> Result<()> {
        match self.waiting_header.take() {
            Some(line) => self.edgeless_graph("header", line),
            None => Ok(()),
        }
    }

    fn edgeless_graph(&mut self, heading: &str, line: usize) -> Result<()> {
        let remark = format!("no edges follow this {heading}, so its graph has none");
        self.collector.remark(line, &remark);
        self.count += 1;
        self.collector.end_graph(line)
    }

    fn end_graph(&mut self) -> Result<()> {
        self.lookalikes.end_paragraph(&mut self.collector)?;
        let Some(line) = self.graph_line.take() else {
            return Ok(());
        };

        self.count += 1;
        self.collector.end_graph(line)
    }

    /// Acts on a line that is only a comment. One that `is_heard` for its directions has its own remark.
    pub fn comment(&mut self, text: &'a str, line: usize, is_heard: bool) -> Result<()> {
        let title = Title::within(text);
        if let Some(title) = title
            && self.begins_graph(&title)
        {
            return self.titled_comment(title, line);
        }

        self.lookalikes.note_label();
        if let Some(waiting) = &mut self.waiting_comment {
            waiting.may_be_edgeless = false;
        }

        if self.is_open() {
            let remark = "a comment between edges is skipped, and parts no graphs as a blank line or `# graph 2` does";
            self.collector.remark(line, remark);
        } else {
            // The next title shows whether this one was meant as a title.
            if self.waiting_comment.is_none() {
                self.comment_title = title.or(self.comment_title);
            }
            if !is_heard {
                self.collector.remark(line, SKIPPED);
            }
        }
        Ok(())
    }

    fn begins_graph(&self, title: &Title) -> bool {
        let earlier = self.comment_title.as_ref();
        match title.form {
            Form::Bare => true,
            Form::Described => !earlier.is_some_and(|earlier| title.repeats(earlier)),
            Form::InProse => earlier
                .is_some_and(|earlier| earlier.form == Form::InProse && title.follows(earlier)),
        }
    }

    fn titled_comment(&mut self, title: Title<'a>, line: usize) -> Result<()> {
        self.end_graph()?;
        self.waiting_header = None;

        let earlier = self.comment_title.replace(title);
        let is_in_series = earlier.is_some_and(|earlier| title.follows(&earlier));
        self.settle_waiting_comment(is_in_series)?;

        self.waiting_comment = Some(WaitingComment {
            line,
            may_be_edgeless: title.form == Form::Bare,
            is_in_series,
        });
        self.are_rounds |= title.is_moment();
        self.collector.remark(line, TITLE);
        Ok(())
    }

    /// A script that titles each round writes nothing below one without edges, and that round must not be lost.
    fn settle_waiting_comment(&mut self, is_in_series: bool) -> Result<()> {
        let Some(waiting) = self.waiting_comment.take() else {
            return Ok(());
        };

        if !(is_in_series && waiting.may_be_edgeless) {
            let remark = "no edges follow this title, and it makes no graph; a loop below it would";
            self.collector.remark(waiting.line, remark);
            return Ok(());
        }

        self.edgeless_graph("title", waiting.line)
    }

    /// Acts on a numbered title that is no comment.
    pub fn plain_title(&mut self, is_moment: bool, line: usize) -> Result<()> {
        self.end_graph()?;
        self.check_titles_answered()?;
        self.settle_waiting_comment(false)?;
        self.waiting_header = None;

        self.unanswered_title = Some(line);
        self.has_plain_titles = true;
        self.are_rounds |= is_moment;
        self.collector.remark(line, TITLE);
        Ok(())
    }

    /// Notes other words above a graph. At the top of the file they may be the title of the whole.
    pub fn words(&mut self, line: usize) {
        if self.count > 0 {
            self.unanswered_title.get_or_insert(line);
        }
    }

    pub fn finish(&mut self) -> Result<()> {
        self.end_graph()?;
        if self.count > 0 {
            self.settle_waiting_header()?;
        }

        let is_in_series = self.waiting_comment.is_some_and(|last| last.is_in_series);
        self.settle_waiting_comment(is_in_series)?;
        self.check_titles_answered()
    }

    fn check_titles_answered(&self) -> Result<()> {
        let Some(line) = self.unanswered_title else {
            return Ok(());
        };

        let way_out = "put `#` before a remark, or under it an edge from one of the nodes to itself for an edgeless graph";
        let message = format!("no edges follow this title; {way_out}");
        Err(bad_line(line, message))
    }
}
