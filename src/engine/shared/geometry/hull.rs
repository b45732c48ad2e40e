//! Convex hulls, built a point at a time. The facets of a hull are the rays of the dual cone, in which
//! each point is a constraint.

use itertools::Itertools;

use super::cone::{Cone, Ray, Tight};
use crate::vocabulary::integer::{Int, Vector, dot};
use crate::vocabulary::ratio::Ratio;

/// Far above the rounding error of a float product of up to 17 terms, relative to their absolute sum.
const RELATIVE_ERROR: f64 = 1e-13;
/// Covers what underflow loses.
const ABSOLUTE_ERROR: f64 = 1e-280;
const GROUP: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Inside,
    /// On a facet that does not pass through the origin: scaled up, the point would be outside.
    Touching,
    Outside,
}

#[derive(Clone, Debug)]
pub struct Hull {
    dual: Cone,
    points: Vec<Vector>,
    /// The facets as floats, in groups, coordinate by coordinate.
    approximate: Vec<[f64; GROUP]>,
}

/// The direction of `vector` as floats of a size that neither overflows nor underflows in products.
pub fn approximate(vector: &[Int]) -> impl Iterator<Item = f64> + '_ {
    let shift = if vector.iter().all(|entry| matches!(entry, Int::Small(_))) {
        0
    } else {
        vector
            .iter()
            .map(Int::bits)
            .max()
            .unwrap_or(0)
            .saturating_sub(60)
    };
    vector.iter().map(move |entry| entry.scaled_f64(shift))
}

impl Hull {
    pub fn of(dimension: usize, points: impl IntoIterator<Item = Vector>) -> Self {
        let mut hull = Self {
            dual: Cone::whole(dimension),
            points: Vec::new(),
            approximate: Vec::new(),
        };
        points.into_iter().for_each(|point| hull.insert(&point));
        hull
    }

    pub fn insert(&mut self, point: &Vector) {
        if self.locate(point) != Place::Outside {
            return;
        }
        self.dual.restrict(point);
        self.points.push(point.clone());
        self.approximate.clear();
        self.approximate.resize(
            self.dual.rays.len().div_ceil(GROUP) * point.len(),
            [0.0; GROUP],
        );
        for (index, facet) in self.dual.vectors().enumerate() {
            for (axis, value) in approximate(facet).enumerate() {
                self.approximate[index / GROUP * point.len() + axis][index % GROUP] = value;
            }
        }
    }

    /// Floats only skip the facets that the point is inside of by more than their error. Integers decide the rest.
    pub fn locate(&self, point: &[Int]) -> Place {
        if self
            .dual
            .lines
            .iter()
            .any(|equation| !dot(equation, point).is_zero())
        {
            return Place::Outside;
        }
        let floats: smallvec::SmallVec<[f64; 8]> = approximate(point).collect();
        let mut place = Place::Inside;
        for (group, facets) in self
            .approximate
            .chunks_exact(point.len())
            .zip(self.dual.rays.chunks(GROUP))
        {
            let mut least = [-ABSOLUTE_ERROR; GROUP];
            for (coefficients, coordinate) in group.iter().zip(&floats) {
                for (sum, coefficient) in least.iter_mut().zip(coefficients) {
                    let term = coefficient * coordinate;
                    *sum += term - RELATIVE_ERROR * term.abs();
                }
            }
            if least.iter().fold(true, |all, &sum| all & (sum > 0.0)) {
                continue;
            }
            for (facet, _) in facets.iter().zip(least).filter(|&(_, sum)| sum <= 0.0) {
                match dot(&facet.vector, point).sign() {
                    std::cmp::Ordering::Less => return Place::Outside,
                    std::cmp::Ordering::Equal if !facet.vector[0].is_zero() => {
                        place = Place::Touching
                    }
                    _ => {}
                }
            }
        }
        place
    }

    /// The least λ such that the point lies in λ times the hull, which holds the origin.
    pub fn gauge(&self, point: &[Int]) -> Option<Ratio> {
        if self
            .dual
            .lines
            .iter()
            .any(|equation| !dot(equation, point).is_zero())
        {
            return None;
        }
        let (mut top, mut bottom) = (Int::ZERO, Int::ONE);
        for facet in self.dual.vectors() {
            let pull = -&dot(&facet[1..], &point[1..]);
            if &pull * &bottom > &top * &facet[0] {
                (top, bottom) = (pull, facet[0].clone());
            }
            if bottom.is_zero() {
                return None;
            }
        }
        Some(Ratio::of(&top, &(&bottom * &point[0])))
    }

    /// Forms that are at least 0 exactly on the hull.
    pub fn inequalities(&self) -> impl Iterator<Item = Vector> + '_ {
        let equations = self
            .dual
            .lines
            .iter()
            .flat_map(|line| [line.clone(), crate::vocabulary::integer::negated(line)]);
        equations.chain(self.dual.vectors().cloned())
    }

    /// The hull by its vertices, in a fixed order. A point is a vertex unless another lies on all of its facets.
    pub fn cone(&self) -> Cone {
        let mut facets = vec![Tight::default(); self.points.len()];
        for (number, facet) in self.dual.rays.iter().enumerate() {
            facet
                .tight
                .indices()
                .for_each(|point| facets[point].insert(number));
        }
        let is_vertex = |&point: &usize| {
            (0..facets.len())
                .all(|other| other == point || !facets[point].is_within(&facets[other]))
        };
        let vertices = (0..facets.len())
            .filter(is_vertex)
            .sorted_by_key(|&point| &self.points[point]);
        Cone {
            rays: vertices
                .map(|point| Ray {
                    vector: self.points[point].clone(),
                    tight: facets[point].clone(),
                })
                .collect(),
            lines: Vec::new(),
            rank: self.dual.rank - self.dual.lines.len(),
            constraints: self.dual.rays.len(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vocabulary::integer::{cross, primitive};
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    /// A linear form is greatest at the same value on all points as on the vertices, and on a cut
    /// hull as on the points on that side together with all crossings of segments.
    #[test]
    fn hulls_and_cuts_keep_every_linear_maximum() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
        for trial in 0..300 {
            let dimension = 2 + trial % 4;
            let mut vector = |h: i64| {
                (0..dimension)
                    .map(|axis| {
                        Int::Small(if axis == 0 {
                            h
                        } else {
                            random.random_range(-2..=2)
                        })
                    })
                    .collect::<Vector>()
            };
            let points = (0..1 + trial % 13)
                .map(|_| primitive(vector(2)))
                .collect_vec();
            let (hull, form) = (Hull::of(dimension, points.clone()), vector(0));
            assert!(
                points
                    .iter()
                    .all(|point| hull.locate(point) != Place::Outside)
            );
            let value = |point: &Vector| dot(&form, point);
            let (above, below): (Vec<_>, Vec<_>) = points
                .iter()
                .cloned()
                .partition(|point| value(point).sign().is_ge());
            let crossings = above
                .iter()
                .cartesian_product(&below)
                .map(|(a, b)| cross(&value(a), b, &value(b), a));
            let naive = crossings.chain(above.iter().cloned()).collect_vec();
            let whole = hull.cone();
            let side = whole.cut(&form).side(std::cmp::Ordering::Greater);
            for _ in 0..20 {
                let goal = vector(0);
                let best = |points: Vec<&Vector>| {
                    points
                        .into_iter()
                        .map(|point| Ratio::of(&dot(&goal, point), &point[0]))
                        .max()
                };
                assert_eq!(
                    best(whole.vectors().collect()),
                    best(points.iter().collect())
                );
                assert_eq!(best(side.vectors().collect()), best(naive.iter().collect()));
            }
        }
    }
}
