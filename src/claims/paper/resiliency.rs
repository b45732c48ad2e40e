//! Theorem 11: with only N−1 rooted rounds in a block, L = ⌈(n−1)/(N−1)⌉ blocks contract by 1−ρ^L.

use super::{SafeRule, contraction_bound, named_rules};
use crate::claims::property::Property;
use crate::claims::{Case, Claim, Instance};
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;

pub fn estimate() -> Claim {
    let statement = "With a block of N−1 rounds for N < n, L = ⌈(n−1)/(N−1)⌉ blocks contract by 1−ρ^L.";
    Claim::built_in("resiliency-estimate", "Thm. 11", statement, |n| instance(n, |rooted_rounds| rooted_rounds))
}

pub fn outages() -> Claim {
    let statement = "With only N−1 rooted rounds in each block of n−1, L = ⌈(n−1)/(N−1)⌉ blocks contract by 1−ρ^L.";
    Claim::built_in("resiliency-outages", "Thm. 11", statement, |n| instance(n, |_| n - 1))
}

fn instance(n: usize, block_with: impl Fn(usize) -> usize) -> Result<Instance> {
    let (model, mut cases) = (Model::named("rooted", n)?, Vec::new());
    for rooted_rounds in (1..n - 1).rev() {
        let (block, blocks) = (block_with(rooted_rounds), (n - 1).div_ceil(rooted_rounds));
        for SafeRule { algorithm, rho } in named_rules(n) {
            let label = format!("{algorithm}, N={}", rooted_rounds + 1);
            let algorithm = algorithm.block(block).outages(block - rooted_rounds);
            cases.push(Case::new(
                label,
                &model,
                Property::SpreadAtMost { algorithm, rounds: blocks * block, bound: contraction_bound(&rho, blocks) },
            ));
        }
    }
    let scope = if n == 2 {
        "no N lies from 2 to n−1".to_owned()
    } else {
        format!("rooted; the 3 rules; N = {} down to 2", n - 1)
    };
    Instance::new(scope, cases)
}
