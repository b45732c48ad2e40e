//! Upper bounds on the rate: a set that holds every input and that a block maps into λ times itself.
//!
//! The set grows by its own image, enlarged by 1/target. If the true factor is at most the target, this
//! converges. Any set will do as long as λ is computed exactly, so long vertices are rounded.

use std::collections::BTreeMap;

use super::advance::advance;
use super::level::{Address, Leaf, Level, Partitions, empty_hull};
use crate::engine::shared::geometry::hull::Hull;
use crate::engine::shared::listing::dynamics::Dynamics;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::integer::{Int, Vector, primitive};
use crate::vocabulary::ratio::Ratio;

pub struct Invariant {
    hulls: BTreeMap<Address, Hull>,
    partitions: Partitions,
}

impl Invariant {
    pub fn new(dynamics: &Dynamics, partitions: Partitions) -> Self {
        let hull = |leaf: Leaf| {
            let mut hull = empty_hull(dynamics);
            leaf.polytope
                .vectors()
                .for_each(|vertex| hull.insert(vertex));
            ((leaf.cell, leaf.node), hull)
        };
        let Level { leaves, partitions } = Level::inputs(dynamics, partitions);
        Self {
            hulls: leaves.into_iter().map(hull).collect(),
            partitions,
        }
    }

    /// The present set and its exact factor, if it has one. The set then grows by the images that lie
    /// further out than `target` + `margin`.
    pub fn step(
        &mut self,
        dynamics: &Dynamics,
        target: &Ratio,
        margin: &Ratio,
        budget: &Budget,
    ) -> Result<(Level, Option<Ratio>)> {
        let leaves = self.hulls.iter().map(|(address, hull)| {
            Leaf::new(dynamics, address.clone(), hull.cone(), &self.partitions)
        });
        let level = Level {
            leaves: leaves.collect(),
            partitions: self.partitions.clone(),
        };
        let (far, mut factor) = (target + margin, Some(Ratio::ZERO));
        let grid = Ratio::from(2)
            .pow(margin.denominator().bits() - margin.numerator().bits() + 24)
            .numerator();
        for image in advance(dynamics, &level, self.partitions.clone(), budget)?.leaves {
            budget.check()?;
            let hull = self
                .hulls
                .entry((image.cell, image.node))
                .or_insert_with(|| empty_hull(dynamics));
            let gauges: Vec<_> = image
                .polytope
                .vectors()
                .map(|vertex| (vertex, hull.gauge(vertex)))
                .collect();
            for (vertex, gauge) in gauges {
                if gauge.as_ref().is_none_or(|gauge| *gauge > far) {
                    hull.insert(&enlarged(vertex, target, gauge.is_some().then_some(&grid)));
                }
                factor = factor.zip(gauge).map(|(factor, gauge)| factor.max(gauge));
            }
        }
        Ok((level, factor))
    }
}

/// `vertex` / `target`, rounded to multiples of 1/`grid` if it is longer. Rounding keeps order and ties.
fn enlarged(vertex: &[Int], target: &Ratio, grid: Option<&Int>) -> Vector {
    let exact = primitive(
        vertex
            .iter()
            .enumerate()
            .map(|(axis, entry)| {
                entry
                    * &if axis == 0 {
                        target.numerator()
                    } else {
                        target.denominator()
                    }
            })
            .collect(),
    );
    match grid {
        Some(grid) if exact[0] > *grid => primitive(
            exact
                .iter()
                .map(|entry| (entry * grid).quotient(&exact[0]))
                .collect(),
        ),
        _ => exact,
    }
}
