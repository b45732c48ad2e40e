//! Demands: the linear constraints under which a state reaches the bound along the rounds chosen so far.
//!
//! Thresholds, which have a constant term, say that the bound is reached. The other constraints pass
//! through the origin, and say that the state follows the chosen pieces.

use itertools::Itertools;

use super::arrival::Arrival;
use super::constraint::{Constraint, Relation, strict_forms};
use super::level::{Leaf, Level};
use super::picking::without_picks;
use super::point::is_origin;
use crate::engine::shared::geometry::cone::{Cone, Cut};
use crate::engine::shared::listing::dynamics::Dynamics;
use crate::vocabulary::integer::dot;

/// How well a state must meet a demand. The two differ only if the rule merges ties.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// Real states come arbitrarily close to the bound.
    Approach,
    /// Strict inequalities hold where the bound is reached.
    Attain,
}

/// A demand on the states of one leaf.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Demand {
    pub level: usize,
    pub leaf: usize,
    pub constraints: Vec<Constraint>,
}

/// What a demand leaves of its leaf's polytope. Both parts are closed.
#[derive(Clone)]
pub struct Solutions {
    /// The states that follow the chosen pieces.
    pub following: Cone,
    /// Vertices of the part of those that reaches the bound.
    pub reaching: Cone,
}

/// A demand that some state meets, without the constraints that its whole leaf meets.
pub struct SolvedDemand {
    pub demand: Demand,
    pub solutions: Solutions,
}

impl Demand {
    pub fn leaf_in<'a>(&self, levels: &'a [Level]) -> &'a Leaf {
        &levels[self.level].leaves[self.leaf]
    }

    /// Solves the demand on its leaf, if any state there meets it.
    pub fn solve(self, levels: &[Level], aim: Aim) -> Option<SolvedDemand> {
        let leaf = self.leaf_in(levels);
        let distinct = self.constraints.into_iter().sorted().dedup();
        let (thresholds, conditions): (Vec<_>, Vec<_>) =
            distinct.partition(Constraint::is_threshold);

        let mut following = leaf.polytope.clone();
        let mut constraints = Vec::new();
        for condition in conditions {
            let cut = following.cut(&condition.form);
            if !holds_throughout(&cut, condition.relation) {
                following = cut.side(condition.relation.side());
                constraints.push(condition);
            }
        }

        let reaching = reaching_part(&following, &thresholds);
        if reaching.rays.is_empty() {
            return None;
        }

        // Forms that are each positive somewhere on a convex set are all positive in its middle.
        let must_be_real = match aim {
            Aim::Approach => &following,
            Aim::Attain => &reaching,
        };
        let is_real = strict_forms(&constraints)
            .chain(&leaf.positive)
            .all(|form| must_be_real.is_positive_somewhere(form));
        if !is_real {
            return None;
        }

        constraints.extend(thresholds);
        Some(SolvedDemand {
            demand: Self {
                constraints,
                ..self
            },
            solutions: Solutions {
                following,
                reaching,
            },
        })
    }

    /// A quick test that `arrival` must pass to meet the demand: each threshold holds at one of its
    /// vertices.
    pub fn may_be_met_by(&self, arrival: &Arrival) -> bool {
        let is_reached = |threshold: &Constraint| {
            let mut vertices = arrival.touching.iter();
            vertices.any(|vertex| dot(&threshold.form, vertex).sign().is_ge())
        };
        let constraints = self.constraints.iter();
        constraints
            .filter(|constraint| constraint.is_threshold())
            .all(is_reached)
    }

    /// The demand one block earlier, on the states that come by way of `arrival`.
    pub fn before(&self, dynamics: &Dynamics, arrival: &Arrival) -> Self {
        let mut constraints = arrival.needs(&self.constraints);
        if dynamics.rule.high.is_some() {
            constraints = without_picks(dynamics, arrival, &constraints);
        }
        Self {
            level: self.level - 1,
            leaf: arrival.source,
            constraints,
        }
    }
}

/// Whether the form of `cut` has this relation at every state other than agreement.
fn holds_throughout(cut: &Cut, relation: Relation) -> bool {
    if cut.has_negative {
        return false;
    }
    match relation {
        Relation::Zero => !cut.has_positive,
        Relation::Positive => cut
            .signs()
            .all(|(vertex, sign)| sign.is_gt() || is_origin(vertex)),
        Relation::NotNegative => true,
    }
}

/// Vertices of the part of `polytope` that meets all `thresholds`: at least one, unless it is empty.
fn reaching_part(polytope: &Cone, thresholds: &[Constraint]) -> Cone {
    let mut part = polytope.clone();
    let Some((last, others)) = thresholds.split_last() else {
        return part;
    };
    for threshold in others {
        part.restrict(&threshold.form);
    }

    // A form that is not negative somewhere is so at a vertex, which saves the last cut.
    part.rays
        .retain(|ray| dot(&last.form, &ray.vector).sign().is_ge());
    part
}
