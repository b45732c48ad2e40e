//! The scene of a story: its texts, and below them each part that it has.

use super::colour::{ALARM, INK};
use super::scene::{MARGIN, Scene};
use super::story::Story;
use super::{ancestry, chain, legend, strip, values};

pub fn scene_of(story: &Story) -> Scene {
    let mut scene = Scene::new(MARGIN - 4.0);
    scene.paragraph(&story.title, 15.0, INK);
    scene.paragraph(&story.caption, 13.0, INK);
    if let Some(alarm) = &story.alarm {
        scene.paragraph(alarm, 13.0, ALARM);
    }
    scene.bottom += 6.0;

    legend::draw(&mut scene, story);
    strip::draw(&mut scene, story);
    chain::draw(&mut scene, story);
    if let Some(processes) = story.split {
        ancestry::draw(&mut scene, story, processes);
    }
    if !story.values.is_empty() {
        values::draw(&mut scene, story);
    }
    if !story.ceiling.is_empty() {
        let label = "upper bound on the spread";
        values::draw_spreads(&mut scene, &story.ceiling, label, None);
    }

    scene.bottom += MARGIN / 2.0;
    scene
}
