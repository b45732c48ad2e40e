//! Forms on states, applied in integers.

use crate::checker::shared::numbers::Form;
use crate::vocabulary::integer::{Int, Vector, common_denominator, dot, scaled};
use crate::vocabulary::ratio::Ratio;

pub struct LinearMap {
    denominator: Int,
    rows: Vec<Vector>,
}

impl LinearMap {
    /// The map that gives each of `forms`, divided by the positive `divisor`.
    pub fn new(forms: &[Form], divisor: &Ratio) -> Self {
        let common = common_denominator(forms.iter().flat_map(|form| form.iter()));
        let scale = &common * &divisor.denominator();
        Self {
            denominator: &common * &divisor.numerator(),
            rows: forms.iter().map(|form| scaled(form, &scale)).collect(),
        }
    }

    /// A denominator, and then the value of each form over it.
    pub fn apply(&self, state: &Vector) -> Vector {
        let denominator = &self.denominator * &state[0];
        let values = self.rows.iter().map(|row| dot(row, state));
        std::iter::once(denominator).chain(values).collect()
    }
}
