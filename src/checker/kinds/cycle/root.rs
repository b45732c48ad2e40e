//! The sign of a polynomial at a positive root z of another.
//!
//! A polynomial that changes sign on an interval has a root there, and so on one of its halves. A multiple of
//! it is zero at that root. Any other sign counts only once it is the same on the whole interval, which is
//! halved until it is. The interval only shrinks, so all answers are true of one root.

use std::cmp::Ordering;

use crate::checker::rejection::{Result, rejected, require};
use crate::checker::shared::numbers::{Ends, Form, Sign};
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::limits;
use crate::vocabulary::ratio::Ratio;

/// Halvings that one sign may take.
const HALVINGS: usize = 600;

pub struct Root<'a> {
    /// From the constant up. Its last coefficient is not 0.
    polynomial: &'a [Ratio],
    interval: Ends<Ratio>,
    budget: &'a Budget,
    /// Why a sign was left undecided, if the budget is the cause.
    stop: Option<Stop>,
}

impl<'a> Root<'a> {
    pub fn new(
        polynomial: &'a [Ratio],
        low: &Ratio,
        high: &Ratio,
        budget: &'a Budget,
    ) -> Result<Self> {
        require!(
            polynomial.last().is_some_and(|leading| !leading.is_zero()),
            "the polynomial has no leading coefficient"
        );
        limits::at_most(
            "the size of the root's powers, in bits,",
            low.bits().max(high.bits()) * polynomial.len(),
            limits::EVIDENCE_DIGITS,
        )?;
        require!(
            low.sign().is_gt() && low <= high && changes_sign(polynomial, low, high),
            "the polynomial does not change sign on a positive interval `root`"
        );

        let interval = Ends {
            low: low.clone(),
            high: high.clone(),
        };
        Ok(Self {
            polynomial,
            interval,
            budget,
            stop: None,
        })
    }

    pub fn sign(&mut self, value: Form) -> Result<Ordering> {
        self.compute(|sign| sign(value))
    }

    /// Runs a computation that asks for signs at the root.
    pub fn compute<T>(&mut self, run: impl FnOnce(&mut Sign) -> Result<T, Form>) -> Result<T> {
        let outcome = run(&mut |value| self.try_sign(value));
        outcome.map_err(|_undecided| match self.stop {
            Some(stop) => stop.into(),
            None => rejected("the sign of a value at the root cannot be decided"),
        })
    }

    fn try_sign(&mut self, value: Form) -> Result<Ordering, Form> {
        let value = self.remainder(value);
        for _ in 0..HALVINGS {
            if let Err(stop) = self.budget.check() {
                self.stop = Some(stop);
                break;
            }

            let Ends { low, high } = self.enclosure(&value);
            if low.sign() == high.sign() {
                return Ok(low.sign());
            }
            self.halve();
        }
        Err(value)
    }

    /// `value` modulo the polynomial, which is the same at the root.
    fn remainder(&self, mut value: Form) -> Form {
        let degree = self.polynomial.len() - 1;
        for shift in (0..value.len().saturating_sub(degree)).rev() {
            let factor = &value[shift + degree] / &self.polynomial[degree];
            for (entry, coefficient) in value[shift..].iter_mut().zip(self.polynomial) {
                *entry += -(&factor * coefficient);
            }
        }
        value.truncate(degree);
        value
    }

    /// Bounds on `value` over the interval. For positive z each term is monotone, so its ends give them.
    fn enclosure(&self, value: &Form) -> Ends<Ratio> {
        let mut total = Ends::exactly(Ratio::ZERO);
        for (power, weight) in value.iter().enumerate() {
            let at_low = weight * self.interval.low.pow(power);
            let at_high = weight * self.interval.high.pow(power);
            if weight.sign().is_gt() {
                total.low += at_low;
                total.high += at_high;
            } else {
                total.low += at_high;
                total.high += at_low;
            }
        }
        total
    }

    fn halve(&mut self) {
        let Ends { low, high } = &mut self.interval;
        let middle = (&*low + &*high) / Ratio::from(2);
        if changes_sign(self.polynomial, low, &middle) {
            *high = middle;
        } else {
            *low = middle;
        }
    }
}

fn at(polynomial: &[Ratio], z: &Ratio) -> Ratio {
    let terms = polynomial.iter().enumerate();
    terms.map(|(power, weight)| weight * z.pow(power)).sum()
}

/// Whether the polynomial has opposite signs at the two ends, or is zero at one.
fn changes_sign(polynomial: &[Ratio], low: &Ratio, high: &Ratio) -> bool {
    (at(polynomial, low) * at(polynomial, high)).sign().is_le()
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::checker::shared::testing::seeded;

    #[test]
    fn signs_at_the_square_root_of_two_are_those_that_squaring_gives() {
        let polynomial = [-2, 0, 1].map(Ratio::from);
        let budget = Budget::default();
        let mut root = Root::new(&polynomial, &Ratio::ONE, &Ratio::from(2), &budget).unwrap();

        let mut random = seeded(1);
        for _ in 0..500 {
            let weights: [i64; 4] = std::array::from_fn(|_| random.random_range(-4..=4));

            // The value is a + b√2, and x·|x| is monotone.
            let a = weights[0] + 2 * weights[2];
            let b = weights[1] + 2 * weights[3];
            let expected = (a * a.abs() + 2 * b * b.abs()).cmp(&0);

            let value = weights.map(Ratio::from).to_vec();
            assert_eq!(root.sign(value).unwrap(), expected, "{weights:?}");
        }
    }
}
