//! The frame of a plot.

use super::scene::{Anchor, FAINT, GREY, MARGIN, Pen, Point, Scene};

pub struct Axes {
    left: f64,
    pub right: f64,
    top: f64,
    height: f64,
    x: (f64, f64),
    y: (f64, f64),
}

/// Whole numbers from `first` to `last`, about `count` of them, at a round step.
pub fn whole_ticks(first: i64, last: i64, count: i64) -> impl Iterator<Item = i64> {
    let steps = (0..18).flat_map(|power| [1, 2, 5].map(|digit| digit * 10i64.pow(power)));
    let step = steps
        .into_iter()
        .find(|&step| (last - first) / step <= count)
        .unwrap_or(i64::MAX);
    (first.div_euclid(step)..=last.div_euclid(step))
        .map(move |multiple| multiple * step)
        .filter(move |&tick| tick >= first)
}

impl Axes {
    /// Draws a frame below all that is there, with `x` in whole numbers and `ticks` on the other axis.
    pub fn draw(
        scene: &mut Scene,
        size: (f64, f64),
        x: (usize, usize),
        y: (f64, f64),
        labels: [&str; 2],
        ticks: Vec<(f64, String)>,
    ) -> Self {
        let (left, top) = (MARGIN + 40.0, scene.bottom + 26.0);
        let axes = Self {
            left,
            right: left + size.0,
            top,
            height: size.1,
            x: (x.0 as f64, x.1.max(x.0 + 1) as f64),
            y,
        };
        scene.text((MARGIN, top - 16.0), labels[1], 12.0, Anchor::Start, GREY);
        for (tick, label) in ticks {
            let height = axes.at(0.0, tick).1;
            scene.line([(left, height), (axes.right, height)], Pen::new(FAINT, 1.0));
            scene.text((left - 8.0, height), label, 11.0, Anchor::End, GREY);
        }
        for tick in whole_ticks(x.0 as i64, x.1.min(1 << 40) as i64, 16) {
            scene.text(
                (axes.at(tick as f64, y.0).0, top + size.1 + 14.0),
                tick,
                11.0,
                Anchor::Middle,
                GREY,
            );
        }
        scene.text(
            ((left + axes.right) / 2.0, top + size.1 + 30.0),
            labels[0],
            12.0,
            Anchor::Middle,
            GREY,
        );
        scene.bottom = top + size.1 + 38.0;
        axes
    }

    /// A frame whose height is the logarithm, to base 10, from `y.0` to `y.1`.
    pub fn draw_logarithmic(
        scene: &mut Scene,
        size: (f64, f64),
        x: (usize, usize),
        y: (f64, f64),
        labels: [&str; 2],
    ) -> Self {
        let (low, high) = (y.0.floor(), y.1.ceil().max(y.0.floor() + 1.0));
        let label = |power: i64| {
            if (0..=4).contains(&power) {
                10i64.pow(power as u32).to_string()
            } else {
                format!("1e{power}")
            }
        };
        let ticks = whole_ticks(low as i64, high as i64, (size.1 / 28.0) as i64)
            .map(|power| (power as f64, label(power)))
            .collect();
        Self::draw(scene, size, x, (low, high), labels, ticks)
    }

    pub fn at(&self, x: f64, y: f64) -> Point {
        let share =
            |value: f64, (low, high): (f64, f64)| ((value - low) / (high - low)).clamp(-0.02, 1.02);
        (
            self.left + share(x, self.x) * (self.right - self.left),
            self.top + (1.0 - share(y, self.y)) * self.height,
        )
    }
}
