//! The executions that make up a chain.

use crate::evidence::witnesses::{BareRound, Link};
use crate::vocabulary::graph::{Graph, Set, has};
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

/// The input of process `p`, where the members of `ones` hold 1 and the others 0.
pub fn input_of(ones: Set, p: usize) -> u32 {
    u32::from(has(ones, p))
}

/// The execution of `pattern` in which `ones` hold 1. The chain enters it by process `from`, and
/// leaves it by `to`.
pub fn link(n: usize, ones: Set, pattern: &[Graph], from: usize, to: usize) -> Link {
    let inputs = (0..n).map(|p| i64::from(input_of(ones, p)));
    Link {
        initial: inputs.map(Ratio::from).collect(),
        rounds: BareRound::list(pattern),
        from,
        to,
    }
}
