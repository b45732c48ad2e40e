//! Quantized algorithms, by complete search of their finitely many states.
//!
//! Rounding commutes with shifts by whole steps, so a state has its least value at 0; in a symmetric model
//! it is also sorted. It does not commute with scaling or mirroring, so neither is used. Every state is
//! an input, so the reachable sets shrink from block to block, and once two are equal all later ones are.

mod bounds;
mod cache;
mod lattice;
mod loops;
mod replay;
mod search;

pub use cache::Grids;
pub use loops::unsettled_loop;
pub use replay::most_varied_plan;
