//! A rule as linear forms: its pieces, and its value on linear combinations.

use std::cmp::Ordering;

use super::cone::Cone;
use crate::engine::shared::running::update::{Arithmetic, End, Hearing, Update};
use crate::vocabulary::integer::{Vector, direction, negated};
use crate::vocabulary::ratio::Ratio;

/// Coefficients, on whatever basis the caller has.
pub type Form = Vec<Ratio>;

/// `base` + `factor` · `other`; the shorter is padded with zeros.
pub fn plus(base: &[Ratio], factor: &Ratio, other: &[Ratio]) -> Form {
    let entry = |index: usize| {
        let term = other.get(index).filter(|value| !value.is_zero());
        match (base.get(index), term) {
            (Some(base), Some(term)) => base + factor * term,
            (None, Some(term)) => factor * term,
            (base, None) => base.cloned().unwrap_or_default(),
        }
    };
    (0..base.len().max(other.len())).map(entry).collect()
}

pub fn minus(left: &[Ratio], right: &[Ratio]) -> Form {
    plus(left, &Ratio::from(-1), right)
}

/// The form with a 1 at `index`, and zeros elsewhere.
pub fn basis(length: usize, index: usize) -> Form {
    (0..length)
        .map(|axis| Ratio::from(i64::from(axis == index)))
        .collect()
}

/// The value of `form` at `point`.
pub fn inner_product(form: &[Ratio], point: &[Ratio]) -> Ratio {
    let products = form.iter().zip(point).map(|(weight, value)| weight * value);
    products.sum()
}

/// The mean of the forms of `senders`, where `values` has one for each process.
pub fn mean_form(values: &[Form], senders: &[u8]) -> Form {
    let share = Ratio::ONE / Ratio::count(senders.len());
    senders.iter().fold(Form::new(), |sum, &sender| {
        plus(&sum, &share, &values[usize::from(sender)])
    })
}

/// Values that are forms.
pub struct Forms<Mean, Sign> {
    /// Gives the mean of some senders' values.
    pub mean: Mean,
    /// Gives the sign of a form.
    pub sign: Sign,
}

impl<Mean, Sign> Arithmetic for Forms<Mean, Sign>
where
    Mean: Fn(&[u8]) -> Form,
    Sign: FnMut(&Form) -> Ordering,
{
    type Weight = Ratio;
    type Number = Form;

    fn add_mean(&self, sum: &mut Form, weight: &Ratio, senders: &[u8]) {
        *sum = plus(sum, weight, &(self.mean)(senders));
    }

    /// Two forms can differ and still tie at the state in question. Either would do there, and the
    /// left one counts as the greater.
    fn compare(&mut self, left: &Form, right: &Form) -> Ordering {
        (self.sign)(&minus(left, right)).then(Ordering::Greater)
    }
}

/// A part of a cone on which a rule is linear.
pub struct LinearPiece {
    pub cone: Cone,
    /// Forms that are at least 0 on this part.
    pub conditions: Vec<Vector>,
    pub value: Form,
}

/// Cuts `cone` into the closed parts on which one end of the rule's range is linear.
pub fn pieces(
    update: &Update<Ratio>,
    end: End,
    hearing: &Hearing,
    mean: &impl Fn(&[u8]) -> Form,
    cone: &Cone,
) -> Vec<LinearPiece> {
    let mut done = Vec::new();
    let mut open = vec![(cone.clone(), Vec::new())];

    while let Some((cone, conditions)) = open.pop() {
        // The first comparison whose outcome varies on this part.
        let mut undecided: Option<Vector> = None;
        let sign = |form: &Form| {
            let form = direction(form);
            let cut = cone.cut(&form);
            if !cut.has_negative {
                return Ordering::Greater;
            }
            if cut.has_positive {
                undecided.get_or_insert(form);
            }
            Ordering::Less
        };
        let value = update.value(end, hearing, &mut Forms { mean, sign });

        let Some(form) = undecided else {
            done.push(LinearPiece {
                cone,
                conditions,
                value,
            });
            continue;
        };
        for condition in [negated(&form), form] {
            let side = cone.cut(&condition).side(Ordering::Greater);
            let mut narrower = conditions.clone();
            narrower.push(condition);
            open.push((side, narrower));
        }
    }
    done
}
