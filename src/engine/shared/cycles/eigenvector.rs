//! The state that a linear map only scales, exactly.
//!
//! If μ is the least polynomial with μ(map)·start = 0, and z a root of it, then
//! (μ(Z) / (Z − z))(map)·start is an eigenvector for z.

use super::algebraic::Root;
use super::polynomial::times;
use crate::engine::shared::geometry::linear::{Form, basis, plus};
use crate::evidence::witnesses::Polynomial;
use crate::vocabulary::ratio::Ratio;

pub struct Eigenvector {
    /// The eigenvalue z.
    pub root: Root,
    /// Each entry as a polynomial in z.
    pub entries: Vec<Polynomial>,
}

/// The eigenvector for the greatest real eigenvalue of `map` that shows in `start`.
pub fn dominant(start: Vec<Ratio>, map: impl Fn(Vec<Ratio>) -> Vec<Ratio>) -> Option<Eigenvector> {
    let n = start.len();
    let mut powers = vec![start];
    let least = least_polynomial(&mut powers, map);
    let root = Root::greatest(&least)?;

    // The coefficient of Z^k in μ(Z) / (Z − z) has the coefficients of μ above the k-th.
    let degree = powers.len() - 1;
    let entry = |p: usize| {
        let sum = (0..degree).fold(Polynomial::new(), |sum, k| {
            plus(&sum, &powers[k][p], &least[k + 1..])
        });
        root.reduce(&sum)
    };
    let entries: Vec<Polynomial> = (0..n).map(entry).collect();

    let size = entries.iter().flatten().map(Ratio::abs).max()?;
    if size.is_zero() {
        return None;
    }
    let factor = Ratio::ONE / size;
    let entries = entries.iter().map(|entry| times(&factor, entry)).collect();
    Some(Eigenvector { root, entries })
}

/// A row of Gaussian elimination: a reduced vector, with the polynomial in the map that gives it.
struct Reduced {
    pivot: usize,
    vector: Form,
    polynomial: Polynomial,
}

/// Adds images to `powers`, which starts with one vector, until the last depends on those before it.
fn least_polynomial(
    powers: &mut Vec<Vec<Ratio>>,
    map: impl Fn(Vec<Ratio>) -> Vec<Ratio>,
) -> Polynomial {
    let mut rows: Vec<Reduced> = Vec::new();
    loop {
        let degree = rows.len();
        let mut vector = powers[degree].clone();
        let mut polynomial = basis(degree + 1, degree);
        for row in &rows {
            let factor = -(&vector[row.pivot] / &row.vector[row.pivot]);
            vector = plus(&vector, &factor, &row.vector);
            polynomial = plus(&polynomial, &factor, &row.polynomial);
        }

        let Some(pivot) = vector.iter().position(|value| !value.is_zero()) else {
            return polynomial;
        };
        powers.push(map(powers[degree].clone()));
        rows.push(Reduced {
            pivot,
            vector,
            polynomial,
        });
    }
}
