//! How a number of rounds grows with n, on a logarithmic scale.

use itertools::Itertools;

use super::axes::Axes;
use super::scene::{Anchor, Colour, GREY, INK, MARGIN, Pen, Scene, WHITE};

pub struct Curve {
    pub label: String,
    /// Each n with its rounds, and whether they are exact and not only a lower bound.
    pub points: Vec<(usize, usize, bool)>,
}

pub fn growth_plot(title: &str, curves: &[Curve]) -> String {
    let mut scene = Scene {
        bottom: MARGIN,
        ..Scene::default()
    };
    scene.paragraph(title, 15.0, INK);
    scene.paragraph(
        "A filled dot is exact; a hollow one is a lower bound.",
        12.0,
        GREY,
    );
    let (points, height) = (
        || curves.iter().flat_map(|curve| &curve.points),
        |rounds: usize| (rounds.max(1) as f64).log10(),
    );
    let sizes = points()
        .map(|point| point.0)
        .minmax()
        .into_option()
        .unwrap_or((2, 3));
    let highest = height(points().map(|point| point.1).max().unwrap_or(1));
    let axes = Axes::draw_logarithmic(
        &mut scene,
        (590.0, 340.0),
        sizes,
        (0.0, highest),
        ["processes", "rounds"],
    );
    let mut below = f64::NEG_INFINITY;
    for (index, curve) in curves
        .iter()
        .enumerate()
        .sorted_by_key(|(_, curve)| std::cmp::Reverse(curve.points.last().map(|last| last.1)))
    {
        let (colour, places) = (
            Colour::of(index, curves.len()),
            curve
                .points
                .iter()
                .map(|&(n, rounds, _)| axes.at(n as f64, height(rounds)))
                .collect_vec(),
        );
        let Some(&end) = places.last() else { continue };
        scene.line(places.iter().copied(), Pen::new(colour, 1.8));
        places
            .iter()
            .zip(&curve.points)
            .for_each(|(&place, point)| {
                scene.disc(place, 3.5, if point.2 { colour } else { WHITE }, colour)
            });
        below = end.1.max(below + 16.0);
        scene.text(
            (axes.right + 14.0, below),
            &curve.label,
            12.0,
            Anchor::Start,
            colour,
        );
    }
    super::svg::write(&scene)
}
