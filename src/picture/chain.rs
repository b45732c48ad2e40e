//! An indistinguishability chain: its executions side by side, each with its rounds from the top down.

use itertools::Itertools;

use super::scene::{Anchor, Colour, FAINT, GREY, INK, MARGIN, Pen, Scene, WHITE, WIDTH};
use super::story::{ChainLink, Story};
use super::strip::{abridged, draw_graph, side};

/// The room between two executions, and the most rows of them and rounds of each that are shown.
const GAP: f64 = 46.0;
const ROWS: usize = 3;
const ROUNDS: usize = 7;

pub fn draw(scene: &mut Scene, story: &Story) {
    let side = side(story.n);
    let across = ((WIDTH - 2.0 * MARGIN - GAP) / (side + GAP)) as usize;
    let height = 30.0
        + side
            * story
                .links
                .iter()
                .map(|link| link.pattern.len().min(ROUNDS))
                .max()
                .unwrap_or(0) as f64;
    for row in abridged(&story.links, ROWS * across).chunks(across) {
        for (column, link) in row.iter().enumerate() {
            let (left, top) = (
                MARGIN + GAP + (side + GAP) * column as f64,
                scene.bottom + 8.0,
            );
            let Some((index, link)) = link else {
                scene.text(
                    (left + side / 2.0, top + height / 2.0),
                    "…",
                    22.0,
                    Anchor::Middle,
                    GREY,
                );
                continue;
            };
            scene.step = *index;
            draw_link(scene, link, (left, top), (side, height));
            let ends = [
                (link.from, left - GAP / 2.0, *index == 0, "saw 0"),
                (
                    link.to,
                    left + side + GAP / 2.0,
                    index + 1 == story.links.len(),
                    "saw 1",
                ),
            ];
            for (p, x, is_end, label) in ends {
                let (middle, colour) = (top + height / 2.0, Colour::of(p, story.n));
                if !is_end {
                    scene.line(
                        [(x - GAP / 2.0, middle), (x + GAP / 2.0, middle)],
                        Pen::new(colour, 1.5),
                    );
                }
                scene.disc((x, middle), 10.0, colour, colour);
                scene.text((x, middle), p, 12.0, Anchor::Middle, WHITE);
                if is_end {
                    scene.text((x, middle + 22.0), label, 11.0, Anchor::Middle, INK);
                }
            }
        }
        scene.bottom += height + 16.0;
    }
    scene.step = 0;
}

fn draw_link(
    scene: &mut Scene,
    link: &ChainLink,
    (left, top): (f64, f64),
    (side, height): (f64, f64),
) {
    let (middle, right, bottom) = (left + side / 2.0, left + side, top + height);
    scene.line(
        [
            (left, top),
            (right, top),
            (right, bottom),
            (left, bottom),
            (left, top),
        ],
        Pen::new(FAINT, 1.0),
    );
    scene.text(
        (middle, top + 14.0),
        format!(
            "inputs {}",
            link.initial.iter().map(|value| value.terse()).join(" ")
        ),
        11.0,
        Anchor::Middle,
        INK,
    );
    for (place, round) in abridged(&link.pattern, ROUNDS).into_iter().enumerate() {
        let centre = (middle, top + 28.0 + side * (place as f64 + 0.5));
        match round {
            None => scene.text(centre, "…", 22.0, Anchor::Middle, GREY),
            Some((index, graph)) => {
                scene.text(
                    (left + 4.0, centre.1 - side / 2.0 + 8.0),
                    index + 1,
                    10.0,
                    Anchor::Start,
                    GREY,
                );
                draw_graph(scene, graph, centre, side);
            }
        }
    }
}
