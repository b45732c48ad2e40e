//! Making a witness easy to read: small denominators and few edges, tried in a fixed order.

use itertools::Itertools;

use super::plan::{Picks, Plan, block_ranges};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::graph::Graph;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::{Ratio, spread};

/// An edge that changes values is tried only this many process-blocks before the end, since each
/// try replays the rest.
const REPLAYED: usize = 96;

/// `graph` without each edge that can go while `allows` holds. An edge and its reverse may go together.
pub fn thinned(graph: &Graph, mut allows: impl FnMut(&Graph) -> bool) -> Graph {
    let mut graph = graph.clone();
    // Long edges go first, which tends to leave paths in the order of the processes.
    for (p, q) in graph
        .edges()
        .into_iter()
        .sorted_by_key(|&(p, q)| std::cmp::Reverse((p.abs_diff(q), p)))
    {
        if graph.has_edge(p, q) {
            let one_way = graph.without_edge(p, q);
            let both_ways = one_way.has_edge(q, p).then(|| one_way.without_edge(q, p));
            graph = std::iter::once(one_way)
                .chain(both_ways)
                .find(&mut allows)
                .unwrap_or(graph);
        }
    }
    graph
}

/// A simpler plan whose spread is still at least `enough`. It does what it can within `budget`.
pub fn simplified(
    mut plan: Plan,
    model: &Model,
    algorithm: &Algorithm,
    enough: &Ratio,
    budget: &Budget,
) -> Plan {
    for _ in 0..2 {
        simplify_inputs(&mut plan, algorithm, enough, budget);
        let before = plan.pattern.clone();
        drop_edges(&mut plan, model, algorithm, enough, budget);
        if plan.pattern == before || plan.initial.iter().all(Ratio::is_integer) {
            break;
        }
    }
    plan
}

fn simplify_inputs(plan: &mut Plan, algorithm: &Algorithm, enough: &Ratio, budget: &Budget) {
    let size = |values: &[Ratio]| values.iter().map(Ratio::denominator).max();
    let rounded = |values: &[Ratio], denominator: i64| {
        let scale = Ratio::from(denominator);
        values
            .iter()
            .map(|value| (value * &scale + Ratio::new(1, 2)).floor() / &scale)
            .collect_vec()
    };
    let start = plan.initial.clone();
    let mut candidates = (1..=12)
        .chain([16, 32, 64, 100, 1000])
        .map(|denominator| rounded(&start, denominator))
        .collect_vec();
    if algorithm.rule.definition().merges_ties {
        let near_ties = candidates
            .iter()
            .cartesian_product(6..=9)
            .map(|(base, digits)| parted(base, &start, &Ratio::new(1, 10).pow(digits)));
        candidates.extend(near_ties.collect_vec());
    }
    let on_grid = |values: &Vec<Ratio>| {
        values
            .iter()
            .all(|value| algorithm.round(value.clone()) == *value)
    };
    for candidate in candidates
        .into_iter()
        .filter(|values| size(values) < size(&start) && on_grid(values))
        .unique()
    {
        plan.initial = candidate;
        if budget.check().is_ok() && plan.spread(algorithm) >= *enough {
            return;
        }
    }
    plan.initial = start;
}

/// `base` with the values that differ in `original` moved apart again, in steps of `gap`.
fn parted(base: &[Ratio], original: &[Ratio], gap: &Ratio) -> Vec<Ratio> {
    let place = |p: usize| {
        let peers = || {
            (0..base.len())
                .filter(|&q| base[q] == base[p])
                .map(|q| &original[q])
                .unique()
        };
        if base[p] == Ratio::ONE {
            &base[p] - gap * Ratio::count(peers().filter(|&peer| *peer > original[p]).count())
        } else {
            &base[p] + gap * Ratio::count(peers().filter(|&peer| *peer < original[p]).count())
        }
    };
    (0..base.len()).map(place).collect()
}

fn drop_edges(
    plan: &mut Plan,
    model: &Model,
    algorithm: &Algorithm,
    enough: &Ratio,
    budget: &Budget,
) {
    let (block, rule) = (algorithm.block, algorithm.rule.definition());
    let blocks = plan.pattern.len() / block;
    let mut states: Vec<Vec<Ratio>> = std::iter::once(plan.initial.clone())
        .chain(plan.states(algorithm))
        .collect();
    if rule.high.is_some() {
        plan.picks = Picks::Given(states[1..].to_vec());
    }
    // From the end, where a change affects the least.
    for round in (0..plan.pattern.len()).rev() {
        let (index, graph) = (round / block, plan.pattern[round].clone());
        let is_outage = !model.contains(&graph);
        plan.pattern[round] = thinned(&graph, |thinner| {
            if !(is_outage || model.contains(thinner)) || budget.check().is_err() {
                return false;
            }
            if index == blocks {
                return true;
            }
            plan.pattern[round] = thinner.clone();
            let ranges = block_ranges(
                algorithm,
                &rule,
                &states[index],
                &plan.pattern[index * block..][..block],
            );
            if ranges
                .iter()
                .zip(&states[index + 1])
                .all(|((low, high), value)| low <= value && value <= high)
            {
                return true;
            }
            if (blocks - index) * model.n() > REPLAYED {
                return false;
            }
            let wide_enough = |values: &Vec<Ratio>| spread(values) >= *enough;
            let rest = plan
                .states_from(algorithm, index, states[index].clone())
                .take_while(wide_enough)
                .collect_vec();
            if rest.len() < blocks - index {
                return false;
            }
            states.splice(index + 1.., rest);
            if rule.high.is_some() {
                plan.picks = Picks::Given(states[1..].to_vec());
            }
            true
        });
    }
}
