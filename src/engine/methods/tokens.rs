//! The spread after K rounds of a ρ-safe rule whose product is nonsplit, without listing any product.
//!
//! Any two processes then have a common ancestor, so follow two *tokens* that start on one process and move
//! along edges. A process that hears a token's value t takes a value from ρt + (1−ρ)·min to ρt + (1−ρ)·max,
//! and any other one from min to max. Allowing all of that gives an upper bound. Those choices are linear
//! maps, so the bound is convex in the state and only the ends need trying. Real graphs give the lower bound.

use hashbrown::HashSet;
use itertools::Itertools;

use crate::engine::shared::running::plan::{Picks, Plan};
use crate::engine::shared::running::system::System;

use crate::evidence::certificates::TokenBound;
use crate::evidence::{Body, Evidence};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::{Graph, everyone};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::{Ratio, spread};
use crate::vocabulary::rule::Rule;

const BEAM: usize = 6;

pub struct Contraction {
    pub lower: Ratio,
    pub upper: Ratio,
    pub witness: Evidence,
    pub certificate: Evidence,
}

pub fn contraction(n: usize, rho: &Ratio, rounds: usize, budget: &Budget) -> Result<Contraction> {
    let (model, algorithm) = (
        Model::named("all", n)?,
        Algorithm::of(Rule::Safe(rho.clone())),
    );
    let system = System::new(&model, &algorithm);
    let (upper, plan) = (
        upper_bound(n, rho, rounds, budget)?,
        widest_plan(n, &system, rounds),
    );
    let lower = plan.spread(&system);
    if lower > upper
        || !plan
            .pattern
            .iter()
            .fold(Graph::empty(n), |product, graph| product.then(graph))
            .is_nonsplit()
    {
        return Err(Error::internal(
            "the tokens' witness is split or above their bound",
        ));
    }
    let certificate = Evidence::new(
        &model,
        Body::TokenBound(TokenBound {
            rho: rho.clone(),
            rounds,
            spread: upper.clone(),
        }),
    );
    Ok(Contraction {
        lower,
        upper,
        witness: plan.witness(&system)?,
        certificate,
    })
}

fn upper_bound(n: usize, rho: &Ratio, rounds: usize, budget: &Budget) -> Result<Ratio> {
    // A state is the two tokens' values, the least value and the greatest.
    let mut states: HashSet<[Ratio; 4]> = [Ratio::ZERO, Ratio::ONE]
        .map(|start| [start.clone(), start, Ratio::ZERO, Ratio::ONE])
        .into();
    for _ in 0..rounds {
        let mut next = HashSet::new();
        for [first, second, least, greatest] in &states {
            budget.check()?;
            let ends = |token: &Ratio| [least, greatest].map(|end| end + rho * (token - end));
            let apart = ends(first)
                .into_iter()
                .cartesian_product(ends(second))
                .map(|(a, b)| (a, b, n - 2));
            for (a, b, others) in apart.chain(ends(first).map(|both| (both.clone(), both, n - 1))) {
                // A wider range leaves every choice open, so two other processes keep both ends.
                let kept: &[&[&Ratio]] = &[
                    &[least, greatest][..others.min(2)],
                    &[greatest, least][..others.min(2)],
                ];
                for others in kept {
                    let all = || others.iter().copied().chain([&a, &b]);
                    next.extend(
                        all()
                            .min()
                            .zip(all().max())
                            .map(|(least, greatest)| [&a, &b, least, greatest].map(Ratio::clone)),
                    );
                }
            }
        }
        states = next;
    }
    Ok(states
        .iter()
        .map(|[first, second, ..]| (first - second).abs())
        .max()
        .unwrap_or_default())
}

/// A beam search in which one token's process also hears the greatest value and goes high, and the other's
/// the least and goes low. In the last round all others hear everyone, which makes the product nonsplit.
fn widest_plan(n: usize, system: &System, rounds: usize) -> Plan {
    let start = Plan::zero_one(n, !1, Vec::new());
    let mut beam = vec![(vec![start.initial.clone()], Vec::<Graph>::new(), [0, 0])];
    for round in 1..=rounds {
        let mut next = Vec::new();
        for ((states, pattern, tokens), (high, low)) in beam.iter().cartesian_product(
            (0..n)
                .cartesian_product(0..n)
                .filter(|(high, low)| high != low),
        ) {
            let values = &states[round - 1];
            let (least, greatest) = values
                .iter()
                .position_minmax()
                .into_option()
                .unwrap_or_default();
            let others =
                Graph::from_rows((0..n).map(|_| if round == rounds { everyone(n) } else { 0 }));
            let graph = others
                .with_row(high, 1 << tokens[0] | 1 << greatest)
                .with_row(low, 1 << tokens[1] | 1 << least);
            let ranges = system
                .allowed_after(values, std::slice::from_ref(&graph))
                .into_iter()
                .enumerate();
            let values = ranges
                .map(|(p, allowed)| if p == low { allowed.low } else { allowed.high })
                .collect_vec();
            next.push((
                [&states[..], &[values]].concat(),
                [&pattern[..], &[graph]].concat(),
                [high, low],
            ));
        }
        next.sort_by_cached_key(|(states, _, [high, low])| {
            (
                &states[round][*low] - &states[round][*high],
                -spread(&states[round]),
            )
        });
        next.truncate(BEAM);
        beam = next;
    }
    let (mut states, pattern, _) = beam.swap_remove(0);
    Plan {
        pattern,
        picks: Picks::Given(states.split_off(1)),
        ..start
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::graphs;

    #[test]
    fn agrees_with_every_pattern_whose_product_is_nonsplit() {
        for (n, rounds, rho) in [(2, 1, 3), (2, 3, 3), (3, 1, 4), (3, 2, 3)] {
            let (rho, all) = (Ratio::new(1, rho), graphs(&Model::named("all", n).unwrap()));
            let patterns = (0..rounds)
                .map(|_| all.iter().cloned())
                .multi_cartesian_product();
            let nonsplit = patterns.filter(|pattern| {
                pattern
                    .iter()
                    .fold(Graph::empty(n), |product, graph| product.then(graph))
                    .is_nonsplit()
            });
            let plans = nonsplit.flat_map(|pattern| {
                (1..n)
                    .cartesian_product(0..everyone(n))
                    .map(move |(ones, lows)| Plan {
                        picks: Picks::Low(lows),
                        ..Plan::zero_one(n, everyone(ones), pattern.clone())
                    })
            });
            let system = crate::engine::testing::system("all", n, &format!("safe:{rho}"));
            let naive = plans.map(|plan| plan.spread(&system)).max().unwrap();
            let found = contraction(n, &rho, rounds, &Budget::default()).unwrap();
            assert_eq!((found.lower, found.upper), (naive.clone(), naive));
        }
    }
}
