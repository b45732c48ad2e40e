//! Graphs as small pictures in rows.

use std::f64::consts::TAU;

use super::colour::{Colour, GREY, INK, WHITE};
use super::scene::{INNER_WIDTH, MARGIN, Pen, Point, Scene, Style, point};
use crate::vocabulary::graph::{Graph, period};

/// Rows of graphs that a strip has at most.
const ROWS: usize = 2;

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

/// The processes on a circle, from the top and clockwise.
pub fn draw_graph(scene: &mut Scene, graph: &Graph, centre: Point, side: f64) {
    let n = graph.n();
    let radius = (side * 1.05 / n as f64).min(8.5);
    let orbit = 0.44 * side - radius;
    let place = |p: usize| {
        let (sine, cosine) = (TAU * p as f64 / n as f64).sin_cos();
        centre.moved(orbit * sine, -orbit * cosine)
    };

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
        let colour = Colour::of(p, n);
        scene.disc(place(p), radius, colour, colour);
        scene.text(place(p), p, Style::centred(radius * 1.25, WHITE));
    }
}

pub fn draw(scene: &mut Scene, n: usize, pattern: &[Graph]) {
    let side = side(n);
    let across = (INNER_WIDTH / side).round() as usize;
    let panels = panels(pattern, across);

    for row in abridged(panels.len(), ROWS * across).chunks(across) {
        for (column, &shown) in row.iter().enumerate() {
            let x = MARGIN + side * (column as f64 + 0.5);
            let centre = point(x, scene.bottom + side / 2.0);
            match shown {
                Some(index) => draw_panel(scene, &panels[index], centre, side),
                None => scene.ellipsis(centre),
            }
        }
        scene.bottom += side + 18.0;
    }
    scene.step = 0;
}

fn draw_panel(scene: &mut Scene, panel: &Panel, centre: Point, side: f64) {
    scene.step = panel.first;
    draw_graph(scene, panel.graph, centre, side);

    let below = point(centre.x, centre.y + side / 2.0 + 3.0);
    scene.text(below, &panel.caption, Style::centred(11.0, GREY));
}
