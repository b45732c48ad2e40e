//! The executions that make up a chain.

use crate::evidence::witnesses::{BareRound, Link};
use crate::vocabulary::graph::{Graph, Set};
use crate::vocabulary::ratio::Ratio;

/// The executions of a chain; none if there is no chain.
pub type Executions = Vec<Link>;

/// 1/d for a shortest chain of d executions, and 0 for none.
pub fn spread_of(executions: usize) -> Ratio {
    if executions == 0 {
        Ratio::ZERO
    } else {
        Ratio::ONE / Ratio::count(executions)
    }
}

pub fn link(n: usize, ones: Set, pattern: &[Graph], from: usize, to: usize) -> Link {
    Link {
        initial: (0..n)
            .map(|p| Ratio::from((ones >> p & 1) as i64))
            .collect(),
        rounds: BareRound::list(pattern),
        from,
        to,
    }
}
