//! Samples lie in their model, whichever technique draws them.

use itertools::Itertools;
use rand::SeedableRng;

use super::samples::{Random, by_membership, sample};
use crate::engine::shared::listing::enumerate::any_graph;
use crate::vocabulary::families::Family;
use crate::vocabulary::graph::{Graph, every_graph};
use crate::vocabulary::model::Model;

#[test]
fn samples_lie_in_their_family() {
    let mut random = Random::seed_from_u64(1);
    for n in [1, 2, 3, 4, 5, 9] {
        for family in Family::examples(n) {
            let model = Model::of(family, n).unwrap();
            for _ in 0..10 {
                let fast = sample(&model, &mut random);
                assert!(model.contains(&fast), "{family}: {fast:?}");

                let plain = by_membership(&model, any_graph(&model), &mut random);
                assert!(model.contains(&plain), "{family}: {plain:?}");
            }
        }
    }
}

#[test]
fn the_plain_technique_finds_graphs_that_no_single_edge_leads_to() {
    let is_permutation = |graph: &Graph| {
        let edges = graph.edges();
        let senders = edges.iter().map(|&(p, _)| p).sorted();
        let hearers = edges.iter().map(|&(_, q)| q).sorted();
        senders.eq(0..4) && hearers.eq(0..4)
    };
    let model = Model::from_graphs(every_graph(4).filter(is_permutation)).unwrap();

    let mut random = Random::seed_from_u64(1);
    let samples = (0..300).map(|_| by_membership(&model, any_graph(&model), &mut random));
    let found = samples.sorted().dedup().collect_vec();
    itertools::assert_equal(&found, model.listed().unwrap());
}
