//! The spread after K rounds of a ρ-safe rule whose product is nonsplit, without listing any
//! product.
//!
//! Any two processes then have a common ancestor, so follow two *tokens* that start on one process
//! and move along edges. A process that hears a token's value t takes a value from ρt + (1−ρ)·min
//! to ρt + (1−ρ)·max, and any other one from min to max. Allowing all of that gives an upper bound.
//! Those choices are linear maps, so the bound is convex in the state and only the ends need
//! trying. Real graphs give the lower bound.

use hashbrown::HashSet;
use itertools::Itertools;

use crate::engine::shared::running::plan::{Picks, Plan};
use crate::engine::shared::running::system::System;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::families::Family;
use crate::vocabulary::graph::{Graph, everyone};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::{Ratio, spread};

/// Executions that the search for a witness keeps after each round.
const BEAM: usize = 6;

/// Two holders of tokens, and two bystanders. More processes can do no more.
const ENOUGH_PROCESSES: usize = 4;

/// All that the upper bound knows of the values after some rounds.
#[derive(PartialEq, Eq, Hash)]
struct TokenState {
    /// The value of the process that holds the first token.
    first: Ratio,
    /// That of the process that holds the second, which may be the same process.
    second: Ratio,
    /// The least value of any process.
    least: Ratio,
    /// The greatest value of any process.
    greatest: Ratio,
}

/// How far apart the tokens can be after `rounds` rounds on `n` processes, of which there are at
/// least two. The rule is `rho`-safe, with `rho` from 0 to 1/2.
pub fn upper_bound(n: usize, rho: &Ratio, rounds: usize, budget: &Budget) -> Result<Ratio> {
    search(n, rho, rounds, n >= ENOUGH_PROCESSES, budget)
}

/// It `prunes` all states but one for each start. That needs two bystanders, who keep the range as it is. Each
/// token then moves on its own by monotone maps, so the state with the lowest first and the highest second wins.
fn search(n: usize, rho: &Ratio, rounds: usize, prunes: bool, budget: &Budget) -> Result<Ratio> {
    let mut states: HashSet<TokenState> = [Ratio::ZERO, Ratio::ONE].map(TokenState::start).into();
    for _ in 0..rounds {
        let mut next = HashSet::new();
        for state in &states {
            budget.check()?;
            let successors = state.successors(n, rho).into_iter();
            if prunes {
                next.extend(successors.max_by_key(|state| &state.second - &state.first));
            } else {
                next.extend(successors);
            }
        }
        states = next;
    }

    let distances = states.iter().map(TokenState::distance);
    Ok(distances.max().unwrap_or_default())
}

impl TokenState {
    /// Both tokens on one process with this `input`, among inputs from 0 to 1.
    fn start(input: Ratio) -> Self {
        Self {
            first: input.clone(),
            second: input,
            least: Ratio::ZERO,
            greatest: Ratio::ONE,
        }
    }

    fn distance(&self) -> Ratio {
        (&self.first - &self.second).abs()
    }

    /// The states after one round, for every extreme choice.
    fn successors(&self, n: usize, rho: &Ratio) -> Vec<Self> {
        let first_ends = self.ends_after_hearing(&self.first, rho);
        let second_ends = self.ends_after_hearing(&self.second, rho);
        let mut successors = Vec::new();

        // The tokens move to two processes.
        for first in &first_ends {
            for second in &second_ends {
                successors.extend(self.among_bystanders(first, second, n - 2));
            }
        }

        // They move to one process. It hears the first token, so it stays within that one's ends.
        for both in &first_ends {
            successors.extend(self.among_bystanders(both, both, n - 1));
        }
        successors
    }

    /// The least and the greatest next value of a process that hears `token`.
    fn ends_after_hearing(&self, token: &Ratio, rho: &Ratio) -> [Ratio; 2] {
        [&self.least, &self.greatest].map(|end| end + rho * (token - end))
    }

    /// The next states in which the tokens have these values, and so many `bystanders` hold none.
    ///
    /// A wider range leaves every choice open, so the bystanders keep as many of its ends as they
    /// can.
    fn among_bystanders(&self, first: &Ratio, second: &Ratio, bystanders: usize) -> Vec<Self> {
        let within = |least: &Ratio, greatest: &Ratio| Self {
            first: first.clone(),
            second: second.clone(),
            least: least.clone(),
            greatest: greatest.clone(),
        };
        let lower_token = first.min(second);
        let higher_token = first.max(second);

        // A token's next value is a mean of old ones, so it lies within the old range.
        match bystanders {
            0 => vec![within(lower_token, higher_token)],
            1 => vec![
                within(&self.least, higher_token),
                within(lower_token, &self.greatest),
            ],
            _ => vec![within(&self.least, &self.greatest)],
        }
    }
}

/// The processes that hold the tokens in a witness.
#[derive(Clone, Copy)]
struct Holders {
    high: usize,
    low: usize,
}

/// The start of a witness.
struct TokenRun {
    pattern: Vec<Graph>,
    /// The input, and then the values after each round.
    values: Vec<Vec<Ratio>>,
    holders: Holders,
}

/// A wide execution whose product is nonsplit, by beam search. The tokens start on process 0, which
/// alone holds 0.
pub fn widest_plan(system: &System, rounds: usize) -> Result<Plan> {
    let n = system.n();
    let few = Model::of(Family::All, n.min(ENOUGH_PROCESSES))?;
    let small = beam_search(&System::new(&few, &system.algorithm), rounds);

    // The other processes hear nobody until the last round, in which they hear all.
    let mut pattern = Vec::new();
    for (round, graph) in (1..).zip(&small.pattern) {
        let heard = if round == rounds { everyone(n) } else { 0 };
        let rows = graph.rows().iter().copied();
        pattern.push(Graph::from_rows(rows.pad_using(n, |_| heard)));
    }

    let padded = |values: Vec<Ratio>| values.into_iter().pad_using(n, |_| Ratio::ONE).collect();
    let picks = small.values.into_iter().skip(1).map(padded);
    Ok(Plan {
        picks: Picks::Given(picks.collect()),
        ..Plan::zero_one(n, !1, pattern)
    })
}

fn beam_search(system: &System, rounds: usize) -> TokenRun {
    let n = system.n();
    let start = Plan::zero_one(n, !1, Vec::new());
    let mut beam = vec![TokenRun {
        pattern: Vec::new(),
        values: vec![start.initial.clone()],
        holders: Holders { high: 0, low: 0 },
    }];

    for round in 1..=rounds {
        // In the last round the bystanders hear everyone, which makes the product nonsplit.
        let heard = if round == rounds { everyone(n) } else { 0 };
        let background = Graph::from_rows(vec![heard; n]);

        let mut longer = Vec::new();
        for run in &beam {
            for (high, low) in (0..n).cartesian_product(0..n) {
                if high != low {
                    let holders = Holders { high, low };
                    longer.push(run.continued(holders, &background, system));
                }
            }
        }

        longer.sort_by_cached_key(|run| (-run.lead(), -spread(run.last_values())));
        longer.truncate(BEAM);
        beam = longer;
    }

    beam.swap_remove(0)
}

impl TokenRun {
    fn last_values(&self) -> &[Ratio] {
        &self.values[self.pattern.len()]
    }

    /// How far the high token is above the low one.
    fn lead(&self) -> Ratio {
        let values = self.last_values();
        &values[self.holders.high] - &values[self.holders.low]
    }

    /// One round more, in which the tokens move to `next`. The high one's process also hears the
    /// greatest value and goes high, and the low one's hears the least and goes low. The bystanders
    /// hear as in `background`.
    fn continued(&self, next: Holders, background: &Graph, system: &System) -> Self {
        let before = self.last_values();
        let extremes = before.iter().position_minmax().into_option();
        let (least, greatest) = extremes.unwrap_or_default();
        let graph = background
            .with_row(next.high, 1 << self.holders.high | 1 << greatest)
            .with_row(next.low, 1 << self.holders.low | 1 << least);

        let ranges = system.allowed_after(before, std::slice::from_ref(&graph));
        let mut after = Vec::new();
        for (p, range) in ranges.into_iter().enumerate() {
            after.push(if p == next.low { range.low } else { range.high });
        }

        let mut pattern = self.pattern.clone();
        pattern.push(graph);
        let mut values = self.values.clone();
        values.push(after);
        Self {
            pattern,
            values,
            holders: next,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pruning_keeps_the_bound() {
        for (n, parts, rounds) in itertools::iproduct!(4..=5, 2..=4, 0..=5) {
            let rho = Ratio::new(1, parts);
            let [pruned, whole] = [true, false]
                .map(|prunes| search(n, &rho, rounds, prunes, &Budget::default()).unwrap());
            assert_eq!(pruned, whole, "n={n}, ρ={rho}, {rounds} rounds");
        }
    }
}
