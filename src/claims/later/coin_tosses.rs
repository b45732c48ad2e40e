//! Our theorem: on rooted graphs a ρ-safe rule leaves at most the chance of no n−1 heads in a row in T tosses
//! of a coin with bias ρ. It sharpens Theorem 10, and proofs/coq has it for every n and T.

use itertools::iproduct;

use crate::claims::case::Case;
use crate::claims::claim::{Claim, Instance};
use crate::claims::paper::SafeRule;
use crate::evidence::statement::Statement;
use crate::vocabulary::error::Result;
use crate::vocabulary::method_names::MethodName;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

pub fn claim() -> Claim {
    let statement = "On rooted graphs a ρ-safe rule leaves a spread of at most the chance of \
                     no n−1 heads in a row in T tosses with bias ρ.";
    Claim::built_in("coin-tosses", "ours", statement, instance)
}

fn instance(n: usize) -> Result<Instance> {
    let rooted = Model::named("rooted", n)?;
    let mut rules = SafeRule::named(n);
    rules.extend(SafeRule::any_of_one_over(&[3, 4]));

    let mut cases = Vec::new();
    for (SafeRule { algorithm, rho }, rounds) in iproduct!(&rules, [3 * n, 2 * n - 1, n - 1]) {
        let bound = chance_of_no_run(n - 1, rho, rounds);
        let leaves_at_most = Statement::SpreadAtMost { rounds, bound };
        let case = Case::new(format!("{algorithm}, T={rounds}"), &rooted, leaves_at_most);
        cases.push(case.about(algorithm).by(MethodName::Gaps));
    }

    let scope = format!(
        "rooted; the 3 rules, and ρ = 1/3, 1/4; T = {}, {}, {}; by gaps",
        n - 1,
        2 * n - 1,
        3 * n
    );
    Ok(Instance::new(scope, cases))
}

/// The chance of no `length` heads in a row in so many `tosses`.
fn chance_of_no_run(length: usize, bias: &Ratio, tosses: usize) -> Ratio {
    let run = bias.pow(length);

    // Entry t is for t tosses. The first run ends with toss t if tails come before it, and no run before those.
    let mut chances = vec![Ratio::ONE; length];
    chances.push(Ratio::ONE - &run);
    for toss in length + 1..=tosses {
        let first_run = &chances[toss - length - 1] * (Ratio::ONE - bias) * &run;
        chances.push(&chances[toss - 1] - first_run);
    }
    chances.swap_remove(tosses)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chance_is_the_sum_over_all_tosses() {
        let bias = Ratio::new(1, 3);
        for (length, tosses) in iproduct!(1..=4, 0..=8) {
            let has_run = |heads: &u32| {
                (0..tosses).any(|first| (heads >> first).trailing_ones() as usize >= length)
            };
            let weight = |heads: u32| {
                let count = heads.count_ones() as usize;
                bias.pow(count) * (Ratio::ONE - &bias).pow(tosses - count)
            };

            let sum: Ratio = (0..1 << tosses)
                .filter(|heads| !has_run(heads))
                .map(weight)
                .sum();
            assert_eq!(chance_of_no_run(length, &bias, tosses), sum);
        }
    }
}
