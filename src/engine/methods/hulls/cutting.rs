//! Cutting a polytope into pieces on which the order of the new values is fixed.
//!
//! For a continuous rule a hyperplane has two closed sides, and a side that only touches the polytope
//! adds nothing. A rule that merges ties jumps on the hyperplane, so it has three sides; the open ones
//! are kept as their closures, together with the forms that must be positive.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use crate::engine::shared::geometry::cone::Cone;
use crate::vocabulary::graph::Set;
use crate::vocabulary::integer::{Int, Vector, difference, negated, primitive};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    Zero,
    Positive,
    NotNegative,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constraint {
    pub relation: Relation,
    pub form: Vector,
}

impl Constraint {
    pub fn not_negative(form: Vector) -> Self {
        Self {
            relation: Relation::NotNegative,
            form,
        }
    }

    /// The constraint on x for which `rows`·x meets this one.
    pub fn pulled_back(&self, rows: &[Vector]) -> Self {
        Self {
            relation: self.relation,
            form: pulled_back(&self.form, rows),
        }
    }
}

pub fn pulled_back(form: &[Int], rows: &[Vector]) -> Vector {
    let entry = |axis: usize| {
        form.iter().zip(rows).fold(Int::ZERO, |sum, (weight, row)| {
            &sum + &(weight * &row[axis])
        })
    };
    primitive((0..rows[0].len()).map(entry).collect())
}

pub fn is_origin(point: &[Int]) -> bool {
    point[1..].iter().all(Int::is_zero)
}

/// A decision tree that divides a cell; the root comes first.
#[derive(Clone, Debug)]
pub struct Partition(pub Vec<Option<Division>>);

#[derive(Clone, Debug)]
pub struct Division {
    pub form: Vector,
    /// The nodes where the form is negative, zero and positive.
    pub sides: [usize; 3],
}

impl Default for Partition {
    fn default() -> Self {
        Self(vec![None])
    }
}

impl Partition {
    /// Divides the leaf `node`, and returns the nodes of its sides.
    pub fn divide(&mut self, node: usize, form: Vector, three_ways: bool) -> [usize; 3] {
        let first = self.0.len();
        let sides = if three_ways {
            [first, first + 1, first + 2]
        } else {
            [first, first + 1, first + 1]
        };
        self.0.resize(sides[2] + 1, None);
        self.0[node] = Some(Division { form, sides });
        sides
    }

    /// The divisions on the way to `node`, each with the side taken.
    pub fn path(&self, mut node: usize) -> Vec<(&Vector, Ordering)> {
        let mut path = Vec::new();
        for (parent, division) in self.0.iter().enumerate().take(node).rev() {
            if let Some((division, side)) = division.as_ref().and_then(|division| {
                Some((
                    division,
                    division.sides.iter().position(|&child| child == node)?,
                ))
            }) {
                path.push((&division.form, side.cmp(&1)));
                node = parent;
            }
        }
        path
    }
}

/// Walks through the pieces of a polytope depth first.
pub struct Cutter {
    three_ways: bool,
    /// The constraints that lead to the current piece, after those that the polytope came with.
    pub constraints: Vec<Constraint>,
}

impl Cutter {
    /// `positive` holds the forms that are positive on all real states of the polytope.
    pub fn new(three_ways: bool, positive: &[Vector]) -> Self {
        let constraints = positive
            .iter()
            .map(|form| Constraint {
                relation: Relation::Positive,
                form: form.clone(),
            })
            .collect();
        Self {
            three_ways,
            constraints,
        }
    }

    /// Visits each side of `form` that holds states other than agreement.
    pub fn branch(
        &mut self,
        cone: &Cone,
        form: &Vector,
        visit: &mut dyn FnMut(&mut Self, &Cone, Ordering),
    ) {
        let cut = cone.cut(form);
        let crosses = cut.has_negative && cut.has_positive;
        let sign = cut.has_positive.cmp(&cut.has_negative);
        let touches = || {
            cut.signs()
                .any(|(vector, sign)| sign.is_eq() && !is_origin(vector))
        };
        if !crosses && (!self.three_ways || sign.is_eq() || !touches()) {
            return visit(self, cone, sign);
        }
        let open = if self.three_ways {
            Relation::Positive
        } else {
            Relation::NotNegative
        };
        for (side, occurs) in [
            (Less, cut.has_negative),
            (Equal, self.three_ways),
            (Greater, cut.has_positive),
        ] {
            if !occurs {
                continue;
            }
            let part = (crosses || side.is_eq()).then(|| cut.side(side));
            let part = part.as_ref().unwrap_or(cone);
            // An open side has the polytope's full dimension, but a slice may lie where a strict form is 0.
            let mut strict = self
                .constraints
                .iter()
                .filter(|constraint| constraint.relation == Relation::Positive);
            if side.is_eq()
                && !strict.all(|constraint| part.is_positive_somewhere(&constraint.form))
            {
                continue;
            }
            let form = if side.is_lt() {
                negated(form)
            } else {
                form.clone()
            };
            self.constraints.push(Constraint {
                relation: if side.is_eq() { Relation::Zero } else { open },
                form,
            });
            visit(self, part, side);
            self.constraints.pop();
        }
    }

    /// Visits the part where all `conditions` are at least 0, unless it is only a face.
    pub fn within(
        &mut self,
        cone: &Cone,
        conditions: &[Vector],
        visit: &mut dyn FnMut(&mut Self, &Cone),
    ) {
        let Some((first, rest)) = conditions.split_first() else {
            return visit(self, cone);
        };
        self.branch(cone, first, &mut |cutter, part, side| {
            if side.is_ge() {
                cutter.within(part, rest, visit);
            }
        });
    }

    /// Visits each order of `values`: the indices by ascending value, and the places that are tied.
    pub fn orders(&mut self, cone: &Cone, values: &[Vector], visit: &mut OrderVisitor) {
        self.insert(cone, values, (&[0], 0), 0, visit);
    }

    /// Insertion sort, where the next index is known not to belong before place `from`.
    fn insert(
        &mut self,
        cone: &Cone,
        values: &[Vector],
        (order, tied): (&[usize], Set),
        from: usize,
        visit: &mut OrderVisitor,
    ) {
        let next = order.len();
        if next == values.len() {
            return visit(self, cone, order, tied);
        }
        let put = |cutter: &mut Self,
                   cone: &Cone,
                   place: usize,
                   is_tied: bool,
                   visit: &mut OrderVisitor| {
            let mut order = smallvec::SmallVec::<[usize; 8]>::from_slice(order);
            order.insert(place, next);
            let tied = tied & ((1 << place) - 1)
                | (tied >> place) << (place + 1)
                | Set::from(is_tied) << place;
            cutter.insert(cone, values, (&order, tied), 0, visit);
        };
        if from == next {
            return put(self, cone, next, false, visit);
        }
        let after_group = (from + 1..next)
            .find(|place| tied >> place & 1 == 0)
            .unwrap_or(next);
        self.branch(
            cone,
            &difference(&values[next], &values[order[from]]),
            &mut |cutter, part, side| match side {
                Less => put(cutter, part, from, false, visit),
                Equal if cutter.three_ways => put(cutter, part, after_group, true, visit),
                _ => cutter.insert(part, values, (order, tied), after_group, visit),
            },
        );
    }

    /// Visits each leaf below `node` that the image of the polytope under `rows` reaches.
    pub fn regions(
        &mut self,
        cone: &Cone,
        partition: &Partition,
        node: usize,
        rows: &[Vector],
        visit: &mut dyn FnMut(&mut Self, &Cone, usize),
    ) {
        let Some(division) = &partition.0[node] else {
            return visit(self, cone, node);
        };
        self.branch(
            cone,
            &pulled_back(&division.form, rows),
            &mut |cutter, part, side| {
                cutter.regions(
                    part,
                    partition,
                    division.sides[(side as i8 + 1) as usize],
                    rows,
                    visit,
                );
            },
        );
    }
}

pub type OrderVisitor<'a> = dyn FnMut(&mut Cutter, &Cone, &[usize], Set) + 'a;
