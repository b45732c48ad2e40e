//! Self-contained HTML pages that step through witnesses.

use itertools::Itertools;

use super::compose::scene_of;
use super::story::Story;
use super::svg;
use crate::formats::xml::escaped;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

/// A whole page around a `body` that is HTML already.
pub fn page(title: &str, body: &str) -> String {
    let title = escaped(title);
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n<title>{title}</title>\n<style>\n{STYLE}</style>\n\
         </head>\n<body>\n{body}<script>\n{SCRIPT}</script>\n</body>\n</html>\n"
    )
}

/// The picture of a story, with controls if it has several steps.
pub fn figure(story: &Story) -> String {
    let mut content = svg::write(&scene_of(story));
    let steps = story.steps();
    if steps.len() > 1 {
        content += &controls(&steps);
    }
    format!("<figure>\n{content}</figure>\n")
}

fn controls(steps: &[String]) -> String {
    let last = steps.len() - 1;
    let items = steps
        .iter()
        .map(|line| format!("<li>{}</li>", escaped(line)))
        .join("\n");
    format!(
        "<figcaption><button value=\"-1\">back</button><button value=\"1\">next</button>\
         <input type=\"range\" aria-label=\"step\" min=\"0\" max=\"{last}\" value=\"{last}\"></figcaption>\n\
         <ol class=\"steps\">\n{items}\n</ol>\n"
    )
}
