//! Numbered nodes keep their order, so all that is open is whether they start at 0 or at 1, and where they end.

use super::convention::{Convention, Numbering};
use crate::formats::messages::{
    FIRST_NODE_OPTION, bad_line, check_same_n, n_option, on_line, past_the_limit,
};
use crate::formats::nodes::FileNode;
use crate::formats::options::ReadOptions;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::check_size;
use crate::vocabulary::limits::PROCESSES;

/// A node's number, and the line that first mentions it. They are ordered by number.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct NumberedNode {
    number: usize,
    line: usize,
}

/// The numbering of `nodes`, whose labels are `numbers`.
pub fn decide(
    nodes: &[FileNode],
    numbers: &[usize],
    convention: Convention,
    options: &ReadOptions,
) -> Result<Numbering> {
    let numbered = numbers
        .iter()
        .zip(nodes)
        .map(|(&number, node)| NumberedNode {
            number,
            line: node.line,
        });
    let lowest = numbered.clone().min().unwrap_or_default();
    let highest = numbered.max().unwrap_or_default();

    if highest.number > PROCESSES {
        return Err(past_the_limit(
            &format!("`{}`", highest.number),
            highest.line,
        ));
    }

    let first = first_number(lowest, highest, convention, options)?;
    let spanned = highest.number + 1 - first;
    let n = options.n.unwrap_or(spanned);
    check_size(n).map_err(on_line(highest.line))?;

    if spanned > n {
        let range = format!(
            "with n = {n}, the nodes run from {first} to {}",
            first + n - 1
        );
        let cause = format!("there is a node {}, but {range}", highest.number);
        let message = format!("{cause}; correct the node or n");
        return Err(bad_line(highest.line, message));
    }

    if convention.declares_nodes() {
        if let Some(gap) = (first..highest.number).find(|number| !numbers.contains(number)) {
            check_gap(gap, highest, n, convention, options)?;
        }
        check_same_n(spanned, options.n).map_err(on_line(highest.line))?;
    }

    let process_of_slot = numbers.iter().map(|number| number - first).collect();
    let names = match first {
        0 => Vec::new(),
        _ => (first..first + n)
            .map(|number| number.to_string())
            .collect(),
    };
    Ok(Numbering {
        n,
        process_of_slot,
        names,
        remark: None,
    })
}

/// Refuses declared nodes that skip the number `gap`. Only in DOT can a known n say that it is an isolated node.
fn check_gap(
    gap: usize,
    highest: NumberedNode,
    n: usize,
    convention: Convention,
    options: &ReadOptions,
) -> Result<()> {
    let cause = format!("there is a node {} but no node {gap}", highest.number);
    let mut message = format!("{cause}; declare it, or renumber the nodes");

    if convention == Convention::Dot {
        if options.n.is_some() {
            return Ok(());
        }
        message.push_str(&format!(", or give {} if it is isolated", n_option(n)));
    }
    Err(bad_line(highest.line, message))
}

/// The number of process 0, by the table in docs/formats.md.
fn first_number(
    lowest: NumberedNode,
    highest: NumberedNode,
    convention: Convention,
    options: &ReadOptions,
) -> Result<usize> {
    match options.first_node {
        Some(1) if lowest.number == 0 => {
            let cause = "there is a node 0, so nodes do not start at 1";
            let way_out = "leave out `--first-node 1` (`first-node` in a claims file)";
            Err(bad_line(lowest.line, format!("{cause}; {way_out}")))
        }
        Some(first) => Ok(first),
        None if lowest.number == 0 => Ok(0),
        None if options.n.is_some_and(|n| highest.number >= n) => Ok(1),
        None if convention.declares_nodes() && lowest.number == 1 => Ok(1),
        None if convention == Convention::JsonEdges && options.n.is_some() => Ok(0),
        None => {
            let range = format!("the nodes run from {} to {}", lowest.number, highest.number);
            let cause = format!("{range}, and may be numbered from 0 or from 1");
            let message = format!("{cause}; give {FIRST_NODE_OPTION}");
            Err(bad_line(lowest.line, message))
        }
    }
}
