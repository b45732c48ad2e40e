//! Numbers that are far apart are ids, such as those of badges or accounts. They are names, in ascending order.

use itertools::Itertools;

use super::convention::{Convention, Numbering};
use crate::formats::nodes::FileNode;
use crate::formats::options::ReadOptions;
use crate::vocabulary::limits::PROCESSES;

/// Whether these distinct numbers are ids, and not the numbers of processes.
pub fn are_ids(numbers: &[usize], convention: Convention, options: &ReadOptions) -> bool {
    let count = numbers.len();
    let Some((&lowest, &highest)) = numbers.iter().minmax().into_option() else {
        return false;
    };

    // One high number among low ones is more likely a slip.
    let are_high = numbers.iter().filter(|&&number| number > PROCESSES).count() > 1;
    let are_sparse = match (convention, options.n) {
        (Convention::Matrix, _) => lowest > 1 || highest - lowest >= count,
        (Convention::Contacts, Some(n)) => highest > PROCESSES || (highest > n && n == count),
        (Convention::Contacts, None) => lowest > 0 || highest >= 2 * count || highest >= PROCESSES,
        _ => are_high,
    };
    are_sparse && options.first_node.is_none()
}

/// The numbering of `nodes`, whose labels are `numbers`.
pub fn decide(nodes: &[FileNode], numbers: &[usize]) -> Numbering {
    let ascending = nodes.iter().sorted_by_key(|node| node.number());
    let rank = |number| numbers.iter().filter(|&other| other < number).count();
    Numbering {
        n: numbers.len(),
        process_of_slot: numbers.iter().map(rank).collect(),
        names: ascending.map(FileNode::text).collect(),
        remark: Some(
            "the numbers of the nodes are taken as names, so one that never occurs is no process",
        ),
    }
}
