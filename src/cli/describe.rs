//! Witnesses as text for the terminal. Long ones are cut short; their JSON is whole.

use itertools::Itertools;

use super::layout::{Row, aligned};
use crate::evidence::witnesses::{BareRound, Chain, Execution};
use crate::evidence::{Body, Edges, Evidence};
use crate::vocabulary::counts::counted;
use crate::vocabulary::ratio::{Ratio, spread};

/// Rows of a witness, and items of a list, that are shown at most.
const ROWS: usize = 14;
const ITEMS: usize = 16;

/// The first and last of `items`, with `gap` for those between.
fn shortened<T>(mut items: Vec<T>, most: usize, gap: T) -> Vec<T> {
    if items.len() > most {
        items.splice(most - 4..items.len() - 3, [gap]);
    }
    items
}

fn list(items: impl Iterator<Item = String>, separator: &str) -> String {
    shortened(items.collect(), ITEMS, "…".to_owned()).join(separator)
}

pub fn numbers(values: &[Ratio]) -> String {
    list(values.iter().map(Ratio::terse), ", ")
}

fn edges(edges: &Edges) -> String {
    if edges.is_empty() {
        "none".to_owned()
    } else {
        list(edges.iter().map(|(p, q)| format!("{p}→{q}")), " ")
    }
}

fn table(heading: &[&str], rows: impl Iterator<Item = Row>, most: usize) -> String {
    let heading = heading.iter().map(|&name| name.to_owned()).collect();
    let rows = [
        vec![heading],
        shortened(rows.collect(), most, vec!["…".to_owned()]),
    ]
    .concat();
    aligned(&rows)
        .lines()
        .map(|line| format!("  {line}\n"))
        .collect()
}

/// An execution in at most `most` rows.
pub fn execution(execution: &Execution, most: usize) -> String {
    // Near-ties matter, so values that would look alike when rounded are given in full.
    let shown = |values: &[Ratio]| {
        let is_clear = values
            .iter()
            .unique()
            .map(|value| format!("{:.4}", value.to_f64()))
            .all_unique();
        if is_clear {
            numbers(values)
        } else {
            list(values.iter().map(Ratio::brief), ", ")
        }
    };
    let row = |round: usize, graph: String, values: &[Ratio]| {
        vec![
            round.to_string(),
            graph,
            shown(values),
            spread(values).terse(),
        ]
    };
    let rounds = execution
        .rounds
        .iter()
        .zip(1..)
        .map(|(round, number)| row(number, edges(&round.edges), &round.values));
    let rows = std::iter::once(row(0, String::new(), &execution.initial)).chain(rounds);
    let endless = execution
        .loop_from
        .map(|first| format!("  from round {} on, this repeats for ever\n", first + 1));
    table(&["round", "edges", "values", "spread"], rows, most) + &endless.unwrap_or_default()
}

fn pattern<'a>(graphs: impl Iterator<Item = &'a Edges>, is_endless: bool) -> String {
    let rows = graphs
        .zip(1_usize..)
        .map(|(graph, round)| vec![round.to_string(), edges(graph)]);
    table(&["round", "edges"], rows, ROWS)
        + if is_endless {
            "  and so on, for ever\n"
        } else {
            ""
        }
}

fn chain(chain: &Chain) -> String {
    let graphs = |rounds: &[BareRound]| rounds.iter().map(|round| edges(&round.edges)).join(" | ");
    let rows = chain.executions.iter().map(|link| {
        vec![
            numbers(&link.initial),
            format!("{}, {}", link.from, link.to),
            graphs(&link.rounds),
        ]
    });
    table(&["inputs", "links", "rounds"], rows, ROWS)
}

/// A heading and a table; nothing for a witness without rounds.
pub fn witness(evidence: &Evidence) -> String {
    let bare = |rounds: &[BareRound], loop_from: Option<usize>| {
        pattern(rounds.iter().map(|round| &round.edges), loop_from.is_some())
    };
    match &evidence.body {
        _ if evidence.pattern().is_some_and(|pattern| pattern.is_empty()) => String::new(),
        Body::Execution(run) => format!("witness:\n{}", execution(run, ROWS)),
        Body::Cycle(cycle) => {
            format!(
                "a pattern that repeats:\n{}",
                pattern(cycle.rounds.iter().map(|round| &round.edges), false)
            )
        }
        Body::SplitProduct(product) => {
            let ([p, q], [of_p, of_q]) = (
                product.processes,
                product
                    .ancestors
                    .each_ref()
                    .map(|set| set.iter().join(", ")),
            );
            let heading = format!(
                "a split product, after which {p} has heard of {{{of_p}}} and {q} of {{{of_q}}}"
            );
            format!("{heading}:\n{}", bare(&product.rounds, product.loop_from))
        }
        Body::SlowBroadcast(slow) => {
            format!(
                "a slowest pattern, after which nobody is heard by all:\n{}",
                bare(&slow.rounds, slow.loop_from)
            )
        }
        Body::Chain(links) => format!(
            "an indistinguishability chain of {}:\n{}",
            counted(links.executions.len(), "execution"),
            chain(links)
        ),
        _ => String::new(),
    }
}
