//! Evidence for Graphviz: a cluster for each round, or for each execution of a chain.

use super::ancestry::Sides;
use super::colour::{Colour, GREY};
use super::story::{ChainLink, Story};
use super::strip::{Panel, panels};
use crate::vocabulary::graph::Graph;

/// Rounds up to which each gets its own cluster.
const UNMERGED: usize = 12;

/// How a process is shown.
struct NodeStyle {
    label: String,
    colour: Colour,
}

pub fn write(story: &Story) -> String {
    let sides = story.split.map(|pair| Sides::new(&story.pattern, pair));
    let mut body = String::new();
    for panel in panels(&story.pattern, UNMERGED) {
        body += &panel_cluster(story, sides.as_ref(), &panel);
    }
    for (index, link) in story.links.iter().enumerate() {
        body += &link_cluster(story, index, link);
    }

    let mut heading = format!("{}\n{}", story.title, story.caption);
    if let Some(alarm) = &story.alarm {
        heading += &format!("\n{alarm}");
    }
    let label = quoted(&heading);

    // Packing keeps the clusters in their order, and wraps them into rows.
    let across = if story.links.is_empty() { 6 } else { 3 };
    let packing = format!("pack=true;\n  packmode=array_ti{across}");
    format!(
        "digraph evidence {{\n  label={label};\n  labelloc=t;\n  {packing};\n  node [penwidth=2];\n{body}}}\n"
    )
}

fn panel_cluster(story: &Story, sides: Option<&Sides>, panel: &Panel) -> String {
    let round = panel.first;
    let style = |p: usize| NodeStyle {
        label: match story.values.get(round - 1..=round) {
            Some([before, after]) => format!(
                "{}\n{} → {}",
                story.labels.of(p),
                before[p].terse(),
                after[p].terse()
            ),
            _ => story.labels.of(p),
        },
        colour: match sides {
            Some(sides) => sides.colour(round - 1, p).unwrap_or(GREY),
            None => Colour::of(p, story.n),
        },
    };
    cluster(&format!("r{round}"), &panel.caption, panel.graph, style)
}

fn link_cluster(story: &Story, index: usize, link: &ChainLink) -> String {
    let style = |p: usize| NodeStyle {
        label: format!("{}\ninput {}", story.labels.of(p), link.initial[p].terse()),
        colour: Colour::of(p, story.n),
    };
    let mut rounds = String::new();
    for (round, graph) in link.pattern.iter().enumerate() {
        let name = format!("e{index}r{round}");
        rounds += &cluster(&name, &format!("round {}", round + 1), graph, style);
    }

    let from = story.labels.of(link.from);
    let to = story.labels.of(link.to);
    let label = format!("execution {}: from process {from} to {to}", index + 1);
    let label = quoted(&label);
    format!("  subgraph cluster_e{index} {{\n  label={label};\n{rounds}  }}\n")
}

fn cluster(
    name: &str,
    label: &str,
    graph: &Graph,
    style_of: impl Fn(usize) -> NodeStyle,
) -> String {
    let mut lines = format!("    label={};\n", quoted(label));
    for p in 0..graph.n() {
        let NodeStyle { label, colour } = style_of(p);
        let label = quoted(&label);
        lines += &format!("    {name}_{p} [label={label}, color=\"{colour}\"];\n");
    }
    for (p, q) in graph.edges() {
        lines += &format!("    {name}_{p} -> {name}_{q};\n");
    }
    format!("  subgraph cluster_{name} {{\n{lines}  }}\n")
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

fn escape(character: char) -> String {
    match character {
        '"' | '\\' => format!("\\{character}"),
        '&' => "&amp;".to_owned(),
        '\n' => "\\n".to_owned(),
        _ if character.is_control() => " ".to_owned(),
        _ => character.to_string(),
    }
}
