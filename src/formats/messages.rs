//! The refusals and ways out that the readers share.

use std::fmt::Display;

use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::limits;

/// How to say where the numbers of nodes start.
pub const FIRST_NODE_OPTION: &str =
    "`--first-node 0` or `--first-node 1` (`first-node` in a claims file)";

/// How to say which column holds the times.
pub const TIME_OPTION: &str = "`--time-column` (`time-column` in a claims file)";

/// How to say that there are `n` processes.
pub fn n_option(n: impl Display) -> String {
    format!("`--n {n}` (`n` in a claims file)")
}

pub fn bad_line(line: usize, message: impl Display) -> Error {
    Error::input(format!("line {line}: {message}"))
}

/// Adds the line to an error that lacks it.
pub fn on_line(line: usize) -> impl Fn(Error) -> Error {
    move |error| error.at(format_args!("line {line}"))
}

/// The refusal of a number that is too high for a process.
pub fn past_the_limit(node: &str, line: usize) -> Error {
    Error::limit(format!(
        "line {line}: the node {node} is past the limit of {} processes; \
        number the nodes from 0, or give them names",
        limits::PROCESSES
    ))
}

pub fn empty_file() -> Error {
    Error::input("the file is empty: it has no graphs")
}

/// Refuses a file's `own` n if the user asked for another.
pub fn check_same_n(own: usize, asked: Option<usize>) -> Result<()> {
    match asked {
        Some(asked) if asked != own => Err(Error::input(format!(
            "the file has n = {own}, but n = {asked} was asked for; leave out or change {}",
            n_option(asked)
        ))),
        _ => Ok(()),
    }
}

/// Refuses more graphs than memory is planned for.
pub fn check_count(count: usize, n: usize) -> Result<()> {
    limits::at_most("the number of graphs", count, limits::listed_graphs(n))
}

/// Refuses brackets so deep that the readers' recursion could exhaust the stack.
pub fn check_depth(depth: usize, line: usize) -> Result<()> {
    limits::at_most("the depth of brackets", depth, limits::NESTING).map_err(on_line(line))
}
