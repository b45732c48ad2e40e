//! `census`: the numbers of rooted and nonsplit graphs, counted again one graph at a time.
//!
//! **Lemma.** Relabelling the processes other than 0 keeps whether a graph is rooted or nonsplit. So one row of
//! each size is enough for process 0, counted as often as there are rows of that size.

use itertools::Itertools;
use rayon::prelude::*;

use crate::checker::rejection::{Result, require};
use crate::checker::shared::graph::{self, Rows, Set, all, possible_rows, size};
use crate::checker::shared::models::network::Network;
use crate::evidence::certificates::Census;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::limits;
use crate::vocabulary::ratio::Ratio;

/// Processes up to which every graph can be tried.
const COUNTABLE: usize = 6;

#[derive(Debug, Default, PartialEq)]
struct Counts {
    rooted: usize,
    nonsplit: usize,
    /// Graphs that are not rooted, and yet are nonsplit or lack two groups that hear nobody else.
    exceptions: usize,
}

pub fn check(network: &Network, census: &Census) -> Result<()> {
    require!(network.is_everything(), "a census is about the model `all`");
    limits::at_most("for a census, n", network.n, COUNTABLE)?;

    let counts = count(network.n, &network.budget)?;
    let rooted = Ratio::count(counts.rooted);
    let nonsplit = Ratio::count(counts.nonsplit);
    require!(
        census.rooted == rooted && census.nonsplit == nonsplit,
        "there are {rooted} rooted and {nonsplit} nonsplit graphs, not the numbers stated"
    );
    require!(
        counts.exceptions == 0,
        "{} graphs are not rooted, and are nonsplit or lack two closed groups",
        counts.exceptions
    );
    Ok(())
}

/// The graphs with given rows for processes 0 and 1, which one thread counts.
struct Part {
    first_rows: [Set; 2],
    /// The number of rows of process 0 that it stands for.
    weight: usize,
}

fn count(n: usize, budget: &Budget) -> Result<Counts> {
    let mut parts = Vec::new();
    for (heard, weight) in possible_rows(n, 0).counts_by(size) {
        for second in possible_rows(n, 1) {
            let first_rows = [all(heard), second];
            parts.push(Part { first_rows, weight });
        }
    }

    let count_part = |part: &Part| {
        budget.check()?;
        let mut counts = Counts::default();
        counts.add_completions(n, &mut Rows::from_slice(&part.first_rows));
        Ok(counts)
    };
    let counted: Result<Vec<Counts>> = parts.par_iter().map(count_part).collect();

    let mut total = Counts::default();
    for (part, counts) in parts.iter().zip(counted?) {
        total.rooted += part.weight * counts.rooted;
        total.nonsplit += part.weight * counts.nonsplit;
        total.exceptions += part.weight * counts.exceptions;
    }
    Ok(total)
}

impl Counts {
    /// Counts each graph that starts with `rows`.
    fn add_completions(&mut self, n: usize, rows: &mut Rows) {
        if rows.len() == n {
            return self.add(rows);
        }
        for row in possible_rows(n, rows.len()) {
            rows.push(row);
            self.add_completions(n, rows);
            rows.pop();
        }
    }

    fn add(&mut self, rows: &[Set]) {
        let paths = graph::paths(rows);
        let is_rooted = graph::heard_by_all(&paths) != 0;
        let is_nonsplit = graph::is_nonsplit(rows);
        // The ancestors of a process hear nobody else, so two disjoint sets of them are closed groups.
        let is_exception = !is_rooted && (is_nonsplit || graph::is_nonsplit(&paths));

        self.rooted += usize::from(is_rooted);
        self.nonsplit += usize::from(is_nonsplit);
        self.exceptions += usize::from(is_exception);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::checker::shared::testing::all_graphs;

    #[test]
    fn one_row_of_each_size_counts_as_all_rows_do() {
        for n in 2..=4 {
            let mut expected = Counts::default();
            for rows in all_graphs(n) {
                expected.add(&rows);
            }
            assert_eq!(count(n, &Budget::default()).unwrap(), expected);
        }
    }
}
