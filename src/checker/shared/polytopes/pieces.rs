//! Polytopes of states, cut until a computation takes one course on each piece.
//!
//! A computation that only adds forms and asks for their signs is linear on each such piece, so its vertices
//! decide. States in agreement stay so, and are ignored.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::cone::Cone;
use crate::checker::rejection::Result;
use crate::checker::shared::numbers::{Form, Sign};
use crate::checker::shared::places::is_agreement;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::integer::{Vector, direction, dot, negated};

/// For a rule that jumps where values tie: forms that are positive on all the states meant, though the
/// closed polytope may touch their zeros. `None` for a continuous rule, where a boundary may count with
/// either side.
pub type StrictForms = Option<Vec<Vector>>;

#[derive(Clone)]
pub struct Piece {
    pub polytope: Cone,
    strict: StrictForms,
}

impl Piece {
    /// The convex hull of `states`.
    pub fn hull(
        n: usize,
        states: impl IntoIterator<Item = Vector>,
        strict: StrictForms,
        budget: &Budget,
    ) -> Result<Self> {
        let dual = Cone::new(n, states, budget)?;
        let polytope = Cone::new(n, dual.generators(), budget)?;
        Ok(Self { polytope, strict })
    }

    /// Runs `compute`. Whenever it asks for a sign that varies, the piece is cut there and it runs again on
    /// each side. `visit` gets each final piece with the result.
    pub fn for_each<T>(
        &self,
        budget: &Budget,
        compute: &impl Fn(&mut Sign) -> Result<T, Form>,
        visit: &mut impl FnMut(&Cone, T) -> Result<()>,
    ) -> Result<()> {
        self.continue_after(&[], budget, compute, visit)
    }

    /// `compute` asks the same questions in each run, so the `answers` so far are given again.
    fn continue_after<T>(
        &self,
        answers: &[Ordering],
        budget: &Budget,
        compute: &impl Fn(&mut Sign) -> Result<T, Form>,
        visit: &mut impl FnMut(&Cone, T) -> Result<()>,
    ) -> Result<()> {
        budget.check()?;
        if !self.may_hold_states(self.polytope.vertices()) {
            return Ok(());
        }

        let mut given = Vec::new();
        let outcome = compute(&mut |form| {
            let answer = match answers.get(given.len()) {
                Some(&answer) => answer,
                None => self.sign(&direction(&form)).ok_or(form)?,
            };
            given.push(answer);
            Ok(answer)
        });
        let cut = match outcome {
            Ok(result) => return visit(&self.polytope, result),
            Err(undecided) => direction(&undecided),
        };

        for &side in self.sides() {
            let answers = [&given[..], &[side]].concat();
            let part = self.side(&cut, side);
            part.continue_after(&answers, budget, compute, visit)?;
        }
        Ok(())
    }

    /// The signs that need a piece of their own.
    fn sides(&self) -> &'static [Ordering] {
        match self.strict {
            Some(_) => &[Less, Equal, Greater],
            None => &[Less, Greater],
        }
    }

    /// False only if the hull of these vertices holds none of the states meant.
    fn may_hold_states<'a>(&self, mut vertices: impl Iterator<Item = &'a Vector> + Clone) -> bool {
        for form in self.strict.as_deref().unwrap_or_default() {
            let is_positive = |vertex: &Vector| dot(form, vertex).sign().is_gt();
            if !vertices.clone().any(is_positive) {
                return false;
            }
        }
        vertices.any(|vertex| !is_agreement(vertex))
    }

    /// The sign of `form` on all the states meant, if it has one.
    fn sign(&self, form: &Vector) -> Option<Ordering> {
        let vertices = self.polytope.vertices();
        let sign_at = |vertex: &Vector| dot(form, vertex).sign();
        let signs: Vec<Ordering> = vertices.clone().map(sign_at).collect();

        let side = match (signs.contains(&Less), signs.contains(&Greater)) {
            (false, false) => return Some(Equal),
            (true, true) => return None,
            (true, false) => Less,
            (false, true) => Greater,
        };

        // The form is zero on a face, which matters only if the rule may jump there.
        let zeros = vertices.zip(&signs).filter(|(_, sign)| sign.is_eq());
        let face = zeros.map(|(vertex, _)| vertex);
        if self.strict.is_some() && self.may_hold_states(face) {
            return None;
        }
        Some(side)
    }

    /// The part on which `form` has this sign.
    fn side(&self, form: &Vector, side: Ordering) -> Self {
        match side {
            Less => self.positive_side(negated(form)),
            Greater => self.positive_side(form.clone()),
            Equal => Self {
                polytope: self.polytope.restricted(form).restricted(&negated(form)),
                strict: self.strict.clone(),
            },
        }
    }

    fn positive_side(&self, form: Vector) -> Self {
        let polytope = self.polytope.restricted(&form);
        let mut strict = self.strict.clone();
        if let Some(strict) = &mut strict {
            strict.push(form);
        }
        Self { polytope, strict }
    }
}
