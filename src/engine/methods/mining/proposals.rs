//! Random graphs of a model, and small changes to a graph. They know no family of bad patterns.

use rand::seq::{IteratorRandom, SliceRandom};
use rand::{RngExt, rngs::Xoshiro256PlusPlus};

use super::float_rule::State;
use crate::vocabulary::families::{Family, psi_graph};
use crate::vocabulary::graph::{Graph, Set, members};
use crate::vocabulary::model::Model;

pub type Random = Xoshiro256PlusPlus;

fn shuffled<T>(items: impl Iterator<Item = T>, random: &mut Random) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.shuffle(random);
    items
}

/// Each hears those of its own and of all lower levels.
fn layered(levels: &[usize]) -> Graph {
    Graph::from_rows(levels.iter().map(|own| {
        (0..levels.len())
            .filter(|&p| levels[p] <= *own)
            .map(|p| 1 << p)
            .sum()
    }))
}

/// `graph` with the column of `q` made equal to its row.
fn mirrored(graph: &Graph, q: usize) -> Graph {
    let rows = graph.rows();
    Graph::from_rows((0..rows.len()).map(|p| rows[p] & !(1 << q) | (rows[q] >> p & 1) << q))
}

/// A random graph of the model, more often sparse than dense.
pub fn sample(model: &Model, random: &mut Random) -> Graph {
    let n = model.n();
    if let Some(graphs) = model.listed() {
        return graphs[random.random_range(0..graphs.len())].clone();
    }
    match model.family() {
        Some(Family::Psi) => psi_graph(n, random.random_range(0..3)),
        Some(Family::Deaf) => Graph::complete(n).with_row(random.random_range(0..n), 0),
        Some(Family::Snapshot) => layered(
            &(0..n)
                .map(|_| random.random_range(0..n))
                .collect::<Vec<_>>(),
        ),
        Some(family @ (Family::Trees | Family::Bidirectional)) => {
            let tree = Graph::from_rows((0..n).map(|q| 1 << random.random_range(0..q.max(1))));
            let graph = if family == Family::Trees {
                tree
            } else {
                (0..n).rev().fold(tree, |graph, q| {
                    Graph::from_rows(
                        (0..n).map(|p| graph.rows()[p] | (graph.rows()[q] >> p & 1) << q),
                    )
                })
            };
            graph.relabelled(&shuffled(0..n, random))
        }
        _ => {
            let kept = random.random::<f64>().powi(4);
            let edges = shuffled(Graph::complete(n).edges().into_iter(), random);
            let thin = |graph: Graph, (p, q)| {
                Some(graph.without_edge(p, q))
                    .filter(|thinner| !random.random_bool(kept) && model.contains(thinner))
                    .unwrap_or(graph)
            };
            edges.into_iter().fold(Graph::complete(n), thin)
        }
    }
}

/// Where in an execution a graph stands.
pub struct Surroundings<'a> {
    /// The values before its block.
    pub state: &'a State,
    /// What each process weighs in the final spread after that block.
    pub weights: &'a [f64],
}

/// A graph near `graph`. It need not be in the model.
pub fn neighbour(
    model: &Model,
    graph: &Graph,
    context: &Surroundings,
    random: &mut Random,
) -> Graph {
    let n = model.n();
    let [q, p, other] = [(); 3].map(|()| random.random_range(0..n));
    let row = graph.rows()[q];
    let with_row = |graph: &Graph, q: usize, row: Set| {
        let changed = graph.with_row(q, row);
        if model.family() == Some(Family::Bidirectional) {
            mirrored(&changed, q)
        } else {
            changed
        }
    };
    let heard = members(row & !(1 << q)).choose(random).unwrap_or(q);
    let is_rigid = matches!(model.family(), Some(Family::Psi | Family::Deaf))
        || model.listed().is_some() && random.random_bool(0.5);
    match random.random_range(0..20) {
        _ if is_rigid => sample(model, random),
        0 | 1 => graph.relabelled(
            &(0..n)
                .map(|r| {
                    if r == p {
                        q
                    } else if r == q {
                        p
                    } else {
                        r
                    }
                })
                .collect::<Vec<_>>(),
        ),
        _ if model.family() == Some(Family::Snapshot) => {
            let mut levels: Vec<usize> = graph
                .rows()
                .iter()
                .map(|row| 2 * row.count_ones() as usize)
                .collect();
            levels[q] = levels[p] + random.random_range(0..3) - 1;
            layered(&levels)
        }
        2..6 => with_row(graph, q, row ^ 1 << p),
        6..9 => with_row(graph, q, row & !(1 << heard) | 1 << p),
        9..12 => {
            let thinner = with_row(graph, q, row & !(1 << heard));
            let (from, to) = [(q, heard), (p, heard), (p, other)][random.random_range(0..3)];
            with_row(&thinner, to, thinner.rows()[to] | 1 << from)
        }
        _ => best_response(|row| with_row(graph, q, row), model, q, context, random),
    }
}

/// Process `q` hears some of those that pull it where its weight wants it, and of the others the most
/// harmless that keep the graph in the model.
fn best_response(
    with_row: impl Fn(Set) -> Graph,
    model: &Model,
    q: usize,
    context: &Surroundings,
    random: &mut Random,
) -> Graph {
    let weight = context.weights[q];
    let mut wanted = context.state.order.clone();
    if weight > 0.0 || weight == 0.0 && random.random_bool(0.5) {
        wanted.reverse();
    }
    let place = wanted
        .iter()
        .position(|&p| usize::from(p) == q)
        .unwrap_or(0);
    let pulling = [0, 1, place, random.random_range(0..=place)][random.random_range(0..4)];
    let row: Set = wanted[..pulling].iter().map(|p| 1 << p).sum();
    let one_more = wanted[pulling..].iter().map(|p| row | 1 << p);
    let ever_more = wanted[pulling..].iter().scan(row, |row, p| {
        *row |= 1 << p;
        Some(*row)
    });
    let mut candidates = std::iter::once(row)
        .chain(one_more)
        .chain(ever_more)
        .map(&with_row);
    candidates
        .find(|graph| model.contains(graph))
        .unwrap_or_else(|| with_row(row))
}
