//! Values and spreads by round.

use itertools::Itertools;

use super::axes::{Axes, Plot, Tick};
use super::colour::{ALARM, Colour, DISTINCT, GREY, INK};
use super::scene::{Pen, Scene, Style, point};
use super::story::{SpreadAfter, Story};
use crate::vocabulary::ratio::{Ratio, spread};

const PLOT_WIDTH: f64 = 660.0;
/// Points of one line: more would not show.
const POINTS: usize = 240;
/// Up to this many rounds each gets its own dots, and its own step on a page.
const DOTTED: usize = 40;
/// With more rounds, the points that a step adds.
const STRIDE: usize = 8;
/// The line at a bound that is broken.
const BOUND_PEN: Pen = Pen::new(ALARM, 1.0).dashed();

pub fn draw(scene: &mut Scene, story: &Story) {
    let rounds = story.pattern.len();
    let last_values = &story.values[rounds];
    let bound = story.bound.as_ref();
    let mut shown = (0..rounds)
        .step_by(rounds.div_ceil(POINTS).max(1))
        .collect_vec();
    shown.push(rounds);

    let axes = draw_axes(scene, rounds);
    if let Some(first) = story.loop_from {
        mark_loop(scene, &axes, first);
    }
    draw_lines(scene, &axes, story, &shown);
    mark_spread(scene, &axes, last_values, bound);
    scene.step = 0;

    let is_too_narrow_to_see = spread(last_values) < Ratio::new(1, 20);
    if rounds > 1 && is_too_narrow_to_see {
        let spread_after = |round: usize| SpreadAfter {
            round,
            spread: spread(&story.values[round]),
        };
        let spreads = shown.into_iter().map(spread_after).collect_vec();
        draw_spreads(scene, &spreads, "spread", bound);
    }
}

fn draw_axes(scene: &mut Scene, rounds: usize) -> Axes {
    let plot = Plot {
        width: PLOT_WIDTH,
        height: 220.0,
        x: 0..=rounds,
        y: 0.0..=1.0,
        x_label: "round",
        y_label: "value of each process",
    };
    let quarters = (0..=4).map(|count| Ratio::new(count, 4));
    let ticks = quarters.map(|value| Tick {
        y: value.to_f64(),
        label: value.to_string(),
    });
    Axes::draw(scene, plot, ticks)
}

fn mark_loop(scene: &mut Scene, axes: &Axes, first: usize) {
    let top = axes.at(first as f64, 1.0);
    let bottom = axes.at(first as f64, 0.0);
    scene.line([top, bottom], Pen::new(GREY, 1.0).dashed());

    let beside = top.moved(6.0, 12.0);
    scene.text(beside, "repeats from here", Style::starting(11.0, GREY));
}

/// Each process's line through the `shown` rounds, cut into one part for each step of a page.
fn draw_lines(scene: &mut Scene, axes: &Axes, story: &Story, shown: &[usize]) {
    let place = |round: usize, p: usize| axes.at(round as f64, story.values[round][p].to_f64());
    let is_dotted = story.pattern.len() <= DOTTED;
    let stride = if is_dotted { 1 } else { STRIDE };

    for first in (0..shown.len()).step_by(stride) {
        // A part starts where the one before it ends.
        let part = &shown[first.saturating_sub(1)..shown.len().min(first + stride)];
        let last_round = part[part.len() - 1];
        scene.step = last_round;

        for p in 0..story.n {
            let colour = Colour::of(p, story.n);
            let width = line_width(p, story.n);
            if part.len() > 1 {
                let pen = Pen::new(colour, (width * 10.0).round() / 10.0);
                scene.line(part.iter().map(|&round| place(round, p)), pen);
            }
            if is_dotted {
                scene.disc(place(last_round, p), width + 0.8, colour, colour);
            }
        }
    }
}

/// Lines of different widths stay visible where processes agree.
fn line_width(p: usize, n: usize) -> f64 {
    if n <= DISTINCT.len() {
        1.4 + 0.45 * (n - 1 - p) as f64
    } else {
        1.2
    }
}

/// Braces beside the last values: the spread, and the bound that it breaks.
fn mark_spread(scene: &mut Scene, axes: &Axes, values: &[Ratio], bound: Option<&Ratio>) {
    let lowest = values.iter().min().map_or(0.0, Ratio::to_f64);
    let bottom = axes.level(lowest);
    let brace_x = axes.right + 14.0;
    let label_x = axes.right + 28.0;

    let spread = spread(values);
    let spread_top = axes.level(lowest + spread.to_f64());
    let label = format!("spread {}", spread.terse());
    draw_brace(scene, brace_x, bottom, spread_top, INK);
    scene.text(
        point(label_x, spread_top),
        label,
        Style::starting(12.0, INK),
    );

    if let Some(bound) = bound {
        let x = brace_x + 8.0;
        let top = axes.level(lowest + bound.to_f64());
        draw_brace(scene, x, bottom, top, ALARM);
        scene.line([point(axes.left, top), point(x, top)], BOUND_PEN);

        let below_the_other = point(label_x, top.max(spread_top + 15.0));
        let label = format!("bound {}", bound.terse());
        scene.text(below_the_other, label, Style::starting(12.0, ALARM));
    }
}

fn draw_brace(scene: &mut Scene, x: f64, bottom: f64, top: f64, colour: Colour) {
    let corners = [
        point(x - 4.0, bottom),
        point(x, bottom),
        point(x, top),
        point(x - 4.0, top),
    ];
    scene.line(corners, Pen::new(colour, 1.5));
}

/// Spreads by round, on a logarithmic scale, as far as they are above 0.
pub fn draw_spreads(
    scene: &mut Scene,
    spreads: &[SpreadAfter],
    label: &str,
    bound: Option<&Ratio>,
) {
    let logarithms = spreads
        .iter()
        .filter_map(|after| Some(point(after.round as f64, after.spread.log10()?)))
        .collect_vec();
    let bound = bound.and_then(Ratio::log10);
    let lowest = logarithms.iter().map(|at| at.y).fold(-1.0, f64::min);

    let plot = Plot {
        width: PLOT_WIDTH,
        height: 130.0,
        x: 0..=spreads.last().map_or(1, |last| last.round),
        y: bound.map_or(lowest, |bound| bound.min(lowest))..=0.0,
        x_label: "round",
        y_label: label,
    };
    let axes = Axes::draw_logarithmic(scene, plot);

    if let [_, .., last] = &logarithms[..] {
        let thinned = logarithms.iter().step_by(logarithms.len().div_ceil(POINTS));
        let places = thinned.chain([last]).map(|at| axes.at(at.x, at.y));
        scene.line(places, Pen::new(INK, 1.6));
    }
    if let Some(bound) = bound {
        let end = point(axes.right, axes.level(bound));
        scene.line([point(axes.left, end.y), end], BOUND_PEN);
        scene.text(end.moved(28.0, 0.0), "bound", Style::starting(12.0, ALARM));
    }
}
