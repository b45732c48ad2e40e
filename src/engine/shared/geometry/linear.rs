//! A rule as linear forms: its pieces, and its value on linear combinations.

use std::cmp::Ordering;

use super::cone::Cone;
use crate::vocabulary::expression::{Expression, Term};
use crate::vocabulary::integer::{Vector, direction, negated};
use crate::vocabulary::ratio::Ratio;

/// Coefficients, on whatever basis the caller has.
pub type Form = Vec<Ratio>;

/// `base` + `factor` · `other`; the shorter is padded with zeros.
pub fn plus(base: &[Ratio], factor: &Ratio, other: &[Ratio]) -> Form {
    let entry = |index: usize| match (
        base.get(index),
        other.get(index).filter(|value| !value.is_zero()),
    ) {
        (Some(base), Some(other)) => base + factor * other,
        (None, Some(other)) => factor * other,
        (base, None) => base.cloned().unwrap_or_default(),
    };
    (0..base.len().max(other.len())).map(entry).collect()
}

pub fn minus(left: &[Ratio], right: &[Ratio]) -> Form {
    plus(left, &Ratio::from(-1), right)
}

pub fn basis(length: usize, index: usize) -> Form {
    (0..length)
        .map(|axis| Ratio::from(i64::from(axis == index)))
        .collect()
}

/// A term's value on `sorted`, the forms heard in ascending order of value.
pub fn term_form(term: Term, own: usize, sorted: &[&Form]) -> Form {
    let averaged = &sorted[term.ranks(own, sorted.len())];
    let share = Ratio::ONE / Ratio::count(averaged.len());
    averaged
        .iter()
        .fold(Form::new(), |sum, form| plus(&sum, &share, form))
}

/// The expression's value, where `sign` decides each comparison.
pub fn evaluate(
    expression: &Expression,
    term: &impl Fn(Term) -> Form,
    sign: &mut impl FnMut(&Form) -> Ordering,
) -> Form {
    match expression {
        Expression::Term(inner) => term(*inner),
        Expression::Sum(parts) => parts.iter().fold(Form::new(), |sum, (weight, part)| {
            plus(&sum, weight, &evaluate(part, term, sign))
        }),
        Expression::Min(sides) | Expression::Max(sides) => {
            let [left, right] = [
                evaluate(&sides[0], term, sign),
                evaluate(&sides[1], term, sign),
            ];
            if sign(&minus(&left, &right)).is_lt() == matches!(expression, Expression::Min(_)) {
                left
            } else {
                right
            }
        }
    }
}

/// A part of a cone on which an expression is linear.
pub struct LinearPiece {
    pub cone: Cone,
    /// Forms that are at least 0 on this part.
    pub conditions: Vec<Vector>,
    pub value: Form,
}

/// Cuts `cone` into the closed parts on which the expression is linear.
pub fn pieces(
    expression: &Expression,
    term: &impl Fn(Term) -> Form,
    cone: &Cone,
) -> Vec<LinearPiece> {
    let (mut done, mut open) = (Vec::new(), vec![(cone.clone(), Vec::new())]);
    while let Some((cone, conditions)) = open.pop() {
        let mut undecided: Option<Vector> = None;
        let value = evaluate(expression, term, &mut |form| {
            let form = direction(form);
            let cut = cone.cut(&form);
            if cut.has_negative && cut.has_positive {
                undecided.get_or_insert(form);
            }
            if cut.has_negative {
                Ordering::Less
            } else {
                Ordering::Greater
            }
        });
        match undecided {
            None => done.push(LinearPiece {
                cone,
                conditions,
                value,
            }),
            Some(form) => {
                for condition in [negated(&form), form] {
                    open.push((
                        cone.cut(&condition).side(Ordering::Greater),
                        [&conditions[..], &[condition]].concat(),
                    ));
                }
            }
        }
    }
    done
}
