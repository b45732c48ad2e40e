//! Every fact of every family, held against brute force. A new family is covered without an edit here.

use itertools::Itertools;

use super::families::FamilyFacts;
use super::network::Network;
use crate::checker::shared::graph::{self, Rows, Set, has, is_subset, only, size};
use crate::checker::shared::testing::{all_graphs, listed, members, named, sample_networks};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::families::Family;
use crate::vocabulary::model::Model;

fn for_each_family(test: impl Fn(Family, &Network)) {
    for n in 2..=4 {
        for family in Family::examples(n) {
            test(family, &named(n, family));
        }
    }
}

fn keeps_relabellings(network: &Network) -> bool {
    let graphs = members(network);
    let relabellings = (0..network.n).permutations(network.n);
    let mut pairs = relabellings.cartesian_product(&graphs);
    pairs.all(|(names, rows)| network.contains(&graph::renamed(rows, &names)))
}

#[test]
fn each_family_lists_exactly_its_members() {
    for_each_family(|family, network| {
        let listing = network.graphs().unwrap().iter().cloned().sorted();
        let expected = members(network);
        assert_eq!(listing.collect_vec(), expected, "{family}, n={}", network.n);
    });
}

#[test]
fn the_checker_and_the_engines_agree_on_each_family() {
    for_each_family(|family, network| {
        let model = Model::of(family, network.n).unwrap();
        for rows in all_graphs(network.n) {
            let expected = model.contains_rows(&rows);
            assert_eq!(network.contains(&rows), expected, "{family}: {rows:?}");
        }
    });

    for (family, n) in Family::examples(8).into_iter().cartesian_product(2..=8) {
        let exists = n >= FamilyFacts::of(family).least_n;
        assert_eq!(exists, Model::of(family, n).is_ok(), "{family}, n={n}");
    }
}

#[test]
fn a_family_said_to_be_closed_under_adding_edges_is() {
    for_each_family(|family, network| {
        if !network.is_upward_closed() {
            return;
        }
        let edges = (0..network.n).cartesian_product(0..network.n);
        for (mut rows, (p, q)) in members(network).into_iter().cartesian_product(edges) {
            rows[q] |= only(p);
            assert!(network.contains(&rows), "{family}: {rows:?}");
        }
    });
}

#[test]
fn a_family_said_to_be_symmetric_is() {
    for_each_family(|family, network| {
        if !network.is_symmetric() {
            return;
        }
        // Swaps of neighbours generate every relabelling.
        for (rows, p) in members(network).iter().cartesian_product(1..network.n) {
            let mut names = (0..network.n).collect_vec();
            names.swap(p - 1, p);
            let renamed = graph::renamed(rows, &names);
            assert!(network.contains(&renamed), "{family}: {rows:?}");
        }
    });
}

#[test]
fn a_family_said_to_hold_every_graph_does() {
    for_each_family(|family, network| {
        if network.is_everything() {
            assert_eq!(members(network), all_graphs(network.n), "{family}");
        }
    });
}

#[test]
fn the_minimal_graphs_of_a_family_lie_within_all_of_its_graphs() {
    for_each_family(|family, network| {
        let Some(source) = network.minimal_source() else {
            return;
        };
        let minimal = members(&source);
        assert!(minimal.iter().all(|rows| network.contains(rows)));

        for rows in members(network) {
            let is_within = |thin: &Rows| (0..network.n).all(|q| is_subset(thin[q], rows[q]));
            assert!(minimal.iter().any(is_within), "{family}: {rows:?}");
        }
    });
}

#[test]
fn a_family_lies_within_what_it_is_said_to() {
    for_each_family(|family, network| {
        if let Some(wider) = FamilyFacts::of(family).lies_within {
            let wider = named(network.n, wider);
            assert!(members(network).iter().all(|rows| wider.contains(rows)));
        }
    });
}

#[test]
fn no_process_hears_more_than_is_said() {
    for_each_family(|family, network| {
        let most = members(network).into_iter().flatten().map(size).max();
        assert!(most <= network.most_heard().ok(), "{family}");
    });
}

#[test]
fn a_listed_model_is_symmetric_exactly_if_it_keeps_all_relabellings() {
    for sample in sample_networks(3) {
        let network = listed(3, &members(&sample));
        assert_eq!(network.is_symmetric(), keeps_relabellings(&network));
    }
}

/// Each process hears as many as hear it.
fn is_balanced(rows: &[Set]) -> bool {
    let hearers = |p: usize| rows.iter().filter(|&&row| has(row, p)).count();
    (0..rows.len()).all(|p| size(rows[p]) == hearers(p))
}

/// Pruned as if they were closed under adding edges, they would be listed as the complete graph alone.
#[test]
fn balanced_digraphs_need_only_their_membership_test() {
    let network = Network::named(4, FamilyFacts::plain(is_balanced), &Budget::default());
    assert_eq!(network.graphs().unwrap().len(), 152);
}
