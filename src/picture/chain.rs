//! An indistinguishability chain: its executions side by side, each with its rounds from the top down.

use itertools::Itertools;

use super::colour::{Colour, FAINT, GREY, INK};
use super::legend::draw_process;
use super::scene::{INNER_WIDTH, MARGIN, Pen, Point, Scene, Style, point};
use super::story::{ChainLink, Story};
use super::strip::{abridged, draw_graph, side};

/// The room between two executions.
const GAP: f64 = 46.0;
/// The most rows of executions that are shown.
const ROWS: usize = 3;
/// The most rounds of an execution that are shown.
const ROUNDS: usize = 7;

/// The box around one execution.
struct Card {
    corner: Point,
    width: f64,
    height: f64,
}

impl Card {
    fn centre(&self) -> Point {
        self.corner.moved(self.width / 2.0, self.height / 2.0)
    }

    fn outline(&self) -> [Point; 5] {
        let Self {
            corner,
            width,
            height,
        } = *self;
        [
            corner,
            corner.moved(width, 0.0),
            corner.moved(width, height),
            corner.moved(0.0, height),
            corner,
        ]
    }
}

pub fn draw(scene: &mut Scene, story: &Story) {
    let longest = story.links.iter().map(|link| link.pattern.len()).max();
    let width = side(story.n);
    let height = 30.0 + width * longest.unwrap_or(0).min(ROUNDS) as f64;
    let across = ((INNER_WIDTH - GAP) / (width + GAP)) as usize;

    for row in abridged(story.links.len(), ROWS * across).chunks(across) {
        for (column, &shown) in row.iter().enumerate() {
            let left = MARGIN + GAP + (width + GAP) * column as f64;
            let corner = point(left, scene.bottom + 8.0);
            let card = Card {
                corner,
                width,
                height,
            };
            match shown {
                Some(index) => {
                    scene.step = index;
                    draw_link(scene, story, &story.links[index], &card);
                    draw_joints(scene, story, index, &card);
                }
                None => scene.ellipsis(card.centre()),
            }
        }
        scene.bottom += height + 16.0;
    }
    scene.step = 0;
}

fn draw_link(scene: &mut Scene, story: &Story, link: &ChainLink, card: &Card) {
    let Point { x: left, y: top } = card.corner;
    let middle = card.centre().x;
    let side = card.width;

    let inputs = link.initial.iter().map(|value| value.terse()).join(" ");
    let heading = format!("inputs {inputs}");
    scene.line(card.outline(), Pen::new(FAINT, 1.0));
    scene.text(
        point(middle, top + 14.0),
        heading,
        Style::centred(11.0, INK),
    );

    for (row, shown) in abridged(link.pattern.len(), ROUNDS).into_iter().enumerate() {
        let centre = point(middle, top + 28.0 + side * (row as f64 + 0.5));
        match shown {
            Some(index) => {
                let corner = point(left + 4.0, centre.y - side / 2.0 + 8.0);
                scene.text(corner, index + 1, Style::starting(10.0, GREY));
                draw_graph(scene, story, &link.pattern[index], centre, side);
            }
            None => scene.ellipsis(centre),
        }
    }
}

/// The processes that tie an execution to its two neighbours.
fn draw_joints(scene: &mut Scene, story: &Story, index: usize, card: &Card) {
    let link = &story.links[index];
    let middle = card.centre().y;

    let before = point(card.corner.x - GAP / 2.0, middle);
    let is_first = index == 0;
    draw_joint(scene, before, link.from, story, is_first.then_some("saw 0"));

    let after = point(card.corner.x + card.width + GAP / 2.0, middle);
    let is_last = index + 1 == story.links.len();
    draw_joint(scene, after, link.to, story, is_last.then_some("saw 1"));
}

/// At an end of the chain a process has a label, and elsewhere a line across the gap.
fn draw_joint(scene: &mut Scene, at: Point, p: usize, story: &Story, end_label: Option<&str>) {
    let colour = Colour::of(p, story.n);
    if end_label.is_none() {
        let across = [at.moved(-GAP / 2.0, 0.0), at.moved(GAP / 2.0, 0.0)];
        scene.line(across, Pen::new(colour, 1.5));
    }

    draw_process(scene, story, p, at, 10.0, 12.0);
    if let Some(label) = end_label {
        scene.text(at.moved(0.0, 22.0), label, Style::centred(11.0, INK));
    }
}
