//! Polyhedral cones in integers, by the double description method.

use super::rejection::Result;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::integer::{Vector, cross, dot, negated, unit};

/// An extreme ray, with one bit per constraint: whether it lies on the constraint's boundary.
#[derive(Clone)]
struct Ray {
    vector: Vector,
    on: smallvec::SmallVec<[u64; 4]>,
}

#[derive(Clone)]
pub struct Cone {
    lines: Vec<Vector>,
    rays: Vec<Ray>,
    constraints: usize,
}

impl Cone {
    /// The vectors on which no form is negative.
    pub fn new(
        dimension: usize,
        forms: impl IntoIterator<Item = Vector>,
        budget: &Budget,
    ) -> Result<Self> {
        let whole = Self {
            lines: (0..dimension).map(|axis| unit(dimension, axis)).collect(),
            rays: Vec::new(),
            constraints: 0,
        };
        forms.into_iter().try_fold(whole, |cone, form| {
            Ok(budget.check().map(|()| cone.restricted(&form))?)
        })
    }

    /// Vectors that span the cone. Those of the dual cone are the inequalities of the cone.
    pub fn generators(&self) -> impl Iterator<Item = Vector> + '_ {
        self.vertices().cloned().chain(
            self.lines
                .iter()
                .flat_map(|line| [line.clone(), negated(line)]),
        )
    }

    /// The extreme rays. A cone over a polytope has no lines, and these are its vertices.
    pub fn vertices(&self) -> impl Iterator<Item = &Vector> + Clone {
        self.rays.iter().map(|ray| &ray.vector)
    }

    /// The part on which `form` is not negative.
    pub fn restricted(&self, form: &Vector) -> Self {
        let number = self.constraints;
        let marked = |vector: Vector, mut on: smallvec::SmallVec<[u64; 4]>, is_on: bool| {
            on.resize(number / 64 + 1, 0);
            on[number / 64] |= u64::from(is_on) << (number % 64);
            Ray { vector, on }
        };
        let (mut lines, mut rays) = (self.lines.clone(), Vec::new());
        if let Some(index) = lines.iter().position(|line| !dot(form, line).is_zero()) {
            // Half of this line stays as a ray. Adding a multiple of it puts all else on the boundary.
            let line = lines.swap_remove(index);
            let half = if dot(form, &line).sign().is_gt() {
                line
            } else {
                negated(&line)
            };
            let flattened =
                |vector: &Vector| cross(&dot(form, &half), vector, &dot(form, vector), &half);
            lines = lines.iter().map(flattened).collect();
            rays.extend(
                self.rays
                    .iter()
                    .map(|ray| marked(flattened(&ray.vector), ray.on.clone(), true)),
            );
            let earlier = (0..=number / 64).map(|word| {
                if word < number / 64 {
                    u64::MAX
                } else {
                    (1 << (number % 64)) - 1
                }
            });
            rays.push(marked(half, earlier.collect(), false));
        } else {
            let valued: Vec<_> = self
                .rays
                .iter()
                .map(|ray| (ray, dot(form, &ray.vector)))
                .collect();
            for (ray, value) in valued.iter().filter(|(_, value)| value.sign().is_ge()) {
                rays.push(marked(ray.vector.clone(), ray.on.clone(), value.is_zero()));
            }
            for (below, depth) in valued.iter().filter(|(_, value)| value.sign().is_lt()) {
                for (above, height) in valued
                    .iter()
                    .filter(|(above, value)| value.sign().is_gt() && self.is_edge(above, below))
                {
                    let both = above.on.iter().zip(&below.on).map(|(a, b)| a & b).collect();
                    rays.push(marked(
                        cross(height, &below.vector, depth, &above.vector),
                        both,
                        true,
                    ));
                }
            }
        }
        Self {
            lines,
            rays,
            constraints: number + 1,
        }
    }

    /// Two rays span an edge if they share enough boundaries, and no third ray lies on all of those.
    fn is_edge(&self, first: &Ray, second: &Ray) -> bool {
        let shared = || first.on.iter().zip(&second.on).map(|(a, b)| a & b);
        let count: usize = shared()
            .filter(|&word| word != 0)
            .map(|word| word.count_ones() as usize)
            .sum();
        count + self.lines.len() + 2 >= first.vector.len()
            && self
                .rays
                .iter()
                .filter(|ray| shared().zip(&ray.on).all(|(both, on)| both & !on == 0))
                .nth(2)
                .is_none()
    }
}
