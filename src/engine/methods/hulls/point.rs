//! States as points: the vector (h, x₁, …, xₙ₋₁) has 0 in the first place and xₖ/h in place k.

use itertools::Itertools;

use crate::engine::shared::geometry::hull::approximate;
use crate::vocabulary::integer::{Int, Vector, direction};
use crate::vocabulary::ratio::Ratio;

/// Whether all values agree.
pub fn is_origin(point: &[Int]) -> bool {
    point[1..].iter().all(Int::is_zero)
}

/// The value in each place.
pub fn values(point: &[Int]) -> Vec<Ratio> {
    let rest = point[1..].iter().map(|entry| Ratio::of(entry, &point[0]));
    std::iter::once(Ratio::ZERO).chain(rest).collect()
}

/// The point of a state, given as the value in each place.
pub fn point_of(values: &[&Ratio]) -> Vector {
    let rest = values[1..].iter().map(|&value| value - values[0]);
    direction(&std::iter::once(Ratio::ONE).chain(rest).collect_vec())
}

/// The items in the order in which a hull should take their points. Far points make many of the
/// others redundant before those cost an insertion.
pub fn far_first<T>(
    items: impl Iterator<Item = T>,
    point: impl Fn(&T) -> &Vector,
) -> impl Iterator<Item = T> {
    items
        .map(|item| (remoteness(point(&item)), item))
        .sorted_by(|(a, _), (b, _)| b.total_cmp(a))
        .map(|(_, item)| item)
}

/// Roughly how far out a point is: the variance of its values, up to a factor.
fn remoteness(point: &[Int]) -> f64 {
    let mut floats = approximate(point);
    let denominator = floats.next().unwrap_or(1.0);

    let mut sum = 0.0;
    let mut squares = 0.0;
    for entry in floats {
        let value = entry / denominator;
        sum += value;
        squares += value * value;
    }
    squares * point.len() as f64 - sum * sum
}
