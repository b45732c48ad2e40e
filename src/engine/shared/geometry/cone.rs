//! Cones as lists of extreme rays, cut by the double description method.
//!
//! A cut keeps the rays on one side and adds a ray on each edge that crosses. Two rays span an edge
//! exactly when no third ray is tight on all the constraints that both are tight on.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::vocabulary::integer::{Int, Vector, cross, dot, negated, unit};

/// A set of constraints, by number.
#[derive(Clone, Debug, Default)]
pub struct Tight(SmallVec<[u64; 4]>);

impl Tight {
    pub fn insert(&mut self, index: usize) {
        if self.0.len() <= index / 64 {
            self.0.resize(index / 64 + 1, 0);
        }
        self.0[index / 64] |= 1 << (index % 64);
    }

    pub fn indices(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.iter().enumerate().flat_map(|(word, &bits)| {
            crate::vocabulary::graph::members(bits).map(move |bit| 64 * word + bit)
        })
    }

    #[inline]
    fn shared(&self, other: &Self) -> usize {
        self.0
            .iter()
            .zip(&other.0)
            .map(|(a, b)| a & b)
            .filter(|&both| both != 0)
            .map(|both| both.count_ones() as usize)
            .sum()
    }

    fn intersection(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a & b).collect())
    }

    #[inline]
    pub fn is_within(&self, other: &Self) -> bool {
        let wider = other.0.as_slice();
        self.0
            .iter()
            .enumerate()
            .all(|(word, bits)| bits & !wider.get(word).unwrap_or(&0) == 0)
    }
}

#[derive(Clone, Debug)]
pub struct Ray {
    pub vector: Vector,
    pub tight: Tight,
}

#[derive(Clone, Debug)]
pub struct Cone {
    pub rays: Vec<Ray>,
    /// Directions in which the cone extends both ways.
    pub lines: Vec<Vector>,
    /// The dimension of the space that the numbered constraints cut.
    pub rank: usize,
    pub constraints: usize,
}

/// A linear form's values on the rays of a cone without lines.
pub struct Cut<'a> {
    cone: &'a Cone,
    values: Vec<Int>,
    pub has_negative: bool,
    pub has_positive: bool,
    crossings: std::cell::OnceCell<Vec<Ray>>,
}

impl Cone {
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
        let ray = |(index, vector)| {
            let mut tight = Tight::default();
            (0..rank)
                .filter(|&other| other != index)
                .for_each(|other| tight.insert(other));
            Ray { vector, tight }
        };
        Self {
            rays: vectors.into_iter().enumerate().map(ray).collect(),
            lines: Vec::new(),
            rank,
            constraints: rank,
        }
    }

    pub fn vectors(&self) -> impl Iterator<Item = &Vector> + Clone {
        self.rays.iter().map(|ray| &ray.vector)
    }

    pub fn cut(&self, form: &[Int]) -> Cut<'_> {
        let values: Vec<Int> = self.vectors().map(|vector| dot(form, vector)).collect();
        let has = |sign: Ordering| values.iter().any(|value| value.sign() == sign);
        Cut {
            cone: self,
            has_negative: has(Ordering::Less),
            has_positive: has(Ordering::Greater),
            values,
            crossings: Default::default(),
        }
    }

    pub fn is_positive_somewhere(&self, form: &[Int]) -> bool {
        self.vectors()
            .any(|vector| dot(form, vector).sign().is_gt())
    }

    /// Keeps the part where `form` is at least 0.
    pub fn restrict(&mut self, form: &[Int]) {
        let number = self.constraints;
        if let Some(index) = self
            .lines
            .iter()
            .position(|line| !dot(form, line).is_zero())
        {
            // One line becomes a ray, and everything else slides along it onto the hyperplane.
            let line = self.lines.remove(index);
            let pivot = if dot(form, &line).sign().is_gt() {
                line
            } else {
                negated(&line)
            };
            let height = dot(form, &pivot);
            for vector in self
                .lines
                .iter_mut()
                .chain(self.rays.iter_mut().map(|ray| &mut ray.vector))
            {
                *vector = cross(&height, vector, &dot(form, vector), &pivot);
            }
            self.rays
                .iter_mut()
                .for_each(|ray| ray.tight.insert(number));
            let mut tight = Tight::default();
            (0..number).for_each(|earlier| tight.insert(earlier));
            self.rays.push(Ray {
                vector: pivot,
                tight,
            });
        } else {
            let cut = self.cut(form);
            let (crossings, values) = (cut.find_crossings(), cut.values);
            let mut signs = values.iter().map(Int::sign);
            self.rays.retain_mut(|ray| {
                let sign = signs.next();
                if sign == Some(Ordering::Equal) {
                    ray.tight.insert(number);
                }
                sign != Some(Ordering::Less)
            });
            self.rays.extend(crossings);
        }
        self.constraints += 1;
    }
}

impl Cut<'_> {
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
        let (rays, mut crossings) = (&self.cone.rays, Vec::new());
        if !(self.has_negative && self.has_positive) {
            return crossings;
        }
        let needed = (self.cone.rank - self.cone.lines.len()).saturating_sub(2);
        let mut near: Vec<usize> = Vec::new();
        for below in (0..rays.len()).filter(|&index| self.values[index].sign().is_lt()) {
            // Both the other end of an edge and any ray that disproves one are among these.
            near.clear();
            near.extend((0..rays.len()).filter(|&other| {
                other != below && rays[below].tight.shared(&rays[other].tight) >= needed
            }));
            for &above in near
                .iter()
                .filter(|&&index| self.values[index].sign().is_gt())
            {
                let mut tight = rays[below].tight.intersection(&rays[above].tight);
                if near
                    .iter()
                    .all(|&other| other == above || !tight.is_within(&rays[other].tight))
                {
                    tight.insert(self.cone.constraints);
                    let vector = cross(
                        &self.values[above],
                        &rays[below].vector,
                        &self.values[below],
                        &rays[above].vector,
                    );
                    crossings.push(Ray { vector, tight });
                }
            }
        }
        crossings
    }
}
