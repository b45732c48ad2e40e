//! Pictures of evidence. A story says what to show, a scene where, and each format writes it.

mod ancestry;
mod axes;
mod chain;
mod dot;
mod growth;
mod page;
mod scene;
mod story;
mod strip;
mod svg;
mod tikz;
mod values;

use std::path::Path;

use crate::evidence::Evidence;
use crate::vocabulary::error::{Error, Result};
pub use growth::{Curve, growth_plot};
pub use page::report as render_report;
use scene::{ALARM, INK, MARGIN, Scene};
use story::Story;

/// The format of a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Picture {
    /// An SVG image.
    Svg,
    /// A self-contained page that steps through the rounds.
    Html,
    /// A LaTeX document with one TikZ picture.
    Tikz,
    /// A graph for Graphviz.
    Dot,
}

impl Picture {
    pub(crate) fn of_path(path: &Path) -> Result<Self> {
        match path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
            .as_str()
        {
            "svg" => Ok(Self::Svg),
            "html" | "htm" => Ok(Self::Html),
            "tex" => Ok(Self::Tikz),
            "dot" | "gv" => Ok(Self::Dot),
            _ => Err(Error::input(format!(
                "{}: a picture's name must end in .svg, .html, .tex or .dot",
                path.display()
            ))),
        }
    }
}

/// A picture of a witness, or of a `hull-bound`. It shows what the evidence says, and does not check it.
pub fn render(evidence: &Evidence, format: Picture) -> Result<String> {
    let story = Story::of(evidence)?;
    Ok(match format {
        Picture::Svg => svg::write(&scene_of(&story)),
        Picture::Html => page::page(&story.title, &page::figure(&story)),
        Picture::Tikz => tikz::write(&scene_of(&story)),
        Picture::Dot => dot::write(&story),
    })
}

/// One page for several witnesses.
pub fn render_page(witnesses: &[Evidence]) -> Result<String> {
    Ok(page::page(
        "nonsplit witnesses",
        &witnesses
            .iter()
            .map(|witness| Ok(page::figure(&Story::of(witness)?)))
            .collect::<Result<String>>()?,
    ))
}

fn scene_of(story: &Story) -> Scene {
    let mut scene = Scene {
        bottom: MARGIN - 4.0,
        ..Scene::default()
    };
    scene.paragraph(&story.title, 15.0, INK);
    scene.paragraph(&story.caption, 13.0, INK);
    story
        .alarm
        .iter()
        .for_each(|alarm| scene.paragraph(alarm, 13.0, ALARM));
    scene.bottom += 6.0;
    strip::draw(&mut scene, story.n, &story.pattern);
    chain::draw(&mut scene, story);
    if let Some(processes) = story.split {
        ancestry::draw(&mut scene, story.n, &story.pattern, processes);
    }
    if !story.values.is_empty() {
        values::draw(&mut scene, story);
    }
    if !story.ceiling.is_empty() {
        values::draw_spreads(
            &mut scene,
            &story.ceiling,
            "upper bound on the spread",
            None,
        );
    }
    scene.bottom += MARGIN / 2.0;
    scene
}
