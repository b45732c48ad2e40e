//! Decision trees that divide a cell into regions. Each region gets a hull of its own.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::collections::BTreeMap;

use super::point::is_origin;
use crate::engine::shared::geometry::cone::Cut;
use crate::engine::shared::listing::dynamics::OrderCell;
use crate::vocabulary::integer::{Vector, negated};
use crate::vocabulary::rule::Definition;

/// Where the states on a dividing hyperplane belong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    /// To both sides, which are closed. That suits a continuous rule.
    Shared,
    /// To a third side, between two open ones. A rule that merges ties jumps there.
    Separate,
}

impl Boundary {
    pub fn of(rule: &Definition) -> Self {
        if rule.merges_ties {
            Self::Separate
        } else {
            Self::Shared
        }
    }

    /// Whether states other than agreement lie on more than one side of `cut`.
    #[inline]
    pub fn divides(self, cut: &Cut) -> bool {
        if cut.crosses() {
            return true;
        }

        let has_open_side = cut.has_negative || cut.has_positive;
        let mut signs = cut.signs();
        self == Self::Separate
            && has_open_side
            && signs.any(|(vertex, sign)| sign.is_eq() && !is_origin(vertex))
    }
}

/// The partition of each cell. A cell that is missing is undivided.
pub type Partitions = BTreeMap<OrderCell, Partition>;

/// Names a region.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RegionKey {
    pub cell: OrderCell,
    /// An undivided node of the cell's partition.
    pub node: usize,
}

/// A decision tree. Each node comes after its parent, and one without a division is a region.
#[derive(Clone, Debug)]
pub struct Partition {
    pub nodes: Vec<Option<Division>>,
}

/// An inner node, which sorts states by the sign of a form.
#[derive(Clone, Debug)]
pub struct Division {
    pub form: Vector,
    pub children: Children,
}

/// The node for each sign. With a shared boundary, `zero` and `positive` are the same.
#[derive(Clone, Copy, Debug)]
pub struct Children {
    pub negative: usize,
    pub zero: usize,
    pub positive: usize,
}

/// A division on the way to a node, and the side that is taken.
pub struct Turn<'a> {
    pub form: &'a Vector,
    pub side: Ordering,
}

impl Default for Partition {
    /// The undivided cell.
    fn default() -> Self {
        Self { nodes: vec![None] }
    }
}

impl Partition {
    pub const ROOT: usize = 0;

    /// Divides the region `node` by the sign of `form`.
    pub fn divide(&mut self, node: usize, form: Vector, boundary: Boundary) -> Children {
        let negative = self.nodes.len();
        let zero = negative + 1;
        let positive = match boundary {
            Boundary::Shared => zero,
            Boundary::Separate => zero + 1,
        };
        let children = Children {
            negative,
            zero,
            positive,
        };

        self.nodes.resize(positive + 1, None);
        self.nodes[node] = Some(Division { form, children });
        children
    }

    /// The way from the root to `node`, with the last turn first.
    pub fn path(&self, mut node: usize) -> Vec<Turn<'_>> {
        let mut path = Vec::new();
        for parent in (0..node).rev() {
            if let Some(Division { form, children }) = &self.nodes[parent]
                && let Some(side) = children.side_of(node)
            {
                path.push(Turn { form, side });
                node = parent;
            }
        }
        path
    }
}

impl Children {
    pub fn on(self, side: Ordering) -> usize {
        match side {
            Less => self.negative,
            Equal => self.zero,
            Greater => self.positive,
        }
    }

    fn side_of(self, node: usize) -> Option<Ordering> {
        let mut sides = [Less, Equal, Greater].into_iter();
        sides.find(|&side| self.on(side) == node)
    }
}

impl Turn<'_> {
    /// The form that is positive on this side of a separate boundary. The boundary itself has none.
    pub fn positive_form(&self) -> Option<Vector> {
        match self.side {
            Less => Some(negated(self.form)),
            Equal => None,
            Greater => Some(self.form.clone()),
        }
    }
}
