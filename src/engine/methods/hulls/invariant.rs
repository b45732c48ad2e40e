//! Upper bounds on the rate: a set that holds every input and that a block maps into λ times itself.
//!
//! The set grows by its own image, enlarged by 1/target. If the true factor is at most the target, this
//! converges. Any set will do as long as λ is computed exactly, so long vertices are rounded.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::advance::advance;
use super::level::{Leaf, Level, empty_hull};
use super::partition::{Partitions, RegionKey};
use crate::engine::shared::geometry::hull::Hull;
use crate::engine::shared::listing::dynamics::Dynamics;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::integer::{Int, Vector, primitive};
use crate::vocabulary::ratio::Ratio;

/// Vertices are rounded this many bits finer than the margin, so that rounding costs little of it.
const SPARE_BITS: usize = 24;

/// A set of states that grows towards an invariant one.
pub struct Invariant {
    hulls: BTreeMap<RegionKey, Hull>,
    partitions: Partitions,
}

/// A set of states, and how far one block shrinks it.
pub struct MeasuredSet {
    pub level: Level,
    /// The least λ such that a block maps the set into λ times itself, if there is one.
    pub factor: Option<Ratio>,
}

impl Invariant {
    /// The set of the inputs.
    pub fn new(dynamics: &Dynamics, partitions: Partitions) -> Self {
        let Level { leaves, partitions } = Level::inputs(dynamics, partitions);

        let mut hulls = BTreeMap::new();
        for leaf in leaves {
            let mut hull = empty_hull(dynamics);
            for vertex in leaf.polytope.vectors() {
                hull.insert(vertex);
            }
            hulls.insert(leaf.region, hull);
        }
        Self { hulls, partitions }
    }

    /// Measures the present set. The set then grows by the images that lie further out than
    /// `target` + `margin`.
    pub fn step(
        &mut self,
        dynamics: &Dynamics,
        target: &Ratio,
        margin: &Ratio,
        budget: &Budget,
    ) -> Result<MeasuredSet> {
        let level = self.level(dynamics);
        let images = advance(dynamics, &level, self.partitions.clone(), budget)?;

        let far = target + margin;
        let margin_bits = margin.denominator().bits() - margin.numerator().bits();
        let grid = Ratio::from(2).pow(margin_bits + SPARE_BITS).numerator();

        let mut factor = Some(Ratio::ZERO);
        for image in images.leaves {
            budget.check()?;
            let entry = self.hulls.entry(image.region);
            let hull = entry.or_insert_with(|| empty_hull(dynamics));

            // The factor is that of the present set, so all gauges are taken before the hull grows.
            let vertices = image.polytope.vectors();
            let gauges = vertices
                .clone()
                .map(|vertex| hull.gauge(vertex))
                .collect_vec();
            for (vertex, gauge) in vertices.zip(gauges) {
                match &gauge {
                    // Only the exact direction is sure to give this vertex a gauge.
                    None => hull.insert(&enlarged(vertex, target)),
                    Some(gauge) if *gauge > far => {
                        hull.insert(&rounded(enlarged(vertex, target), &grid));
                    }
                    Some(_) => {}
                }
                factor = factor.zip(gauge).map(|(factor, gauge)| factor.max(gauge));
            }
        }
        Ok(MeasuredSet { level, factor })
    }

    fn level(&self, dynamics: &Dynamics) -> Level {
        let leaves = self.hulls.iter().map(|(region, hull)| {
            Leaf::new(dynamics, region.clone(), hull.cone(), &self.partitions)
        });
        Level {
            leaves: leaves.collect(),
            partitions: self.partitions.clone(),
        }
    }
}

/// `vertex` / `target`.
fn enlarged(vertex: &[Int], target: &Ratio) -> Vector {
    let denominator = &vertex[0] * &target.numerator();
    let rest = vertex[1..]
        .iter()
        .map(|entry| entry * &target.denominator());
    primitive(std::iter::once(denominator).chain(rest).collect())
}

/// `vertex` in multiples of 1/`grid`, if its own denominator is larger. Rounding keeps order and ties.
fn rounded(vertex: Vector, grid: &Int) -> Vector {
    if vertex[0] <= *grid {
        return vertex;
    }
    let on_grid = |entry: &Int| (entry * grid).quotient(&vertex[0]);
    primitive(vertex.iter().map(on_grid).collect())
}
