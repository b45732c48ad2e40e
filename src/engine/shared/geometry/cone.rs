//! Cones as lists of extreme rays, cut by the double description method.
//!
//! A cut keeps the rays on one side and adds a ray on each edge that crosses. Two rays span an edge
//! exactly when no third ray is tight on all the constraints that both are tight on.

use std::cell::OnceCell;
use std::cmp::Ordering;

use super::tight::Tight;
use crate::vocabulary::integer::{Int, Vector, cross, dot, negated, unit};

/// An extreme ray of a cone.
#[derive(Clone, Debug)]
pub struct Ray {
    pub vector: Vector,
    pub tight: Tight,
}

/// The sums of any multiples of some lines and nonnegative multiples of some rays.
#[derive(Clone, Debug)]
pub struct Cone {
    pub rays: Vec<Ray>,
    /// Directions in which the cone extends both ways.
    pub lines: Vec<Vector>,
    /// The dimension of the space that the numbered constraints cut.
    pub rank: usize,
    /// How many constraints there are, which is also the number that the next one gets.
    pub constraints: usize,
}

impl Cone {
    /// The whole space.
    pub fn whole(dimension: usize) -> Self {
        Self {
            rays: Vec::new(),
            lines: (0..dimension).map(|axis| unit(dimension, axis)).collect(),
            rank: dimension,
            constraints: 0,
        }
    }

    /// The cone spanned by linearly independent vectors.
    pub fn simplex(vectors: Vec<Vector>) -> Self {
        let rank = vectors.len();

        // Each facet has the number of the one ray that is not on it.
        let rays = vectors.into_iter().enumerate().map(|(index, vector)| Ray {
            vector,
            tight: (0..rank).filter(|&facet| facet != index).collect(),
        });

        Self {
            rays: rays.collect(),
            lines: Vec::new(),
            rank,
            constraints: rank,
        }
    }

    /// The vectors of the rays. Those of a polytope are its vertices.
    pub fn vectors(&self) -> impl Iterator<Item = &Vector> + Clone {
        self.rays.iter().map(|ray| &ray.vector)
    }

    /// Evaluates `form` on each ray. The sides are built only on request.
    pub fn cut(&self, form: &[Int]) -> Cut<'_> {
        let values: Vec<Int> = self.vectors().map(|vector| dot(form, vector)).collect();
        Cut {
            cone: self,
            has_negative: values.iter().any(|value| value.sign().is_lt()),
            has_positive: values.iter().any(|value| value.sign().is_gt()),
            values,
            crossings: OnceCell::new(),
        }
    }

    /// Whether `form` is positive on some ray.
    pub fn is_positive_somewhere(&self, form: &[Int]) -> bool {
        self.vectors()
            .any(|vector| dot(form, vector).sign().is_gt())
    }

    /// Keeps the part where `form` is at least 0.
    pub fn restrict(&mut self, form: &[Int]) {
        let leaves_hyperplane = |line: &Vector| !dot(form, line).is_zero();
        match self.lines.iter().position(leaves_hyperplane) {
            Some(index) => self.halve_line(index, form),
            None => self.cut_off_rays(form),
        }
        self.constraints += 1;
    }

    /// Restricts by a form that is not 0 on the line at `index`. Half of that line stays as a ray,
    /// and everything else slides along it onto the hyperplane.
    fn halve_line(&mut self, index: usize, form: &[Int]) {
        let line = self.lines.remove(index);
        let pivot = if dot(form, &line).sign().is_gt() {
            line
        } else {
            negated(&line)
        };

        let height = dot(form, &pivot);
        let slid = |vector: &Vector| cross(&height, vector, &dot(form, vector), &pivot);
        for line in &mut self.lines {
            *line = slid(line);
        }
        for ray in &mut self.rays {
            ray.vector = slid(&ray.vector);
            ray.tight.insert(self.constraints);
        }

        // As a line, the pivot was tight on every earlier constraint.
        self.rays.push(Ray {
            vector: pivot,
            tight: (0..self.constraints).collect(),
        });
    }

    /// Restricts by a form that is 0 on every line. Unlike [`Cut::side`], it copies no ray.
    fn cut_off_rays(&mut self, form: &[Int]) {
        let cut = self.cut(form);
        let crossings = cut.find_crossings();
        let values = cut.values;

        let mut signs = values.iter().map(Int::sign);
        self.rays.retain_mut(|ray| {
            let sign = signs.next();
            if sign == Some(Ordering::Equal) {
                ray.tight.insert(self.constraints);
            }
            sign != Some(Ordering::Less)
        });
        self.rays.extend(crossings);
    }
}

/// A linear form's values on the rays of a cone without lines.
pub struct Cut<'a> {
    cone: &'a Cone,
    values: Vec<Int>,
    pub has_negative: bool,
    pub has_positive: bool,
    /// The rays in which edges cross the hyperplane. All sides share them.
    crossings: OnceCell<Vec<Ray>>,
}

impl Cut<'_> {
    /// Whether the cone has rays strictly on both sides.
    pub fn crosses(&self) -> bool {
        self.has_negative && self.has_positive
    }

    /// Each ray's vector, with the sign of the form on it.
    pub fn signs(&self) -> impl Iterator<Item = (&Vector, Ordering)> {
        self.cone.vectors().zip(self.values.iter().map(Int::sign))
    }

    /// The closed side with this sign, or for `Equal` the slice.
    pub fn side(&self, side: Ordering) -> Cone {
        let crossings = self.crossings.get_or_init(|| self.find_crossings());

        let mut rays = Vec::with_capacity(self.values.len() + crossings.len());
        for (ray, value) in self.cone.rays.iter().zip(&self.values) {
            if value.is_zero() {
                let mut ray = ray.clone();
                ray.tight.insert(self.cone.constraints);
                rays.push(ray);
            } else if value.sign() == side {
                rays.push(ray.clone());
            }
        }
        rays.extend_from_slice(crossings);

        Cone {
            rays,
            lines: Vec::new(),
            rank: self.cone.rank,
            constraints: self.cone.constraints + 1,
        }
    }

    fn find_crossings(&self) -> Vec<Ray> {
        let mut crossings = Vec::new();
        if !self.crosses() {
            return crossings;
        }

        // An edge has dimension 2, so at least this many constraints are tight on it.
        let needed = (self.cone.rank - self.cone.lines.len()).saturating_sub(2);
        let rays = &self.cone.rays;
        let mut near = Vec::new();
        for below in 0..rays.len() {
            if self.values[below].sign().is_ge() {
                continue;
            }

            // Both the other end of an edge and any ray that disproves one are among these.
            let tight = &rays[below].tight;
            let is_near =
                |&other: &usize| other != below && tight.count_shared(&rays[other].tight) >= needed;
            near.clear();
            near.extend((0..rays.len()).filter(is_near));

            for &above in &near {
                if self.values[above].sign().is_gt()
                    && let Some(ray) = self.crossing(below, above, &near)
                {
                    crossings.push(ray);
                }
            }
        }
        crossings
    }

    /// The ray on the hyperplane between two rays, unless one of `near` shows that they span no edge.
    #[inline]
    fn crossing(&self, below: usize, above: usize, near: &[usize]) -> Option<Ray> {
        let rays = &self.cone.rays;
        let mut tight = rays[below].tight.intersection(&rays[above].tight);
        let disproves = |&other: &usize| other != above && tight.is_within(&rays[other].tight);
        if near.iter().any(disproves) {
            return None;
        }

        tight.insert(self.cone.constraints);
        let vector = cross(
            &self.values[above],
            &rays[below].vector,
            &self.values[below],
            &rays[above].vector,
        );
        Some(Ray { vector, tight })
    }
}
