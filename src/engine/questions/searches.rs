//! Questions that share their searches, since the claims about quantized algorithms ask several things
//! of the same states.

use super::decision_time::{self, DecisionTime};
use crate::engine::methods::grid::{Grids, most_varied_plan, unsettled_loop};
use crate::engine::methods::queries::time::{Depth, TimeQuery};
use crate::engine::shared::running::system::System;
use crate::evidence::certificates::GridBound;
use crate::evidence::{Body, Evidence};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

#[derive(Default)]
pub struct Searches {
    grids: Grids,
}

/// The most distinct values that can remain, with evidence from both sides.
pub struct MostValues {
    pub count: usize,
    pub witness: Evidence,
    pub certificate: Evidence,
}

/// Whether each value becomes constant in every infinite execution.
pub enum Settling {
    Settles { certificate: Evidence },
    Restless { witness: Evidence },
}

impl Searches {
    /// As [`decision_time`](decision_time::decision_time), with hulls as far as `depth` says.
    pub fn decision_time(
        &self,
        model: &Model,
        algorithm: &Algorithm,
        epsilon: &Ratio,
        depth: Depth,
        budget: &Budget,
    ) -> Result<DecisionTime> {
        let query = TimeQuery {
            system: &System::new(model, algorithm),
            epsilon,
            depth,
        };
        decision_time::answer(&query, &self.grids, budget)
    }

    /// For a quantized algorithm, after `rounds` rounds.
    pub fn most_values(
        &self,
        model: &Model,
        algorithm: &Algorithm,
        rounds: usize,
        budget: &Budget,
    ) -> Result<MostValues> {
        let system = System::new(model, algorithm);
        let blocks = rounds / system.block();
        let mut search = self.grids.search(&system)?;
        search.run_until(budget, |search| search.depth() >= blocks)?;

        let mut plan = most_varied_plan(&search, blocks)?;
        system.resize(&mut plan.pattern, rounds)?;
        Ok(MostValues {
            count: search.most_values(blocks),
            witness: plan.witness(&system)?,
            certificate: search.certificate(rounds),
        })
    }

    /// For a quantized algorithm.
    pub fn settling(
        &self,
        model: &Model,
        algorithm: &Algorithm,
        budget: &Budget,
    ) -> Result<Settling> {
        let system = System::new(model, algorithm);
        let mut search = self.grids.search(&system)?;
        search.run_until(budget, |search| search.is_stable())?;

        if let Some(witness) = unsettled_loop(&search, budget)? {
            return Ok(Settling::Restless { witness });
        }
        let bound = GridBound {
            settles: Some(true),
            ..search.bound(search.depth() * system.block())
        };
        Ok(Settling::Settles {
            certificate: system.evidence(Body::GridBound(bound)),
        })
    }
}
