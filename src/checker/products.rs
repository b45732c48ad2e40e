//! Split products, and bounds on how long they can be.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::blocks::{Pair, earlier};
use super::graph::{self, Rows, elements, set_of};
use super::network::Network;
use super::rejection::{Result, Site, require};
use crate::evidence::certificates::IndexBound;
use crate::evidence::witnesses::{BareRound, SplitProduct};

/// Who has heard of whom after these rounds or, with a loop, after repeating them for ever.
pub fn final_product(
    network: &Network,
    rounds: &[BareRound],
    loop_from: Option<usize>,
) -> Result<Rows> {
    let product = graph::product(
        network.n,
        &network.pattern(rounds.iter().map(|round| &round.edges), 1, 0)?,
    );
    require!(
        loop_from.is_none_or(|start| start == 0 && !rounds.is_empty()),
        "a loop must start at 0 and have a round"
    );
    Ok(if loop_from.is_some() {
        graph::paths(&product)
    } else {
        product
    })
}

pub fn check_split(network: &Network, split: &SplitProduct) -> Result<()> {
    let product = final_product(network, &split.rounds, split.loop_from)?;
    set_of(network.n, &split.processes)?;
    for (&p, stated) in split.processes.iter().zip(&split.ancestors) {
        let heard = elements(product[p]).collect_vec();
        require!(
            set_of(network.n, stated)? == product[p],
            Site::Process(p) => "its ancestors are {heard:?}, not those stated"
        );
    }
    let [p, q] = split.processes;
    let common = elements(product[p] & product[q]).collect_vec();
    require!(
        common.is_empty(),
        "the product is not split: processes {p} and {q} have both heard of {common:?}"
    );
    Ok(())
}

/// Going back from the last round, two processes keep disjoint ancestors only through the listed pairs.
pub fn check_index(network: &Network, bound: &IndexBound) -> Result<()> {
    require!(
        bound.rounds == bound.pairs.len() + 1,
        "{} rounds do not fit {} list(s) of pairs",
        bound.rounds,
        bound.pairs.len()
    );
    let ordered = |[a, b]: Pair| [a.min(b), a.max(b)];
    let mut pairs: BTreeSet<Pair> = (0..network.n)
        .array_combinations()
        .map(|two| two.map(|p| 1 << p))
        .collect();
    for (back, listed) in (1..).zip(bound.pairs.iter().chain([&Vec::new()])) {
        let read =
            |[a, b]: &[Vec<usize>; 2]| Ok(ordered([set_of(network.n, a)?, set_of(network.n, b)?]));
        let listed = listed
            .iter()
            .map(read)
            .collect::<Result<BTreeSet<Pair>>>()?;
        for &pair in &pairs {
            for before in earlier(network, pair)?
                .into_iter()
                .filter(|[a, b]| a & b == 0)
            {
                let [a, b] = before.map(|set| elements(set).collect_vec());
                require!(
                    listed.contains(&ordered(before)),
                    "{back} round(s) back: the disjoint ancestors {a:?} and {b:?} can occur, but are not listed"
                );
            }
        }
        pairs = listed;
    }
    Ok(())
}
