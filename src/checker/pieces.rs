//! Polytopes of states, cut until a computation takes one course on each piece.
//!
//! Rules commute with shifting, so the value in the first place is taken as 0, and a state is the vector
//! (h, x₁, …, xₙ₋₁) of the other places over the denominator h. States in agreement stay so, and are ignored.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::cone::Cone;
use super::rejection::Result;
use super::rule::{Sign, Value};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::integer::{Int, Vector, direction, dot, negated};
use crate::vocabulary::ratio::Ratio;

/// The value in each place, as a form on states.
pub fn places(n: usize) -> Vec<Value> {
    (0..n)
        .map(|place| {
            (0..n)
                .map(|axis| Ratio::from(i64::from(place > 0 && axis == place)))
                .collect()
        })
        .collect()
}

/// The state with these values.
pub fn state(values: &[Ratio]) -> Vector {
    direction(
        &[Ratio::ONE]
            .into_iter()
            .chain(values[1..].iter().map(|value| value - &values[0]))
            .collect::<Vec<_>>(),
    )
}

pub fn is_agreement(state: &[Int]) -> bool {
    state.iter().skip(1).all(Int::is_zero)
}

#[derive(Clone)]
pub struct Piece {
    pub polytope: Cone,
    /// For a rule that jumps where values tie: forms that are positive on all the states meant, though
    /// the closed polytope may touch their zeros. `None` for a continuous rule, where a boundary may
    /// count with either side.
    pub strict: Option<Vec<Vector>>,
}

impl Piece {
    /// The convex hull of `states`.
    pub fn hull(
        n: usize,
        states: impl IntoIterator<Item = Vector>,
        strict: Option<Vec<Vector>>,
        budget: &Budget,
    ) -> Result<Self> {
        Ok(Self {
            polytope: Cone::new(n, Cone::new(n, states, budget)?.generators(), budget)?,
            strict,
        })
    }

    /// False only if the hull of these vertices holds none of the states meant.
    fn may_hold_states<'a>(&self, mut vertices: impl Iterator<Item = &'a Vector> + Clone) -> bool {
        self.strict.iter().flatten().all(|form| {
            vertices
                .clone()
                .any(|vertex| dot(form, vertex).sign().is_gt())
        }) && vertices.any(|vertex| !is_agreement(vertex))
    }

    fn sign(&self, form: &Vector) -> Option<Ordering> {
        let signs: Vec<_> = self
            .polytope
            .vertices()
            .map(|vertex| (dot(form, vertex).sign(), vertex))
            .collect();
        let occurs = |side: Ordering| signs.iter().any(|(sign, _)| *sign == side);
        let zeros = signs
            .iter()
            .filter(|(sign, _)| sign.is_eq())
            .map(|(_, vertex)| *vertex);
        match (occurs(Less), occurs(Greater)) {
            (false, false) => Some(Equal),
            (true, true) => None,
            _ if self.strict.is_some() && self.may_hold_states(zeros) => None,
            (_, is_positive) => Some(if is_positive { Greater } else { Less }),
        }
    }

    fn side(&self, form: &Vector, side: Ordering) -> Self {
        let (mut strict, form) = (
            self.strict.clone(),
            if side == Less {
                negated(form)
            } else {
                form.clone()
            },
        );
        let mut polytope = self.polytope.restricted(&form);
        if side == Equal {
            polytope = polytope.restricted(&negated(&form));
        } else if let Some(strict) = &mut strict {
            strict.push(form);
        }
        Self { polytope, strict }
    }

    /// Runs `compute`. Whenever it asks for a sign that varies, the piece is cut there and it runs again on
    /// each side. `visit` gets each final piece with the result.
    pub fn for_each<T>(
        &self,
        budget: &Budget,
        compute: &impl Fn(&mut Sign) -> Result<T, Value>,
        visit: &mut impl FnMut(&Cone, T) -> Result<()>,
    ) -> Result<()> {
        self.continue_after(&[], budget, compute, visit)
    }

    /// `compute` asks the same questions in each run, so the `answers` so far are given again.
    fn continue_after<T>(
        &self,
        answers: &[Ordering],
        budget: &Budget,
        compute: &impl Fn(&mut Sign) -> Result<T, Value>,
        visit: &mut impl FnMut(&Cone, T) -> Result<()>,
    ) -> Result<()> {
        budget.check()?;
        if !self.may_hold_states(self.polytope.vertices()) {
            return Ok(());
        }
        let mut given = Vec::new();
        let outcome = compute(&mut |form| {
            let answer = answers
                .get(given.len())
                .copied()
                .or_else(|| self.sign(&direction(&form)))
                .ok_or(form)?;
            given.push(answer);
            Ok(answer)
        });
        match outcome {
            Ok(result) => visit(&self.polytope, result),
            Err(form) => [Less, Equal, Greater]
                .into_iter()
                .filter(|side| side.is_ne() || self.strict.is_some())
                .try_for_each(|side| {
                    self.side(&direction(&form), side).continue_after(
                        &[&given[..], &[side]].concat(),
                        budget,
                        compute,
                        visit,
                    )
                }),
        }
    }
}
