//! Cycles: rounds that scale a state by an algebraic number z, so that they can repeat for ever.

use std::cmp::Ordering;

use super::network::Network;
use super::rejection::{Failure, Result, Site, rejected, require};
use super::rule::{Value, combination, minus, ranges};
use super::{execution, graph};
use crate::evidence::witnesses::Cycle;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::limits;
use crate::vocabulary::ratio::Ratio;

const HALVINGS: usize = 600;

/// An interval of positive numbers in which `polynomial` has a root.
struct Root<'a> {
    polynomial: &'a Value,
    ends: [Ratio; 2],
    budget: &'a Budget,
}

fn at(polynomial: &Value, z: &Ratio) -> Ratio {
    polynomial
        .iter()
        .enumerate()
        .map(|(power, coefficient)| coefficient * z.pow(power))
        .sum()
}

impl Root<'_> {
    fn changes_sign(&self, low: &Ratio, high: &Ratio) -> bool {
        (at(self.polynomial, low) * at(self.polynomial, high))
            .sign()
            .is_le()
    }

    /// A multiple of the polynomial is zero at the root. Any other sign must show on a narrow interval.
    fn sign(&mut self, mut value: Value) -> Result<Ordering, Value> {
        let degree = self.polynomial.len() - 1;
        while value.len() > degree {
            let factor = value.pop().unwrap_or_default() / &self.polynomial[degree];
            value
                .iter_mut()
                .rev()
                .zip(self.polynomial[..degree].iter().rev())
                .for_each(|(entry, coefficient)| *entry += -(&factor * coefficient));
        }
        for _ in (0..HALVINGS).take_while(|_| self.budget.check().is_ok()) {
            // For positive z each term is monotone, so it is least at one end and greatest at the other.
            let extreme = |side: bool| {
                let term = |(power, weight): (usize, &Ratio)| {
                    weight * self.ends[usize::from(weight.sign().is_gt() == side)].pow(power)
                };
                value.iter().enumerate().map(term).sum::<Ratio>().sign()
            };
            if extreme(false) == extreme(true) {
                return Ok(extreme(true));
            }
            let middle = (&self.ends[0] + &self.ends[1]) / Ratio::from(2);
            let replaced = usize::from(self.changes_sign(&self.ends[0], &middle));
            self.ends[replaced] = middle;
        }
        Err(value)
    }
}

pub fn check(network: &Network, cycle: &Cycle) -> Result<()> {
    let Cycle {
        algorithm,
        polynomial,
        root: [low, high],
        initial,
        rounds,
        rate,
    } = cycle;
    let pattern = execution::pattern(network, algorithm, initial, rounds)?;
    let longest = rounds
        .iter()
        .flat_map(|round| &round.values)
        .chain(initial)
        .chain([polynomial])
        .map(Vec::len)
        .max();
    limits::at_most(
        "the length of a polynomial",
        longest.unwrap_or(0),
        limits::ATLAS_PROCESSES + 1,
    )?;
    limits::at_most("the number of rounds", rounds.len(), limits::ROUNDS * 30)?;
    require!(
        algorithm.quantize.is_none(),
        "a quantized algorithm does not commute with scaling, so it has no cycles"
    );
    require!(
        !rounds.is_empty() && rounds.len() % algorithm.block == 0,
        "the cycle is not made of whole blocks"
    );
    require!(
        polynomial.last().is_some_and(|leading| !leading.is_zero()),
        "the polynomial has no leading coefficient"
    );
    let bits = low.bits().max(high.bits()) * polynomial.len();
    limits::at_most(
        "the size of the root's powers, in bits,",
        bits,
        limits::EVIDENCE_DIGITS,
    )?;
    let mut root = Root {
        polynomial,
        ends: cycle.root.clone(),
        budget: &network.budget,
    };
    require!(
        low.sign().is_gt() && low <= high && root.changes_sign(low, high),
        "the polynomial does not change sign on a positive interval `root`"
    );
    let mut sign = |value: Value| root.sign(value);
    let undecided = |_| {
        network.budget.check().map_or_else(Failure::from, |()| {
            rejected("the sign of a value at the root cannot be decided")
        })
    };
    let mut before = initial;
    for (round, after) in (1..).zip(rounds) {
        network.budget.check()?;
        let allowed = if round % algorithm.block == 0 {
            let product = graph::product(network.n, &pattern[round - algorithm.block..round]);
            ranges(&algorithm.rule, before, &product, &mut sign).map_err(undecided)?
        } else {
            before
                .iter()
                .map(|value| [value.clone(), value.clone()])
                .collect()
        };
        for (p, (value, [least, greatest])) in after.values.iter().zip(&allowed).enumerate() {
            let fits = sign(minus(value, least)).map_err(undecided)?.is_ge()
                && sign(minus(greatest, value)).map_err(undecided)?.is_ge();
            require!(
                fits,
                Site::Update { round, process: p } => "the value is not one that the algorithm gives"
            );
        }
        before = &after.values;
    }
    let mut is_agreement = true;
    for p in 1..network.n {
        let gap = minus(&initial[p], &initial[0]);
        let scaled = [vec![Ratio::ZERO], gap.clone()].concat();
        let excess = combination([
            (Ratio::ONE, &before[p]),
            (-Ratio::ONE, &before[0]),
            (-Ratio::ONE, &scaled),
        ]);
        require!(
            sign(excess).map_err(undecided)?.is_eq(),
            Site::Update { round: rounds.len(), process: p } => "the state is not z times the initial one",
        );
        is_agreement &= sign(gap).map_err(undecided)?.is_eq();
    }
    require!(!is_agreement, "all initial values are equal");
    require!(
        rate.sign().is_ge() && super::statement::power(rate, rounds.len())? <= *low,
        "the cycle does not reach the rate {}",
        rate.brief()
    );
    Ok(())
}
