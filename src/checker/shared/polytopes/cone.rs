//! Polyhedral cones in integers, by the double description method.
//!
//! A cone is kept as lines and extreme rays that span it. A new constraint keeps the rays that satisfy it,
//! and adds one where it crosses each edge. The generators of the dual cone are the inequalities of a cone,
//! so the same method turns points into inequalities.

use smallvec::SmallVec;

use crate::checker::rejection::Result;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::integer::{Int, Vector, cross, dot, negated, unit};

const WORD_BITS: usize = u64::BITS as usize;

/// A set of constraints by their numbers, one bit each.
#[derive(Clone)]
struct Boundaries(SmallVec<[u64; 4]>);

impl Boundaries {
    /// The constraints before `number`.
    fn all_before(number: usize) -> Self {
        let mut words = SmallVec::from_elem(u64::MAX, number / WORD_BITS);
        words.push((1 << (number % WORD_BITS)) - 1);
        Self(words)
    }

    /// Makes room for the next constraint, and adds it if `is_member`.
    fn extended(mut self, number: usize, is_member: bool) -> Self {
        self.0.resize(number / WORD_BITS + 1, 0);
        self.0[number / WORD_BITS] |= u64::from(is_member) << (number % WORD_BITS);
        self
    }

    /// The words of the intersection.
    fn shared<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = u64> + 'a {
        self.0.iter().zip(&other.0).map(|(own, other)| own & other)
    }

    fn count_shared(&self, other: &Self) -> usize {
        let words = self.shared(other).filter(|&word| word != 0);
        words.map(|word| word.count_ones() as usize).sum()
    }

    /// Whether this has every constraint that the other two share.
    fn has_shared(&self, first: &Self, second: &Self) -> bool {
        let mut words = first.shared(second).zip(&self.0);
        words.all(|(shared, own)| shared & !own == 0)
    }
}

#[derive(Clone)]
struct Ray {
    vector: Vector,
    /// The constraints on whose boundary it lies.
    on: Boundaries,
}

#[derive(Clone)]
pub struct Cone {
    lines: Vec<Vector>,
    rays: Vec<Ray>,
    /// How many constraints have made it, which is the number of the next.
    constraints: usize,
}

impl Cone {
    /// The vectors on which no form is negative.
    pub fn new(
        dimension: usize,
        forms: impl IntoIterator<Item = Vector>,
        budget: &Budget,
    ) -> Result<Self> {
        let mut cone = Self {
            lines: (0..dimension).map(|axis| unit(dimension, axis)).collect(),
            rays: Vec::new(),
            constraints: 0,
        };
        for form in forms {
            budget.check()?;
            cone = cone.restricted(&form);
        }
        Ok(cone)
    }

    /// Vectors whose sums with positive weights fill the cone.
    pub fn generators(&self) -> impl Iterator<Item = Vector> + '_ {
        let both_ways = |line: &Vector| [line.clone(), negated(line)];
        let halves = self.lines.iter().flat_map(both_ways);
        self.vertices().cloned().chain(halves)
    }

    /// The extreme rays. A cone over a polytope has no lines, and these are its vertices.
    pub fn vertices(&self) -> impl Iterator<Item = &Vector> + Clone {
        self.rays.iter().map(|ray| &ray.vector)
    }

    /// The part on which `form` is not negative.
    pub fn restricted(&self, form: &Vector) -> Self {
        let is_crossed = |line: &Vector| !dot(form, line).is_zero();
        match self.lines.iter().position(is_crossed) {
            Some(index) => self.halve_line(index, form),
            None => self.cut_edges(form),
        }
    }

    /// Half of a line that crosses the boundary stays as a ray. Adding a multiple of the line to any other
    /// generator keeps the cone, and puts that generator on the boundary.
    fn halve_line(&self, index: usize, form: &Vector) -> Self {
        let number = self.constraints;
        let mut others = self.lines.clone();
        let mut half = others.swap_remove(index);
        if dot(form, &half).sign().is_lt() {
            half = negated(&half);
        }

        let height = dot(form, &half);
        let onto_boundary = |vector: &Vector| cross(&height, vector, &dot(form, vector), &half);
        let lines = others.iter().map(onto_boundary).collect();

        let mut rays = Vec::with_capacity(self.rays.len() + 1);
        for ray in &self.rays {
            rays.push(Ray {
                vector: onto_boundary(&ray.vector),
                on: ray.on.clone().extended(number, true),
            });
        }
        rays.push(Ray {
            vector: half,
            on: Boundaries::all_before(number),
        });

        Self {
            lines,
            rays,
            constraints: number + 1,
        }
    }

    /// For a form that is zero on all lines.
    fn cut_edges(&self, form: &Vector) -> Self {
        let number = self.constraints;
        let heights: Vec<Int> = self.vertices().map(|vertex| dot(form, vertex)).collect();
        let measured = || self.rays.iter().zip(&heights);

        let mut rays = Vec::new();
        for (ray, height) in measured().filter(|(_, height)| height.sign().is_ge()) {
            rays.push(Ray {
                vector: ray.vector.clone(),
                on: ray.on.clone().extended(number, height.is_zero()),
            });
        }

        for (below, depth) in measured().filter(|(_, height)| height.sign().is_lt()) {
            for (above, height) in measured() {
                if height.sign().is_gt() && self.is_edge(above, below) {
                    let shared = Boundaries(above.on.shared(&below.on).collect());
                    rays.push(Ray {
                        vector: cross(height, &below.vector, depth, &above.vector),
                        on: shared.extended(number, true),
                    });
                }
            }
        }

        Self {
            lines: self.lines.clone(),
            rays,
            constraints: number + 1,
        }
    }

    /// Two rays span an edge if they share enough boundaries, and no third ray lies on all of those.
    fn is_edge(&self, first: &Ray, second: &Ray) -> bool {
        let dimension = first.vector.len();
        if first.on.count_shared(&second.on) + self.lines.len() + 2 < dimension {
            return false;
        }

        let is_on_all = |ray: &&Ray| ray.on.has_shared(&first.on, &second.on);
        let third = self.rays.iter().filter(is_on_all).nth(2);
        third.is_none()
    }
}
