//! Which statements valid evidence proves or breaks.

use itertools::Itertools;

use super::execution::{self, values_after};
use super::graph;
use super::network::Network;
use super::rejection::Result;
use crate::evidence::Body;
use crate::evidence::certificates::{GridBound, HullBound};
use crate::evidence::statement::Statement::{self, *};
use crate::evidence::witnesses::Execution;
use crate::vocabulary::limits;
use crate::vocabulary::ratio::{Ratio, spread};
use crate::vocabulary::rule::Rule;

/// `base` to the power `exponent`, unless that is far longer than any number in evidence.
pub fn power(base: &Ratio, exponent: usize) -> Result<Ratio> {
    let bits = base.bits().saturating_sub(1).saturating_mul(exponent);
    limits::at_most(
        "the size of a power, in bits,",
        bits,
        4 * limits::EVIDENCE_DIGITS,
    )?;
    Ok(base.pow(if bits == 0 {
        exponent.min(2 - exponent % 2)
    } else {
        exponent
    }))
}

/// Rules that stay in range never widen the spread, so a bound also holds in all later rounds.
pub fn proves(body: &Body, statement: &Statement) -> bool {
    match (body, statement) {
        (
            Body::HullBound(HullBound {
                rounds: after,
                spread,
                ..
            })
            | Body::GridBound(GridBound {
                rounds: after,
                spread,
                ..
            }),
            _,
        ) if !matches!(statement, ValuesAtMost { .. } | Settles {}) => match statement {
            SpreadAtMost { rounds, bound } => after <= rounds && spread <= bound,
            EventuallyWithin { bound } => spread <= bound,
            RateAtMost { bound } => {
                *bound >= Ratio::ONE || spread.is_zero() && bound.sign().is_ge()
            }
            _ => false,
        },
        (Body::GridBound(grid), ValuesAtMost { rounds, count }) => {
            grid.rounds <= *rounds && grid.values <= *count
        }
        (Body::GridBound(grid), Settles {}) => grid.settles == Some(true),
        (Body::InvariantSet(set), RateAtMost { bound }) => set.rate <= *bound,
        (Body::Safeness(safeness), Safe { rho }) => {
            safeness.algorithm.quantize.is_none() && safeness.rho >= *rho
        }
        (Body::TokenBound(tokens), NonsplitProductsContract { rounds, bound }) => {
            tokens.rounds == *rounds && tokens.spread <= *bound
        }
        (Body::IndexBound(index), NonsplitAfter { rounds }) => index.rounds <= *rounds,
        (Body::BroadcastBound(broadcast), BroadcastWithin { rounds }) => {
            broadcast.rounds <= *rounds
        }
        (
            Body::Chain(chain),
            NoAlgorithmBeats { rounds, bound } | NoAlgorithmAttains { rounds, bound },
        ) => {
            let is_enough = if matches!(statement, NoAlgorithmBeats { .. }) {
                chain.spread >= *bound
            } else {
                chain.spread > *bound
            };
            !chain.anonymous && chain.executions[0].rounds.len() >= *rounds && is_enough
        }
        _ => false,
    }
}

pub fn breaks(network: &Network, body: &Body, statement: &Statement) -> Result<bool> {
    let guarantee = match body {
        Body::ViewTable(table) => Some((table.views.len(), &table.spread)),
        Body::HullBound(hull) => Some((hull.rounds, &hull.spread)),
        _ => None,
    };
    Ok(match (body, statement) {
        (Body::Execution(execution), _) => execution_breaks(network, execution, statement)?,
        (Body::Cycle(cycle), RateAtMost { bound }) => cycle.rate > *bound,
        (Body::Cycle(_), EventuallyWithin { bound }) => bound.sign().is_le(),
        (Body::SplitProduct(split), NonsplitAfter { rounds }) => {
            split.loop_from.is_some() || split.rounds.len() >= *rounds
        }
        // Two processes with no common ancestor can start from 0 and 1, and then stay there.
        (
            Body::SplitProduct(split),
            EventuallyWithin { bound } | RateAtMost { bound } | SpreadAtMost { bound, .. },
        ) => split.loop_from.is_some() && *bound < Ratio::ONE,
        (Body::SlowBroadcast(slow), BroadcastWithin { rounds }) => {
            slow.loop_from.is_some() || slow.rounds.len() >= *rounds
        }
        (Body::EmptyAverage(run), YieldsAValue {}) => run
            .rounds
            .last()
            .is_some_and(|round| round.values[run.process].is_empty()),
        (_, NoAlgorithmBeats { rounds, bound }) => {
            guarantee.is_some_and(|(after, spread)| after <= *rounds && spread < bound)
        }
        (_, NoAlgorithmAttains { rounds, bound }) => {
            guarantee.is_some_and(|(after, spread)| after <= *rounds && spread <= bound)
        }
        _ => false,
    })
}

fn execution_breaks(
    network: &Network,
    execution: &Execution,
    statement: &Statement,
) -> Result<bool> {
    let Execution {
        algorithm,
        loop_from,
        ..
    } = execution;
    let length = execution.rounds.len();
    let after = |rounds: usize| {
        let round = if rounds <= length {
            Some(rounds)
        } else {
            loop_from.map(|start| start + (rounds - start) % (length - start))
        };
        round.map(|round| values_after(execution, round))
    };
    let pattern = || execution::pattern(network, algorithm, &execution.initial, &execution.rounds);
    Ok(match statement {
        SpreadAtMost { rounds, bound } => {
            after(*rounds).is_some_and(|values| spread(values) > *bound)
        }
        ValuesAtMost { rounds, count } => {
            after(*rounds).is_some_and(|values| values.iter().unique().count() > *count)
        }
        EventuallyWithin { bound } => {
            loop_from.is_some()
                && (0..=length).all(|round| spread(values_after(execution, round)) > *bound)
        }
        RateAtMost { bound } => {
            loop_from.is_some() && execution.spread.sign().is_gt() && *bound < Ratio::ONE
        }
        Settles {} => loop_from.is_some_and(|start| {
            !(start..=length)
                .map(|round| values_after(execution, round))
                .all_equal()
        }),
        NonsplitProductsContract { rounds, bound } => {
            *rounds == length
                && execution.spread > *bound
                && graph::is_nonsplit(&graph::product(network.n, &pattern()?))
        }
        Safe { rho } if length >= algorithm.block && algorithm.quantize.is_none() => {
            let allowed = execution::ranges(
                &Rule::Safe(rho.clone()),
                &execution.initial,
                &pattern()?[..algorithm.block],
            )?;
            allowed
                .iter()
                .zip(values_after(execution, algorithm.block))
                .any(|([low, high], value)| value < low || value > high)
        }
        _ => false,
    })
}
