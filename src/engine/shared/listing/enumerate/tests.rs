//! Every technique of listing, on every family, against testing each graph.

use itertools::Itertools;

use super::*;
use crate::engine::shared::listing::packed::{Packed, Relabelling};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::families::Family;
use crate::vocabulary::graph::{Graph, every_graph};
use crate::vocabulary::model::Model;
use crate::vocabulary::techniques::{Construction, ListingTechnique};

fn named_models() -> Vec<Model> {
    let mut models = Vec::new();
    for n in 1..=4 {
        for family in Family::examples(n) {
            models.push(Model::of(family, n).unwrap());
        }
    }
    models
}

fn selections() -> [Selection; 4] {
    let all = Selection::default();
    [
        all,
        all.minimal(),
        all.up_to_iso(),
        all.minimal().up_to_iso(),
    ]
}

fn listed_by(technique: ListingTechnique, model: &Model, selection: Selection) -> Vec<Graph> {
    let budget = Budget::default();
    let enumeration = Enumeration::by(technique, model, selection, false, &budget).unwrap();
    let graphs = enumeration.collect(&budget, |rows| Some(Graph::of_rows(rows)));
    let graphs = graphs.unwrap();

    let counts = (0..enumeration.tasks()).map(|task| enumeration.count_task(task));
    assert_eq!(counts.sum::<u64>(), graphs.len() as u64);
    graphs
}

fn is_minimal(graph: &Graph, model: &Model) -> bool {
    let mut edges = graph.edges().into_iter();
    edges.all(|(p, q)| !model.contains(&graph.without_edge(p, q)))
}

/// The least relabelling of each graph, sorted.
fn canonical_forms(graphs: &[Graph], n: usize) -> Vec<Option<Packed>> {
    let relabellings = Relabelling::allowed(n, true);
    let canonical = |graph: &Graph| {
        let graph = Packed::from_rows(graph.rows());
        relabellings.iter().map(|names| names.graph(graph)).min()
    };
    graphs.iter().map(canonical).sorted().collect()
}

/// Holds what `list` gives for each selection against testing every graph.
fn assert_lists(model: &Model, list: impl Fn(Selection) -> Vec<Graph>) {
    let n = model.n();
    let members = every_graph(n).filter(|graph| model.contains(graph));
    let members = members.collect_vec();

    for selection in selections() {
        let mut expected = members.clone();
        if selection.minimal {
            expected.retain(|graph| is_minimal(graph, model));
        }
        let mut found = list(selection);
        found.sort();

        let case = format!("{model} at n={n}, {selection:?}");
        if selection.up_to_iso {
            let mut classes = canonical_forms(&expected, n);
            classes.dedup();
            assert_eq!(canonical_forms(&found, n), classes, "{case}");
            assert!(found.iter().all(|graph| expected.contains(graph)), "{case}");
        } else {
            assert_eq!(found, expected, "{case}");
        }
    }
}

#[test]
fn every_selection_agrees_with_filtering_one_graph_at_a_time() {
    let budget = Budget::default();
    for model in named_models() {
        assert!(model.contains(&any_graph(&model)), "{model}");

        assert_lists(&model, |selection| {
            let mut graphs = Vec::new();
            let keep = |graph: &Graph| graphs.push(graph.clone());
            for_each_graph(&model, selection, &budget, keep).unwrap();

            let count = count_graphs(&model, selection, &budget).unwrap();
            assert_eq!(count, graphs.len() as u64);
            graphs
        });
    }
}

#[test]
fn the_plain_technique_agrees_with_the_fast_ones() {
    let budget = Budget::default();
    for model in named_models() {
        for selection in selections() {
            let plain = listed_by(ListingTechnique::Plain, &model, selection);
            let fast = collect(&model, selection, &budget, |rows| {
                Some(Graph::of_rows(rows))
            });
            let fast = fast.unwrap();

            let n = model.n();
            let case = format!("{model} at n={n}, {selection:?}");
            if selection.up_to_iso {
                let classes = canonical_forms(&fast, n);
                assert_eq!(canonical_forms(&plain, n), classes, "{case}");
            } else {
                itertools::assert_equal(plain.iter().sorted(), fast.iter().sorted());
            }
        }
    }
}

#[test]
fn the_plain_technique_needs_no_closure_property() {
    let has_five_edges = |graph: &Graph| graph.edges().len() == 5;
    let is_lopsided = |graph: &Graph| graph.has_edge(3, 0) && graph.edges().len() % 3 != 1;

    for keep in [has_five_edges, is_lopsided] {
        let model = Model::from_graphs(every_graph(4).filter(keep)).unwrap();
        assert_lists(&model, |selection| {
            listed_by(ListingTechnique::Plain, &model, selection)
        });
    }
}

#[test]
fn the_plain_technique_lists_the_balanced_graphs() {
    let is_balanced = |graph: &Graph| {
        let edges = graph.edges();
        let senders = edges.iter().map(|&(p, _)| p).sorted();
        let hearers = edges.iter().map(|&(_, q)| q).sorted();
        senders.eq(hearers)
    };
    let model = Model::from_graphs(every_graph(4).filter(is_balanced)).unwrap();
    let count = |selection| listed_by(ListingTechnique::Plain, &model, selection).len();

    assert_eq!(count(Selection::default()), 152);
    assert_eq!(count(Selection::default().up_to_iso()), 18);
}

/// A family that is built only at some large n is built here at a small one.
#[test]
fn building_agrees_with_filtering() {
    for family in Family::with_parameters(4, &[0, 1, 2, 3, 99]) {
        let ListingTechnique::Built(construction) = family.facts(8).listing else {
            continue;
        };
        // How many they are may depend on n.
        if matches!(construction, Construction::Few(_)) {
            continue;
        }

        let model = Model::of(family, 4).unwrap();
        let built = sparse::graphs(construction, &model).unwrap();

        let filtered = every_graph(4).filter(|graph| model.contains(graph));
        itertools::assert_equal(built.into_iter().sorted(), filtered);
    }
}
