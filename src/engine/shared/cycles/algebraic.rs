//! Exact signs at a real root of a polynomial, since a rate is often irrational.

use std::cmp::Ordering;

use itertools::Itertools;

use crate::engine::shared::geometry::linear::plus;
use crate::evidence::witnesses::Polynomial;
use crate::vocabulary::ratio::Ratio;

fn trimmed(mut polynomial: Polynomial) -> Polynomial {
    while polynomial.pop_if(|leading| leading.is_zero()).is_some() {}
    polynomial
}

pub fn times_z(polynomial: &[Ratio]) -> Polynomial {
    [&[Ratio::ZERO], polynomial].concat()
}

/// Quotient and remainder; the divisor is trimmed and not zero.
fn divide(dividend: &[Ratio], divisor: &[Ratio]) -> (Polynomial, Polynomial) {
    let (mut quotient, mut rest) = (Polynomial::new(), trimmed(dividend.to_vec()));
    while let Some(degree) = rest.len().checked_sub(divisor.len()) {
        let (factor, padding) = (
            &rest[rest.len() - 1] / &divisor[divisor.len() - 1],
            vec![Ratio::ZERO; degree],
        );
        quotient = plus(&quotient, &factor, &[&padding[..], &[Ratio::ONE]].concat());
        rest = trimmed(plus(&rest, &-factor, &[&padding[..], divisor].concat()));
    }
    (quotient, rest)
}

/// The monic greatest common divisor; `a` is trimmed and not zero.
fn gcd(a: &[Ratio], b: &[Ratio]) -> Polynomial {
    match trimmed(b.to_vec()) {
        b if b.is_empty() => a
            .iter()
            .map(|coefficient| coefficient / &a[a.len() - 1])
            .collect(),
        b => gcd(&b, &divide(a, &b).1),
    }
}

fn derivative(polynomial: &[Ratio]) -> Polynomial {
    polynomial
        .iter()
        .enumerate()
        .skip(1)
        .map(|(power, coefficient)| coefficient * Ratio::count(power))
        .collect()
}

fn sign_at(polynomial: &[Ratio], z: &Ratio) -> Ordering {
    polynomial
        .iter()
        .rev()
        .fold(Ratio::ZERO, |value, coefficient| value * z + coefficient)
        .sign()
}

/// The only root of `polynomial` from `low` to `high`. It is a simple root, and `low` is not negative.
#[derive(Clone, Debug)]
pub struct Root {
    pub polynomial: Polynomial,
    pub low: Ratio,
    pub high: Ratio,
}

impl Root {
    /// The greatest root in (0, 1] of a monic polynomial, isolated by Sturm's theorem.
    pub fn greatest(polynomial: &[Ratio]) -> Option<Self> {
        let polynomial = divide(polynomial, &gcd(polynomial, &derivative(polynomial))).0;
        let mut sturm = vec![polynomial.clone(), derivative(&polynomial)];
        while let [.., a, b] = &sturm[..]
            && !b.is_empty()
        {
            sturm.push(plus(&[], &Ratio::from(-1), &divide(a, b).1));
        }
        let changes = |z: &Ratio| {
            sturm
                .iter()
                .map(|member| sign_at(member, z))
                .filter(|sign| sign.is_ne())
                .dedup()
                .count()
        };
        let (mut low, mut high) = (Ratio::ZERO, Ratio::ONE);
        if changes(&low) == changes(&high) {
            return None;
        }
        while changes(&low) > changes(&high) + 1 || sign_at(&polynomial, &low).is_eq() {
            let middle = (&low + &high) / Ratio::from(2);
            if changes(&middle) > changes(&high) {
                low = middle
            } else {
                high = middle
            }
        }
        let mut root = Self {
            polynomial,
            low,
            high,
        };
        root.narrow_to(&Ratio::new(1, 2).pow(96));
        let guess = Ratio::simplest_in(&root.low, &root.high);
        if sign_at(&root.polynomial, &guess).is_eq() {
            root = Self {
                polynomial: vec![-guess.clone(), Ratio::ONE],
                low: guess.clone(),
                high: guess,
            };
        }
        Some(root)
    }

    fn halve(&mut self) {
        let middle = (&self.low + &self.high) / Ratio::from(2);
        if sign_at(&self.polynomial, &middle) == sign_at(&self.polynomial, &self.low) {
            self.low = middle
        } else {
            self.high = middle
        }
    }

    /// Until the interval is at most this share of the root.
    pub fn narrow_to(&mut self, share: &Ratio) {
        while &self.high - &self.low > share * &self.low {
            self.halve();
        }
    }

    pub fn reduce(&self, polynomial: &[Ratio]) -> Polynomial {
        divide(polynomial, &self.polynomial).1
    }

    /// The sign of `polynomial` at the root. A zero shows a factor that has the root, which then
    /// replaces the root's polynomial; any other sign shows once the interval is narrow enough.
    pub fn sign(&mut self, polynomial: &[Ratio]) -> Ordering {
        let polynomial = self.reduce(polynomial);
        let common = gcd(&self.polynomial, &polynomial);
        if self.low == self.high && polynomial.is_empty()
            || sign_at(&common, &self.low) != sign_at(&common, &self.high)
        {
            self.polynomial = common;
            return Ordering::Equal;
        }
        loop {
            let ends = polynomial.iter().enumerate().map(|(power, coefficient)| {
                [&self.low, &self.high].map(|z| coefficient * z.pow(power))
            });
            let (least, most) = ends.fold((Ratio::ZERO, Ratio::ZERO), |(least, most), [a, b]| {
                (least + (&a).min(&b), most + a.max(b))
            });
            if least.sign() == most.sign() {
                return least.sign();
            }
            self.halve();
        }
    }
}

/// Simple fractions below and above the `degree`-th root of a `value` in [0, 1], at most `width` apart.
/// They are equal if the root is a simple fraction.
pub fn bracket_root(value: &Ratio, degree: usize, width: &Ratio) -> (Ratio, Ratio) {
    let quarter = width / Ratio::from(4);
    let (mut low, mut high) = (Ratio::ZERO, Ratio::ONE);
    while &high - &low > quarter {
        let middle = (&low + &high) / Ratio::from(2);
        if middle.pow(degree) <= *value {
            low = middle
        } else {
            high = middle
        }
    }
    let guess = Ratio::simplest_in(&low, &high);
    if guess.pow(degree) == *value {
        return (guess.clone(), guess);
    }
    (
        Ratio::simplest_in(&(&low - &quarter).max(&low / Ratio::from(2)), &low),
        Ratio::simplest_in(&high, &(&high + &quarter).min(Ratio::ONE)),
    )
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
