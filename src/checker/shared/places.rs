//! States as vectors.
//!
//! The values of a state stand in places, which an order gives to the processes. Rules commute with shifting,
//! so the value in the first place is taken as 0. A state is then the vector (h, x₁, …, xₙ₋₁) of the other
//! places over the denominator h.

use super::numbers::{Form, indicator};
use crate::vocabulary::integer::{Int, Vector, direction};
use crate::vocabulary::ratio::Ratio;

/// The value in each place, as a form on states.
pub fn places(n: usize) -> Vec<Form> {
    let value_in = |place: usize| {
        let weights = (0..n).map(|axis| indicator(place > 0 && axis == place));
        weights.collect()
    };
    (0..n).map(value_in).collect()
}

/// The state with these values, of which there is at least one.
pub fn state(values: &[Ratio]) -> Vector {
    let mut entries = vec![Ratio::ONE];
    entries.extend(values[1..].iter().map(|value| value - &values[0]));
    direction(&entries)
}

/// The state with 0 in the places before `first_one`, and 1 from there on.
pub fn step_state(n: usize, first_one: usize) -> Vector {
    let values: Vec<Ratio> = (0..n).map(|place| indicator(place >= first_one)).collect();
    state(&values)
}

pub fn is_agreement(state: &[Int]) -> bool {
    state.iter().skip(1).all(Int::is_zero)
}
