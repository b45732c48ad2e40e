//! Evidence for Graphviz: a cluster for each round, or for each execution of a chain.

use itertools::Itertools;

use super::ancestry::{ancestors_by_round, side_colour};
use super::scene::{Colour, GREY};
use super::story::Story;
use super::strip::panels;
use crate::vocabulary::graph::Graph;

/// Rounds up to which each gets its own cluster.
const UNMERGED: usize = 12;

fn quoted(text: &str) -> String {
    let escape = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        '&' => "&amp;".to_owned(),
        '\n' => "\\n".to_owned(),
        _ if character.is_control() => " ".to_owned(),
        _ => character.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// `node` gives the label and colour of each process.
fn cluster(
    name: &str,
    label: &str,
    graph: &Graph,
    node: impl Fn(usize) -> (String, Colour),
) -> String {
    let nodes = (0..graph.n()).map(|p| {
        let (label, colour) = node(p);
        format!(
            "    {name}_{p} [label={}, color={}];\n",
            quoted(&label),
            quoted(&colour.hex())
        )
    });
    let edges = graph
        .edges()
        .into_iter()
        .map(|(p, q)| format!("    {name}_{p} -> {name}_{q};\n"));
    format!(
        "  subgraph cluster_{name} {{\n    label={};\n{}  }}\n",
        quoted(label),
        nodes.chain(edges).collect::<String>()
    )
}

pub fn write(story: &Story) -> String {
    let (n, mut body) = (story.n, String::new());
    let sets = story
        .split
        .map(|processes| processes.map(|p| ancestors_by_round(&story.pattern, p)));

    for panel in panels(&story.pattern, UNMERGED) {
        let before = panel.first - 1;
        body += &cluster(
            &format!("r{}", panel.first),
            &panel.caption,
            panel.graph,
            |p| {
                let change = story
                    .values
                    .get(before..=panel.first)
                    .map(|two| format!("\n{} → {}", two[0][p].terse(), two[1][p].terse()));
                let side = |sets| side_colour(sets, before, p).unwrap_or(GREY);
                (
                    format!("{p}{}", change.unwrap_or_default()),
                    sets.as_ref().map_or(Colour::of(p, n), side),
                )
            },
        );
    }
    for (index, link) in story.links.iter().enumerate() {
        let node = |p: usize| {
            (
                format!("{p}\ninput {}", link.initial[p].terse()),
                Colour::of(p, n),
            )
        };
        let rounds = link.pattern.iter().enumerate().map(|(round, graph)| {
            cluster(
                &format!("e{index}r{round}"),
                &format!("round {}", round + 1),
                graph,
                node,
            )
        });
        let label = quoted(&format!(
            "execution {}: from process {} to {}",
            index + 1,
            link.from,
            link.to
        ));
        body += &format!(
            "  subgraph cluster_e{index} {{\n  label={label};\n{}  }}\n",
            rounds.collect::<String>()
        );
    }
    let label = quoted(
        &[&story.title, &story.caption]
            .into_iter()
            .chain(&story.alarm)
            .join("\n"),
    );
    // Packing keeps the clusters in their order, and wraps them into rows.
    let packing = format!(
        "pack=true;\n  packmode=array_ti{}",
        if story.links.is_empty() { 6 } else { 3 }
    );
    format!(
        "digraph evidence {{\n  label={label};\n  labelloc=t;\n  {packing};\n  node [penwidth=2];\n{body}}}\n"
    )
}
