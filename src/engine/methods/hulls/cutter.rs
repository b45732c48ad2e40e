//! Cutting a polytope into pieces by hyperplanes, depth first.
//!
//! For a continuous rule a hyperplane has two closed sides, and a side that only touches the polytope
//! adds nothing. A rule that merges ties jumps on the hyperplane, so it has three sides; the open ones
//! are kept as their closures, together with the forms that must be positive.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::constraint::{Constraint, Relation, pulled_back, strict_forms};
use super::partition::{Boundary, Partition};
use crate::engine::shared::geometry::cone::{Cone, Cut};
use crate::engine::shared::listing::dynamics::Action;
use crate::vocabulary::integer::{Vector, negated};

/// Takes a piece and what is known of it, and may cut it further.
pub type Visitor<'a, Known> = dyn FnMut(&mut Cutter, &Cone, Known) + 'a;

/// Takes a piece, and the value of each action as a form that holds on it.
pub type BranchVisitor<'a> = dyn FnMut(&mut Cutter, &Cone, &[Vector]) + 'a;

/// Walks through the pieces of a polytope, and knows the constraints of the current one.
pub struct Cutter {
    pub boundary: Boundary,
    /// The constraints that the polytope came with, and then those that lead to the current piece.
    constraints: Vec<Constraint>,
    /// How many the polytope came with.
    inherited: usize,
}

impl Cutter {
    /// `positive` holds the forms that are positive on all real states of the polytope.
    pub fn new(boundary: Boundary, positive: &[Vector]) -> Self {
        Self {
            boundary,
            constraints: positive.iter().cloned().map(Constraint::positive).collect(),
            inherited: positive.len(),
        }
    }

    /// The constraints that cut the current piece out of the polytope.
    pub fn cuts(&self) -> &[Constraint] {
        &self.constraints[self.inherited..]
    }

    /// Visits each side of `form` that holds states other than agreement, with the form's sign there.
    pub fn for_each_side(&mut self, cone: &Cone, form: &Vector, visit: &mut Visitor<Ordering>) {
        let cut = cone.cut(form);
        if !self.boundary.divides(&cut) {
            return visit(self, cone, only_sign(&cut));
        }

        for side in [Less, Equal, Greater] {
            let occurs = match side {
                Less => cut.has_negative,
                Equal => self.boundary == Boundary::Separate,
                Greater => cut.has_positive,
            };
            if !occurs {
                continue;
            }

            // If the hyperplane only touches the polytope, all of it is the closure of the open side.
            let part = if cut.crosses() || side.is_eq() {
                &cut.side(side)
            } else {
                cone
            };
            // An open side has the polytope's full dimension, but a slice may lie where a strict
            // form is 0.
            if side.is_eq() && !self.has_real_states(part) {
                continue;
            }

            self.constraints.push(self.constraint_of_side(form, side));
            visit(self, part, side);
            self.constraints.pop();
        }
    }

    fn has_real_states(&self, part: &Cone) -> bool {
        strict_forms(&self.constraints).all(|form| part.is_positive_somewhere(form))
    }

    fn constraint_of_side(&self, form: &Vector, side: Ordering) -> Constraint {
        let relation = match (side, self.boundary) {
            (Equal, _) => Relation::Zero,
            (Less | Greater, Boundary::Shared) => Relation::NotNegative,
            (Less | Greater, Boundary::Separate) => Relation::Positive,
        };
        let form = match side {
            Less => negated(form),
            Equal | Greater => form.clone(),
        };
        Constraint { relation, form }
    }

    /// Visits each part of `cone` on which all of `actions` are linear.
    pub fn for_each_branch(&mut self, cone: &Cone, actions: &[&Action], visit: &mut BranchVisitor) {
        self.choose_branches(cone, actions, &mut Vec::new(), visit);
    }

    /// `chosen` holds the values of the actions that came before `actions`.
    fn choose_branches(
        &mut self,
        cone: &Cone,
        actions: &[&Action],
        chosen: &mut Vec<Vector>,
        visit: &mut BranchVisitor,
    ) {
        let Some((action, rest)) = actions.split_first() else {
            return visit(self, cone, chosen);
        };
        for branch in &action.branches {
            chosen.push(branch.value.clone());
            self.within(cone, &branch.conditions, &mut |cutter, part| {
                cutter.choose_branches(part, rest, chosen, visit);
            });
            chosen.pop();
        }
    }

    /// Visits the part where all `conditions` are at least 0, unless it is only a face.
    fn within(
        &mut self,
        cone: &Cone,
        conditions: &[Vector],
        visit: &mut dyn FnMut(&mut Self, &Cone),
    ) {
        let Some((first, rest)) = conditions.split_first() else {
            return visit(self, cone);
        };
        self.for_each_side(cone, first, &mut |cutter, part, side| {
            if side.is_ge() {
                cutter.within(part, rest, visit);
            }
        });
    }

    /// Visits each part of `cone` that `rows` map into one region of `partition`, with that
    /// region's node.
    pub fn for_each_region(
        &mut self,
        cone: &Cone,
        partition: &Partition,
        rows: &[Vector],
        visit: &mut Visitor<usize>,
    ) {
        self.descend(cone, partition, Partition::ROOT, rows, visit);
    }

    fn descend(
        &mut self,
        cone: &Cone,
        partition: &Partition,
        node: usize,
        rows: &[Vector],
        visit: &mut Visitor<usize>,
    ) {
        let Some(division) = &partition.nodes[node] else {
            return visit(self, cone, node);
        };
        let form = pulled_back(&division.form, rows);
        self.for_each_side(cone, &form, &mut |cutter, part, side| {
            cutter.descend(part, partition, division.children.on(side), rows, visit);
        });
    }
}

/// The sign of a form inside a polytope that it does not cross.
fn only_sign(cut: &Cut) -> Ordering {
    if cut.has_negative {
        Less
    } else if cut.has_positive {
        Greater
    } else {
        Equal
    }
}
