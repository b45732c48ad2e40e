//! Each fact that a family states, held against all its graphs at small n.

use itertools::Itertools;

use super::families::{Family, KnownGraphs};
use super::graph::{Graph, every_graph, only};
use super::model::Model;

/// Calls `test` with each family at each small n, and its graphs in ascending order. The parameters
/// lie on both sides of every threshold.
fn for_each_family(test: impl Fn(&Model, &[Graph])) {
    let parameters = (0..=7).chain([99]).collect_vec();
    for n in 1..=4 {
        let all = every_graph(n).collect_vec();
        for family in Family::with_parameters(n, &parameters) {
            let model = Model::of(family, n).unwrap();
            let graphs = all.iter().filter(|graph| model.contains(graph));
            test(&model, &graphs.cloned().collect_vec());
        }
    }
}

fn minimal_graphs(model: &Model) -> Vec<Graph> {
    let is_minimal = |graph: &Graph| {
        let mut edges = graph.edges().into_iter();
        edges.all(|(p, q)| !model.contains(&graph.without_edge(p, q)))
    };
    let graphs = every_graph(model.n()).filter(|graph| model.contains(graph));
    graphs.filter(is_minimal).collect()
}

#[test]
fn every_graph_comes_once() {
    let graphs = every_graph(4).collect_vec();
    assert_eq!(graphs.len(), 1 << 12);
    assert!(graphs.is_sorted_by(|a, b| a < b));
}

#[test]
fn names_are_read_back() {
    for family in Family::examples(8) {
        assert_eq!(family.to_string().parse::<Family>().unwrap(), family);
    }

    let names = Family::names();
    assert!(names.iter().all_unique());
    assert!(names.contains(&"async:F".to_owned()));
}

#[test]
fn a_family_has_its_graph_from_its_least_n_up() {
    for family in Family::examples(8) {
        for n in (1..=9).chain([64]) {
            let facts = family.facts(n);
            match Model::of(family, n) {
                Ok(model) => assert!(model.contains(&(facts.some_graph)(n)), "{family} {n}"),
                Err(_) => assert!(n < facts.least_n, "{family} {n}"),
            }
        }
    }
}

#[test]
fn upward_closed_families_take_any_further_edge() {
    for_each_family(|model, graphs| {
        if !model.is_upward_closed() {
            return;
        }

        let n = model.n();
        for (graph, p, q) in itertools::iproduct!(graphs, 0..n, 0..n) {
            let denser = graph.with_row(q, graph.rows()[q] | only(p));
            assert!(model.contains(&denser), "{model}: {denser:?}");
        }
    });
}

#[test]
fn symmetric_families_hold_every_relabelling() {
    for_each_family(|model, graphs| {
        let listed = Model::from_graphs(graphs.to_vec()).unwrap();
        assert!(listed.is_symmetric() || !model.is_symmetric(), "{model}");
    });
}

#[test]
fn a_closure_holds_just_the_relabellings() {
    for_each_family(|model, graphs| {
        if model.is_symmetric() {
            return;
        }

        let n = model.n();
        let images = itertools::iproduct!(graphs, (0..n).permutations(n))
            .map(|(graph, names)| graph.relabelled(&names));
        let closure = model.closure().unwrap();
        let found = every_graph(n).filter(|graph| closure.contains(graph));
        itertools::assert_equal(found, images.sorted().dedup());
    });
}

#[test]
fn what_is_known_holds_of_each_graph() {
    for_each_family(|model, graphs| match model.known_graphs() {
        KnownGraphs::Nonsplit => assert!(graphs.iter().all(Graph::is_nonsplit), "{model}"),
        KnownGraphs::Rooted => assert!(graphs.iter().all(Graph::is_rooted), "{model}"),
        KnownGraphs::Neither => {}
    });
}

#[test]
fn a_minimal_source_has_the_same_minimal_graphs() {
    for_each_family(|model, _| {
        let source = model.minimal_source().unwrap();
        if source.family() != model.family() {
            let graphs = every_graph(model.n()).filter(|graph| source.contains(graph));
            itertools::assert_equal(graphs, minimal_graphs(model));
        }
    });
}

#[test]
fn the_cover_of_a_model_is_closed_and_holds_it() {
    for_each_family(|named, graphs| {
        let listed = Model::from_graphs(graphs.to_vec()).unwrap();
        for model in [named, &listed] {
            let cover = Model::of(model.cover(), model.n()).unwrap();
            assert!(cover.is_upward_closed() && cover.is_symmetric(), "{named}");
            assert!(graphs.iter().all(|graph| cover.contains(graph)), "{named}");
        }
    });
}

#[test]
fn no_process_hears_more_than_is_said() {
    for_each_family(|model, graphs| {
        let mut rows = graphs.iter().flat_map(Graph::rows);
        let is_within = |row: &u64| row.count_ones() as usize <= model.most_heard();
        assert!(rows.all(is_within), "{model}");
    });
}
