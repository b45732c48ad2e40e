//! One block forward: cut each polytope where a move stops being linear, map the pieces, and take hulls.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;
use rayon::prelude::*;

use super::cutting::{Cutter, Partition, is_origin};
use super::level::{Address, Arrival, Leaf, Level, Partitions, empty_hull};
use crate::engine::shared::geometry::cone::Cone;
use crate::engine::shared::geometry::hull::{Hull, Place, approximate};
use crate::engine::shared::listing::dynamics::{Action, Actions, Dynamics, Move, place_form};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::integer::{Int, Vector, difference, dot, primitive, unit};

/// Moves are tried in batches, in parallel, against the hulls so far. Batches start small, since the
/// first moves nearly all extend a hull.
const LARGEST_BATCH: usize = 256;

struct Growing {
    hull: Hull,
    arrivals: Vec<Arrival>,
}

/// A piece's arrival, and its vertices that lay outside the hull when it was mapped. Hulls only grow, so no other
/// vertex can extend one.
struct Image {
    address: Address,
    arrival: Arrival,
    outside: Vec<Vector>,
}

struct Round<'a> {
    dynamics: &'a Dynamics,
    partitions: &'a Partitions,
    whole: Partition,
    hulls: BTreeMap<Address, Growing>,
}

/// The level after `level`, with its cells divided by `partitions`.
pub fn advance(
    dynamics: &Dynamics,
    level: &Level,
    partitions: Partitions,
    budget: &Budget,
) -> Result<Level> {
    let products = dynamics.products(budget)?;
    let mut round = Round {
        dynamics,
        partitions: &partitions,
        whole: Partition::default(),
        hulls: BTreeMap::new(),
    };
    let sources = level.leaves.iter().map(|leaf| {
        budget.check().map(|()| {
            (
                dynamics.actions(&leaf.cell),
                dynamics.moves(products, &leaf.cell),
            )
        })
    });
    let sources: Vec<_> = sources.collect::<Result<_, _>>()?;
    if dynamics.rule.is_linear() {
        for (leaf, (actions, moves)) in level.leaves.iter().zip(&sources) {
            for vertex in leaf.polytope.vectors().filter(|vertex| !is_origin(vertex)) {
                let values = actions
                    .list
                    .iter()
                    .map(|action| dot(&action.branches[0].value, vertex))
                    .collect_vec();
                let image = |round: &Round, step: &Move| {
                    round.vertex_image(leaf, actions, (&vertex[0], &values), step)
                };
                round.absorb(moves.iter(), 64 * LARGEST_BATCH, image, budget)?;
            }
        }
    } else {
        let work = sources
            .iter()
            .enumerate()
            .flat_map(|(source, (_, moves))| moves.iter().map(move |step| (source, step)));
        let images = |round: &Round, (source, step): (usize, &Move)| {
            round.images(source, &level.leaves[source], &sources[source].0, step)
        };
        round.absorb(work, LARGEST_BATCH, images, budget)?;
    }
    let finish = |(address, Growing { hull, mut arrivals }): (Address, Growing)| {
        let mut leaf = Leaf::new(dynamics, address, hull.cone(), &partitions);
        if dynamics.rule.is_linear() {
            let vertices: hashbrown::HashSet<&Vector> = leaf.polytope.vectors().collect();
            arrivals = arrivals
                .into_iter()
                .filter(|arrival| vertices.contains(&arrival.touching[0]))
                .unique_by(|arrival| arrival.touching[0].clone())
                .collect();
        } else {
            arrivals
                .par_iter_mut()
                .with_min_len(64)
                .for_each(|arrival| {
                    arrival
                        .touching
                        .retain(|point| hull.locate(point) == Place::Touching)
                });
        }
        leaf.arrivals = arrivals
            .into_iter()
            .filter(|arrival| !arrival.touching.is_empty())
            .map(Arc::new)
            .collect();
        leaf
    };
    let leaves = round.hulls.into_iter().map(finish).collect();
    Ok(Level { leaves, partitions })
}

impl Round<'_> {
    fn absorb<T: Send>(
        &mut self,
        mut work: impl Iterator<Item = T>,
        largest_batch: usize,
        images: impl Fn(&Self, T) -> Vec<Image> + Sync,
        budget: &Budget,
    ) -> Result<()> {
        for size in std::iter::successors(Some(largest_batch / 16), |size| {
            Some(largest_batch.min(2 * size))
        }) {
            let batch = work.by_ref().take(size).collect_vec();
            if batch.is_empty() {
                break;
            }
            let grain = largest_batch / 64;
            let chunks = batch.into_par_iter().chunks(grain).map(|chunk| {
                budget.check()?;
                Ok(chunk
                    .into_iter()
                    .flat_map(|item| images(self, item))
                    .collect_vec())
            });
            let found = chunks
                .collect::<Result<Vec<_>>>()?
                .into_iter()
                .flatten()
                .collect_vec();
            // Far points first: they make many of the others redundant before those cost an insertion.
            let points = found.iter().flat_map(|image| {
                image
                    .outside
                    .iter()
                    .map(|point| (reach(point), &image.address, point))
            });
            for (_, address, point) in points.sorted_by(|a, b| b.0.total_cmp(&a.0)) {
                budget.check()?;
                if !self.hulls.contains_key(address) {
                    self.hulls.insert(
                        address.clone(),
                        Growing {
                            hull: empty_hull(self.dynamics),
                            arrivals: Vec::new(),
                        },
                    );
                }
                self.hulls
                    .get_mut(address)
                    .into_iter()
                    .for_each(|growing| growing.hull.insert(point));
            }
            for Image {
                address, arrival, ..
            } in found
            {
                self.hulls
                    .get_mut(&address)
                    .into_iter()
                    .zip([arrival])
                    .for_each(|(growing, arrival)| growing.arrivals.push(arrival));
            }
        }
        Ok(())
    }

    /// For a linear rule the worst case is convex in the state, so only vertices need to be mapped,
    /// and nothing needs to be cut. `values` holds each action's value at the vertex.
    fn vertex_image(
        &self,
        leaf: &Leaf,
        actions: &Actions,
        (h, values): (&Int, &[Int]),
        step: &Move,
    ) -> Vec<Image> {
        let n = self.dynamics.n;
        let value = |p: usize| &values[usize::from(step.actions[p])];
        let mut order = [0, 1, 2, 3, 4, 5, 6, 7];
        if self.dynamics.symmetric {
            order[..n].sort_by_key(|&p| value(p));
        }
        let point: Vector = (0..n)
            .map(|place| {
                if place == 0 {
                    h * &actions.scale
                } else {
                    value(order[place]) - value(order[0])
                }
            })
            .collect();
        let is_new = self
            .hulls
            .values()
            .next()
            .is_none_or(|growing| growing.hull.locate(&point) == Place::Outside);
        if !is_new || is_origin(&point) {
            return Vec::new();
        }
        let forms = step.actions[..n]
            .iter()
            .map(|&action| actions.list[usize::from(action)].branches[0].value.clone())
            .collect_vec();
        let (order, touching) = (order[..n].to_vec(), vec![primitive(point)]);
        let rows = sorted_rows(&actions.scale, &forms, &order);
        let arrival = Arrival {
            source: 0,
            source_cell: leaf.cell.clone(),
            step: *step,
            order,
            rows,
            constraints: Vec::new(),
            touching,
        };
        vec![Image {
            address: (leaf.cell.clone(), 0),
            outside: arrival.touching.clone(),
            arrival,
        }]
    }

    /// The pieces of one move on one leaf whose images are not well inside the hulls so far.
    fn images(&self, source: usize, leaf: &Leaf, actions: &Actions, step: &Move) -> Vec<Image> {
        let n = self.dynamics.n;
        let taken = step.actions[..n]
            .iter()
            .map(|&action| &actions.list[usize::from(action)])
            .collect_vec();
        let mut found = Vec::new();
        let mut sort = |cutter: &mut Cutter, cone: &Cone, scale: &Int, forms: &[Vector]| {
            cutter.orders(cone, forms, &mut |cutter, cone, order, tied| {
                let (cell, rows) = (
                    self.dynamics.cell(order, tied),
                    sorted_rows(scale, forms, order),
                );
                let partition = self.partitions.get(&cell).unwrap_or(&self.whole);
                cutter.regions(cone, partition, 0, &rows, &mut |cutter, cone, node| {
                    let address = (cell.clone(), node);
                    let hull = self.hulls.get(&address).map(|growing| &growing.hull);
                    let images = cone
                        .vectors()
                        .map(|vertex| rows.iter().map(|row| dot(row, vertex)).collect::<Vector>());
                    let (mut touching, mut outside) = (Vec::new(), Vec::new());
                    for point in images.filter(|point| !is_origin(point)) {
                        match hull.map_or(Place::Outside, |hull| hull.locate(&point)) {
                            Place::Inside => {}
                            Place::Touching => touching.push(primitive(point)),
                            Place::Outside => outside.push(primitive(point)),
                        }
                    }
                    let outside = outside.into_iter().sorted().dedup().collect_vec();
                    let touching = touching
                        .into_iter()
                        .chain(outside.iter().cloned())
                        .sorted()
                        .dedup()
                        .collect_vec();
                    if !touching.is_empty() {
                        let constraints = cutter.constraints[leaf.positive.len()..].to_vec();
                        let (source_cell, order, rows) =
                            (leaf.cell.clone(), order.to_vec(), rows.clone());
                        let arrival = Arrival {
                            source,
                            source_cell,
                            step: *step,
                            order,
                            rows,
                            constraints,
                            touching,
                        };
                        found.push(Image {
                            address,
                            arrival,
                            outside,
                        });
                    }
                });
            });
        };
        let mut cutter = Cutter::new(self.dynamics.rule.merges_ties, &leaf.positive);
        if self.dynamics.rule.high.is_some() {
            let picked = (0..n).map(|p| place_form(n, p)).collect_vec();
            sort(
                &mut cutter,
                &picks(leaf.polytope.vectors(), &actions.scale, &taken),
                &Int::ONE,
                &picked,
            );
        } else {
            for_each_branch(
                &mut cutter,
                &leaf.polytope,
                &taken,
                &mut Vec::new(),
                &mut |cutter, cone, forms| sort(cutter, cone, &actions.scale, forms),
            );
        }
        found
    }
}

/// Visits each part of `cone` on which all of `actions` are linear, with their values there.
pub fn for_each_branch(
    cutter: &mut Cutter,
    cone: &Cone,
    actions: &[&Action],
    forms: &mut Vec<Vector>,
    visit: &mut dyn FnMut(&mut Cutter, &Cone, &[Vector]),
) {
    let Some((action, rest)) = actions.split_first() else {
        return visit(cutter, cone, forms);
    };
    for branch in &action.branches {
        forms.push(branch.value.clone());
        cutter.within(cone, &branch.conditions, &mut |cutter, part| {
            for_each_branch(cutter, part, rest, forms, visit)
        });
        forms.pop();
    }
}

/// All values that the adversary can pick from the hull of `states`, less that of process 0.
/// The ends of each range are linear in the state, so the corners of the boxes at the vertices span them.
pub fn picks<'a>(
    states: impl Iterator<Item = &'a Vector>,
    scale: &Int,
    actions: &[&Action],
) -> Cone {
    let corners = states.flat_map(|state| {
        let ends = |action: &&Action| {
            action
                .high
                .iter()
                .chain([&action.branches[0].value])
                .map(|form| dot(form, state))
                .dedup()
                .collect_vec()
        };
        actions
            .iter()
            .map(ends)
            .multi_cartesian_product()
            .map(move |values| {
                primitive(
                    std::iter::once(scale * &state[0])
                        .chain(values[1..].iter().map(|value| value - &values[0]))
                        .collect(),
                )
            })
    });
    let far_first = corners
        .map(|corner| (reach(&corner), corner))
        .sorted_by(|a, b| b.0.total_cmp(&a.0));
    Hull::of(actions.len(), far_first.map(|(_, corner)| corner)).cone()
}

/// The map to the state in which process `order[k]` stands in place k.
fn sorted_rows(scale: &Int, forms: &[Vector], order: &[usize]) -> Vec<Vector> {
    let mut denominator = unit(forms.len(), 0);
    denominator[0] = scale.clone();
    std::iter::once(denominator)
        .chain(
            order[1..]
                .iter()
                .map(|&p| difference(&forms[p], &forms[order[0]])),
        )
        .collect()
}

/// Roughly how far out a point is: the variance of its values, up to a factor.
fn reach(point: &[Int]) -> f64 {
    let mut floats = approximate(point);
    let h = floats.next().unwrap_or(1.0);
    let (sum, squares) = floats
        .map(|value| value / h)
        .fold((0.0, 0.0), |(sum, squares), value| {
            (sum + value, squares + value * value)
        });
    squares * point.len() as f64 - sum * sum
}
