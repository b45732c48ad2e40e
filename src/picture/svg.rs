//! A scene as SVG.

use itertools::Itertools;

use super::scene::{Anchor, Pen, Point, Scene, Shape, Style, WIDTH};
use crate::formats::xml::escaped;

pub fn write(scene: &Scene) -> String {
    let mut groups = String::new();
    for marks in scene.marks.chunk_by(|a, b| a.step == b.step) {
        let step = marks[0].step;
        let elements = marks.iter().map(|mark| element(&mark.shape)).join("\n");
        groups += &format!("<g data-step=\"{step}\">\n{elements}\n</g>\n");
    }

    let height = scene.bottom.ceil();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" \
         font-family=\"Helvetica, Arial, sans-serif\" stroke-linejoin=\"round\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{groups}</svg>\n"
    )
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Line(path, pen) => polyline(path, pen),
        Shape::Polygon(corners, fill) => {
            format!(r#"<polygon points="{}" fill="{fill}"/>"#, points(corners))
        }
        Shape::Disc {
            centre: Point { x, y },
            radius,
            fill,
            rim,
        } => {
            format!(
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{fill}" stroke="{rim}"/>"#
            )
        }
        Shape::Text { at, text, style } => text_element(*at, text, style),
    }
}

fn polyline(path: &[Point], pen: &Pen) -> String {
    let Pen {
        colour,
        width,
        dashed,
    } = *pen;
    let dashes = if dashed {
        r#" stroke-dasharray="6 4""#
    } else {
        ""
    };
    format!(
        r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="{width}"{dashes}/>"#,
        points(path)
    )
}

fn text_element(at: Point, text: &str, style: &Style) -> String {
    let Point { x, y } = style.baseline(at);
    let Style { size, colour, .. } = style;
    let anchor = match style.anchor {
        Anchor::Start => "start",
        Anchor::Middle => "middle",
        Anchor::End => "end",
    };
    format!(
        r#"<text x="{x:.1}" y="{y:.1}" font-size="{size:.1}" text-anchor="{anchor}" fill="{colour}">{}</text>"#,
        escaped(text)
    )
}

fn points(points: &[Point]) -> String {
    let mut pairs = points.iter().map(|Point { x, y }| format!("{x:.1},{y:.1}"));
    pairs.join(" ")
}
