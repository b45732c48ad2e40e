//! A scene as a LaTeX document with one TikZ picture.

use itertools::Itertools;

use super::colour::Colour;
use super::scene::{Anchor, Point, Scene, Shape, Style, WIDTH};

/// Points of TeX in one pixel, which makes a picture about as wide as a page's text.
const SCALE: f64 = 0.5;
/// The size of the document's font, from which all text is scaled.
const FONT_SIZE: f64 = 10.0;
const POINTS_PER_LINE: usize = 8;
/// The letters beyond ASCII that pdflatex sets without a package.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
    ĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıŁłŃńŇňŌōŐőŒœŘřŚśŞşŠšŤťŪūŮůŰűŹźŻżŽž";

/// The Greek letters that TeX has a command for, each before that command.
const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi \
    πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi χchi ψpsi ωomega \
    ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega";

/// Text that pdflatex sets as it stands. A character that its fonts lack is shown by its code point.
fn escaped(text: &str) -> String {
    text.chars().map(escape).collect()
}

fn escape(character: char) -> String {
    match character {
        '#' | '$' | '%' | '&' | '_' => format!("\\{character}"),
        '\\' => "$\\backslash$".to_owned(),
        '{' | '}' => format!("$\\{character}$"),
        '^' | '~' => format!("\\{character}{{}}"),
        '<' | '>' | '|' => format!("${character}$"),
        '"' => "''".to_owned(),
        '-' | '`' => format!("{{{character}}}"),
        ' '..='~' => character.to_string(),
        _ if ACCENTED.contains(character) => character.to_string(),
        '→' => "$\\to$".to_owned(),
        '≈' => "$\\approx$".to_owned(),
        '≥' => "$\\ge$".to_owned(),
        '−' => "$-$".to_owned(),
        '–' => "--".to_owned(),
        '…' => "\\ldots{}".to_owned(),
        _ => match GREEK
            .split(' ')
            .find_map(|entry| entry.strip_prefix(character))
        {
            Some(command) => format!("$\\{command}$"),
            None => format!("U+{:04X}", character as u32),
        },
    }
}

fn name(colour: Colour) -> String {
    let [red, green, blue] = colour.channels();
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

fn coordinate(Point { x, y }: &Point) -> String {
    format!("({x:.1},{y:.1})")
}

fn path(points: &[Point]) -> String {
    points
        .chunks(POINTS_PER_LINE)
        .map(|line| line.iter().map(coordinate).join(" -- "))
        .join(" --\n  ")
}

fn command(shape: &Shape) -> String {
    match shape {
        Shape::Line(points, pen) => {
            let dashes = if pen.dashed { ",dashed" } else { "" };
            format!(
                "\\draw[draw={},line width={:.2}pt{dashes}] {};",
                name(pen.colour),
                pen.width * SCALE,
                path(points)
            )
        }
        Shape::Polygon(corners, colour) => {
            format!("\\fill[fill={}] {} -- cycle;", name(*colour), path(corners))
        }
        Shape::Disc {
            centre,
            radius,
            fill,
            rim,
        } => {
            format!(
                "\\filldraw[fill={},draw={}] {} circle[radius={:.2}pt];",
                name(*fill),
                name(*rim),
                coordinate(centre),
                radius * SCALE
            )
        }
        Shape::Text { at, text, style } => node(*at, text, style),
    }
}

fn node(at: Point, text: &str, style: &Style) -> String {
    let anchor = match style.anchor {
        Anchor::Start => "base west",
        Anchor::Middle => "base",
        Anchor::End => "base east",
    };
    let scale = style.size * SCALE / FONT_SIZE;
    format!(
        "\\node[anchor={anchor},scale={scale:.2},text={}] at {} {{{}}};",
        name(style.colour),
        coordinate(&style.baseline(at)),
        escaped(text)
    )
}

pub fn write(scene: &Scene) -> String {
    let width = WIDTH * SCALE;
    let height = scene.bottom * SCALE + 1.0;
    let shapes = scene.marks.iter().map(|mark| &mark.shape);
    let commands = shapes.map(command).join("\n");

    format!(
        "% The tikzpicture needs only \\usepackage{{tikz}}, and can be copied into a paper.\n\
         \\documentclass{{article}}\n\\usepackage{{tikz}}\n\
         \\usepackage[paperwidth={width:.0}pt,paperheight={height:.0}pt,margin=0pt]{{geometry}}\n\
         \\pagestyle{{empty}}\n\\begin{{document}}\n\\noindent\n\
         \\begin{{tikzpicture}}[x={SCALE}pt,y=-{SCALE}pt,inner sep=0pt,line join=round,font=\\sffamily]\n\
         \\useasboundingbox (0,0) rectangle ({WIDTH},{:.0});\n{commands}\n\\end{{tikzpicture}}\n\\end{{document}}\n",
        scene.bottom - 1.0
    )
}

#[cfg(test)]
mod tests {
    #[test]
    fn greek_letters_are_set() {
        assert_eq!(super::escaped("α1 Ω"), "$\\alpha$1 $\\Omega$");
    }

    #[test]
    fn no_command_survives_in_text() {
        assert_eq!(
            super::escaped("\\input{x} 5%\n"),
            "$\\backslash$input$\\{$x$\\}$ 5\\%U+000A"
        );
    }
}
