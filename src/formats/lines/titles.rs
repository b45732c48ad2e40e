//! Numbered titles, such as `graph 2`, `Round 3:` or `t = 4`, each of which begins a graph, and the line `n = 4`.

use super::columns::is_among;

/// Words for a graph, which a letter may number too.
pub const GRAPH_WORDS: [&str; 3] = ["graph", "digraph", "round"];
/// Other words for a graph that stands by itself.
const MEMBER_WORDS: [&str; 7] = [
    "g", "network", "topology", "matrix", "pattern", "case", "scenario",
];
/// Words for one moment of a network.
const MOMENT_WORDS: [&str; 14] = [
    "round",
    "t",
    "time",
    "timestep",
    "timestamp",
    "step",
    "snapshot",
    "frame",
    "slot",
    "tick",
    "epoch",
    "iteration",
    "phase",
    "day",
];
/// Words that may as well open a remark on how one graph was built, as in `step 2: add the hub`.
const PROSE_WORDS: [&str; 4] = ["step", "phase", "case", "time"];

/// No title is longer.
const LONGEST: usize = 200;

#[derive(Clone, Copy)]
pub struct Title<'a> {
    word: &'a str,
    index: &'a str,
    pub form: Form,
    /// Whether nothing parts the word from its number, as in `G2`, which may be a node.
    pub is_one_word: bool,
}

/// What stands beside the word and its number.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// Nothing, or `of 3`.
    Bare,
    /// A description after punctuation: `graph 2: a star`.
    Described,
    /// Other words, so that it may be a remark: `round 2 is the hard one`.
    InProse,
}

impl<'a> Title<'a> {
    /// The first title in `text`.
    pub fn within(text: &'a str) -> Option<Self> {
        if text.len() > LONGEST {
            return None;
        }

        let text = text.trim_matches(|c: char| !c.is_alphanumeric());
        let title = Self::at_start(text).or_else(|| {
            let mut later = text.match_indices(' ');
            let title = later.find_map(|(index, _)| Self::at_start(&text[index + 1..]))?;
            Some(Self {
                form: Form::InProse,
                ..title
            })
        })?;

        // Among other words, `g2` is more likely a node.
        (title.form != Form::InProse || !title.is_one_word).then_some(title)
    }

    fn at_start(text: &'a str) -> Option<Self> {
        let (word, rest) = split_while(text, |c| c.is_ascii_alphabetic());
        let is_known = |words: &[&str]| is_among(word, words);
        if !is_known(&GRAPH_WORDS) && !is_known(&MEMBER_WORDS) && !is_known(&MOMENT_WORDS) {
            return None;
        }

        let (gap, rest) = split_while(rest, |c| c.is_whitespace() || "=:#_-".contains(c));
        let rest = rest.strip_prefix("no. ").unwrap_or(rest);
        let (index, tail) = split_while(rest, |c| c.is_alphanumeric() || c == '.');
        let is_number = index.parse::<f64>().is_ok_and(f64::is_finite);
        let is_letter = index.len() == 1 && index != "." && is_known(&GRAPH_WORDS);
        if !is_number && !is_letter {
            return None;
        }

        let is_one_word = gap.is_empty() || gap == "_" || gap == "-";
        Some(Self {
            word,
            index,
            form: form(word, is_one_word, tail),
            is_one_word,
        })
    }

    /// Whether it is a round of one network, whose processes are those of all other rounds.
    pub fn is_moment(&self) -> bool {
        is_among(self.word, &MOMENT_WORDS)
    }

    pub fn has_number(&self) -> bool {
        self.index.starts_with(|c: char| c.is_ascii_digit())
    }

    pub fn repeats(&self, earlier: &Self) -> bool {
        self.word.eq_ignore_ascii_case(earlier.word) && self.index == earlier.index
    }

    /// Whether it has the word of the `earlier` title, with another number.
    pub fn follows(&self, earlier: &Self) -> bool {
        self.word.eq_ignore_ascii_case(earlier.word) && self.index != earlier.index
    }
}

fn form(word: &str, is_one_word: bool, tail: &str) -> Form {
    let tail = tail.trim_start();
    let total = tail.strip_prefix("of ").or(tail.strip_prefix('/'));
    if tail.is_empty() || total.is_some_and(|total| total.trim().parse::<usize>().is_ok()) {
        return Form::Bare;
    }

    // `g1, g2` and `t 1 -> 2` may be edges that were commented out.
    let is_set_off = tail.starts_with(": ")
        || (!is_one_word && tail.starts_with([',', ';', '(', '[', '–', '—']))
        || (!is_one_word && tail.starts_with("- "));
    if is_set_off && !is_among(word, &PROSE_WORDS) {
        Form::Described
    } else {
        Form::InProse
    }
}

fn split_while(text: &str, wanted: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !wanted(c)).unwrap_or(text.len()))
}

/// The two sides of a line `key = value`.
pub fn setting(line: &str) -> Option<[&str; 2]> {
    let (key, rest) = line.split_once('=')?;
    let value = rest.split('#').next()?;
    Some([key, value].map(|side| side.trim_matches([' ', '\t', ',', ';', '"'])))
}

/// What a line such as `n = 4` gives as the number of processes.
pub fn stated_size(line: &str) -> Option<&str> {
    let [key, value] = setting(line)?;
    is_among(key, &["n"]).then_some(value)
}
