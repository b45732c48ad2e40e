//! Theorem 11: with only N−1 rooted rounds in a block, L = ⌈(n−1)/(N−1)⌉ blocks contract by 1−ρ^L.

use itertools::Itertools;

use super::{SafeRule, contraction_bound, named_rules};
use crate::claims::property::Property;
use crate::claims::{Case, Claim, Instance};
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::rule::Rule;

pub fn estimate() -> Claim {
    let statement =
        "With a block of N−1 rounds for N < n, L = ⌈(n−1)/(N−1)⌉ blocks contract by 1−ρ^L.";
    Claim::built_in("resiliency-estimate", "Thm. 11", statement, |n| {
        instance(n, |rooted_rounds| rooted_rounds)
    })
}

pub fn outages() -> Claim {
    let statement = "With only N−1 rooted rounds in each block of n−1, L = ⌈(n−1)/(N−1)⌉ blocks contract by 1−ρ^L.";
    Claim::built_in("resiliency-outages", "Thm. 11", statement, |n| {
        instance(n, |_| n - 1)
    })
}

/// Whether the true worst case takes no more than seconds. At n=5 mean-value's cases take over a minute.
fn is_searched(n: usize, rule: &SafeRule) -> bool {
    n <= if rule.algorithm.rule == Rule::MeanValue {
        4
    } else {
        5
    }
}

fn instance(n: usize, block_with: impl Fn(usize) -> usize) -> Result<Instance> {
    let (rooted, all, mut cases) = (
        Model::named("rooted", n)?,
        Model::named("all", n)?,
        Vec::new(),
    );
    let (searched, in_parts): (Vec<_>, Vec<_>) = named_rules(n)
        .into_iter()
        .partition(|rule| is_searched(n, rule));
    for rooted_rounds in (1..n - 1).rev() {
        let (block, blocks, estimate) = (
            block_with(rooted_rounds),
            (n - 1).div_ceil(rooted_rounds),
            rooted_rounds + 1,
        );
        for SafeRule { algorithm, rho } in &searched {
            let (label, bound) = (
                format!("{algorithm}, N={estimate}"),
                contraction_bound(rho, blocks),
            );
            let algorithm = algorithm
                .clone()
                .block(block)
                .outages(block - rooted_rounds);
            cases.push(Case::new(
                label,
                &rooted,
                Property::SpreadAtMost {
                    algorithm,
                    rounds: blocks * block,
                    bound,
                },
            ));
        }
        // For the other rules three complete searches add up to the claim: any ρ-safe rule contracts so over blocks
        // whose product is nonsplit; the product is nonsplit, since an outage only adds edges; the rule is ρ-safe.
        for rho in in_parts.iter().map(|rule| rule.rho.clone()).dedup() {
            let (label, bound) = (
                format!("any {rho}-safe rule, N={estimate}"),
                contraction_bound(&rho, blocks),
            );
            cases.push(Case::new(
                label,
                &all,
                Property::NonsplitProductsContract {
                    rho,
                    rounds: blocks,
                    bound,
                },
            ));
        }
        let product = Property::NonsplitAfter {
            rounds: blocks * rooted_rounds,
        };
        cases.extend(
            (!in_parts.is_empty())
                .then(|| Case::new(format!("products, N={estimate}"), &rooted, product)),
        );
    }
    let scope = match (n, searched.len()) {
        (2, _) => "no N lies from 2 to n−1".to_owned(),
        (_, 0) => format!(
            "rooted; the 3 rules, as ρ-safe rules; N = {} down to 2",
            n - 1
        ),
        _ if in_parts.is_empty() => format!("rooted; the 3 rules; N = {} down to 2", n - 1),
        _ => format!(
            "rooted; the 3 rules, mean-value as a 1/n-safe rule; N = {} down to 2",
            n - 1
        ),
    };
    let is_safe = |SafeRule { algorithm, rho }| {
        Case::new(
            format!("{algorithm} is safe"),
            &all,
            Property::Safe { algorithm, rho },
        )
    };
    Instance::new(
        scope,
        cases.into_iter().chain(in_parts.into_iter().map(is_safe)),
    )
}
