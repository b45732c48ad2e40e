//! Sets of states as a certificate lists them: per order a decision tree, with a polytope at each leaf.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::cone::Cone;
use super::moves::{Order, order_of};
use super::pieces::{Piece, is_agreement, places, state};
use super::rejection::{Result, require};
use super::rule::{Sign, Value, combination, is_linear, minus, ranking};
use crate::evidence::certificates::{Cell, Region};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::integer::{Int, Vector, direction, dot, negated, unit};
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

/// What decides how states are listed.
pub struct Layout<'a> {
    pub n: usize,
    pub rule: &'a Rule,
    pub is_symmetric: bool,
    pub budget: &'a Budget,
}

/// One polytope of a set.
pub struct Leaf {
    pub order: Order,
    pub piece: Piece,
}

/// An order, and a region of its tree.
pub type Address = (Order, usize);

pub struct States<'a> {
    trees: BTreeMap<&'a Order, &'a [Region]>,
    inequalities: BTreeMap<Address, Vec<(Rough, Vector)>>,
    pub leaves: Vec<Leaf>,
}

/// A vector scaled to entries of at most 2²⁸, each wrong by less than 1.
type Rough = [i32; 8];

fn rough(vector: &[Int]) -> Rough {
    let bits = vector.iter().map(Int::bits).max().unwrap_or(0);
    let scaled = |entry: &Int| match entry {
        Int::Small(value) => (i128::from(*value) << 28 >> bits.min(127)) as i32,
        Int::Big(value) => i32::try_from(&**value >> (bits - 28)).unwrap_or(0),
    };
    std::array::from_fn(|axis| vector.get(axis).map_or(0, scaled))
}

/// A rough product is wrong by less than 8·(2·2²⁸ + 1), so above this the exact one is positive.
const SURELY_POSITIVE: i64 = 1 << 33;

impl Layout<'_> {
    /// A linear rule needs no order; in a symmetric model its states are sorted only to save relabellings.
    fn is_unordered(&self) -> bool {
        is_linear(self.rule) && !self.is_symmetric
    }

    fn identity(&self) -> Order {
        (0..self.n).map(|p| vec![p]).collect()
    }

    /// Under mean-value, the gaps between the groups of an order are positive.
    fn strict(&self, order: &Order) -> Option<Vec<Vector>> {
        let values = places(self.n);
        let starts = order
            .iter()
            .scan(0, |place, group| {
                Some(std::mem::replace(place, *place + group.len()))
            })
            .skip(1);
        (*self.rule == Rule::MeanValue).then(|| {
            starts
                .map(|place| direction(&minus(&values[place], &values[place - 1])))
                .collect()
        })
    }

    /// All inputs: in each order, the hull of the 0/1 inputs.
    pub fn inputs(&self) -> Result<Vec<Leaf>> {
        let n = self.n;
        let corner = |ones: usize| {
            state(
                &(0..n)
                    .map(|place| Ratio::count(ones >> place & 1))
                    .collect_vec(),
            )
        };
        if self.is_unordered() {
            return Ok(vec![Leaf {
                order: self.identity(),
                piece: Piece::hull(n, (0..1 << n).map(corner), None, self.budget)?,
            }]);
        }
        let mut leaves = Vec::new();
        let rises = (1..n)
            .powerset()
            .filter(|rises| *self.rule == Rule::MeanValue || rises.len() == n - 1);
        for (names, rises) in (0..n)
            .permutations(n)
            .take(if self.is_symmetric { 1 } else { usize::MAX })
            .cartesian_product(rises.collect_vec())
        {
            let ends = [0].into_iter().chain(rises.iter().copied()).chain([n]);
            let order: Order = ends
                .tuple_windows()
                .map(|(start, end)| names[start..end].to_vec())
                .collect();
            if order.iter().all(|group| group.is_sorted()) {
                let steps = rises
                    .iter()
                    .chain([&n])
                    .map(|&place| corner(usize::MAX << place));
                leaves.push(Leaf {
                    piece: Piece::hull(n, steps, self.strict(&order), self.budget)?,
                    order,
                });
            }
        }
        Ok(leaves)
    }

    /// The order in which a state with these values is listed, and its values by place, less the first.
    pub fn arrange(&self, values: &[Value], sign: &mut Sign) -> Result<(Order, Vec<Value>), Value> {
        let groups = if self.is_unordered() {
            self.identity()
        } else {
            ranking(values, sign)?
        };
        let by_place = groups
            .iter()
            .flatten()
            .map(|&p| minus(&values[p], &values[groups[0][0]]))
            .collect();
        Ok((order_of(&groups, self.rule, self.is_symmetric), by_place))
    }

    /// For a linear rule in a symmetric model, a polytope also stands for the states that arise when
    /// neighbouring values move closer: they are convex combinations of its relabellings.
    fn directions(&self) -> Vec<Vector> {
        let closer = |place: usize| {
            let mut shift = state(
                &(0..self.n)
                    .map(|at| Ratio::from(i64::from(at + 1 == place) - i64::from(at == place)))
                    .collect_vec(),
            );
            shift[0] = Int::ZERO;
            shift
        };
        (1..self.n)
            .filter(|_| is_linear(self.rule) && self.is_symmetric)
            .map(closer)
            .collect()
    }

    pub fn read<'a>(&self, cells: &'a [Cell]) -> Result<States<'a>> {
        let (n, mut states) = (
            self.n,
            States {
                trees: BTreeMap::new(),
                inequalities: BTreeMap::new(),
                leaves: Vec::new(),
            },
        );
        for Cell { order, regions } in cells {
            let is_order = order.iter().all(|group| !group.is_empty())
                && order.iter().flatten().copied().sorted().eq(0..n);
            require!(
                is_order && order_of(order, self.rule, self.is_symmetric) == *order,
                "{order:?} is no order of states for this rule and model"
            );
            require!(
                states.trees.insert(order, regions).is_none() && !regions.is_empty(),
                "the order {order:?} needs exactly one tree"
            );
            // Per region, the strict forms on the way to it, once its parent has been read.
            let mut ways = BTreeMap::from([(0, self.strict(order))]);
            for (index, region) in regions.iter().enumerate() {
                let Some(strict) = ways.get(&index).cloned() else {
                    continue;
                };
                match region {
                    Region::Split { cut, sides } => {
                        require!(
                            cut.len() == n && cut.iter().cloned().sum::<Ratio>().is_zero(),
                            "a cut needs {n} weights that sum to 0"
                        );
                        require!(!is_linear(self.rule), "a linear rule has no cuts");
                        let form = direction(&combination(cut.iter().cloned().zip(&places(n))));
                        for (&side, positive) in
                            sides.iter().zip([Some(negated(&form)), None, Some(form)])
                        {
                            let is_new = ways
                                .insert(
                                    side,
                                    strict
                                        .clone()
                                        .map(|forms| forms.into_iter().chain(positive).collect()),
                                )
                                .is_none();
                            require!(
                                index < side
                                    && side < regions.len()
                                    && (is_new || strict.is_none()),
                                "the regions of the order {order:?} are no tree"
                            );
                        }
                    }
                    Region::Polytope { vertices } => {
                        require!(
                            vertices.iter().all(|vertex| vertex.len() == n),
                            "a vertex needs {n} values"
                        );
                        let points = [unit(n, 0)]
                            .into_iter()
                            .chain(vertices.iter().map(|vertex| state(vertex)))
                            .collect_vec();
                        let dual = Cone::new(
                            n,
                            self.directions().into_iter().chain(points.iter().cloned()),
                            self.budget,
                        )?;
                        states.inequalities.insert(
                            (order.clone(), index),
                            dual.generators().map(|form| (rough(&form), form)).collect(),
                        );
                        states.leaves.push(Leaf {
                            order: order.clone(),
                            piece: Piece::hull(n, points, strict, self.budget)?,
                        });
                    }
                }
            }
        }
        Ok(states)
    }
}

impl States<'_> {
    /// The region for states of this order with these values by place.
    pub fn route(
        &self,
        order: Order,
        by_place: &[Value],
        sign: &mut Sign,
    ) -> Result<Address, Value> {
        let mut index = 0;
        while let Some(Region::Split { cut, sides }) =
            self.trees.get(&order).map(|regions| &regions[index])
        {
            index =
                sides[(sign(combination(cut.iter().cloned().zip(by_place)))? as i8 + 1) as usize];
        }
        Ok((order, index))
    }

    pub fn holds(&self, address: &Address, mut points: impl Iterator<Item = Vector>) -> bool {
        let inequalities = self.inequalities.get(address);
        let is_inside = |point: &Vector, inequalities: &Vec<(Rough, Vector)>| {
            let estimate = rough(point);
            let is_clear = |form: &Rough| {
                form.iter()
                    .zip(estimate)
                    .map(|(&a, b)| i64::from(a) * i64::from(b))
                    .sum::<i64>()
                    > SURELY_POSITIVE
            };
            inequalities
                .iter()
                .all(|(rough, exact)| is_clear(rough) || dot(exact, point).sign().is_ge())
        };
        points.all(|point| {
            is_agreement(&point)
                || inequalities.is_some_and(|inequalities| is_inside(&point, inequalities))
        })
    }
}
