//! Small random changes to a graph, of the kinds that tend to keep it in its model.

use rand::RngExt;
use rand::seq::IteratorRandom;

use super::samples::{Random, layered, sample, walk_step};
use crate::engine::methods::mining::float_rule::FloatState;
use crate::vocabulary::graph::{Graph, Set, has, members, only, without};
use crate::vocabulary::model::{Model, ModelGraphs};
use crate::vocabulary::techniques::SamplingTechnique;

/// Where in an execution a graph stands.
pub struct Surroundings<'a> {
    /// The values before its block.
    pub state: &'a FloatState,
    /// What each process weighs in the final spread after that block.
    pub weights: &'a [f64],
}

/// A graph near `graph`. It need not be in the model.
pub fn neighbour(
    model: &Model,
    graph: &Graph,
    surroundings: &Surroundings,
    random: &mut Random,
) -> Graph {
    // A seed must give the same finds in each release, so these are drawn even where they are not used.
    let cast = Cast::draw(graph, random);
    let latitude = Latitude::draw(model, random);
    let tweak = Tweak::draw(random);

    let editor = match latitude {
        Latitude::Redraw => return sample(model, random),
        Latitude::Walk => return walk_step(model, graph, 0.5, random),
        Latitude::Levels if tweak == Tweak::SwapNames => return swapped(graph, &cast),
        Latitude::Levels => return with_level_moved(graph, &cast, random),
        Latitude::Rows(editor) => editor,
    };

    let Cast { q, p, heard, .. } = cast;
    let row = graph.rows()[q];
    match tweak {
        Tweak::SwapNames => swapped(graph, &cast),
        Tweak::ToggleEdge => editor.with_row(graph, q, row ^ only(p)),
        Tweak::ReplaceHeard => editor.with_row(graph, q, without(row, heard) | only(p)),
        Tweak::MoveEdge => with_edge_moved(graph, &cast, editor, random),
        Tweak::BestResponse => {
            let with_row = |row| editor.with_row(graph, q, row);
            best_response(with_row, model, q, surroundings, random)
        }
    }
}

/// The random processes that play a part in a change. They need not differ.
struct Cast {
    /// The one whose row changes.
    q: usize,
    p: usize,
    other: usize,
    /// Another that `q` hears, or `q` if there is none.
    heard: usize,
}

impl Cast {
    fn draw(graph: &Graph, random: &mut Random) -> Self {
        let n = graph.n();
        let q = random.random_range(0..n);
        let p = random.random_range(0..n);
        let other = random.random_range(0..n);

        let others_heard = members(without(graph.rows()[q], q));
        let heard = others_heard.choose(random).unwrap_or(q);
        Self { q, p, other, heard }
    }
}

/// What a change may do to a graph.
#[derive(Clone, Copy)]
enum Latitude {
    /// Replace it with a new sample.
    Redraw,
    /// Take one step of a walk within the model.
    Walk,
    /// Move a process to another level.
    Levels,
    /// Edit one or two rows.
    Rows(RowEditor),
}

impl Latitude {
    fn draw(model: &Model, random: &mut Random) -> Self {
        let directed = Self::Rows(RowEditor::Directed);
        // Where nothing is known of a model's shape, an edited row may never stay in it.
        let mut half_the_time = |safe| {
            if random.random_bool(0.5) {
                safe
            } else {
                directed
            }
        };

        match model.source() {
            ModelGraphs::Listed(_) => half_the_time(Self::Redraw),
            ModelGraphs::Named(family) => match family.facts(model.n()).sampling {
                SamplingTechnique::Plain => half_the_time(Self::Walk),
                SamplingTechnique::Few(_) => Self::Redraw,
                SamplingTechnique::Levels => Self::Levels,
                SamplingTechnique::Undirected => Self::Rows(RowEditor::Undirected),
                SamplingTechnique::Thinning | SamplingTechnique::Trees => directed,
            },
        }
    }
}

/// The kinds of small change.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tweak {
    SwapNames,
    ToggleEdge,
    ReplaceHeard,
    MoveEdge,
    BestResponse,
}

impl Tweak {
    fn draw(random: &mut Random) -> Self {
        match random.random_range(0..20) {
            0..2 => Self::SwapNames,
            2..6 => Self::ToggleEdge,
            6..9 => Self::ReplaceHeard,
            9..12 => Self::MoveEdge,
            _ => Self::BestResponse,
        }
    }
}

/// What goes with a new row.
#[derive(Clone, Copy)]
enum RowEditor {
    /// Nothing else changes.
    Directed,
    /// The process is heard by just those that it hears.
    Undirected,
}

impl RowEditor {
    fn with_row(self, graph: &Graph, q: usize, row: Set) -> Graph {
        let changed = graph.with_row(q, row);
        match self {
            Self::Directed => changed,
            Self::Undirected => mirrored(&changed, q),
        }
    }
}

/// `graph` with the column of `q` made equal to its row.
fn mirrored(graph: &Graph, q: usize) -> Graph {
    let rows = graph.rows();
    Graph::from_rows(rows.iter().enumerate().map(|(p, &row)| {
        if has(rows[q], p) {
            row | only(q)
        } else {
            without(row, q)
        }
    }))
}

/// `p` and `q` trade names.
fn swapped(graph: &Graph, cast: &Cast) -> Graph {
    let mut names: Vec<usize> = (0..graph.n()).collect();
    names.swap(cast.p, cast.q);
    graph.relabelled(&names)
}

/// `q` moves to the level of `p`, or to a new one just below or above it.
fn with_level_moved(graph: &Graph, cast: &Cast, random: &mut Random) -> Graph {
    // Even numbers leave room for a level between any two.
    let level_of = |row: &Set| 2 * row.count_ones() as usize;
    let mut levels: Vec<usize> = graph.rows().iter().map(level_of).collect();

    levels[cast.q] = levels[cast.p] + random.random_range(0..3) - 1;
    layered(&levels)
}

/// The edge from `heard` to `q` is turned round, or gives way to another.
fn with_edge_moved(graph: &Graph, cast: &Cast, editor: RowEditor, random: &mut Random) -> Graph {
    let &Cast { q, p, other, heard } = cast;
    let thinner = editor.with_row(graph, q, without(graph.rows()[q], heard));

    let new_edges = [(q, heard), (p, heard), (p, other)];
    let (from, to) = new_edges[random.random_range(0..new_edges.len())];
    editor.with_row(&thinner, to, thinner.rows()[to] | only(from))
}

/// Process `q` hears some of those that pull it where its weight wants it, and of the others the most
/// harmless that keep the graph in the model.
fn best_response(
    with_row: impl Fn(Set) -> Graph,
    model: &Model,
    q: usize,
    surroundings: &Surroundings,
    random: &mut Random,
) -> Graph {
    let weight = surroundings.weights[q];
    let wants_to_rise = weight > 0.0 || weight == 0.0 && random.random_bool(0.5);
    let mut wanted = surroundings.state.order.clone();
    if wants_to_rise {
        wanted.reverse();
    }

    let place = wanted.iter().position(|&p| usize::from(p) == q);
    let place = place.unwrap_or(0);
    let counts = [0, 1, place, random.random_range(0..=place)];
    let (pulling, others) = wanted.split_at(counts[random.random_range(0..counts.len())]);

    let row: Set = pulling.iter().map(|&p| only(p.into())).sum();
    let others = others.iter().map(|&p| only(p.into()));
    let with_one_more = others.clone().map(|other| row | other);
    let with_ever_more = others.scan(row, |row, other| {
        *row |= other;
        Some(*row)
    });

    let rows = std::iter::once(row)
        .chain(with_one_more)
        .chain(with_ever_more);
    let in_model = rows.map(&with_row).find(|graph| model.contains(graph));
    in_model.unwrap_or_else(|| with_row(row))
}
