//! Products against multiplying every pattern.

use super::*;
use crate::engine::shared::listing::dynamics::{Dynamics, Names};
use crate::engine::shared::running::system::product_of;
use crate::engine::testing::{adversary, count_outages, naive_products, sample_models, system};

fn products(model: &Model, block: usize, outages: usize) -> Products {
    Products::new(&adversary(model, block, outages), block, &Budget::default()).unwrap()
}

#[test]
fn agrees_with_multiplying_every_pattern() {
    let blocks = [(1, 1), (2, 0), (2, 1), (3, 0), (3, 1)];
    for (model, (block, outages)) in sample_models(3, 12).iter().cartesian_product(blocks) {
        let products = products(model, block, outages);
        let graphs = products.graphs.iter().map(|graph| graph.graph(3));
        assert_eq!(
            graphs.sorted().collect_vec(),
            naive_products(model, block, outages)
        );

        for (index, product) in products.graphs.iter().enumerate() {
            let pattern = products.pattern(index);
            assert!(count_outages(model, &pattern) <= outages);
            assert_eq!(product_of(3, &pattern), product.graph(3));
        }
    }
}

#[test]
fn intervals_give_the_same_moves_as_all_graphs() {
    let names = ["rooted", "nonsplit", "strong", "async:1", "link-faults:5"];
    for (name, rule) in names
        .into_iter()
        .cartesian_product(["midpoint", "own/2 + max/2"])
    {
        let system = system(name, 4, rule);
        let dynamics = Dynamics::new(&system, &Budget::default()).unwrap();
        let moves = |products: Products| {
            let moves = dynamics.list_moves(&products, &dynamics.cells()[0], Names::Kept);
            moves.iter().map(|step| step.actions).sorted().collect_vec()
        };

        let intervals = Products::intervals(system.model()).unwrap();
        assert_eq!(moves(intervals), moves(products(system.model(), 1, 0)));
    }
}

#[test]
fn two_rooted_graphs_give_37_of_the_39_nonsplit_ones() {
    let rooted = Model::named("rooted", 3).unwrap();
    assert_eq!(products(&rooted, 2, 0).graphs.len(), 37);
}
