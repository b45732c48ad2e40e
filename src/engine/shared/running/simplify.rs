//! Making a witness easy to read: small denominators and few edges, tried in a fixed order.

use std::cmp::Reverse;

use itertools::Itertools;

use super::plan::{Picks, Plan};
use super::system::System;
use crate::engine::shared::listing::enumerate::any_graph;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::Graph;
use crate::vocabulary::ratio::{Ratio, spread};

/// An edge that changes values is tried only this many process-blocks before the end, since each
/// try replays the rest.
const REPLAYED: usize = 96;

/// A plan with up to so many values in all is short.
const SHORT: usize = 48;

/// `graph` without each edge that can go while `allows` holds. An edge and its reverse may go together.
pub fn thinned(graph: &Graph, mut allows: impl FnMut(&Graph) -> bool) -> Graph {
    // Long edges go first, which tends to leave paths in the order of the processes.
    let mut edges = graph.edges();
    edges.sort_by_key(|&(p, q)| Reverse((p.abs_diff(q), p)));

    let mut graph = graph.clone();
    for (p, q) in edges {
        if !graph.has_edge(p, q) {
            continue;
        }

        let one_way = graph.without_edge(p, q);
        if allows(&one_way) {
            graph = one_way;
        } else if one_way.has_edge(q, p) {
            let both_ways = one_way.without_edge(q, p);
            if allows(&both_ways) {
                graph = both_ways;
            }
        }
    }
    graph
}

/// The plan whose witness costs least: all inputs agree, and one thin graph repeats. It shows a spread
/// of 0, and stands in where the budget leaves no room for a better one.
pub fn cheapest_plan(system: &System, rounds: usize) -> Result<Plan> {
    let model = system.model();
    let graph = thinned(&any_graph(model), |thinner| model.contains(thinner));
    if let Some(plan) = Plan::zero_one(system.n(), 0, vec![graph]).repeated(system, rounds) {
        return Ok(plan);
    }

    let mut plan = Plan::zero_one(system.n(), 0, Vec::new());
    system.resize(&mut plan.pattern, rounds)?;
    Ok(plan)
}

/// A simpler plan whose spread is still at least `enough`. It does what it can within `budget`.
pub fn simplified(mut plan: Plan, system: &System, enough: &Ratio, budget: &Budget) -> Plan {
    let simplifier = Simplifier {
        system,
        enough,
        budget,
    };

    // With fewer edges, simpler inputs may do after all.
    for _ in 0..2 {
        simplifier.round_inputs(&mut plan);

        let before = plan.pattern.clone();
        simplifier.drop_edges(&mut plan);
        if plan.pattern == before || plan.initial.iter().all(Ratio::is_integer) {
            break;
        }
    }
    plan
}

/// As [`simplified`], for a plan that repeats. That makes a long one plain enough, so only a short one is changed.
pub fn simplified_if_short(plan: Plan, system: &System, enough: &Ratio, budget: &Budget) -> Plan {
    if plan.pattern.len() * system.n() > SHORT {
        return plan;
    }
    simplified(plan, system, enough, budget)
}

struct Simplifier<'a> {
    system: &'a System,
    enough: &'a Ratio,
    budget: &'a Budget,
}

impl Simplifier<'_> {
    /// Takes the first simpler inputs that still give enough spread.
    fn round_inputs(&self, plan: &mut Plan) {
        let original = plan.initial.clone();
        for candidate in self.simpler_inputs(&original) {
            plan.initial = candidate;
            let Ok(last) = plan.last_values_within(self.system, self.budget) else {
                break;
            };
            if spread(&last) >= *self.enough {
                return;
            }
        }
        plan.initial = original;
    }

    /// Inputs near `original` with smaller denominators, the simplest first.
    fn simpler_inputs(&self, original: &[Ratio]) -> Vec<Vec<Ratio>> {
        let denominators = (1..=12).chain([16, 32, 64, 100, 1000]);
        let mut candidates = denominators
            .map(|denominator| rounded(original, denominator))
            .collect_vec();

        if self.system.rule.merges_ties {
            let near_ties = candidates
                .iter()
                .cartesian_product(6..=9)
                .map(|(base, digits)| parted(base, original, &Ratio::new(1, 10).pow(digits)))
                .collect_vec();
            candidates.extend(near_ties);
        }

        let size = |values: &[Ratio]| values.iter().map(Ratio::denominator).max();
        let is_on_grid = |value: &Ratio| self.system.algorithm.round(value.clone()) == *value;
        candidates
            .into_iter()
            .filter(|values| size(values) < size(original) && values.iter().all(is_on_grid))
            .unique()
            .collect()
    }

    fn drop_edges(&self, plan: &mut Plan) {
        // The inputs, and the values after each block.
        let mut states = vec![plan.initial.clone()];
        for values in plan.states(self.system) {
            if self.budget.check().is_err() {
                return;
            }
            states.push(values);
        }
        self.keep_picks(plan, &states);

        // From the end, where a change affects the least.
        for round in (0..plan.pattern.len()).rev() {
            let graph = plan.pattern[round].clone();
            plan.pattern[round] = thinned(&graph, |thinner| {
                let is_allowed = self.system.adversary.may_replace(&graph, thinner);
                if !is_allowed || self.budget.check().is_err() {
                    return false;
                }
                plan.pattern[round] = thinner.clone();
                self.stays_wide(plan, round / self.system.block(), &mut states)
            });
        }
    }

    /// Whether `plan` still ends wide enough after a change in the block with this index. If so,
    /// `states` follow the change.
    fn stays_wide(&self, plan: &mut Plan, block: usize, states: &mut Vec<Vec<Ratio>>) -> bool {
        let blocks_left = states.len() - 1 - block;
        if blocks_left == 0 {
            // The rounds of an unfinished block change no value.
            return true;
        }

        let graphs = &plan.pattern[block * self.system.block()..][..self.system.block()];
        let ranges = self.system.allowed_after(&states[block], graphs);
        let mut outcomes = ranges.iter().zip(&states[block + 1]);
        if outcomes.all(|(allowed, value)| allowed.contains(value)) {
            return true;
        }
        if blocks_left * self.system.n() > REPLAYED {
            return false;
        }

        let rest = plan
            .states_from(self.system, block, states[block].clone())
            .take_while(|values| spread(values) >= *self.enough)
            .collect_vec();
        if rest.len() < blocks_left {
            return false;
        }

        states.splice(block + 1.., rest);
        self.keep_picks(plan, states);
        true
    }

    /// Where the adversary picks the values, has it stay as near to `states` as it can.
    fn keep_picks(&self, plan: &mut Plan, states: &[Vec<Ratio>]) {
        if self.system.update.has_choice() {
            plan.picks = Picks::Given(states[1..].to_vec());
        }
    }
}

/// The nearest multiples of 1/`denominator`.
fn rounded(values: &[Ratio], denominator: i64) -> Vec<Ratio> {
    let scale = Ratio::from(denominator);
    let nearest = |value: &Ratio| (value * &scale + Ratio::new(1, 2)).floor() / &scale;
    values.iter().map(nearest).collect()
}

/// `base` with the values that differ in `original` moved apart again, in steps of `gap`.
fn parted(base: &[Ratio], original: &[Ratio], gap: &Ratio) -> Vec<Ratio> {
    let moved = |p: usize| {
        let merged = (0..base.len()).filter(|&q| base[q] == base[p]);
        let peers = merged.map(|q| &original[q]).unique();

        // Values at 1 move down, so that all stay in range.
        if base[p] == Ratio::ONE {
            let above = peers.filter(|&peer| *peer > original[p]).count();
            &base[p] - gap * Ratio::count(above)
        } else {
            let below = peers.filter(|&peer| *peer < original[p]).count();
            &base[p] + gap * Ratio::count(below)
        }
    };
    (0..base.len()).map(moved).collect()
}
