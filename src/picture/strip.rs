//! Graphs as small pictures in rows.

use std::f64::consts::TAU;

use super::scene::{Anchor, Colour, GREY, INK, MARGIN, Pen, Point, Scene, WHITE, WIDTH};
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
    let is_long = pattern.len() > room;
    if let Some(period) = period(pattern).filter(|&period| is_long && period > 1) {
        let panel = |(index, graph): (usize, _)| Panel {
            graph,
            first: index + 1,
            caption: format!("rounds {}, {}, …", index + 1, index + 1 + period),
        };
        return pattern[..period].iter().enumerate().map(panel).collect();
    }
    let runs = pattern
        .chunk_by(|a, b| is_long && a == b)
        .scan(0, |done, run| {
            let first = *done + 1;
            *done += run.len();
            Some(Panel {
                graph: &run[0],
                first,
                caption: if run.len() == 1 {
                    format!("round {first}")
                } else {
                    format!("rounds {first}–{done}")
                },
            })
        });
    runs.collect()
}

/// At most `room` items: the first and the last ones, with `None` for those between.
pub fn abridged<T>(items: &[T], room: usize) -> Vec<Option<(usize, &T)>> {
    let all = items.iter().enumerate().map(Some);
    if items.len() <= room {
        return all.collect();
    }
    all.clone()
        .take(room / 2)
        .chain([None])
        .chain(all.skip(items.len() + 1 + room / 2 - room))
        .collect()
}

/// The side of the square that one graph takes.
pub fn side(n: usize) -> f64 {
    let across = match n {
        ..=5 => 8.0,
        6..=9 => 6.0,
        10..=20 => 4.0,
        _ => 2.0,
    };
    (WIDTH - 2.0 * MARGIN) / across
}

/// The processes on a circle, from the top and clockwise.
pub fn draw_graph(scene: &mut Scene, graph: &Graph, centre: Point, side: f64) {
    let n = graph.n();
    let radius = (side * 1.05 / n as f64).min(8.5);
    let place = |p: usize| {
        let (sine, cosine) = (TAU * p as f64 / n as f64).sin_cos();
        (
            centre.0 + (0.44 * side - radius) * sine,
            centre.1 - (0.44 * side - radius) * cosine,
        )
    };
    let edges = graph.edges();
    let pen = if edges.len() > 4 * n {
        Pen::new(GREY, 0.5)
    } else {
        Pen::new(INK, 1.0)
    };
    edges
        .into_iter()
        .for_each(|(p, q)| scene.arrow(place(p), place(q), radius, pen));
    for p in 0..n {
        scene.disc(place(p), radius, Colour::of(p, n), Colour::of(p, n));
        scene.text(place(p), p, radius * 1.25, Anchor::Middle, WHITE);
    }
}

pub fn draw(scene: &mut Scene, n: usize, pattern: &[Graph]) {
    let side = side(n);
    let across = ((WIDTH - 2.0 * MARGIN) / side).round() as usize;
    let panels = panels(pattern, across);
    for row in abridged(&panels, ROWS * across).chunks(across) {
        for (column, panel) in row.iter().enumerate() {
            let centre = (
                MARGIN + side * (column as f64 + 0.5),
                scene.bottom + side / 2.0,
            );
            match panel {
                None => scene.text(centre, "…", 22.0, Anchor::Middle, GREY),
                Some((_, panel)) => {
                    scene.step = panel.first;
                    draw_graph(scene, panel.graph, centre, side);
                    scene.text(
                        (centre.0, centre.1 + side / 2.0 + 3.0),
                        &panel.caption,
                        11.0,
                        Anchor::Middle,
                        GREY,
                    );
                }
            }
        }
        scene.bottom += side + 18.0;
    }
    scene.step = 0;
}
