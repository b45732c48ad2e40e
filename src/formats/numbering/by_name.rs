//! Named nodes are numbered in sorted order. That does not depend on the order of edges, so a model and a pattern
//! with the same names agree on it.

use itertools::Itertools;

use super::convention::{Convention, Numbering};
use crate::formats::messages::{bad_line, n_option};
use crate::formats::nodes::FileNode;
use crate::formats::options::ReadOptions;
use crate::vocabulary::error::Result;

/// The numbering of `nodes`, of which at least one has a name.
pub fn decide(
    nodes: &[FileNode],
    convention: Convention,
    options: &ReadOptions,
) -> Result<Numbering> {
    // Where nodes are not declared, a slip of the pen would silently make a new one.
    if !convention.declares_nodes() {
        check_all_named(nodes)?;
        check_spelled_alike(nodes)?;
    }

    let n = nodes.len();
    check_node_count(nodes, options)?;

    let sorted_slots = (0..n).sorted_by_cached_key(|&slot| {
        let name = nodes[slot].text();
        (natural_key(&name), name)
    });
    let mut process_of_slot = vec![0; n];
    let mut names = Vec::new();
    for (process, slot) in sorted_slots.enumerate() {
        process_of_slot[slot] = process;
        names.push(nodes[slot].text());
    }
    Ok(Numbering {
        n,
        process_of_slot,
        names,
        remark: options
            .first_node
            .map(|_| "the nodes have names, so `--first-node` changes nothing"),
    })
}

/// Refuses a known n that is not the number of names.
pub fn check_node_count(nodes: &[FileNode], options: &ReadOptions) -> Result<()> {
    let n = nodes.len();
    if let Some(asked) = options.n
        && asked != n
    {
        // The first node too many, or else the last.
        let line = nodes[asked.min(n - 1)].line;
        let cause = format!("the file names {n} nodes, but n is {asked}");
        let way_out = format!("name every process, or change {}", n_option(asked));
        return Err(bad_line(line, format!("{cause}; {way_out}")));
    }
    Ok(())
}

fn check_all_named(nodes: &[FileNode]) -> Result<()> {
    let numbered = nodes.iter().find(|node| node.number().is_some());
    let named = nodes.iter().find(|node| node.number().is_none());

    if let Some(numbered) = numbered
        && let Some(named) = named
    {
        let cause = format!(
            "the name {} and the number {} (line {}) are both nodes",
            named.label, numbered.label, numbered.line
        );
        let message = format!("{cause}; number all nodes, or name them all");
        return Err(bad_line(named.line, message));
    }
    Ok(())
}

fn check_spelled_alike(nodes: &[FileNode]) -> Result<()> {
    let mut respelled = nodes
        .iter()
        .duplicates_by(|node| node.text().to_lowercase());

    if let Some(FileNode { label, line, .. }) = respelled.next() {
        let cause = format!("{label} differs from an earlier node only in letter case");
        let message = format!("{cause}; spell them alike, or rename one");
        return Err(bad_line(*line, message));
    }
    Ok(())
}

/// Sorts alphabetically, with runs of digits compared as numbers: `p2` comes before `p10`.
fn natural_key(name: &str) -> Vec<u8> {
    let lower_case = name.to_lowercase();
    let runs = lower_case
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());

    let mut key = Vec::new();
    for run in runs {
        if run[0].is_ascii_digit() {
            let leading_zeros = run.iter().take_while(|&&digit| digit == b'0').count();
            let digits = &run[leading_zeros..];

            // Against text a number sorts as a digit does, and against a number by its length first.
            key.push(b'0');
            key.push(u8::try_from(digits.len()).unwrap_or(u8::MAX));
            key.extend(digits);
        } else {
            key.extend(run);
        }
    }
    key
}
