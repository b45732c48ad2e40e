//! Linear constraints on states.

use std::cmp::Ordering;

use crate::vocabulary::integer::{Int, Vector, primitive};

/// What a constraint asks of the value of its form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    Zero,
    Positive,
    NotNegative,
}

impl Relation {
    /// The side of a cut that is the closure of the states with this relation.
    pub fn side(self) -> Ordering {
        match self {
            Self::Zero => Ordering::Equal,
            Self::Positive | Self::NotNegative => Ordering::Greater,
        }
    }
}

/// An equation or inequality. The first entry of the form is its constant term.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constraint {
    pub relation: Relation,
    pub form: Vector,
}

impl Constraint {
    pub fn positive(form: Vector) -> Self {
        Self {
            relation: Relation::Positive,
            form,
        }
    }

    pub fn not_negative(form: Vector) -> Self {
        Self {
            relation: Relation::NotNegative,
            form,
        }
    }

    /// Whether it has a constant term, and so asks for a state of some size. All other constraints
    /// pass through the origin, and scaling a state does not affect them.
    pub fn is_threshold(&self) -> bool {
        !self.form[0].is_zero()
    }

    /// The constraint on x for which `rows`·x meets this one.
    pub fn pulled_back(&self, rows: &[Vector]) -> Self {
        Self {
            relation: self.relation,
            form: pulled_back(&self.form, rows),
        }
    }
}

/// The forms that `constraints` require to be positive.
pub fn strict_forms(constraints: &[Constraint]) -> impl Iterator<Item = &Vector> {
    constraints
        .iter()
        .filter(|constraint| constraint.relation == Relation::Positive)
        .map(|constraint| &constraint.form)
}

/// A form that has the sign at x which `form` has at `rows`·x.
pub fn pulled_back(form: &[Int], rows: &[Vector]) -> Vector {
    let entry = |axis: usize| {
        let mut sum = Int::ZERO;
        for (weight, row) in form.iter().zip(rows) {
            sum = &sum + &(weight * &row[axis]);
        }
        sum
    };
    primitive((0..rows[0].len()).map(entry).collect())
}
