//! How a picture says who is who: a disc for each process, and the key to the discs.

use super::colour::{Colour, INK, WHITE};
use super::scene::{CHARACTER_WIDTH, INNER_WIDTH, MARGIN, Point, Scene, Style, point};
use super::story::Story;

/// The characters that fit in a disc.
const DISC_WIDTH: usize = 2;
const RADIUS: f64 = 8.5;
const TEXT_SIZE: f64 = 12.0;
const ROW_HEIGHT: f64 = 22.0;

/// Whether the names are too long for the discs, which then hold numbers.
pub fn is_needed(story: &Story) -> bool {
    story.labels.width() > DISC_WIDTH
}

/// Process `p`, in its colour.
pub fn draw_process(scene: &mut Scene, story: &Story, p: usize, at: Point, radius: f64, size: f64) {
    let colour = Colour::of(p, story.n);
    let text = if is_needed(story) {
        p.to_string()
    } else {
        story.labels.of(p)
    };
    scene.disc(at, radius, colour, colour);
    scene.text(at, text, Style::centred(size, WHITE));
}

/// Each disc with its name, in columns.
pub fn draw(scene: &mut Scene, story: &Story) {
    if !is_needed(story) {
        return;
    }

    let text_width = story.labels.width() as f64 * CHARACTER_WIDTH * TEXT_SIZE;
    let column_width = text_width + 5.0 * RADIUS;
    let across = (INNER_WIDTH / column_width) as usize;
    for p in 0..story.n {
        let right = RADIUS + column_width * (p % across) as f64;
        let down = RADIUS + ROW_HEIGHT * (p / across) as f64;
        let centre = point(MARGIN, scene.bottom).moved(right, down);
        draw_process(scene, story, p, centre, RADIUS, 1.25 * RADIUS);

        let beside = centre.moved(1.5 * RADIUS, 0.0);
        scene.text(beside, story.labels.of(p), Style::starting(TEXT_SIZE, INK));
    }
    scene.bottom += ROW_HEIGHT * story.n.div_ceil(across) as f64 + 4.0;
}
