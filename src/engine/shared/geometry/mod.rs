//! Exact polyhedra. A polytope is a cone in one more dimension: the vector (h, x) is the point x/h.

pub mod cone;
pub mod hull;
pub mod linear;
mod tight;
