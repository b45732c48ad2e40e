//! Giving the processes of a plan other names, and telling plans apart whatever their names.
//!
//! Colour refinement starts from the inputs, and in each round mixes a process's colour with those of its
//! neighbours. It never looks at a name. Two plans may share their colours and yet differ; that only costs
//! a runner-up.

use std::hash::{DefaultHasher, Hash, Hasher};

use itertools::Itertools;

use crate::engine::shared::listing::packed::inverse;
use crate::engine::shared::running::plan::{Picks, Plan};
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::graph::{Graph, has};
use crate::vocabulary::ratio::Ratio;

type Colour = u64;

/// The plan in which process p is called `names[p]`.
pub fn relabelled(plan: &Plan, names: &[usize]) -> Plan {
    let picks = match &plan.picks {
        Picks::Outward => Picks::Outward,
        Picks::Low(lows) => {
            let low_processes = (0..names.len()).filter(|&p| has(*lows, p));
            Picks::Low(low_processes.map(|p| 1 << names[p]).sum())
        }
        Picks::Given(given) => {
            Picks::Given(given.iter().map(|values| by_name(values, names)).collect())
        }
    };

    let graphs = plan.pattern.iter().map(|graph| graph.relabelled(names));
    Plan {
        initial: by_name(&plan.initial, names),
        pattern: graphs.collect(),
        picks,
    }
}

fn by_name(values: &[Ratio], names: &[usize]) -> Vec<Ratio> {
    let processes = inverse(names).into_iter();
    processes.map(|p| values[p].clone()).collect()
}

/// Colours that no relabelling changes, so plans whose colours differ are no relabellings of each other.
pub fn colours(plan: &Plan, budget: &Budget) -> Result<Vec<Colour>, Stop> {
    let mut colours = plan.initial.iter().map(hashed).collect_vec();

    // Later passes let what sets a process apart in a late round act on the early ones.
    let rounds = 2 * plan.pattern.len() + colours.len();
    for graph in plan.pattern.iter().cycle().take(rounds) {
        budget.check()?;
        colours = refined(&colours, graph);
    }

    colours.sort_unstable();
    Ok(colours)
}

fn refined(colours: &[Colour], graph: &Graph) -> Vec<Colour> {
    let new_colour = |p: usize| {
        let senders = sorted_colours(colours, |q| graph.has_edge(q, p));
        let receivers = sorted_colours(colours, |q| graph.has_edge(p, q));
        hashed((colours[p], senders, receivers))
    };
    (0..colours.len()).map(new_colour).collect()
}

fn sorted_colours(colours: &[Colour], is_neighbour: impl Fn(usize) -> bool) -> Vec<Colour> {
    let neighbours = (0..colours.len()).filter(|&q| is_neighbour(q));
    neighbours.map(|q| colours[q]).sorted().collect()
}

fn hashed(item: impl Hash) -> Colour {
    let mut hasher = DefaultHasher::new();
    item.hash(&mut hasher);
    hasher.finish()
}
