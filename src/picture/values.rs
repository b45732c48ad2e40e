//! Values and spreads by round.

use itertools::Itertools;

use super::axes::Axes;
use super::scene::{ALARM, Anchor, Colour, GREY, INK, Pen, Scene};
use super::story::Story;
use crate::vocabulary::ratio::{Ratio, spread};

const PLOT_WIDTH: f64 = 660.0;
/// Points of one line: more would not show.
const POINTS: usize = 240;
/// Up to this many rounds each gets its own dots, and its own step on a page.
const DOTTED: usize = 40;

pub fn draw(scene: &mut Scene, story: &Story) {
    let (n, rounds) = (story.n, story.pattern.len());
    let ticks = ["0", "1/4", "1/2", "3/4", "1"]
        .into_iter()
        .enumerate()
        .map(|(index, label)| (index as f64 / 4.0, label.to_owned()))
        .collect();
    let axes = Axes::draw(
        scene,
        (PLOT_WIDTH, 220.0),
        (0, rounds),
        (0.0, 1.0),
        ["round", "value of each process"],
        ticks,
    );
    let point = |round: usize, p: usize| axes.at(round as f64, story.values[round][p].to_f64());
    if let Some(first) = story.loop_from {
        let (top, bottom) = (axes.at(first as f64, 1.0), axes.at(first as f64, 0.0));
        scene.line([top, bottom], Pen::new(GREY, 1.0).dashed());
        scene.text(
            (top.0 + 6.0, top.1 + 12.0),
            "repeats from here",
            11.0,
            Anchor::Start,
            GREY,
        );
    }
    let shown = (0..rounds)
        .step_by(rounds.div_ceil(POINTS).max(1))
        .chain([rounds])
        .collect_vec();
    let stride = if rounds <= DOTTED { 1 } else { 8 };
    for first in (0..shown.len()).step_by(stride) {
        let part = &shown[first.saturating_sub(1)..shown.len().min(first + stride)];
        scene.step = part[part.len() - 1];
        for p in 0..n {
            // Lines of different widths stay visible where processes agree.
            let (colour, width) = (
                Colour::of(p, n),
                if n <= 7 {
                    1.4 + 0.45 * (n - 1 - p) as f64
                } else {
                    1.2
                },
            );
            if part.len() > 1 {
                scene.line(
                    part.iter().map(|&round| point(round, p)),
                    Pen::new(colour, (width * 10.0).round() / 10.0),
                );
            }
            if rounds <= DOTTED {
                scene.disc(point(scene.step, p), width + 0.8, colour, colour);
            }
        }
    }
    mark_spread(scene, &axes, &story.values[rounds], story.bound.as_ref());
    scene.step = 0;
    if rounds > 1 && spread(&story.values[rounds]) < Ratio::new(1, 20) {
        let spreads = shown
            .iter()
            .map(|&round| (round, spread(&story.values[round])))
            .collect_vec();
        draw_spreads(scene, &spreads, "spread", story.bound.as_ref());
    }
}

/// Brackets beside the last values: the spread, and the bound that it breaks.
fn mark_spread(scene: &mut Scene, axes: &Axes, values: &[Ratio], bound: Option<&Ratio>) {
    let (low, width) = (
        values.iter().min().map_or(0.0, Ratio::to_f64),
        spread(values),
    );
    let marks = [
        Some(("spread", &width, INK)),
        bound.map(|bound| ("bound", bound, ALARM)),
    ];
    let mut below = f64::NEG_INFINITY;
    for (index, (name, size, colour)) in marks.into_iter().flatten().enumerate() {
        let (x, bottom, top) = (
            axes.right + 14.0 + 8.0 * index as f64,
            axes.at(0.0, low).1,
            axes.at(0.0, low + size.to_f64()).1,
        );
        scene.line(
            [(x - 4.0, bottom), (x, bottom), (x, top), (x - 4.0, top)],
            Pen::new(colour, 1.5),
        );
        if colour == ALARM {
            scene.line(
                [(axes.at(0.0, 0.0).0, top), (x, top)],
                Pen::new(ALARM, 1.0).dashed(),
            );
        }
        below = top.max(below + 15.0);
        scene.text(
            (axes.right + 28.0, below),
            format!("{name} {}", size.terse()),
            12.0,
            Anchor::Start,
            colour,
        );
    }
}

/// Spreads by round, on a logarithmic scale, as far as they are above 0.
pub fn draw_spreads(
    scene: &mut Scene,
    spreads: &[(usize, Ratio)],
    label: &str,
    bound: Option<&Ratio>,
) {
    let points = spreads
        .iter()
        .filter_map(|(round, spread)| Some((*round as f64, spread.log10()?)))
        .collect_vec();
    let level = bound.and_then(Ratio::log10);
    let lowest = points
        .iter()
        .map(|point| point.1)
        .chain(level)
        .fold(-1.0, f64::min);
    let axes = Axes::draw_logarithmic(
        scene,
        (PLOT_WIDTH, 130.0),
        (0, spreads.last().map_or(1, |last| last.0)),
        (lowest, 0.0),
        ["round", label],
    );
    if points.len() > 1 {
        scene.line(
            points
                .iter()
                .step_by(points.len().div_ceil(POINTS))
                .chain(points.last())
                .map(|&(round, height)| axes.at(round, height)),
            Pen::new(INK, 1.6),
        );
    }
    if let Some(left) = level.map(|level| axes.at(0.0, level)) {
        scene.line([left, (axes.right, left.1)], Pen::new(ALARM, 1.0).dashed());
        scene.text(
            (axes.right + 28.0, left.1),
            "bound",
            12.0,
            Anchor::Start,
            ALARM,
        );
    }
}
