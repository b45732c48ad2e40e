//! A cover of the states that are reachable after some blocks: one convex hull per region of each cell.
//!
//! A hull holds more than is reachable, so it gives an upper bound. It always holds the origin, since
//! scaling an input scales the execution.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;

use super::cutting::{Constraint, Cutter, Partition};
use crate::engine::shared::geometry::cone::Cone;
use crate::engine::shared::geometry::hull::Hull;
use crate::engine::shared::listing::dynamics::{Dynamics, Move, OrderCell, place_form};
use crate::evidence::certificates::{self, Region};
use crate::vocabulary::graph::everyone;
use crate::vocabulary::integer::{Int, Vector, difference, negated, unit};
use crate::vocabulary::ratio::Ratio;

pub type Partitions = BTreeMap<OrderCell, Partition>;

/// A cell, and a leaf of its partition.
pub type Address = (OrderCell, usize);

/// A linear piece of one move on one leaf of the level before.
#[derive(Debug)]
pub struct Arrival {
    pub source: usize,
    pub source_cell: OrderCell,
    pub step: Move,
    /// The processes by ascending new value.
    pub order: Vec<usize>,
    /// The map to the new state. It and `constraints` act on the old state or, where the adversary
    /// picks the values, on the picked values less that of process 0.
    pub rows: Vec<Vector>,
    pub constraints: Vec<Constraint>,
    /// The vertices of the image that lie on the outer boundary of the hull.
    pub touching: Vec<Vector>,
}

pub struct Leaf {
    pub cell: OrderCell,
    pub node: usize,
    pub polytope: Cone,
    /// Forms that are positive on all real states here, though the closed polytope may touch their zeros.
    pub positive: Vec<Vector>,
    /// The pieces that reach the outer boundary. A worst case passes through no other, or scaling it up
    /// would give more than the upper bound.
    pub arrivals: Vec<Arc<Arrival>>,
}

pub struct Level {
    pub leaves: Vec<Leaf>,
    pub partitions: Partitions,
}

/// The hull of the origin. For a linear rule in a symmetric model it also extends in the directions
/// that bring two neighbouring values closer: such a state is a convex combination of relabellings,
/// and the worst case of a linear rule is convex in the state.
pub fn empty_hull(dynamics: &Dynamics) -> Hull {
    let n = dynamics.n;
    let closer = |place: usize| {
        let shift = Int::Small((place == 1).into());
        let moved = difference(&place_form(n, place - 1), &place_form(n, place));
        moved
            .iter()
            .enumerate()
            .map(|(axis, entry)| if axis == 0 { Int::ZERO } else { entry - &shift })
            .collect()
    };
    let directions = (1..n)
        .filter(|_| dynamics.rule.is_linear() && dynamics.symmetric)
        .map(closer);
    Hull::of(n, std::iter::once(unit(n, 0)).chain(directions))
}

impl Leaf {
    pub fn new(
        dynamics: &Dynamics,
        (cell, node): Address,
        mut polytope: Cone,
        partitions: &Partitions,
    ) -> Self {
        // Directions go. They occur only under linear rules, whose polytopes are never cut.
        polytope.rays.retain(|ray| !ray.vector[0].is_zero());
        let mut positive = Vec::new();
        if dynamics.rule.merges_ties {
            positive = cell.gaps();
            let path = partitions
                .get(&cell)
                .map(|partition| partition.path(node))
                .unwrap_or_default();
            positive.extend(path.into_iter().filter(|(_, side)| side.is_ne()).map(
                |(form, side)| {
                    if side.is_lt() {
                        negated(form)
                    } else {
                        form.clone()
                    }
                },
            ));
        }
        Self {
            cell,
            node,
            polytope,
            positive,
            arrivals: Vec::new(),
        }
    }
}

impl Level {
    /// All inputs, divided by `partitions`.
    pub fn inputs(dynamics: &Dynamics, partitions: Partitions) -> Self {
        let n = dynamics.n;
        let identity = (0..n).map(|axis| unit(n, axis)).collect_vec();
        let mut leaves = Vec::new();
        for cell in dynamics.cells() {
            let polytope = if dynamics.unordered {
                let corner = |ones: u64| {
                    (0..n)
                        .map(|p| {
                            Int::Small(if p == 0 {
                                1
                            } else {
                                (ones >> p & 1) as i64 - (ones & 1) as i64
                            })
                        })
                        .collect()
                };
                Hull::of(n, (0..everyone(n)).map(corner)).cone()
            } else {
                cell.simplex()
            };
            let partition = partitions.get(&cell).cloned().unwrap_or_default();
            Cutter::new(dynamics.rule.merges_ties, &cell.gaps()).regions(
                &polytope,
                &partition,
                0,
                &identity,
                &mut |_, part, node| {
                    leaves.push(Leaf::new(
                        dynamics,
                        (cell.clone(), node),
                        part.clone(),
                        &partitions,
                    ));
                },
            );
        }
        Self { leaves, partitions }
    }

    /// The level as a certificate lists it.
    pub fn cells(&self) -> Vec<certificates::Cell> {
        let by_cell = self
            .leaves
            .iter()
            .into_group_map_by(|leaf| &leaf.cell)
            .into_iter()
            .sorted_by_key(|&(cell, _)| cell);
        let describe = |(cell, leaves): (&OrderCell, Vec<&Leaf>)| {
            let partition = self.partitions.get(cell).cloned().unwrap_or_default();
            let regions = partition.0.iter().map(|node| match node {
                Some(division) => Region::Split {
                    cut: weights(&division.form),
                    sides: division.sides,
                },
                None => Region::Polytope {
                    vertices: Vec::new(),
                },
            });
            let mut regions = regions.collect_vec();
            for leaf in leaves {
                let vertices = leaf
                    .polytope
                    .vectors()
                    .filter(|vector| !super::cutting::is_origin(vector))
                    .map(|vector| values(vector));
                regions[leaf.node] = Region::Polytope {
                    vertices: vertices.collect(),
                };
            }
            let mut order: Vec<Vec<usize>> = Vec::new();
            for (place, &process) in cell.order.iter().enumerate() {
                match order.last_mut() {
                    Some(group) if cell.tied >> place & 1 == 1 => group.push(process),
                    _ => order.push(vec![process]),
                }
            }
            certificates::Cell { order, regions }
        };
        by_cell.map(describe).collect()
    }
}

/// The value in each place.
pub fn values(point: &[Int]) -> Vec<Ratio> {
    std::iter::once(Ratio::ZERO)
        .chain(point[1..].iter().map(|entry| Ratio::of(entry, &point[0])))
        .collect()
}

/// A form's weight on each place, with the first chosen so that a shift changes nothing.
fn weights(form: &[Int]) -> Vec<Ratio> {
    let rest = form[1..].iter().map(|entry| Ratio::of(entry, &Int::ONE));
    std::iter::once(-rest.clone().sum::<Ratio>())
        .chain(rest)
        .collect()
}
