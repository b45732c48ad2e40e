//! Decides n, and which process each label of a file means. What the file leaves open is refused.

mod by_id;
mod by_name;
mod by_number;
mod convention;

use itertools::Itertools;

use super::messages::{bad_line, n_option};
use super::nodes::FileNode;
use super::options::ReadOptions;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::{Set, everyone, members};
pub use convention::{Convention, Numbering};

/// Where a graph begins, and the slots of the nodes that it mentions.
pub struct Outline {
    pub line: usize,
    pub nodes: Set,
}

/// The numbering of a file with these nodes, by slot, and these graphs.
pub fn decide(
    nodes: &[FileNode],
    graphs: &[Outline],
    convention: Convention,
    options: &ReadOptions,
) -> Result<Numbering> {
    if nodes.is_empty() {
        return without_nodes(graphs, options);
    }

    let numbers: Option<Vec<usize>> = nodes.iter().map(FileNode::number).collect();
    let are_ids = numbers
        .as_ref()
        .is_some_and(|numbers| by_id::are_ids(numbers, convention, options));
    let numbering = match &numbers {
        Some(numbers) if are_ids => {
            by_name::check_node_count(nodes, options)?;
            by_id::decide(nodes, numbers)
        }
        Some(numbers) => by_number::decide(nodes, numbers, convention, options)?,
        None => by_name::decide(nodes, convention, options)?,
    };

    // The slots that every graph must mention, lest it be meant as a graph on fewer processes.
    let required = match (convention, numbers.filter(|_| !are_ids)) {
        (Convention::NodeLink | Convention::Matrix, _) => everyone(nodes.len()),
        (Convention::JsonEdges | Convention::Rounds | Convention::Contacts, _) => 0,
        (Convention::EdgeList | Convention::Dot, _) if options.n.is_some() => 0,
        (Convention::EdgeList, Some(numbers)) => {
            let highest = numbers.iter().position_max();
            highest.map_or(0, |slot| 1 << slot)
        }
        (Convention::EdgeList, None) | (Convention::Dot, _) => everyone(nodes.len()),
    };
    check_equal_sizes(nodes, graphs, required, convention, numbering.n)?;

    Ok(numbering)
}

fn without_nodes(graphs: &[Outline], options: &ReadOptions) -> Result<Numbering> {
    let Some(n) = options.n else {
        let line = graphs.first().map_or(1, |graph| graph.line);
        let cause = "no graph has a node, so n is unknown";
        return Err(bad_line(line, format!("{cause}; give {}", n_option("N"))));
    };

    Ok(Numbering {
        n,
        process_of_slot: Vec::new(),
        names: Vec::new(),
        remark: None,
    })
}

/// Refuses the first graph that lacks one of the `required` slots.
fn check_equal_sizes(
    nodes: &[FileNode],
    graphs: &[Outline],
    required: Set,
    convention: Convention,
    n: usize,
) -> Result<()> {
    for graph in graphs {
        // A title with nothing below it is a graph of any size.
        if graph.nodes == 0 && convention == Convention::EdgeList {
            continue;
        }
        let Some(slot) = members(required & !graph.nodes).next() else {
            continue;
        };

        let FileNode { label, line, .. } = &nodes[slot];
        let cause =
            format!("graphs of different sizes: this one lacks node {label} of line {line}");
        let isolated = format!(
            "if it is isolated here, give {} or add a loop at it",
            n_option(n)
        );
        let way_out = match convention {
            Convention::NodeLink => "list the same `nodes` in every graph".to_owned(),
            Convention::Matrix => "give every matrix the same names".to_owned(),
            Convention::EdgeList => format!(
                "an empty row or a numbered title parts graphs, so remove one that is not meant to; {isolated}"
            ),
            _ => format!(
                "if it is isolated here, put it on a line of its own or give {}",
                n_option(n)
            ),
        };
        return Err(bad_line(graph.line, format!("{cause}; {way_out}")));
    }
    Ok(())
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
