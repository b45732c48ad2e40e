//! Decides n, and which process each label of a file means. What the file leaves open is refused.

use std::fmt;

use itertools::Itertools;

use super::ReadOptions;
use super::messages::{FIRST_NODE_OPTION, bad_line, check_same_n, n_option, on_line};
use crate::vocabulary::error::{Result, quoted};
use crate::vocabulary::graph::{Set, check_size, everyone, members};

pub enum Label {
    Number(usize),
    Name(String),
}

/// A node, and the line that first mentions it.
pub struct Node {
    pub label: Label,
    pub line: usize,
}

/// Where a graph begins, and the slots of the nodes that it mentions.
pub struct Outline {
    pub line: usize,
    pub nodes: Set,
}

/// What a format says about the nodes that a graph does not mention.
#[derive(Clone, Copy, PartialEq)]
pub enum Convention {
    /// Nothing.
    EdgeList,
    /// They are isolated, and once n is known numbers start at 0, as in evidence.
    JsonEdges,
    /// The file has all its nodes, but a graph may have left out isolated ones.
    Dot,
    /// There are none.
    NodeLink,
}

pub struct Numbering {
    pub n: usize,
    pub process_of_slot: Vec<usize>,
}

impl Convention {
    fn declares_nodes(self) -> bool {
        matches!(self, Self::Dot | Self::NodeLink)
    }
}

impl Node {
    fn number(&self) -> Option<usize> {
        match self.label {
            Label::Number(number) => Some(number),
            Label::Name(_) => None,
        }
    }

    fn text(&self) -> String {
        match &self.label {
            Label::Number(number) => number.to_string(),
            Label::Name(name) => name.clone(),
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Name(name) => f.write_str(&quoted(name)),
        }
    }
}

pub fn decide(
    nodes: &[Node],
    graphs: &[Outline],
    convention: Convention,
    options: &ReadOptions,
) -> Result<Numbering> {
    if nodes.is_empty() {
        let line = graphs.first().map_or(1, |graph| graph.line);
        let unknown = || {
            bad_line(
                line,
                format!(
                    "no graph has a node, so n is unknown; give {}",
                    n_option("N")
                ),
            )
        };
        return Ok(Numbering {
            n: options.n.ok_or_else(unknown)?,
            process_of_slot: Vec::new(),
        });
    }
    let numbers: Option<Vec<usize>> = nodes.iter().map(Node::number).collect();
    let numbering = match &numbers {
        Some(numbers) => by_number(nodes, numbers, convention, options)?,
        None => by_name(nodes, convention, options)?,
    };
    let required = match (convention, numbers) {
        (Convention::NodeLink, _) => everyone(nodes.len()),
        (Convention::JsonEdges, _) => 0,
        _ if options.n.is_some() => 0,
        (Convention::EdgeList, Some(numbers)) => {
            numbers.iter().position_max().map_or(0, |slot| 1 << slot)
        }
        _ => everyone(nodes.len()),
    };
    check_equal_sizes(nodes, graphs, required, convention, numbering.n)?;
    Ok(numbering)
}

fn by_number(
    nodes: &[Node],
    numbers: &[usize],
    convention: Convention,
    options: &ReadOptions,
) -> Result<Numbering> {
    let placed = || {
        numbers
            .iter()
            .zip(nodes)
            .map(|(&number, node)| (number, node.line))
    };
    let (lowest, lowest_line) = placed().min().unwrap_or_default();
    let (highest, highest_line) = placed().max().unwrap_or_default();
    let first = match options.first_node {
        Some(1) if lowest == 0 => {
            let way_out = "leave out `--first-node 1` (`first-node` in a claims file)";
            return Err(bad_line(
                lowest_line,
                format!("there is a node 0, so nodes do not start at 1; {way_out}"),
            ));
        }
        Some(first) => first,
        None if lowest == 0 => 0,
        None if options.n.is_some_and(|n| highest >= n) => 1,
        None if convention.declares_nodes() && lowest == 1 => 1,
        None if convention == Convention::JsonEdges && options.n.is_some() => 0,
        None => {
            let cause = format!(
                "the nodes run from {lowest} to {highest}, and may be numbered from 0 or from 1"
            );
            return Err(bad_line(
                lowest_line,
                format!("{cause}; give {FIRST_NODE_OPTION}"),
            ));
        }
    };
    let spanned = highest + 1 - first;
    let n = options.n.unwrap_or(spanned);
    check_size(n).map_err(on_line(highest_line))?;
    if spanned > n {
        let range = format!(
            "with n = {n}, the nodes run from {first} to {}",
            first + n - 1
        );
        return Err(bad_line(
            highest_line,
            format!("there is a node {highest}, but {range}; correct the node or n"),
        ));
    }
    if convention.declares_nodes() {
        if let Some(gap) = (first..highest).find(|number| !numbers.contains(number)) {
            let cause = format!(
                "there is a node {highest} but no node {gap}; declare it, or renumber the nodes"
            );
            if convention == Convention::NodeLink {
                return Err(bad_line(highest_line, cause));
            } else if options.n.is_none() {
                return Err(bad_line(
                    highest_line,
                    format!("{cause}, or give {} if it is isolated", n_option(n)),
                ));
            }
        }
        check_same_n(spanned, options.n).map_err(on_line(highest_line))?;
    }
    Ok(Numbering {
        n,
        process_of_slot: numbers.iter().map(|number| number - first).collect(),
    })
}

/// Sorting makes the numbering independent of the order of edges, so that a model and a pattern agree on it.
fn by_name(nodes: &[Node], convention: Convention, options: &ReadOptions) -> Result<Numbering> {
    if !convention.declares_nodes() {
        check_no_slips(nodes)?;
    }
    let n = nodes.len();
    if let Some(asked) = options.n.filter(|&asked| asked != n) {
        let line = nodes[asked.min(n - 1)].line;
        let way_out = format!("name every process, or change {}", n_option(asked));
        return Err(bad_line(
            line,
            format!("the file names {n} nodes, but n is {asked}; {way_out}"),
        ));
    }
    let mut process_of_slot = vec![0; n];
    for (process, slot) in (0..n)
        .sorted_by_cached_key(|&slot| sort_key(nodes[slot].text()))
        .enumerate()
    {
        process_of_slot[slot] = process;
    }
    Ok(Numbering { n, process_of_slot })
}

/// Where nodes are not declared, a slip of the pen would silently make a new one.
fn check_no_slips(nodes: &[Node]) -> Result<()> {
    let (numbered, named): (Vec<&Node>, Vec<&Node>) =
        nodes.iter().partition(|node| node.number().is_some());
    if let (Some(number), Some(name)) = (numbered.first(), named.first()) {
        let both = format!(
            "the name {} and the number {} (line {})",
            name.label, number.label, number.line
        );
        return Err(bad_line(
            name.line,
            format!("{both} are both nodes; number all nodes, or name them all"),
        ));
    }
    match named
        .iter()
        .duplicates_by(|node| node.text().to_lowercase())
        .next()
    {
        Some(node) => Err(bad_line(
            node.line,
            format!(
                "{} differs from an earlier node only in letter case; spell them alike, or rename one",
                node.label
            ),
        )),
        None => Ok(()),
    }
}

/// Alphabetical, with runs of digits compared as numbers: `p2` comes before `p10`.
fn sort_key(name: String) -> (Vec<u8>, String) {
    let mut key = Vec::new();
    for run in name
        .to_lowercase()
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
    {
        let significant = &run[run.iter().take_while(|&&byte| byte == b'0').count()..];
        if run[0].is_ascii_digit() {
            key.extend([b'0', u8::try_from(significant.len()).unwrap_or(u8::MAX)]);
        }
        key.extend(significant);
    }
    (key, name)
}

fn check_equal_sizes(
    nodes: &[Node],
    graphs: &[Outline],
    required: Set,
    kind: Convention,
    n: usize,
) -> Result<()> {
    let lacking = graphs
        .iter()
        .find_map(|graph| Some((graph.line, members(required & !graph.nodes).next()?)));
    let Some((line, slot)) = lacking else {
        return Ok(());
    };
    let cause = format!(
        "graphs of different sizes: this one lacks node {} of line {}",
        nodes[slot].label, nodes[slot].line
    );
    let way_out = match kind {
        Convention::NodeLink => "list the same `nodes` in every graph".to_owned(),
        _ => format!(
            "if it is isolated here, put it on a line of its own or give {}",
            n_option(n)
        ),
    };
    Err(bad_line(line, format!("{cause}; {way_out}")))
}

#[cfg(test)]
mod tests {
    use crate::formats::testing::{UNTOLD, assert_reads, assert_refused, first_node, with_n};

    #[test]
    fn a_node_0_or_a_node_n_tells_where_numbers_start() {
        assert_reads("1 2\n2 1\n\n0 2", UNTOLD, "3: 1→2 2→1 | 0→2");
        assert_reads("1 2\n2 3", &with_n(3), "3: 0→1 1→2");
        assert_reads("0 2", &with_n(4), "4: 0→2");
        assert_refused(
            "0 1\n1 3",
            &with_n(3),
            "line 2: there is a node 3, but with n = 3, the nodes run from 0 to 2",
        );
    }

    #[test]
    fn otherwise_the_user_must_tell() {
        assert_refused(
            "# path\n1 2\n2 3",
            UNTOLD,
            "line 2: the nodes run from 1 to 3, and may be numbered from 0 or",
        );
        assert_refused(
            "1 2\n2 3",
            &with_n(4),
            "`--first-node 1` (`first-node` in a claims file)",
        );
        assert_refused("[[1, 2], [2, 3]]", UNTOLD, "--first-node");
        assert_reads("1 2\n2 3", &first_node(1), "3: 0→1 1→2");
        assert_reads("1 2\n2 3", &first_node(0), "4: 1→2 2→3");
        assert_refused("1 2\n2 0", &first_node(1), "line 2: there is a node 0");
        assert_reads("1 64", &first_node(1), "64: 0→63");
        assert_refused("0 64", UNTOLD, "n is 65, past the limit");
    }

    #[test]
    fn declared_nodes_tell_n_and_the_start() {
        assert_reads("digraph { 1 -> 2 -> 3 }", UNTOLD, "3: 0→1 1→2");
        assert_refused("digraph { 1 -> 2 -> 3 }", &with_n(4), "the file has n = 3");
        assert_refused("digraph { 0 -> 2 }", UNTOLD, "no node 1");
        assert_reads("digraph { 0 -> 2 }", &with_n(3), "3: 0→2");
    }

    #[test]
    fn graphs_of_different_sizes_need_n() {
        for text in [
            "0 1\n1 2\n\n1 0",
            "a b\nb c\n\nb a",
            "digraph { 0 -> 1 -> 2 }\n\n\ndigraph { 1 -> 0 }",
        ] {
            assert_refused(text, UNTOLD, "line 4: graphs of different sizes");
            assert_refused(text, UNTOLD, "`--n 3`");
            assert_reads(text, &with_n(3), "3: 0→1 1→2 | 1→0");
        }
    }

    #[test]
    fn names_are_numbered_in_natural_order() {
        assert_reads("p10 p2\np2 P1", UNTOLD, "3: 1→0 2→1");
        assert_reads("digraph { hub -> { 10 9 } }", UNTOLD, "3: 2→0 2→1");
        assert_refused("a b\nb c", &with_n(4), "names 3 nodes, but n is 4");
        assert_refused("ann bob\nbob Ann", UNTOLD, "line 2: `Ann` differs");
        assert_refused(
            "[[0, 1], [1, \"O\"]]",
            UNTOLD,
            "number all nodes, or name them all",
        );
    }
}
