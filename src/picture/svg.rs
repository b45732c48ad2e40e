//! A scene as SVG.

use itertools::Itertools;

use super::scene::{Anchor, Point, Scene, Shape, WIDTH};
use crate::formats::xml::escaped;

fn points(points: &[Point]) -> String {
    points
        .iter()
        .map(|(x, y)| format!("{x:.1},{y:.1}"))
        .join(" ")
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Line(path, pen) => {
            let dashes = if pen.dashed {
                r#" stroke-dasharray="6 4""#
            } else {
                ""
            };
            format!(
                r#"<polyline points="{}" fill="none" stroke="{}" stroke-width="{}"{dashes}/>"#,
                points(path),
                pen.colour.hex(),
                pen.width
            )
        }
        Shape::Polygon(corners, colour) => {
            format!(
                r#"<polygon points="{}" fill="{}"/>"#,
                points(corners),
                colour.hex()
            )
        }
        Shape::Disc {
            centre: (x, y),
            radius,
            fill,
            rim,
        } => {
            format!(
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{}" stroke="{}"/>"#,
                fill.hex(),
                rim.hex()
            )
        }
        Shape::Text {
            at: (x, y),
            text,
            size,
            anchor,
            colour,
        } => {
            let anchor = match anchor {
                Anchor::Start => "start",
                Anchor::Middle => "middle",
                Anchor::End => "end",
            };
            let baseline = y + 0.35 * size;
            format!(
                r#"<text x="{x:.1}" y="{baseline:.1}" font-size="{size:.1}" text-anchor="{anchor}" fill="{}">{}</text>"#,
                colour.hex(),
                escaped(text)
            )
        }
    }
}

pub fn write(scene: &Scene) -> String {
    let height = scene.bottom.ceil();
    let steps = scene.shapes.chunk_by(|a, b| a.0 == b.0);
    let groups = steps.map(|shapes| {
        format!(
            "<g data-step=\"{}\">\n{}\n</g>\n",
            shapes[0].0,
            shapes.iter().map(|(_, shape)| element(shape)).join("\n")
        )
    });
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" \
         font-family=\"Helvetica, Arial, sans-serif\" stroke-linejoin=\"round\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}</svg>\n",
        groups.collect::<String>()
    )
}
