//! Models with few graphs, built one graph at a time.

use std::hash::BuildHasher;

use hashbrown::HashMap;
use itertools::Itertools;

use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::families::{Family, psi_graph};
use crate::vocabulary::graph::{Graph, Set, everyone, members, subsets};
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;

/// Whether the model is built here rather than found by filtering all graphs.
pub fn is_sparse(model: &Model) -> bool {
    match model.family() {
        None | Some(Family::Trees | Family::Deaf | Family::Snapshot | Family::Psi) => true,
        Some(Family::Async(_) | Family::LinkFaults(_)) => model.n() > 6,
        Some(_) => false,
    }
}

pub fn too_many(model: &Model) -> Error {
    let (n, limit) = (model.n(), limits::LISTED_GRAPHS);
    Error::limit(format!(
        "n={n} is too large: this needs a list of the graphs of `{model}`, and the limit is {limit} graphs"
    ))
}

/// The graphs of a sparse model.
pub fn graphs(model: &Model) -> Result<Vec<Graph>> {
    let n = model.n();
    let Some(family) = model.family() else {
        return Ok(model.listed().into_iter().flatten().cloned().collect());
    };
    // Floats are enough to refuse a size.
    let ways = |items: usize, most: usize| {
        (0..=most.min(items))
            .map(|k| {
                (0..k)
                    .map(|i| (items - i) as f64 / (i + 1) as f64)
                    .product::<f64>()
            })
            .sum::<f64>()
    };
    let size = match family {
        Family::Trees => (n as f64).powi(n as i32 - 1),
        Family::Snapshot => {
            (1..=n)
                .map(|k| k as f64 / std::f64::consts::LN_2)
                .product::<f64>()
                / 1.38
        }
        Family::Async(faults) => ways(n - 1, faults).powi(n as i32),
        Family::LinkFaults(faults) => ways(n * (n - 1), faults),
        _ => n as f64,
    };
    if size > (limits::LISTED_GRAPHS / n.div_ceil(8)) as f64 {
        return Err(too_many(model));
    }
    let without = |q: usize, most: usize| {
        let others = (0..n).filter(move |&p| p != q);
        let lost = (0..=most.min(n - 1)).flat_map(move |count| others.clone().combinations(count));
        lost.map(move |lost| lost.into_iter().fold(everyone(n), |row, p| row & !(1 << p)))
            .collect::<Vec<Set>>()
    };
    Ok(match family {
        Family::Psi => (0..3).map(|deaf| psi_graph(n, deaf)).collect(),
        Family::Deaf => (0..n)
            .map(|deaf| Graph::complete(n).with_row(deaf, 0))
            .collect(),
        Family::Snapshot => snapshots(&Graph::empty(n), 0),
        Family::Async(faults) => by_rows(n, &|rows| without(rows.len(), faults)),
        Family::LinkFaults(faults) => {
            let lost = |rows: &[Set]| {
                rows.iter()
                    .map(|row| n - row.count_ones() as usize)
                    .sum::<usize>()
            };
            by_rows(n, &|rows| without(rows.len(), faults - lost(rows)))
        }
        _ => by_rows(n, &|rows| tree_rows(n, rows)),
    })
}

/// The graphs whose each row is one of `choices` of the rows before it.
fn by_rows(n: usize, choices: &dyn Fn(&[Set]) -> Vec<Set>) -> Vec<Graph> {
    let mut graphs = Vec::new();
    let mut open: Vec<Vec<Set>> = vec![Vec::new()];
    while let Some(rows) = open.pop() {
        if rows.len() == n {
            graphs.push(Graph::from_rows(rows));
        } else {
            open.extend(
                choices(&rows)
                    .into_iter()
                    .rev()
                    .map(|row| [&rows[..], &[row]].concat()),
            );
        }
    }
    graphs
}

/// The next process is the one root, or takes a parent that does not descend from it.
fn tree_rows(n: usize, rows: &[Set]) -> Vec<Set> {
    let q = rows.len();
    let parent = |&p: &usize| members(rows.get(p)? & !(1 << p)).next();
    let descends = |p: usize| std::iter::successors(Some(p), parent).any(|ancestor| ancestor == q);
    let has_root = (0..q).any(|p| parent(&p).is_none());
    (0..n)
        .filter(|&p| if p == q { !has_root } else { !descends(p) })
        .map(|p| 1 << p | 1 << q)
        .collect()
}

fn snapshots(graph: &Graph, placed: Set) -> Vec<Graph> {
    let rest = everyone(graph.n()) & !placed;
    if rest == 0 {
        return vec![graph.clone()];
    }
    let with_group = |group: Set| {
        members(group).fold(graph.clone(), |graph, q| graph.with_row(q, placed | group))
    };
    subsets(rest)
        .skip(1)
        .flat_map(|group| snapshots(&with_group(group), placed | group))
        .collect()
}

/// The first graph of each isomorphism class. Isomorphic graphs get the same fingerprint, so
/// petgraph need only compare those that share one.
pub fn classes(graphs: Vec<Graph>, budget: &Budget) -> Result<Vec<Graph>> {
    let hasher = hashbrown::DefaultHashBuilder::default();
    let mut kept: Vec<Graph> = Vec::new();
    let mut buckets: HashMap<Vec<u64>, Vec<usize>> = HashMap::new();
    for graph in graphs {
        budget.check()?;
        let bucket = buckets.entry(fingerprint(&graph, &hasher)).or_default();
        if !bucket
            .iter()
            .any(|&index| petgraph::algo::is_isomorphic(&kept[index], &graph))
        {
            bucket.push(kept.len());
            kept.push(graph);
        }
    }
    Ok(kept)
}

/// The colours of the processes after a few rounds of colour refinement.
fn fingerprint(graph: &Graph, hasher: &impl BuildHasher) -> Vec<u64> {
    let n = graph.n();
    let mut colours = vec![1u64; n];
    for _ in 0..3 {
        let around = |p: usize| {
            let seen = (0..n)
                .map(|q| hasher.hash_one((colours[q], graph.has_edge(p, q), graph.has_edge(q, p))));
            hasher.hash_one((colours[p], seen.fold(0, u64::wrapping_add)))
        };
        colours = (0..n).map(around).collect();
    }
    colours.sort_unstable();
    colours
}
