//! Convex hulls, built a point at a time. The facets of a hull are the rays of the dual cone, in which
//! each point is a constraint.

use std::cmp::Ordering;

use itertools::Itertools;
use smallvec::SmallVec;

use super::cone::{Cone, Ray};
use super::tight::Tight;
use crate::vocabulary::integer::{Int, Vector, dot, negated};
use crate::vocabulary::ratio::Ratio;

/// Far above the rounding error of a float product of up to 17 terms, relative to their absolute sum.
const RELATIVE_ERROR: f64 = 1e-13;
/// Covers what underflow loses.
const ABSOLUTE_ERROR: f64 = 1e-280;
/// How many facets are tested at once, side by side in a vector register.
const GROUP: usize = 4;
/// Big integers are scaled down to this many bits before they become floats.
const FLOAT_BITS: usize = 60;

/// Where a point lies with respect to a hull.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    Inside,
    /// On a facet that does not pass through the origin: scaled up, the point would be outside.
    Touching,
    Outside,
}

/// The convex hull of some points and directions.
#[derive(Clone, Debug)]
pub struct Hull {
    /// Its rays are the hull's facets, and its lines are the equations that the hull meets.
    dual: Cone,
    /// The points that lay outside when they came, in the order of the dual's constraints.
    points: Vec<Vector>,
    /// The facets as floats, in groups, coordinate by coordinate.
    float_facets: Vec<[f64; GROUP]>,
}

impl Hull {
    pub fn of(dimension: usize, points: impl IntoIterator<Item = Vector>) -> Self {
        let mut hull = Self {
            dual: Cone::whole(dimension),
            points: Vec::new(),
            float_facets: Vec::new(),
        };
        for point in points {
            hull.insert(&point);
        }
        hull
    }

    pub fn insert(&mut self, point: &Vector) {
        if self.locate(point) != Location::Outside {
            return;
        }
        self.dual.restrict(point);
        self.points.push(point.clone());
        self.approximate_facets(point.len());
    }

    fn approximate_facets(&mut self, dimension: usize) {
        let groups = self.dual.rays.len().div_ceil(GROUP);
        self.float_facets.clear();
        self.float_facets.resize(groups * dimension, [0.0; GROUP]);

        for (index, facet) in self.dual.vectors().enumerate() {
            let group_start = index / GROUP * dimension;
            for (axis, value) in approximate(facet).enumerate() {
                self.float_facets[group_start + axis][index % GROUP] = value;
            }
        }
    }

    /// Floats only skip the facets that the point is inside of by more than their error. Integers
    /// decide the rest.
    pub fn locate(&self, point: &[Int]) -> Location {
        if !self.spans(point) {
            return Location::Outside;
        }

        let floats: SmallVec<[f64; 8]> = approximate(point).collect();
        let groups = self.float_facets.chunks_exact(point.len());
        let mut location = Location::Inside;
        for (group, facets) in groups.zip(self.dual.rays.chunks(GROUP)) {
            let least = least_values(group, &floats);
            if all_positive(least) {
                continue;
            }

            for (facet, least) in facets.iter().zip(least) {
                if least > 0.0 {
                    continue;
                }
                match dot(&facet.vector, point).sign() {
                    Ordering::Less => return Location::Outside,
                    Ordering::Equal if !facet.vector[0].is_zero() => location = Location::Touching,
                    Ordering::Equal | Ordering::Greater => {}
                }
            }
        }
        location
    }

    /// Whether the point meets every equation that the hull meets.
    #[inline]
    fn spans(&self, point: &[Int]) -> bool {
        let mut equations = self.dual.lines.iter();
        equations.all(|equation| dot(equation, point).is_zero())
    }

    /// The least λ such that the point lies in λ times the hull, which holds the origin.
    pub fn gauge(&self, point: &[Int]) -> Option<Ratio> {
        if !self.spans(point) {
            return None;
        }

        // The facet (b, a) needs λ·b ≥ −a·x. The greatest such λ is kept as an unreduced fraction.
        let mut numerator = Int::ZERO;
        let mut denominator = Int::ONE;
        for facet in self.dual.vectors() {
            let pull = -&dot(&facet[1..], &point[1..]);
            if &pull * &denominator > &numerator * &facet[0] {
                numerator = pull;
                denominator = facet[0].clone();
            }
            if denominator.is_zero() {
                return None;
            }
        }
        Some(Ratio::of(&numerator, &(&denominator * &point[0])))
    }

    /// Forms that are at least 0 exactly on the hull.
    pub fn inequalities(&self) -> impl Iterator<Item = Vector> + '_ {
        let equations = self.dual.lines.iter();
        let both_ways = equations.flat_map(|equation| [equation.clone(), negated(equation)]);
        both_ways.chain(self.dual.vectors().cloned())
    }

    /// The hull by its vertices, in a fixed order. A point is a vertex unless another lies on all of
    /// its facets.
    pub fn cone(&self) -> Cone {
        let facets = self.facets_through_points();
        let is_vertex = |&point: &usize| {
            (0..facets.len())
                .all(|other| other == point || !facets[point].is_within(&facets[other]))
        };

        let vertices = (0..facets.len())
            .filter(is_vertex)
            .sorted_by_key(|&point| &self.points[point]);
        let rays = vertices.map(|point| Ray {
            vector: self.points[point].clone(),
            tight: facets[point].clone(),
        });

        Cone {
            rays: rays.collect(),
            lines: Vec::new(),
            rank: self.dual.rank - self.dual.lines.len(),
            constraints: self.dual.rays.len(),
        }
    }

    /// For each point, the facets that it lies on.
    fn facets_through_points(&self) -> Vec<Tight> {
        let mut facets = vec![Tight::default(); self.points.len()];
        for (number, facet) in self.dual.rays.iter().enumerate() {
            for point in facet.tight.indices() {
                facets[point].insert(number);
            }
        }
        facets
    }
}

/// The direction of `vector` as floats of a size that neither overflows nor underflows in products.
pub fn approximate(vector: &[Int]) -> impl Iterator<Item = f64> + '_ {
    let shift = if vector.iter().all(|entry| matches!(entry, Int::Small(_))) {
        0
    } else {
        let longest = vector.iter().map(Int::bits).max().unwrap_or(0);
        longest.saturating_sub(FLOAT_BITS)
    };
    vector.iter().map(move |entry| entry.scaled_f64(shift))
}

/// For each facet of a group, a float that is below its exact value at the point.
#[inline]
fn least_values(group: &[[f64; GROUP]], point: &[f64]) -> [f64; GROUP] {
    let mut least = [-ABSOLUTE_ERROR; GROUP];
    for (coefficients, coordinate) in group.iter().zip(point) {
        for (sum, coefficient) in least.iter_mut().zip(coefficients) {
            let term = coefficient * coordinate;
            *sum += term - RELATIVE_ERROR * term.abs();
        }
    }
    least
}

/// It has no early exit, so that it compiles to one vector comparison.
#[inline]
fn all_positive(values: [f64; GROUP]) -> bool {
    values.iter().fold(true, |all, &value| all & (value > 0.0))
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    use super::*;
    use crate::vocabulary::integer::{cross, primitive};

    /// A vector that starts with `first` and goes on with small random entries.
    fn random_vector(first: i64, dimension: usize, random: &mut Xoshiro256PlusPlus) -> Vector {
        let rest = (1..dimension).map(|_| random.random_range(-2..=2));
        std::iter::once(first).chain(rest).map(Int::Small).collect()
    }

    /// The points where `form` is at least 0, and where each segment between two points crosses 0.
    fn naive_side(points: &[Vector], form: &[Int]) -> Vec<Vector> {
        let value = |point: &Vector| dot(form, point);
        let (above, below): (Vec<_>, Vec<_>) =
            points.iter().partition(|point| value(point).sign().is_ge());

        let mut side = Vec::new();
        for high in above {
            side.push(high.clone());
            for low in &below {
                side.push(cross(&value(high), low, &value(low), high));
            }
        }
        side
    }

    fn maximum<'a>(form: &[Int], points: impl IntoIterator<Item = &'a Vector>) -> Option<Ratio> {
        let value = |point: &Vector| Ratio::of(&dot(form, point), &point[0]);
        points.into_iter().map(value).max()
    }

    /// `locate` in integers alone.
    fn naive_location(hull: &Hull, point: &[Int]) -> Location {
        let is_broken = |form: Vector| dot(&form, point).sign().is_lt();
        let is_touched = |facet: &Vector| !facet[0].is_zero() && dot(facet, point).is_zero();
        if hull.inequalities().any(is_broken) {
            Location::Outside
        } else if hull.dual.vectors().any(is_touched) {
            Location::Touching
        } else {
            Location::Inside
        }
    }

    #[test]
    fn floats_do_not_misplace_a_point_near_a_facet() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(4);
        for trial in 0..200 {
            let dimension = 2 + trial % 4;
            let points = (0..12)
                .map(|_| random_vector(3, dimension, &mut random))
                .collect_vec();
            let hull = Hull::of(dimension, points.clone());

            // Each point is moved by far less than a float can tell.
            let scale = Ratio::from(3).pow(40 + 5 * trial).numerator();
            for point in &points {
                let nudge = random_vector(0, dimension, &mut random);
                let moved = |(entry, step): (&Int, &Int)| &(entry * &scale) + step;
                let near: Vector = point.iter().zip(&nudge).map(moved).collect();

                assert_eq!(hull.locate(point), naive_location(&hull, point));
                assert_eq!(hull.locate(&near), naive_location(&hull, &near));
            }
        }
    }

    #[test]
    fn hulls_and_cuts_keep_every_linear_maximum() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
        for trial in 0..300 {
            let dimension = 2 + trial % 4;
            let points = (0..1 + trial % 13)
                .map(|_| primitive(random_vector(2, dimension, &mut random)))
                .collect_vec();

            let hull = Hull::of(dimension, points.clone());
            for point in &points {
                assert_ne!(hull.locate(point), Location::Outside);
            }

            let form = random_vector(0, dimension, &mut random);
            let whole = hull.cone();
            let side = whole.cut(&form).side(Ordering::Greater);
            let naive = naive_side(&points, &form);
            for _ in 0..20 {
                let goal = random_vector(0, dimension, &mut random);
                assert_eq!(maximum(&goal, whole.vectors()), maximum(&goal, &points));
                assert_eq!(maximum(&goal, side.vectors()), maximum(&goal, &naive));
            }
        }
    }
}
