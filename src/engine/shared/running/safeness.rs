//! How far inside the range that it heard a rule stays.
//!
//! Sorted values from 0 to 1 are the convex combinations of steps 0,…,0,1,…,1. On each linear piece of
//! the rule, the least distance to an end of the range is taken at a vertex.

use itertools::Itertools;

use super::plan::{Picks, Plan};
use crate::engine::shared::geometry::cone::Cone;
use crate::engine::shared::geometry::linear::{Form, pieces};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::error::{Error, Result, quoted};
use crate::vocabulary::expression::{Expression, Term};
use crate::vocabulary::graph::{Graph, check_size, everyone};
use crate::vocabulary::integer::{Int, unit};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

/// Values on which a rule comes closest to an end of the range [0, 1], or leaves it furthest.
pub struct Closest {
    pub rho: Ratio,
    heard: Vec<Ratio>,
    own: usize,
    value: Ratio,
}

impl Closest {
    /// Needs `n` of at least 2. Merging ties only lowers the number of values, so it needs no case of its own.
    pub fn find(rule: &Rule, n: usize) -> Self {
        let definition = rule.definition();
        let mut closest = Self {
            rho: Ratio::ONE,
            heard: Vec::new(),
            own: 0,
            value: Ratio::ZERO,
        };
        for expression in std::iter::once(&definition.low).chain(&definition.high) {
            let owns = if expression.terms().contains(&Term::Own) {
                n
            } else {
                1
            };
            for (count, own) in (2..=n)
                .cartesian_product(0..owns)
                .filter(|(count, own)| own < count)
            {
                closest.improve(expression, count, own);
            }
        }
        closest
    }

    fn improve(&mut self, expression: &Expression, count: usize, own: usize) {
        // Between the ends of the terms' ranks every term is linear in the step, so only steps at the ends matter.
        let ends = expression
            .terms()
            .into_iter()
            .map(|term| term.ranks(own, count))
            .flat_map(|ranks| [ranks.start, ranks.end]);
        let steps = ends
            .chain([0, count])
            .map(|step| step.clamp(1, count - 1))
            .sorted()
            .dedup()
            .collect_vec();
        let term = |term: Term| -> Form {
            let ranks = term.ranks(own, count);
            steps
                .iter()
                .map(|&step| {
                    Ratio::count(ranks.end - step.clamp(ranks.start, ranks.end))
                        / Ratio::count(ranks.len())
                })
                .collect()
        };
        let mixtures = Cone::simplex(
            (0..steps.len())
                .map(|index| unit(steps.len(), index))
                .collect(),
        );
        for piece in pieces(expression, &term, &mixtures) {
            for vertex in piece.cone.vectors() {
                let total = vertex.iter().fold(Int::ZERO, |total, share| &total + share);
                let shares = vertex
                    .iter()
                    .map(|share| Ratio::of(share, &total))
                    .collect_vec();
                let value: Ratio = piece
                    .value
                    .iter()
                    .zip(&shares)
                    .map(|(weight, share)| weight * share)
                    .sum();
                let rho = value.clone().min(Ratio::ONE - &value);
                if rho < self.rho {
                    let height = |rank: usize| {
                        steps
                            .iter()
                            .zip(&shares)
                            .filter(|&(&step, _)| step <= rank)
                            .map(|(_, share)| share.clone())
                            .sum()
                    };
                    *self = Self {
                        rho,
                        heard: (0..count).map(height).collect(),
                        own,
                        value,
                    };
                }
            }
        }
    }

    /// One round, in the model of all graphs, in which a process comes this close. If the rule merges ties,
    /// they are parted by so little that it still comes closer than any greater `rho`.
    pub fn plan(&self, n: usize, algorithm: &Algorithm, rho: &Ratio) -> Plan {
        let share = if algorithm.rule.definition().merges_ties {
            crate::engine::questions::worst::slack(rho, Some(&self.rho))
        } else {
            Ratio::ZERO
        };
        let last = Ratio::count(self.heard.len() - 1);
        let parted = self
            .heard
            .iter()
            .enumerate()
            .map(|(rank, value)| value + &share * (Ratio::count(rank) / &last - value));
        let pattern = vec![Graph::empty(n).with_row(self.own, everyone(self.heard.len()))];
        Plan {
            initial: parted.pad_using(n, |_| Ratio::ZERO).collect(),
            pattern,
            picks: Picks::Given(vec![vec![self.value.clone(); n]]),
        }
    }
}

/// The greatest ρ for which the algorithm's rule is ρ-safe on `n` processes, before any rounding.
///
/// A rule that can leave the range that it heard is an error, with values that show it.
pub fn safeness(algorithm: &Algorithm, n: usize) -> Result<Ratio> {
    check_size(n)?;
    algorithm.check_settings(n)?;
    let Closest {
        rho,
        heard,
        own,
        value,
    } = Closest::find(&algorithm.rule, n.max(2));
    if rho.sign().is_lt() {
        return Err(Error::input(format!(
            "the rule {} can leave the range that it heard: a process that holds {} and hears {} takes {value}",
            quoted(&algorithm.rule.to_string()),
            heard[own],
            heard.iter().join(", "),
        )));
    }
    Ok(rho)
}

/// Refuses an algorithm that cannot run in the model. The engines rely on values staying in range.
pub fn check_system(model: &Model, algorithm: &Algorithm) -> Result<()> {
    model.check_plural()?;
    safeness(algorithm, model.n()).map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_trying_every_value_on_a_grid() {
        let rules = [
            "midpoint",
            "mean-value",
            "safe:1/3",
            "median",
            "own/4 + 3*mean/4",
            "min(mean, (min+max)/2)",
            "2*mean - own",
            "max(trimmed(1), (3*min+max)/4)",
        ];
        for (rule, n) in rules.into_iter().cartesian_product(2..=5) {
            let rule: Rule = rule.parse().unwrap();
            let (closest, definition) = (Closest::find(&rule, n), rule.definition());
            let margin = |own: &Ratio, heard: &[Ratio]| {
                let (low, high) = definition.range(own, heard.to_vec());
                low.min(Ratio::ONE - high)
            };
            for inner in (0..=n - 2).flat_map(|count| (0..=12).combinations_with_replacement(count))
            {
                let heard = inner
                    .into_iter()
                    .chain([0, 12])
                    .map(|step| Ratio::new(step, 12))
                    .collect_vec();
                assert!(
                    heard.iter().all(|own| margin(own, &heard) >= closest.rho),
                    "{rule} {heard:?}"
                );
            }
            if !definition.merges_ties {
                assert_eq!(
                    margin(&closest.heard[closest.own], &closest.heard),
                    closest.rho,
                    "{rule}"
                );
            }
        }
    }
}
