//! Exact signs at a real root of a polynomial, since a rate is often irrational.

use std::cmp::Ordering;

use itertools::Itertools;

use super::polynomial::{derivative, divide, gcd, sign_at, times};
use crate::evidence::witnesses::Polynomial;
use crate::vocabulary::ratio::Ratio;

/// A root is narrowed to this many bits before the simplest fraction near it is tried as its value.
const GUESSING_BITS: usize = 96;

/// The only root of `polynomial` from `low` to `high`. It is a simple root, and `low` is not negative.
#[derive(Clone, Debug)]
pub struct Root {
    pub polynomial: Polynomial,
    pub low: Ratio,
    pub high: Ratio,
}

impl Root {
    /// The greatest root in (0, 1] of a monic polynomial.
    pub fn greatest(polynomial: &[Ratio]) -> Option<Self> {
        let repeated_factors = gcd(polynomial, &derivative(polynomial));
        let square_free = divide(polynomial, &repeated_factors).quotient;

        let mut root = Self::isolate_greatest(square_free)?;
        root.narrow_to(&Ratio::new(1, 2).pow(GUESSING_BITS));

        let guess = Ratio::simplest_in(&root.low, &root.high);
        if sign_at(&root.polynomial, &guess).is_ne() {
            return Some(root);
        }
        Some(Self {
            polynomial: vec![-guess.clone(), Ratio::ONE],
            low: guess.clone(),
            high: guess,
        })
    }

    fn isolate_greatest(polynomial: Polynomial) -> Option<Self> {
        let sturm = SturmChain::of(&polynomial);
        let mut low = Ratio::ZERO;
        let mut high = Ratio::ONE;
        if sturm.roots_between(&low, &high) == 0 {
            return None;
        }

        while sturm.roots_between(&low, &high) > 1 || sign_at(&polynomial, &low).is_eq() {
            let middle = middle(&low, &high);
            if sturm.roots_between(&middle, &high) > 0 {
                low = middle;
            } else {
                high = middle;
            }
        }
        Some(Self {
            polynomial,
            low,
            high,
        })
    }

    fn halve(&mut self) {
        let middle = middle(&self.low, &self.high);
        if sign_at(&self.polynomial, &middle) == sign_at(&self.polynomial, &self.low) {
            self.low = middle;
        } else {
            self.high = middle;
        }
    }

    /// Until the interval is at most this share of the root.
    pub fn narrow_to(&mut self, share: &Ratio) {
        while &self.high - &self.low > share * &self.low {
            self.halve();
        }
    }

    /// The shortest polynomial that is known to have the same value at the root.
    pub fn reduce(&self, polynomial: &[Ratio]) -> Polynomial {
        divide(polynomial, &self.polynomial).remainder
    }

    /// The sign of `polynomial` at the root. A zero shows a factor that has the root, which then
    /// replaces the root's polynomial; any other sign shows once the interval is narrow enough.
    pub fn sign(&mut self, polynomial: &[Ratio]) -> Ordering {
        let polynomial = self.reduce(polynomial);
        let common = gcd(&self.polynomial, &polynomial);

        let is_rational_zero = self.low == self.high && polynomial.is_empty();
        if is_rational_zero || sign_at(&common, &self.low) != sign_at(&common, &self.high) {
            self.polynomial = common;
            return Ordering::Equal;
        }

        loop {
            if let Some(sign) = self.sign_on_interval(&polynomial) {
                return sign;
            }
            self.halve();
        }
    }

    /// Each term is monotone, so it is least at one end of the interval and greatest at the other.
    fn sign_on_interval(&self, polynomial: &[Ratio]) -> Option<Ordering> {
        let mut least = Ratio::ZERO;
        let mut greatest = Ratio::ZERO;
        for (power, coefficient) in polynomial.iter().enumerate() {
            let at_low = coefficient * self.low.pow(power);
            let at_high = coefficient * self.high.pow(power);
            least = least + (&at_low).min(&at_high);
            greatest += at_low.max(at_high);
        }
        (least.sign() == greatest.sign()).then(|| least.sign())
    }
}

/// Counts the real roots of a square-free polynomial, by Sturm's theorem.
struct SturmChain(Vec<Polynomial>);

impl SturmChain {
    fn of(polynomial: &[Ratio]) -> Self {
        let mut chain = vec![polynomial.to_vec(), derivative(polynomial)];
        while let [.., before, last] = &chain[..]
            && !last.is_empty()
        {
            let remainder = divide(before, last).remainder;
            chain.push(times(&Ratio::from(-1), &remainder));
        }
        Self(chain)
    }

    /// The roots above `low`, up to and with `high`.
    fn roots_between(&self, low: &Ratio, high: &Ratio) -> usize {
        self.runs_of_signs(low) - self.runs_of_signs(high)
    }

    fn runs_of_signs(&self, z: &Ratio) -> usize {
        let signs = self.0.iter().map(|member| sign_at(member, z));
        signs.filter(|sign| sign.is_ne()).dedup().count()
    }
}

fn middle(low: &Ratio, high: &Ratio) -> Ratio {
    (low + high) / Ratio::from(2)
}

/// Simple fractions on either side of a number. They are equal if it is a simple fraction itself.
pub struct Enclosure {
    pub below: Ratio,
    pub above: Ratio,
}

/// Encloses the `degree`-th root of a `value` in [0, 1], to within `width`.
pub fn bracket_root(value: &Ratio, degree: usize, width: &Ratio) -> Enclosure {
    let quarter = width / Ratio::from(4);
    let mut low = Ratio::ZERO;
    let mut high = Ratio::ONE;
    while &high - &low > quarter {
        let middle = middle(&low, &high);
        if middle.pow(degree) <= *value {
            low = middle;
        } else {
            high = middle;
        }
    }

    let guess = Ratio::simplest_in(&low, &high);
    if guess.pow(degree) == *value {
        return Enclosure {
            below: guess.clone(),
            above: guess,
        };
    }

    // The rest of the width is spent on shorter fractions.
    let lowest = (&low - &quarter).max(&low / Ratio::from(2));
    let highest = (&high + &quarter).min(Ratio::ONE);
    Enclosure {
        below: Ratio::simplest_in(&lowest, &low),
        above: Ratio::simplest_in(&high, &highest),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn polynomial(coefficients: &[&str]) -> Polynomial {
        coefficients
            .iter()
            .map(|text| text.parse().unwrap())
            .collect()
    }

    #[test]
    fn decides_signs_at_an_irrational_root_of_a_reducible_polynomial() {
        // (z² − 1/2)(z − 1/3)²
        let mut root =
            Root::greatest(&polynomial(&["-1/18", "1/3", "-7/18", "-2/3", "1"])).unwrap();
        assert!(
            root.sign(&polynomial(&[
                "-0.70710678118654752440084436210484903928",
                "1"
            ]))
            .is_gt()
        );
        assert!(root.sign(&polynomial(&["-1", "0", "2"])).is_eq());
        assert_eq!(root.polynomial, polynomial(&["-1/2", "0", "1"]));
        assert!(Root::greatest(&polynomial(&["0", "1", "1"])).is_none());
    }
}
