//! How a number of rounds grows with n, on a logarithmic scale.

use std::cmp::Reverse;

use itertools::Itertools;

use super::axes::{Axes, Plot};
use super::colour::{Colour, GREY, INK, WHITE};
use super::scene::{MARGIN, Pen, Point, Scene, Style, point};
use super::svg;

/// The least distance between the labels of two curves.
const LABEL_HEIGHT: f64 = 16.0;

/// One line of the plot.
pub struct Curve {
    pub label: String,
    /// Each n with its rounds, and whether they are exact and not only a lower bound.
    pub points: Vec<(usize, usize, bool)>,
}

/// The curves as SVG.
pub fn growth_plot(title: &str, curves: &[Curve]) -> String {
    let mut scene = Scene::new(MARGIN);
    let legend = "A filled dot is exact; a hollow one is a lower bound.";
    scene.paragraph(title, 15.0, INK);
    scene.paragraph(legend, 12.0, GREY);
    let axes = Axes::draw_logarithmic(&mut scene, plot_around(curves));

    // From the highest end down, so that each label can give way to those above it.
    let mut numbered = curves.iter().enumerate().collect_vec();
    numbered.sort_by_key(|(_, curve)| Reverse(curve.points.last().map(|&(_, rounds, _)| rounds)));

    let mut label_level = f64::NEG_INFINITY;
    for (index, curve) in numbered {
        let colour = Colour::of(index, curves.len());
        if let Some(end) = draw_curve(&mut scene, &axes, curve, colour) {
            label_level = end.y.max(label_level + LABEL_HEIGHT);
            let start = point(axes.right + 14.0, label_level);
            scene.text(start, &curve.label, Style::starting(12.0, colour));
        }
    }
    svg::write(&scene)
}

fn height(rounds: usize) -> f64 {
    (rounds.max(1) as f64).log10()
}

fn plot_around(curves: &[Curve]) -> Plot<'static> {
    let points = curves.iter().flat_map(|curve| &curve.points);
    let sizes = points.clone().map(|&(n, _, _)| n);
    let (least_n, greatest_n) = sizes.minmax().into_option().unwrap_or((2, 3));
    let most_rounds = points.map(|&(_, rounds, _)| rounds).max().unwrap_or(1);

    Plot {
        width: 590.0,
        height: 340.0,
        x: least_n..=greatest_n,
        y: 0.0..=height(most_rounds),
        x_label: "processes",
        y_label: "rounds",
    }
}

/// Gives the end of the curve, unless it is empty.
fn draw_curve(scene: &mut Scene, axes: &Axes, curve: &Curve, colour: Colour) -> Option<Point> {
    let place = |&(n, rounds, _): &(usize, usize, bool)| axes.at(n as f64, height(rounds));
    let end = place(curve.points.last()?);

    scene.line(curve.points.iter().map(place), Pen::new(colour, 1.8));
    for dot @ &(_, _, is_exact) in &curve.points {
        let fill = if is_exact { colour } else { WHITE };
        scene.disc(place(dot), 3.5, fill, colour);
    }
    Some(end)
}
