//! No chain is short, by the layers of a breadth-first search.
//!
//! A layer gives each process a set of executions, and whether an execution is in it must depend only on
//! that process's view. So a layer is a set of views. The *mirror image* of a view has 0 and 1 exchanged.
//!
//! **Lemma.** Let layer 0 hold the views that saw only 0, and let each layer hold all neighbours of the one
//! before. If no view of layer a is a neighbour of the mirror image of one of layer b, then no chain has
//! fewer than a + b + 2 executions. If one layer holds the views that saw only 0 and all its own neighbours,
//! and none of its mirror images, then there is no chain.
//!
//! *Proof.* A view is its own neighbour, so a shorter chain can be stretched to a + b + 1 steps. After a steps
//! it is in layer a. Its mirror image, read backwards, is a chain too, and so the next view is the mirror
//! image of one in layer b. In the second case a chain never leaves the layer, and it ends in the mirror
//! image of a view that saw only 0. ∎

use itertools::Itertools;

use super::diagrams::{Diagrams, Node};
use super::forbidden::Forbidden;
use crate::checker::rejection::{Result, Site, require};
use crate::checker::shared::models::network::Network;
use crate::evidence::chain_bound::ViewLayers;

/// By process, its set.
type Layer = [Node];

pub fn check(
    network: &Network,
    rounds: usize,
    forbidden: Forbidden,
    proof: &ViewLayers,
) -> Result<()> {
    let layers = &proof.layers;
    let needed = match forbidden {
        Forbidden::ShorterThan(executions) => executions.div_ceil(2),
        Forbidden::EveryChain => 1,
    };
    require!(
        layers.len() == needed,
        "this spread takes {needed} layer(s), not {}",
        layers.len()
    );

    let mut diagrams = Diagrams::read(network, rounds, &proof.levels)?;
    for (number, layer) in layers.iter().enumerate() {
        check_views(&mut diagrams, network.n, layer)
            .map_err(|failure| failure.within(format!("layer {number}")))?;
    }

    check_start(&mut diagrams, &layers[0])?;
    for (number, (layer, next)) in layers.iter().tuple_windows().enumerate() {
        network.budget.report("layers", number, needed);
        require!(
            holds_neighbours(&mut diagrams, layer, next)?,
            "layer {} lacks a neighbour of a view of layer {number}",
            number + 1
        );
    }

    let last = &layers[needed - 1];
    let opposite = match forbidden {
        Forbidden::ShorterThan(1) => return Ok(()),
        // With a = ⌈d/2⌉ − 1 and b = ⌊d/2⌋ − 1, a + b + 2 is d.
        Forbidden::ShorterThan(executions) => &layers[executions / 2 - 1],
        Forbidden::EveryChain => {
            require!(
                holds_neighbours(&mut diagrams, last, last)?,
                "the layer lacks a neighbour of one of its views"
            );
            last
        }
    };
    check_apart(&mut diagrams, last, opposite)
}

/// Each process has a set, which depends only on its view.
fn check_views(diagrams: &mut Diagrams, n: usize, layer: &Layer) -> Result<()> {
    require!(
        layer.len() == n && layer.iter().all(|&node| diagrams.has(node)),
        "it needs {n} nodes of the last level"
    );
    for (process, &node) in layer.iter().enumerate() {
        require!(
            diagrams.is_known_to(node, process)?,
            Site::Process(process) => "its set depends on what it has not heard"
        );
    }
    Ok(())
}

/// A process that saw only 0 has the same view if every input is 0.
fn check_start(diagrams: &mut Diagrams, first: &Layer) -> Result<()> {
    for (process, &node) in first.iter().enumerate() {
        require!(
            diagrams.holds_all_from_zeros(node),
            Site::Process(process) => "layer 0 lacks a view that saw only 0"
        );
    }
    Ok(())
}

/// Whether, in each execution in which some view is in `layer`, all views are in `next`.
fn holds_neighbours(diagrams: &mut Diagrams, layer: &Layer, next: &Layer) -> Result<bool> {
    for (&part, &whole) in layer.iter().cartesian_product(next) {
        if !diagrams.is_within(part, whole)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// No execution has a view of `layer` and the mirror image of one of `opposite`.
fn check_apart(diagrams: &mut Diagrams, layer: &Layer, opposite: &Layer) -> Result<()> {
    for (&first, &second) in layer.iter().cartesian_product(opposite) {
        require!(
            diagrams.avoids_mirror_image(first, second)?,
            "the layers from 0 meet those from 1, so they do not rule out a shorter chain"
        );
    }
    Ok(())
}
