//! Pictures of evidence. A story says what to show, a scene where, and each format writes it.

mod ancestry;
mod axes;
mod chain;
mod colour;
mod compose;
mod dot;
mod growth;
mod legend;
mod page;
mod report;
mod scene;
mod story;
mod strip;
mod svg;
mod tikz;
mod values;

use std::path::Path;

use crate::evidence::Evidence;
use crate::vocabulary::error::{Error, Result};
use compose::scene_of;
pub use growth::{Curve, growth_plot};
pub use report::render_report;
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
    /// The format that a file's name asks for.
    pub(crate) fn of_path(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        match extension.to_lowercase().as_str() {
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
    let mut figures = String::new();
    for witness in witnesses {
        figures += &page::figure(&Story::of(witness)?);
    }
    Ok(page::page("nonsplit witnesses", &figures))
}
