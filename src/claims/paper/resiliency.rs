//! Theorem 11: with only N−1 rooted rounds in a block, L = ⌈(n−1)/(N−1)⌉ blocks of an amortized
//! ρ-safe rule contract by 1−ρ^L.
//!
//! A block has so few either because n was underestimated as N, or because of outages.

use itertools::Itertools;

use super::safe_rules::{SafeRule, contraction_bound};
use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance};
use crate::evidence::statement::Statement;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

pub fn estimate() -> Claim {
    let statement =
        "With a block of N−1 rounds for N < n, L = ⌈(n−1)/(N−1)⌉ blocks contract by 1−ρ^L.";
    let instance = |n| instance(n, Shortfall::Estimate);
    Claim::built_in("resiliency-estimate", "Thm. 11", statement, instance)
}

pub fn outages() -> Claim {
    let statement = "With only N−1 rooted rounds in each block of n−1, \
        L = ⌈(n−1)/(N−1)⌉ blocks contract by 1−ρ^L.";
    let instance = |n| instance(n, Shortfall::Outages);
    Claim::built_in("resiliency-outages", "Thm. 11", statement, instance)
}

/// Why a block has only N−1 rooted rounds.
#[derive(Clone, Copy)]
enum Shortfall {
    /// The block is N−1 rounds long.
    Estimate,
    /// The block is n−1 rounds long, and the others have any graph.
    Outages,
}

fn instance(n: usize, shortfall: Shortfall) -> Result<Instance> {
    if n == 2 {
        return Ok(Instance::skipped("no N lies from 2 to n−1"));
    }

    let theorem = Resiliency {
        n,
        shortfall,
        rooted: Model::named("rooted", n)?,
        all: Model::named("all", n)?,
    };
    let named = theorem.cases(SafeRule::named(n));
    let any = theorem.cases(SafeRule::any_of_one_over(&[3, 4]));

    // Rules that go by parts share some of them.
    let cases = named.into_iter().chain(any);
    let distinct = cases.unique_by(|case| case.label.clone());
    Ok(Instance::new(scope(n), distinct))
}

/// The theorem at one n. Its methods call N the `estimate`.
struct Resiliency {
    n: usize,
    shortfall: Shortfall,
    rooted: Model,
    all: Model,
}

impl Resiliency {
    /// L.
    fn blocks(&self, estimate: usize) -> usize {
        (self.n - 1).div_ceil(estimate - 1)
    }

    /// The theorem as it stands, which a search of the true worst case decides.
    fn contracts(&self, rule: &SafeRule, estimate: usize) -> Case {
        let rooted_rounds = estimate - 1;
        let block = match self.shortfall {
            Shortfall::Estimate => rooted_rounds,
            Shortfall::Outages => self.n - 1,
        };
        let amortized = rule.algorithm.clone().block(block);
        let algorithm = amortized.outages(block - rooted_rounds);

        let blocks = self.blocks(estimate);
        let contracts = Statement::SpreadAtMost {
            rounds: blocks * block,
            bound: contraction_bound(&rule.rho, blocks),
        };
        let label = format!("{}, N={estimate}", rule.algorithm);
        Case::new(label, &self.rooted, contracts).about(&algorithm)
    }

    /// Part one: any ρ-safe rule contracts by 1−ρ^L over L blocks whose product is nonsplit.
    fn contracts_if_nonsplit(&self, rho: &Ratio, estimate: usize) -> Case {
        let blocks = self.blocks(estimate);
        let contracts = Statement::NonsplitProductsContract {
            rounds: blocks,
            bound: contraction_bound(rho, blocks),
        };

        let label = format!("any {rho}-safe rule, N={estimate}");
        let any = SafeRule::any(rho.clone());
        Case::new(label, &self.all, contracts).about(&any.algorithm)
    }

    /// Part two: the product of L blocks is nonsplit. That of their rooted rounds is, and an
    /// outage only adds edges.
    fn product_is_nonsplit(&self, estimate: usize) -> Case {
        let rounds = self.blocks(estimate) * (estimate - 1);
        let label = format!("products, N={estimate}");
        Case::new(label, &self.rooted, Statement::NonsplitAfter { rounds })
    }

    /// Part three: the rule is ρ-safe.
    fn is_safe(&self, rule: &SafeRule) -> Case {
        let label = format!("{} is safe", rule.algorithm);
        let rho = rule.rho.clone();
        Case::new(label, &self.all, Statement::Safe { rho }).about(&rule.algorithm)
    }

    /// The theorem for each rule and each N: as it stands, or, where that is too slow, by the
    /// three parts that add up to it.
    fn cases(&self, rules: Vec<SafeRule>) -> Vec<Case> {
        let (searched, by_parts): (Vec<_>, Vec<_>) = rules
            .into_iter()
            .partition(|rule| self.n <= largest_searched(rule));

        let mut cases = Vec::new();
        for estimate in (2..self.n).rev() {
            for rule in &searched {
                cases.push(self.contracts(rule, estimate));
            }
            for rule in &by_parts {
                cases.push(self.contracts_if_nonsplit(&rule.rho, estimate));
            }
            if !by_parts.is_empty() {
                cases.push(self.product_is_nonsplit(estimate));
            }
        }

        for rule in &by_parts {
            let is_safe_by_definition = matches!(rule.algorithm.rule, Rule::Safe(_));
            if !is_safe_by_definition {
                cases.push(self.is_safe(rule));
            }
        }
        cases
    }
}

/// The largest n at which the rule's true worst case is searched. At n=5 the cases of mean-value
/// take over a minute, and those of one ρ twice as long as the rest of the paper.
fn largest_searched(rule: &SafeRule) -> usize {
    match &rule.algorithm.rule {
        // One ρ stands for all at n=4, to keep a default run short.
        Rule::Safe(rho) if *rho < Ratio::new(1, 3) => 3,
        Rule::Safe(_) | Rule::MeanValue => 4,
        Rule::Midpoint | Rule::EqualNeighbor | Rule::TwoProcess | Rule::Custom(..) => 5,
    }
}

/// What the cases cover, and which rules [`largest_searched`] leaves to the three parts.
fn scope(n: usize) -> String {
    let covered = format!(
        "rooted; the 3 rules, and ρ = 1/3, 1/4; N = {} down to 2",
        n - 1
    );
    let by_parts = match n {
        ..=3 => return covered,
        4 => "ρ = 1/4",
        5 => "mean-value and each ρ",
        6.. => "all",
    };
    format!("{covered}; {by_parts} by parts: ρ-safe, a nonsplit product, and Thm. 10")
}
