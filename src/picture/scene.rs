//! A drawing as a list of shapes, which SVG and TikZ both write. The unit is a pixel, and y runs down.

use super::colour::{Colour, GREY};

/// The width of every picture.
pub const WIDTH: f64 = 880.0;
pub const MARGIN: f64 = 20.0;
/// The width between the margins.
pub const INNER_WIDTH: f64 = WIDTH - 2.0 * MARGIN;

/// The mean width of a character, as a share of the font's size.
pub const CHARACTER_WIDTH: f64 = 0.56;
/// Lines after which a paragraph is cut.
const MOST_LINES: usize = 4;

#[derive(Clone, Copy)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    pub fn moved(self, right: f64, down: f64) -> Self {
        point(self.x + right, self.y + down)
    }
}

/// Which part of a text stands at its point.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// How a text is set.
#[derive(Clone, Copy)]
pub struct Style {
    pub size: f64,
    pub anchor: Anchor,
    pub colour: Colour,
}

impl Style {
    pub const fn starting(size: f64, colour: Colour) -> Self {
        let anchor = Anchor::Start;
        Self {
            size,
            anchor,
            colour,
        }
    }

    pub const fn centred(size: f64, colour: Colour) -> Self {
        let anchor = Anchor::Middle;
        Self {
            size,
            anchor,
            colour,
        }
    }

    pub const fn ending(size: f64, colour: Colour) -> Self {
        let anchor = Anchor::End;
        Self {
            size,
            anchor,
            colour,
        }
    }

    /// The point on the baseline below a point that is halfway up the text.
    pub fn baseline(&self, at: Point) -> Point {
        point(at.x, at.y + 0.35 * self.size)
    }
}

/// How a line is drawn.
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
        style: Style,
    },
}

/// A shape, with the step from which a page shows it.
pub struct Mark {
    pub step: usize,
    pub shape: Shape,
}

pub struct Scene {
    pub marks: Vec<Mark>,
    /// Where the next part goes, and in the end the height.
    pub bottom: f64,
    /// The step of the shapes that are added next.
    pub step: usize,
}

impl Scene {
    /// An empty scene whose first part goes at `top`.
    pub fn new(top: f64) -> Self {
        Self {
            marks: Vec::new(),
            bottom: top,
            step: 0,
        }
    }

    fn add(&mut self, shape: Shape) {
        let step = self.step;
        self.marks.push(Mark { step, shape });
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

    pub fn text(&mut self, at: Point, text: impl ToString, style: Style) {
        let text = text.to_string();
        self.add(Shape::Text { at, text, style });
    }

    /// The sign for parts that are left out.
    pub fn ellipsis(&mut self, at: Point) {
        self.text(at, "…", Style::centred(22.0, GREY));
    }

    /// An arrow between two discs of this `radius`.
    pub fn arrow(&mut self, from: Point, to: Point, radius: f64, pen: Pen) {
        let length = (to.x - from.x).hypot(to.y - from.y).max(1e-9);
        let direction = point((to.x - from.x) / length, (to.y - from.y) / length);
        let at = |ahead: f64, aside: f64| {
            from.moved(direction.x * ahead, direction.y * ahead)
                .moved(-direction.y * aside, direction.x * aside)
        };

        let tip = length - radius - 0.5;
        let head = (3.0 + 3.5 * pen.width).min(length / 3.0);
        let barb = head / 2.6;
        let corners = vec![at(tip, 0.0), at(tip - head, barb), at(tip - head, -barb)];
        self.line([at(radius, 0.0), at(tip - head / 2.0, 0.0)], pen);
        self.add(Shape::Polygon(corners, pen.colour));
    }

    /// Text below all that is there, wrapped, and cut after a few lines.
    pub fn paragraph(&mut self, text: &str, size: f64, colour: Colour) {
        let room = (INNER_WIDTH / (CHARACTER_WIDTH * size)) as usize;
        for line in wrapped(text, room).iter().take(MOST_LINES) {
            let start = point(MARGIN, self.bottom + size * 0.7);
            self.text(start, line.trim_end(), Style::starting(size, colour));
            self.bottom += size * 1.45;
        }
    }
}

/// Lines of at most `room` characters. A word that is longer loses its end.
fn wrapped(text: &str, room: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_inclusive(' ') {
        if let Some(line) = lines.last_mut()
            && line.chars().count() + word.chars().count() <= room
        {
            line.push_str(word);
        } else {
            lines.push(word.chars().take(room).collect());
        }
    }
    lines
}
