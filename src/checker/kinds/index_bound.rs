//! `index-bound`: every product of so many graphs is nonsplit.
//!
//! **Lemma.** Start from each two processes. If one round further back each listed pair of sets leads only to
//! pairs that meet or are in the next list, and the last list only to pairs that meet, then every product of
//! that many rounds is nonsplit.
//!
//! *Proof.* Going back in time, the sets that two processes have heard of only grow. So in a split product they
//! are disjoint at every step, and by induction in every list. After the last list no such pair is left. ∎

use std::collections::BTreeSet;

use itertools::Itertools;

use crate::checker::rejection::{Result, require};
use crate::checker::shared::blocks::endings::{Pair, earlier};
use crate::checker::shared::graph::{are_disjoint, elements, set_of};
use crate::checker::shared::models::network::Network;
use crate::evidence::certificates::IndexBound;

pub fn check(network: &Network, bound: &IndexBound) -> Result<()> {
    require!(
        bound.rounds == bound.pairs.len() + 1,
        "{} rounds do not fit {} list(s) of pairs",
        bound.rounds,
        bound.pairs.len()
    );

    let mut pairs: BTreeSet<Pair> = (0..network.n)
        .array_combinations()
        .map(|[first, second]| Pair::of_processes(first, second))
        .collect();
    for (back, listed) in (1..).zip(&bound.pairs) {
        let listed = read_pairs(network.n, listed)?;
        check_step(network, &pairs, &listed, back)?;
        pairs = listed;
    }
    check_step(network, &pairs, &BTreeSet::new(), bound.rounds)
}

/// Which of the two sets comes first does not matter.
fn lesser_first(Pair { first, second }: Pair) -> Pair {
    Pair {
        first: first.min(second),
        second: first.max(second),
    }
}

fn read_pairs(n: usize, listed: &[[Vec<usize>; 2]]) -> Result<BTreeSet<Pair>> {
    let mut pairs = BTreeSet::new();
    for [first, second] in listed {
        pairs.insert(lesser_first(Pair {
            first: set_of(n, first)?,
            second: set_of(n, second)?,
        }));
    }
    Ok(pairs)
}

/// Every disjoint pair one round before `pairs`, and so `back` rounds back, is listed.
fn check_step(
    network: &Network,
    pairs: &BTreeSet<Pair>,
    listed: &BTreeSet<Pair>,
    back: usize,
) -> Result<()> {
    for &pair in pairs {
        for before in earlier(network, pair)? {
            let is_split = are_disjoint(before.first, before.second);
            require!(
                !is_split || listed.contains(&lesser_first(before)),
                "{back} round(s) back: the disjoint ancestors {:?} and {:?} can occur, but are not listed",
                elements(before.first).collect_vec(),
                elements(before.second).collect_vec()
            );
        }
    }
    Ok(())
}
