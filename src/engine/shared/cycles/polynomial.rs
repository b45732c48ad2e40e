//! Polynomials with rational coefficients, listed from the constant up.

use std::cmp::Ordering;

use crate::engine::shared::geometry::linear::plus;
use crate::evidence::witnesses::Polynomial;
use crate::vocabulary::ratio::Ratio;

pub struct LongDivision {
    pub quotient: Polynomial,
    pub remainder: Polynomial,
}

/// The polynomial without leading zeros. Zero itself becomes empty.
fn trimmed(mut polynomial: Polynomial) -> Polynomial {
    while polynomial.last().is_some_and(Ratio::is_zero) {
        polynomial.pop();
    }
    polynomial
}

pub fn times(factor: &Ratio, polynomial: &[Ratio]) -> Polynomial {
    polynomial
        .iter()
        .map(|coefficient| factor * coefficient)
        .collect()
}

pub fn times_z(polynomial: &[Ratio]) -> Polynomial {
    times_power(1, polynomial)
}

/// The polynomial times z^`power`.
fn times_power(power: usize, polynomial: &[Ratio]) -> Polynomial {
    let mut shifted = vec![Ratio::ZERO; power];
    shifted.extend_from_slice(polynomial);
    shifted
}

/// The divisor is trimmed and not zero.
pub fn divide(dividend: &[Ratio], divisor: &[Ratio]) -> LongDivision {
    let mut quotient = Polynomial::new();
    let mut remainder = trimmed(dividend.to_vec());
    while let Some(power) = remainder.len().checked_sub(divisor.len()) {
        let factor = &remainder[remainder.len() - 1] / &divisor[divisor.len() - 1];
        quotient = plus(&quotient, &factor, &times_power(power, &[Ratio::ONE]));
        remainder = trimmed(plus(&remainder, &-factor, &times_power(power, divisor)));
    }
    LongDivision {
        quotient,
        remainder,
    }
}

/// The monic greatest common divisor; `first` is trimmed and not zero.
pub fn gcd(first: &[Ratio], second: &[Ratio]) -> Polynomial {
    let second = trimmed(second.to_vec());
    if second.is_empty() {
        return times(&(Ratio::ONE / &first[first.len() - 1]), first);
    }
    gcd(&second, &divide(first, &second).remainder)
}

pub fn derivative(polynomial: &[Ratio]) -> Polynomial {
    let terms = polynomial.iter().enumerate().skip(1);
    terms
        .map(|(power, coefficient)| coefficient * Ratio::count(power))
        .collect()
}

pub fn sign_at(polynomial: &[Ratio], z: &Ratio) -> Ordering {
    let from_the_top = polynomial.iter().rev();
    from_the_top
        .fold(Ratio::ZERO, |value, coefficient| value * z + coefficient)
        .sign()
}
