//! A drawing as a list of shapes, which SVG and TikZ both write. The unit is a pixel, and y runs down.

pub type Point = (f64, f64);

#[derive(Clone, Copy, PartialEq)]
pub struct Colour(pub u32);

pub const INK: Colour = Colour(0x222222);
pub const GREY: Colour = Colour(0x777777);
pub const FAINT: Colour = Colour(0xdddddd);
pub const WHITE: Colour = Colour(0xffffff);
pub const ALARM: Colour = Colour(0xc1121f);

/// The width of every picture, and the margin within it.
pub const WIDTH: f64 = 880.0;
pub const MARGIN: f64 = 20.0;

impl Colour {
    /// The colour of one of `count` series: while they last, Okabe and Ito's, which colour-blind readers tell apart.
    pub fn of(index: usize, count: usize) -> Self {
        const DISTINCT: [u32; 7] = [
            0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x555555,
        ];
        if count <= DISTINCT.len() {
            return Self(DISTINCT[index % DISTINCT.len()]);
        }
        let place = 2.0 * index as f64 / (count - 1) as f64;
        let (from, to, share) = if place < 1.0 {
            (DISTINCT[0], DISTINCT[2], place)
        } else {
            (DISTINCT[2], DISTINCT[1], place - 1.0)
        };
        let channel = |shift: u32| {
            ((f64::from(from >> shift & 255) * (1.0 - share) + f64::from(to >> shift & 255) * share)
                as u32)
                << shift
        };
        Self(channel(16) | channel(8) | channel(0))
    }

    pub fn hex(self) -> String {
        format!("#{:06x}", self.0)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: Colour,
    pub width: f64,
    pub dashed: bool,
}

impl Pen {
    pub const fn new(colour: Colour, width: f64) -> Self {
        Self {
            colour,
            width,
            dashed: false,
        }
    }

    pub const fn dashed(self) -> Self {
        Self {
            dashed: true,
            ..self
        }
    }
}

pub enum Shape {
    Line(Vec<Point>, Pen),
    Polygon(Vec<Point>, Colour),
    Disc {
        centre: Point,
        radius: f64,
        fill: Colour,
        rim: Colour,
    },
    /// `at` is halfway up the text.
    Text {
        at: Point,
        text: String,
        size: f64,
        anchor: Anchor,
        colour: Colour,
    },
}

#[derive(Default)]
pub struct Scene {
    /// Each shape with the step from which a page shows it.
    pub shapes: Vec<(usize, Shape)>,
    /// Where the next part goes, and in the end the height.
    pub bottom: f64,
    /// The step of the shapes that are added now.
    pub step: usize,
}

impl Scene {
    pub fn add(&mut self, shape: Shape) {
        self.shapes.push((self.step, shape));
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, pen: Pen) {
        self.add(Shape::Line(points.into_iter().collect(), pen));
    }

    pub fn disc(&mut self, centre: Point, radius: f64, fill: Colour, rim: Colour) {
        self.add(Shape::Disc {
            centre,
            radius,
            fill,
            rim,
        });
    }

    pub fn text(
        &mut self,
        at: Point,
        text: impl ToString,
        size: f64,
        anchor: Anchor,
        colour: Colour,
    ) {
        self.add(Shape::Text {
            at,
            text: text.to_string(),
            size,
            anchor,
            colour,
        });
    }

    /// An arrow between two discs of this `radius`.
    pub fn arrow(&mut self, from: Point, to: Point, radius: f64, pen: Pen) {
        let length = (to.0 - from.0).hypot(to.1 - from.1).max(1e-9);
        let (along, head) = (
            ((to.0 - from.0) / length, (to.1 - from.1) / length),
            (3.0 + 3.5 * pen.width).min(length / 3.0),
        );
        let at = |distance: f64, aside: f64| {
            (
                from.0 + along.0 * distance - along.1 * aside,
                from.1 + along.1 * distance + along.0 * aside,
            )
        };
        let tip = length - radius - 0.5;
        self.line([at(radius, 0.0), at(tip - head / 2.0, 0.0)], pen);
        self.add(Shape::Polygon(
            vec![
                at(tip, 0.0),
                at(tip - head, head / 2.6),
                at(tip - head, -head / 2.6),
            ],
            pen.colour,
        ));
    }

    /// Text below all that is there, wrapped, and cut after a few lines.
    pub fn paragraph(&mut self, text: &str, size: f64, colour: Colour) {
        let room = ((WIDTH - 2.0 * MARGIN) / (0.56 * size)) as usize;
        let mut lines = vec![String::new()];
        for word in text.split_inclusive(' ') {
            match lines
                .last_mut()
                .filter(|line| line.chars().count() + word.chars().count() <= room)
            {
                Some(line) => line.push_str(word),
                None => lines.push(word.chars().take(room).collect()),
            }
        }
        for line in lines.iter().filter(|line| !line.is_empty()).take(4) {
            self.text(
                (MARGIN, self.bottom + size * 0.7),
                line.trim_end(),
                size,
                Anchor::Start,
                colour,
            );
            self.bottom += size * 1.45;
        }
    }
}
