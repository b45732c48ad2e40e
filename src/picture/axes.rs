//! The frame of a plot.

use std::ops::RangeInclusive;

use super::colour::{FAINT, GREY};
use super::scene::{MARGIN, Pen, Point, Scene, Style, point};

/// No x beyond this gets a tick, which keeps the arithmetic of ticks in range.
const LAST_TICK: usize = 1 << 40;

/// What a plot asks of its axes. Its x is in whole numbers.
pub struct Plot<'a> {
    pub width: f64,
    pub height: f64,
    pub x: RangeInclusive<usize>,
    pub y: RangeInclusive<f64>,
    pub x_label: &'a str,
    pub y_label: &'a str,
}

/// A level line across a plot.
pub struct Tick {
    pub y: f64,
    pub label: String,
}

/// Where a plot's numbers lie in the scene.
pub struct Axes {
    pub left: f64,
    pub right: f64,
    top: f64,
    height: f64,
    x: RangeInclusive<f64>,
    y: RangeInclusive<f64>,
}

impl Axes {
    /// Draws a frame below all that is there.
    pub fn draw(scene: &mut Scene, plot: Plot, ticks: impl IntoIterator<Item = Tick>) -> Self {
        let (first, last) = plot.x.into_inner();
        let left = MARGIN + 40.0;
        let right = left + plot.width;
        let top = scene.bottom + 26.0;
        let bottom = top + plot.height;
        let axes = Self {
            left,
            right,
            top,
            height: plot.height,
            x: first as f64..=last.max(first + 1) as f64,
            y: plot.y,
        };

        let above = point(MARGIN, top - 16.0);
        scene.text(above, plot.y_label, Style::starting(12.0, GREY));
        for tick in ticks {
            let y = axes.level(tick.y);
            scene.line([point(left, y), point(right, y)], Pen::new(FAINT, 1.0));
            scene.text(point(left - 8.0, y), tick.label, Style::ending(11.0, GREY));
        }

        for tick in whole_ticks(first as i64, last.min(LAST_TICK) as i64, 16) {
            let x = axes.at(tick as f64, 0.0).x;
            scene.text(point(x, bottom + 14.0), tick, Style::centred(11.0, GREY));
        }
        let below = point((left + right) / 2.0, bottom + 30.0);
        scene.text(below, plot.x_label, Style::centred(12.0, GREY));

        scene.bottom = bottom + 38.0;
        axes
    }

    /// A frame whose y is a logarithm to base 10. It is widened to whole powers.
    pub fn draw_logarithmic(scene: &mut Scene, mut plot: Plot) -> Self {
        let low = plot.y.start().floor();
        let high = plot.y.end().ceil().max(low + 1.0);
        plot.y = low..=high;

        let powers = whole_ticks(low as i64, high as i64, (plot.height / 28.0) as i64);
        Self::draw(scene, plot, powers.map(power_of_ten))
    }

    pub fn at(&self, x: f64, y: f64) -> Point {
        let across = share(x, &self.x) * (self.right - self.left);
        point(self.left + across, self.level(y))
    }

    /// The scene's y for the plot's `y`.
    pub fn level(&self, y: f64) -> f64 {
        self.top + (1.0 - share(y, &self.y)) * self.height
    }
}

/// How far along `range` a value lies. One outside it stays just off the frame.
fn share(value: f64, range: &RangeInclusive<f64>) -> f64 {
    let share = (value - range.start()) / (range.end() - range.start());
    share.clamp(-0.02, 1.02)
}

fn power_of_ten(power: i64) -> Tick {
    let label = match power {
        0..=4 => 10i64.pow(power as u32).to_string(),
        _ => format!("1e{power}"),
    };
    Tick {
        y: power as f64,
        label,
    }
}

/// Whole numbers from `first` to `last`, about `count` of them, at a round step.
fn whole_ticks(first: i64, last: i64, count: i64) -> impl Iterator<Item = i64> {
    let step = (0..18)
        .flat_map(|power| [1, 2, 5].map(|digit| digit * 10i64.pow(power)))
        .find(|&step| (last - first) / step <= count)
        .unwrap_or(i64::MAX);

    (first.div_euclid(step)..=last.div_euclid(step))
        .map(move |multiple| multiple * step)
        .filter(move |&tick| tick >= first)
}
