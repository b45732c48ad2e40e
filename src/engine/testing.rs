//! Seeded sample models and naive searches, for the property tests of the engines.

use itertools::Itertools;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use crate::engine::shared::listing::enumerate;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::graph::Graph;
use crate::vocabulary::model::Model;

/// Named models, then `count` random ones of one to three graphs, some closed under relabelling.
pub fn sample_models(n: usize, count: u64) -> Vec<Model> {
    let names =
        "rooted nonsplit strong trees bidirectional deaf async:1 link-faults:2 snapshot all";
    let random = (0..count).map(|seed| {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let size = random.random_range(1..=3);
        let graphs = std::iter::repeat_with(|| {
            Graph::from_rows((0..n).map(|_| random.random_range(0..1 << n)))
        });
        let model = Model::from_graphs(
            graphs
                .filter(|graph| seed % 5 == 4 || graph.is_rooted())
                .take(size),
        )
        .unwrap();
        if seed % 3 == 2 && n < 4 {
            model.closure().unwrap()
        } else {
            model
        }
    });
    names
        .split(' ')
        .map(|name| Model::named(name, n).unwrap())
        .chain(random)
        .collect()
}

pub fn graphs(model: &Model) -> Vec<Graph> {
    enumerate::graphs(model, &Budget::default()).unwrap()
}

pub fn naive_products(model: &Model, block: usize, outages: usize) -> Vec<Graph> {
    let choices = graphs(&if outages > 0 {
        model.unrestricted()
    } else {
        model.clone()
    });
    let mut products = vec![(Graph::empty(model.n()), 0)];
    for _ in 0..block {
        let extended =
            products
                .iter()
                .cartesian_product(&choices)
                .map(|((product, used), graph)| {
                    (
                        product.then(graph),
                        used + usize::from(!model.contains(graph)),
                    )
                });
        products = extended
            .filter(|(_, used)| *used <= outages)
            .unique()
            .collect();
    }
    products
        .into_iter()
        .map(|(product, _)| product)
        .sorted()
        .dedup()
        .collect()
}
