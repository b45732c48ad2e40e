//! The census, taken again one graph at a time.

use itertools::Itertools;
use rayon::prelude::*;

use super::graph::{self, Rows, Set, all, has};
use super::network::Network;
use super::rejection::{Result, require};
use crate::evidence::certificates::Census;
use crate::vocabulary::families::Family;
use crate::vocabulary::limits;
use crate::vocabulary::ratio::Ratio;

/// The numbers of rooted graphs, nonsplit graphs, and exceptions, among those that start with `rows`.
fn count(n: usize, rows: &mut Rows) -> [usize; 3] {
    let q = rows.len();
    if q == n {
        let (paths, is_nonsplit) = (graph::paths(rows), graph::is_nonsplit(rows));
        let is_rooted = graph::heard_by_all(&paths) != 0;
        // The ancestors of a process hear nobody else, so two disjoint sets of them are closed groups.
        let is_exception = !is_rooted && (is_nonsplit || graph::is_nonsplit(&paths));
        return [is_rooted, is_nonsplit, is_exception].map(usize::from);
    }
    (0..=all(n))
        .filter(|&row| has(row, q))
        .fold([0; 3], |total, row| {
            rows.push(row);
            let more = count(n, rows);
            rows.pop();
            [0, 1, 2].map(|kind| total[kind] + more[kind])
        })
}

pub fn check(network: &Network, census: &Census) -> Result<()> {
    let (n, budget) = (network.n, &network.budget);
    require!(
        network.family == Some(Family::All),
        "a census is about the model `all`"
    );
    limits::at_most("for a census, n", n, 6)?;
    // By symmetry, only the size of the set that process 0 hears matters.
    let sizes = (0..=all(n))
        .filter(|&row| has(row, 0))
        .counts_by(|row| row.count_ones() as usize);
    let starts: Vec<((usize, usize), Set)> = sizes
        .into_iter()
        .cartesian_product((0..=all(n)).filter(|&row| has(row, 1)))
        .collect();
    let part = |((size, ways), second): ((usize, usize), Set)| {
        budget.check().map(|()| {
            count(n, &mut Rows::from_slice(&[all(size), second])).map(|found| found * ways)
        })
    };
    let parts = starts
        .into_par_iter()
        .map(part)
        .collect::<Result<Vec<_>, _>>()?;
    let [rooted, nonsplit, exceptions] =
        [0, 1, 2].map(|kind| Ratio::count(parts.iter().map(|part| part[kind]).sum()));
    require!(
        census.rooted == rooted && census.nonsplit == nonsplit,
        "there are {rooted} rooted and {nonsplit} nonsplit graphs, not the numbers stated"
    );
    require!(
        exceptions.is_zero(),
        "{exceptions} graphs are not rooted, and are nonsplit or lack two closed groups"
    );
    Ok(())
}
