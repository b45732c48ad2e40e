//! Graphs as small pictures in rows.

use std::f64::consts::TAU;

use super::colour::{GREY, INK};
use super::legend;
use super::scene::{INNER_WIDTH, MARGIN, Pen, Point, Scene, Style, point};
use super::story::Story;
use crate::vocabulary::graph::{Graph, period};

/// Rows of graphs that a strip has at most.
const ROWS: usize = 2;
/// Up to this many processes, the graphs of a strip have room for names beside the discs.
const MOST_NAMED: usize = 8;
/// The characters of such a name.
const NAME_WIDTH: usize = 12;
/// The side of the square that such a graph takes,
const NAMED_SIDE: f64 = INNER_WIDTH / 4.0;
/// and of the square within it that is left for the discs.
const NAMED_CORE: f64 = 150.0;

/// A graph, the first round that has it, and a caption with all those rounds.
pub struct Panel<'a> {
    pub graph: &'a Graph,
    pub first: usize,
    pub caption: String,
}

/// The panels of a pattern. Rounds that repeat are drawn once, unless the pattern fits in `room` as it is.
pub fn panels(pattern: &[Graph], room: usize) -> Vec<Panel<'_>> {
    if pattern.len() <= room {
        return panels_of_runs(pattern.chunks(1));
    }
    match period(pattern) {
        Some(period) if period > 1 => panels_of_period(&pattern[..period]),
        _ => panels_of_runs(pattern.chunk_by(|a, b| a == b)),
    }
}

fn panels_of_period(graphs: &[Graph]) -> Vec<Panel<'_>> {
    let mut panels = Vec::new();
    for (first, graph) in (1..).zip(graphs) {
        let caption = format!("rounds {first}, {}, …", first + graphs.len());
        panels.push(Panel {
            graph,
            first,
            caption,
        });
    }
    panels
}

/// One panel for each run of equal graphs.
fn panels_of_runs<'a>(runs: impl Iterator<Item = &'a [Graph]>) -> Vec<Panel<'a>> {
    let mut panels = Vec::new();
    let mut first = 1;
    for run in runs {
        let graph = &run[0];
        let caption = match run.len() {
            1 => format!("round {first}"),
            length => format!("rounds {first}–{}", first + length - 1),
        };
        panels.push(Panel {
            graph,
            first,
            caption,
        });
        first += run.len();
    }
    panels
}

/// At most `room` of the indices below `count`: the first and the last ones, with one `None` for those between.
pub fn abridged(count: usize, room: usize) -> Vec<Option<usize>> {
    if count <= room {
        return (0..count).map(Some).collect();
    }

    let head = room / 2;
    let tail = room - head - 1;
    let mut shown: Vec<_> = (0..head).map(Some).collect();
    shown.push(None);
    shown.extend((count - tail..count).map(Some));
    shown
}

/// The side of the square that one graph takes.
pub fn side(n: usize) -> f64 {
    let across = match n {
        ..=5 => 8.0,
        6..=9 => 6.0,
        10..=20 => 4.0,
        _ => 2.0,
    };
    INNER_WIDTH / across
}

fn disc_radius(n: usize, side: f64) -> f64 {
    (side * 1.05 / n as f64).min(8.5)
}

/// The processes stand on a circle, from the top and clockwise.
fn place_of(p: usize, n: usize, centre: Point, side: f64) -> Point {
    let orbit = 0.44 * side - disc_radius(n, side);
    let (sine, cosine) = (TAU * p as f64 / n as f64).sin_cos();
    centre.moved(orbit * sine, -orbit * cosine)
}

pub fn draw_graph(scene: &mut Scene, story: &Story, graph: &Graph, centre: Point, side: f64) {
    let n = graph.n();
    let radius = disc_radius(n, side);
    let place = |p: usize| place_of(p, n, centre, side);

    let edges = graph.edges();
    let is_dense = edges.len() > 4 * n;
    let pen = if is_dense {
        Pen::new(GREY, 0.5)
    } else {
        Pen::new(INK, 1.0)
    };
    for (p, q) in edges {
        scene.arrow(place(p), place(q), radius, pen);
    }

    for p in 0..n {
        legend::draw_process(scene, story, p, place(p), radius, radius * 1.25);
    }
}

fn has_names_beside(story: &Story) -> bool {
    legend::is_needed(story) && story.n <= MOST_NAMED
}

/// Each name above or below its disc, away from the edges.
fn draw_names(scene: &mut Scene, story: &Story, centre: Point) {
    let labels = story.names.labels(NAME_WIDTH);
    for p in 0..story.n {
        let disc = place_of(p, story.n, centre, NAMED_CORE);
        let outward = 0.25 * (disc.x - centre.x);
        let down = if disc.y > centre.y + 1.0 { 17.0 } else { -17.0 };
        let at = disc.moved(outward, down);
        scene.text(at, labels.of(p), Style::centred(10.0, INK));
    }
}

pub fn draw(scene: &mut Scene, story: &Story) {
    let side = if has_names_beside(story) {
        NAMED_SIDE
    } else {
        side(story.n)
    };
    let across = (INNER_WIDTH / side).round() as usize;
    let panels = panels(&story.pattern, across);

    for row in abridged(panels.len(), ROWS * across).chunks(across) {
        for (column, &shown) in row.iter().enumerate() {
            let x = MARGIN + side * (column as f64 + 0.5);
            let centre = point(x, scene.bottom + side / 2.0);
            match shown {
                Some(index) => draw_panel(scene, story, &panels[index], centre, side),
                None => scene.ellipsis(centre),
            }
        }
        scene.bottom += side + 18.0;
    }
    scene.step = 0;
}

fn draw_panel(scene: &mut Scene, story: &Story, panel: &Panel, centre: Point, side: f64) {
    scene.step = panel.first;
    if has_names_beside(story) {
        draw_graph(scene, story, panel.graph, centre, NAMED_CORE);
        draw_names(scene, story, centre);
    } else {
        draw_graph(scene, story, panel.graph, centre, side);
    }

    let below = point(centre.x, centre.y + side / 2.0 + 3.0);
    scene.text(below, &panel.caption, Style::centred(11.0, GREY));
}
