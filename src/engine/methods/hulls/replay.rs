//! From a trail on sorted states to a plan with real names and real graphs.

use itertools::Itertools;

use super::advance::picks;
use super::level::values;
use super::trace::{Trail, through};
use crate::engine::shared::geometry::cone::Cone;
use crate::engine::shared::listing::dynamics::Dynamics;
use crate::engine::shared::running::plan::{Picks, Plan};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::graph::Graph;
use crate::vocabulary::integer::{Vector, direction};
use crate::vocabulary::ratio::Ratio;

fn simplest(cone: &Cone) -> Result<&Vector> {
    cone.vectors()
        .min_by_key(|&vector| (&vector[0], vector))
        .ok_or_else(|| Error::internal("a trail has no state"))
}

/// A point at which every form is positive that is positive anywhere on the cone.
fn middle(cone: &Cone) -> Vec<Ratio> {
    let points = cone
        .vectors()
        .filter(|vector| !super::cutting::is_origin(vector))
        .map(|vector| values(vector))
        .collect_vec();
    let mean = |place: usize| {
        points
            .iter()
            .map(|point| point[place].clone())
            .sum::<Ratio>()
            / Ratio::count(points.len())
    };
    (0..points.first().map_or(0, Vec::len)).map(mean).collect()
}

/// The plan that follows `trail`. With a `slack`, the trail only approaches its bound, and the plan
/// falls short by at most that share.
pub fn replay(
    dynamics: &Dynamics,
    trail: &Trail,
    slack: Option<&Ratio>,
    budget: &Budget,
) -> Result<Plan> {
    let n = dynamics.n;
    let [followed, reaching] = &trail.inputs;
    let by_place = match slack {
        Some(slack) => values(simplest(reaching)?)
            .iter()
            .zip(middle(followed))
            .map(|(best, inner)| best + slack * (inner - best))
            .collect(),
        None if dynamics.rule.merges_ties => middle(reaching),
        None => values(simplest(reaching)?),
    };
    let least = by_place.iter().min().cloned().unwrap_or_default();
    let initial = (0..n)
        .sorted_by_key(|&place| trail.first_cell.order[place])
        .map(|place| &by_place[place] - &least)
        .collect_vec();

    // In a symmetric model the search calls each process by its place; `names` gives the real ones.
    let mut names = (0..n).collect_vec();
    let (mut pattern, mut picked) = (Vec::new(), vec![initial.clone()]);
    let renamed = |block: Vec<Graph>, names: &[usize]| {
        block
            .iter()
            .map(|graph| graph.relabelled(names))
            .collect_vec()
    };
    let ranges = |state: &[Ratio], block: &[Graph]| dynamics.system.allowed_after(state, block);
    for (arrival, demand) in &trail.steps {
        let block = renamed(
            dynamics
                .products(budget)?
                .pattern(arrival.step.product as usize),
            &names,
        );
        if let Some(state) = picked.last().filter(|_| dynamics.rule.high.is_some()) {
            let sorted = arrival
                .source_cell
                .order
                .iter()
                .map(|&p| &state[names[p]])
                .collect_vec();
            let point = direction(
                &std::iter::once(Ratio::ONE)
                    .chain(sorted[1..].iter().map(|&value| value - sorted[0]))
                    .collect_vec(),
            );
            let actions = dynamics.actions(&arrival.source_cell);
            let taken = arrival.step.actions[..n]
                .iter()
                .map(|&action| &actions.list[usize::from(action)])
                .collect_vec();
            let mut choices = picks([&point].into_iter(), &actions.scale, &taken);
            through(arrival, demand)
                .iter()
                .for_each(|constraint| choices.restrict(&constraint.form));
            let relative = values(simplest(&choices)?);
            let allowed = ranges(state, &block);
            let shift = (0..n)
                .map(|p| &allowed[names[p]].low - &relative[p])
                .max()
                .unwrap_or_default();
            picked.push(
                (0..n)
                    .sorted_by_key(|&p| names[p])
                    .map(|p| &relative[p] + &shift)
                    .collect(),
            );
        }
        pattern.extend(block);
        if dynamics.symmetric {
            names = arrival.order.iter().map(|&p| names[p]).collect();
        }
    }
    let block = renamed(
        dynamics
            .endings
            .pattern(&dynamics.endings.all[trail.finish.ending])?,
        &names,
    );
    let mut choice = Picks::Outward;
    if let Some(state) = picked.last().filter(|_| dynamics.rule.high.is_some()) {
        let lowest = names[trail.finish.processes[1]];
        picked.push(
            ranges(state, &block)
                .into_iter()
                .enumerate()
                .map(|(p, allowed)| {
                    if p == lowest {
                        allowed.low
                    } else {
                        allowed.high
                    }
                })
                .collect(),
        );
        choice = Picks::Given(picked.split_off(1));
    }
    pattern.extend(block);
    Ok(Plan {
        initial,
        pattern,
        picks: choice,
    })
}
