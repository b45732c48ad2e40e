//! Random graphs of a model, by the technique that suits it.

use rand::seq::{SliceRandom, index};
use rand::{RngExt, rngs::Xoshiro256PlusPlus};

use crate::vocabulary::graph::{Graph, Set, has, members, only};
use crate::vocabulary::model::{Model, ModelGraphs};
use crate::vocabulary::techniques::SamplingTechnique;

/// The generator of all random numbers in mining.
pub type Random = Xoshiro256PlusPlus;

/// How often the plain technique guesses a graph before it gives up.
const GUESSES: usize = 32;

/// The most processes among which one step of a walk draws the edges anew.
const LARGEST_GROUP: usize = 4;

/// The steps that the plain technique walks, for each process.
const STEPS_PER_PROCESS: usize = 4;

/// A random graph of the model, more often sparse than dense.
pub fn sample(model: &Model, random: &mut Random) -> Graph {
    match model.source() {
        ModelGraphs::Listed(listed) => {
            let graphs = &listed.graphs;
            graphs[random.random_range(0..graphs.len())].clone()
        }
        ModelGraphs::Named(family) => {
            let n = model.n();
            let facts = family.facts(n);
            match facts.sampling {
                SamplingTechnique::Plain => by_membership(model, (facts.some_graph)(n), random),
                SamplingTechnique::Thinning => thinned_complete_graph(model, random),
                SamplingTechnique::Few(few) => (few.nth)(n, random.random_range(0..few.count)),
                SamplingTechnique::Trees => renumbered(&rising_tree(n, random), random),
                SamplingTechnique::Undirected => {
                    let tree = both_ways(&rising_tree(n, random));
                    renumbered(&tree, random)
                }
                SamplingTechnique::Levels => {
                    let levels: Vec<usize> = (0..n).map(|_| random.random_range(0..n)).collect();
                    layered(&levels)
                }
            }
        }
    }
}

/// Guesses a graph of the model. If they are too rare for that, walks away from its graph `known`.
pub fn by_membership(model: &Model, known: Graph, random: &mut Random) -> Graph {
    let n = model.n();
    let density = random.random::<f64>().powi(2);
    for _ in 0..GUESSES {
        let rows = (0..n).map(|_| random_subset(0..n, density, random));
        let guess = Graph::from_rows(rows);
        if model.contains(&guess) {
            return guess;
        }
    }

    let mut graph = known;
    for _ in 0..STEPS_PER_PROCESS * n {
        graph = walk_step(model, &graph, density, random);
    }

    // A relabelling may reach what no change among a few processes does.
    let image = renumbered(&graph, random);
    if model.contains(&image) { image } else { graph }
}

/// `graph` with the edges among a few processes drawn anew, so that it is in the model; or else `graph`.
///
/// Several edges change at once, since in some models no two graphs differ by a single edge.
pub fn walk_step(model: &Model, graph: &Graph, density: f64, random: &mut Random) -> Graph {
    let n = model.n();
    for _ in 0..GUESSES {
        let size = random.random_range(2..=LARGEST_GROUP);
        let drawn = index::sample(random, n, size.min(n));
        let group: Set = drawn.into_iter().map(only).sum();

        let mut guess = graph.clone();
        for q in members(group) {
            let outside = graph.rows()[q] & !group;
            let inside = random_subset(members(group), density, random);
            guess = guess.with_row(q, outside | inside);
        }
        if guess != *graph && model.contains(&guess) {
            return guess;
        }
    }
    graph.clone()
}

/// Each of the `processes` is in it with the chance `density`.
fn random_subset(processes: impl Iterator<Item = usize>, density: f64, random: &mut Random) -> Set {
    let chosen = processes.filter(|_| random.random_bool(density));
    chosen.map(only).sum()
}

/// Offers each edge, in a random order, to be dropped if the graph stays in the model.
fn thinned_complete_graph(model: &Model, random: &mut Random) -> Graph {
    let chance_to_spare = random.random::<f64>().powi(4);
    let mut graph = Graph::complete(model.n());
    let mut edges = graph.edges();
    edges.shuffle(random);

    for (p, q) in edges {
        if random.random_bool(chance_to_spare) {
            continue;
        }
        let thinner = graph.without_edge(p, q);
        if model.contains(&thinner) {
            graph = thinner;
        }
    }
    graph
}

/// A random tree with the root 0, in which each process hears a lower one.
fn rising_tree(n: usize, random: &mut Random) -> Graph {
    Graph::from_rows((0..n).map(|q| only(random.random_range(0..q.max(1)))))
}

/// `graph` with the reverse of each edge added.
fn both_ways(graph: &Graph) -> Graph {
    let rows = graph.rows();
    Graph::from_rows((0..rows.len()).map(|p| {
        let hearers = (0..rows.len()).filter(|&q| has(rows[q], p));
        rows[p] | hearers.map(only).sum::<Set>()
    }))
}

/// A random relabelling of `graph`.
fn renumbered(graph: &Graph, random: &mut Random) -> Graph {
    let mut names: Vec<usize> = (0..graph.n()).collect();
    names.shuffle(random);
    graph.relabelled(&names)
}

/// Each hears those of its own and of all lower levels.
pub fn layered(levels: &[usize]) -> Graph {
    Graph::from_rows(levels.iter().map(|&own| {
        let heard = (0..levels.len()).filter(|&p| levels[p] <= own);
        heard.map(only).sum()
    }))
}
