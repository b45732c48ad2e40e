//! Cutting a polytope into pieces on which some linear values have one order.
//!
//! This is insertion sort, in which each comparison cuts the polytope and every side goes on with its
//! own outcome. So only the orders that occur are ever met.

use std::cmp::Ordering::{Equal, Greater, Less};

use smallvec::SmallVec;

use super::cutter::Cutter;
use super::partition::Boundary;
use crate::engine::shared::geometry::cone::Cone;
use crate::vocabulary::graph::{Set, has};
use crate::vocabulary::integer::{Vector, difference};

/// The order of the values on a piece.
#[derive(Clone, Copy)]
pub struct Ranking<'a> {
    /// Their indices, by ascending value.
    pub order: &'a [usize],
    /// The places whose value equals the one before. Only separate boundaries give any.
    pub tied: Set,
}

/// Takes a piece and its order, and may cut it further.
pub type OrderVisitor<'a> = dyn FnMut(&mut Cutter, &Cone, Ranking) + 'a;

/// Visits each order that the forms `values` have on `cone`.
pub fn for_each_order(
    cutter: &mut Cutter,
    cone: &Cone,
    values: &[Vector],
    visit: &mut OrderVisitor,
) {
    let first_alone = Ranking {
        order: &[0],
        tied: 0,
    };
    InsertionSort { values, visit }.sort_rest(cutter, cone, first_alone);
}

struct InsertionSort<'a, 'v> {
    values: &'a [Vector],
    visit: &'a mut OrderVisitor<'v>,
}

/// Where the next value goes.
enum Position {
    /// In this place, above the value before it.
    Above(usize),
    /// In this place, equal to the value before it.
    Tied(usize),
}

impl InsertionSort<'_, '_> {
    /// Goes on from the first few values, which `sorted` ranks.
    fn sort_rest(&mut self, cutter: &mut Cutter, cone: &Cone, sorted: Ranking) {
        if sorted.order.len() == self.values.len() {
            (self.visit)(cutter, cone, sorted);
        } else {
            self.find_position(cutter, cone, sorted, 0);
        }
    }

    /// Places the next value, which is known not to belong before place `from`.
    fn find_position(&mut self, cutter: &mut Cutter, cone: &Cone, sorted: Ranking, from: usize) {
        let next = sorted.order.len();
        if from == next {
            return self.insert(cutter, cone, sorted, Position::Above(next));
        }

        // One comparison settles a whole group of tied values.
        let after_group = (from + 1..next)
            .find(|&place| !has(sorted.tied, place))
            .unwrap_or(next);
        let lead = difference(&self.values[next], &self.values[sorted.order[from]]);
        cutter.for_each_side(cone, &lead, &mut |cutter, part, side| match side {
            Less => self.insert(cutter, part, sorted, Position::Above(from)),
            Equal if cutter.boundary == Boundary::Separate => {
                self.insert(cutter, part, sorted, Position::Tied(after_group));
            }
            Equal | Greater => self.find_position(cutter, part, sorted, after_group),
        });
    }

    fn insert(&mut self, cutter: &mut Cutter, cone: &Cone, sorted: Ranking, position: Position) {
        let (Position::Above(place) | Position::Tied(place)) = position;
        let mut order = SmallVec::<[usize; 8]>::from_slice(sorted.order);
        order.insert(place, sorted.order.len());

        let mut tied = with_room_at(sorted.tied, place);
        if let Position::Tied(_) = position {
            tied |= 1 << place;
        }

        let longer = Ranking {
            order: &order,
            tied,
        };
        self.sort_rest(cutter, cone, longer);
    }
}

/// The set in which each member from `place` on has moved up by one.
fn with_room_at(set: Set, place: usize) -> Set {
    let staying = set & ((1 << place) - 1);
    let moving = set & !staying;
    staying | moving << 1
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    use super::*;
    use crate::engine::shared::geometry::hull::{Hull, Location};
    use crate::vocabulary::integer::{Int, dot};

    const SIDE: i64 = 4;

    fn point(x: i64, y: i64) -> Vector {
        [SIDE, x, y].into_iter().map(Int::Small).collect()
    }

    /// Whether sorting the values at `point` can give `ranking`.
    fn fits(ranking: Ranking, values: &[Vector], point: &Vector, boundary: Boundary) -> bool {
        let value = |place: usize| dot(&values[ranking.order[place]], point);
        (1..values.len()).all(|place| match boundary {
            Boundary::Shared => value(place - 1) <= value(place),
            Boundary::Separate if has(ranking.tied, place) => value(place - 1) == value(place),
            Boundary::Separate => value(place - 1) < value(place),
        })
    }

    #[test]
    fn each_point_lies_in_a_piece_with_its_own_order() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let corners = [(0, 0), (0, SIDE), (SIDE, 0), (SIDE, SIDE)];
        let square = Hull::of(3, corners.map(|(x, y)| point(x, y))).cone();

        for boundary in [Boundary::Shared, Boundary::Separate].repeat(40) {
            let random_form = |_| {
                let weights = [0, random.random_range(-2..=2), random.random_range(-2..=2)];
                weights.into_iter().map(Int::Small).collect()
            };
            let values: Vec<Vector> = (0..4).map(random_form).collect();

            // The origin is agreement, which no piece has to hold.
            let grid = (0..=SIDE).cartesian_product(0..=SIDE).skip(1);
            let mut missed = grid.map(|(x, y)| point(x, y)).collect_vec();
            let mut cutter = Cutter::new(boundary, &[]);
            for_each_order(&mut cutter, &square, &values, &mut |_, piece, ranking| {
                let hull = Hull::of(3, piece.vectors().cloned());
                missed.retain(|point| {
                    hull.locate(point) == Location::Outside
                        || !fits(ranking, &values, point, boundary)
                });
            });
            assert!(missed.is_empty(), "{boundary:?} {values:?} {missed:?}");
        }
    }
}
