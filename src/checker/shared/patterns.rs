//! The graphs of a witness, held against the model and the schedule.

use super::graph::{self, Rows};
use super::models::network::Network;
use super::schedule::{Schedule, ScheduleState};
use crate::checker::rejection::{Result, Site, rejected, require};
use crate::evidence::Edges;
use crate::evidence::witnesses::BareRound;

/// The graphs of these rounds, if the adversary may play them in this order.
pub fn pattern<'a>(
    network: &Network,
    schedule: Schedule,
    rounds: impl Iterator<Item = &'a Edges>,
) -> Result<Vec<Rows>> {
    let mut pattern = Vec::new();
    let mut state = ScheduleState::START;
    for (round, edges) in (1..).zip(rounds) {
        let site = Site::Round(round);
        let graph = graph::from_edges(network.n, edges).map_err(|failure| failure.at(site))?;

        let cheapest = schedule
            .transitions(state)
            .filter(|transition| network.pool(transition.pool).contains(&graph))
            .min_by_key(|transition| schedule.spent(transition.next));
        let Some(transition) = cheapest else {
            return Err(rejected(schedule.refusal()).at(site));
        };

        state = transition.next;
        pattern.push(graph);
    }
    Ok(pattern)
}

/// The graphs of a witness that has no algorithm, and so no outages.
pub fn bare_pattern(network: &Network, rounds: &[BareRound]) -> Result<Vec<Rows>> {
    let edges = rounds.iter().map(|round| &round.edges);
    pattern(network, Schedule::Free, edges)
}

/// Who has heard of whom after these rounds or, with a loop, after repeating them for ever.
pub fn final_product(
    network: &Network,
    rounds: &[BareRound],
    loop_from: Option<usize>,
) -> Result<Rows> {
    let product = graph::product(network.n, &bare_pattern(network, rounds)?);
    let Some(start) = loop_from else {
        return Ok(product);
    };

    require!(
        start == 0 && !rounds.is_empty(),
        "a loop must start at 0 and have a round"
    );
    Schedule::Free.require_restart(rounds.len())?;
    Ok(graph::paths(&product))
}
