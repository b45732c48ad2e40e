//! Models with few graphs, built one graph at a time.

use std::f64::consts::LN_2;

use itertools::Itertools;

use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::{Graph, Set, everyone, members, only, subsets, without};
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use crate::vocabulary::techniques::Construction;

/// The refusal of a model whose graphs no list can hold.
pub fn too_many(model: &Model) -> Error {
    let n = model.n();
    let limit = limits::LISTED_GRAPHS;
    Error::limit(format!(
        "n={n} is too large: this needs a list of the graphs of `{model}`, and the limit is {limit} graphs"
    ))
}

/// The graphs of `model`, which `construction` builds.
pub fn graphs(construction: Construction, model: &Model) -> Result<Vec<Graph>> {
    let n = model.n();
    let limit = limits::listed_graphs(n);
    if rough_count(construction, n) > limit as f64 {
        return Err(too_many(model));
    }

    Ok(match construction {
        Construction::Few(few) => few.graphs(n).collect(),
        Construction::Trees => row_by_row(n, &|rows| tree_rows(n, rows)),
        Construction::Levels => with_levels(&Graph::empty(n), 0),
        Construction::MissingPerProcess(faults) => {
            row_by_row(n, &|rows| rows_missing(n, rows.len(), faults))
        }
        Construction::MissingInAll(faults) => row_by_row(n, &|rows| {
            rows_missing(n, rows.len(), faults - missing_edges(n, rows))
        }),
    })
}

/// About how many graphs `construction` builds. Floats are enough to refuse a size.
fn rough_count(construction: Construction, n: usize) -> f64 {
    match construction {
        Construction::Few(few) => few.count as f64,
        // Cayley's formula.
        Construction::Trees => (n as f64).powi(n as i32 - 1),
        // The ordered Bell numbers are close to n! / (ln 2)^n / (2 ln 2).
        Construction::Levels => (1..=n).map(|k| k as f64 / LN_2).product::<f64>() / 1.38,
        Construction::MissingPerProcess(faults) => small_subsets(n - 1, faults).powi(n as i32),
        Construction::MissingInAll(faults) => small_subsets(n * (n - 1), faults),
    }
}

/// The number of ways to pick at most `most` of `items`.
fn small_subsets(items: usize, most: usize) -> f64 {
    (0..=most.min(items)).map(|k| binomial(items, k)).sum()
}

fn binomial(items: usize, k: usize) -> f64 {
    let factors = (0..k).map(|i| (items - i) as f64 / (i + 1) as f64);
    factors.product()
}

/// The graphs in which each row is one of the `choices` that the rows before it leave.
fn row_by_row(n: usize, choices: &dyn Fn(&[Set]) -> Vec<Set>) -> Vec<Graph> {
    let mut graphs = Vec::new();
    let mut unfinished: Vec<Vec<Set>> = vec![Vec::new()];

    while let Some(rows) = unfinished.pop() {
        if rows.len() == n {
            graphs.push(Graph::from_rows(rows));
            continue;
        }

        // The stack gives the first choice back first.
        for row in choices(&rows).into_iter().rev() {
            unfinished.push([&rows[..], &[row]].concat());
        }
    }
    graphs
}

/// The rows in which `q` misses at most `most` others, the fullest first.
fn rows_missing(n: usize, q: usize, most: usize) -> Vec<Set> {
    let others = members(without(everyone(n), q));
    let mut rows = Vec::new();
    for count in 0..=most.min(n - 1) {
        for missed in others.clone().combinations(count) {
            rows.push(missed.into_iter().fold(everyone(n), without));
        }
    }
    rows
}

fn missing_edges(n: usize, rows: &[Set]) -> usize {
    rows.iter().map(|row| n - row.count_ones() as usize).sum()
}

/// The next process is the one root, or takes a parent that does not descend from it.
fn tree_rows(n: usize, rows: &[Set]) -> Vec<Set> {
    let q = rows.len();
    let has_root = (0..q).any(|p| parent(rows, p).is_none());

    let may_hear = |&p: &usize| {
        if p == q {
            !has_root
        } else {
            !descends_from(rows, p, q)
        }
    };
    (0..n).filter(may_hear).map(|p| only(p) | only(q)).collect()
}

/// None for the root, and for a process that has no row yet.
fn parent(rows: &[Set], p: usize) -> Option<usize> {
    members(without(*rows.get(p)?, p)).next()
}

fn descends_from(rows: &[Set], p: usize, ancestor: usize) -> bool {
    let mut line = std::iter::successors(Some(p), |&child| parent(rows, child));
    line.any(|q| q == ancestor)
}

/// Each way to put the other processes on levels above those that `graph` has `placed`.
fn with_levels(graph: &Graph, placed: Set) -> Vec<Graph> {
    let rest = everyone(graph.n()) & !placed;
    if rest == 0 {
        return vec![graph.clone()];
    }

    let mut graphs = Vec::new();
    for level in subsets(rest).filter(|&level| level != 0) {
        let mut higher = graph.clone();
        for q in members(level) {
            higher = higher.with_row(q, placed | level);
        }
        graphs.extend(with_levels(&higher, placed | level));
    }
    graphs
}
