//! How safe a rule is, with evidence from both sides.

use itertools::Itertools;

use crate::engine::shared::running::plan::{Picks, Plan, slack};
use crate::engine::shared::running::safeness::Closest;
use crate::engine::shared::running::system::System;
use crate::evidence::certificates::Safeness;
use crate::evidence::{Body, Evidence};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::{Graph, everyone};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

pub struct Safest {
    /// The greatest ρ for which the rule is ρ-safe.
    pub rho: Ratio,
    /// A round in which a process comes that close to an end of the range that it heard.
    pub witness: Evidence,
    pub certificate: Evidence,
}

/// The model must hold all graphs. If the rule is not `claimed`-safe, the witness shows that.
pub fn safest(model: &Model, algorithm: &Algorithm, claimed: &Ratio) -> Result<Safest> {
    let system = System::new(model, algorithm);
    let closest = Closest::find(&algorithm.rule, model.n());

    let safeness = Safeness {
        algorithm: algorithm.clone(),
        rho: closest.rho.clone(),
    };
    Ok(Safest {
        witness: closest_plan(&system, &closest, claimed).witness(&system)?,
        certificate: system.evidence(Body::Safeness(safeness)),
        rho: closest.rho,
    })
}

fn closest_plan(system: &System, closest: &Closest, claimed: &Ratio) -> Plan {
    let n = system.n();
    let count = closest.heard.len();

    // If the rule merges ties, they are parted by so little that it still comes closer than claimed.
    let share = if system.rule.merges_ties {
        slack(claimed, Some(&closest.rho)) * &closest.rho
    } else {
        Ratio::ZERO
    };
    let parted = closest.heard.iter().enumerate().map(|(rank, value)| {
        let evenly_spaced = Ratio::count(rank) / Ratio::count(count - 1);
        value + &share * (evenly_spaced - value)
    });

    Plan {
        initial: parted.pad_using(n, |_| Ratio::ZERO).collect(),
        pattern: vec![Graph::empty(n).with_row(closest.own, everyone(count))],
        picks: Picks::Given(vec![vec![closest.value.clone(); n]]),
    }
}
