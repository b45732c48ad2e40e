//! Questions that share their searches, since the claims and the atlas ask several things of one system.

use super::choice::Choice;
use super::decision_time::{self, DecisionTime};
use super::rate::{self, Rate};
use super::worst::{Worst, WorstSearch};
use crate::engine::methods::grid::{Grids, most_varied_plan, unsettled_loop};
use crate::engine::methods::mining::Mines;
use crate::engine::methods::queries::rate::RateQuery;
use crate::engine::methods::queries::time::{Depth, TimeQuery};
use crate::engine::shared::running::system::System;
use crate::evidence::certificates::GridBound;
use crate::evidence::{Body, Evidence};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::limits;
use crate::vocabulary::method_names::MethodName;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

#[derive(Default)]
pub struct Searches {
    grids: Grids,
    mines: Mines,
}

/// What a question is about, and which methods may answer it.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub model: &'a Model,
    pub algorithm: &'a Algorithm,
    pub choice: Choice,
}

impl Subject<'_> {
    fn system(self) -> System {
        System::new(self.model, self.algorithm)
    }

    /// As [`WorstSearch::worst`], with a short witness.
    pub fn worst(self, rounds: usize, at_most: Option<&Ratio>, budget: &Budget) -> Result<Worst> {
        let search = WorstSearch::new(self.model, self.algorithm, self.choice)?;
        search.among_many().worst(rounds, at_most, budget)
    }

    /// The same, to be answered by gaps alone.
    fn by_gaps(self) -> Self {
        Self {
            choice: Choice::Only(MethodName::Gaps),
            ..self
        }
    }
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
    /// As [`decision_time`](decision_time::decision_time), with hulls as far as `depth` says, for a gate of
    /// `at_most` rounds if there is one.
    pub fn decision_time(
        &self,
        subject: Subject,
        epsilon: &Ratio,
        at_most: Option<usize>,
        depth: Depth,
        budget: &Budget,
    ) -> Result<DecisionTime> {
        let query = TimeQuery {
            system: &subject.system(),
            epsilon,
            depth,
            at_most,
        };
        decision_time::answer(&query, subject.choice, &self.grids, &self.mines, budget)
    }

    /// As [`rate`](rate::rate), for the gate `at_most` if there is one.
    pub fn rate(
        &self,
        subject: Subject,
        tolerance: &Ratio,
        at_most: Option<&Ratio>,
        budget: &Budget,
    ) -> Result<Rate> {
        let query = RateQuery {
            system: &subject.system(),
            tolerance,
            at_most,
            is_only_a_gate: false,
        };
        rate::answer(&query, subject.choice, &self.grids, &self.mines, budget)
    }

    /// The same, but it ends at any n once the bracket decides whether the rate is at most `bound`.
    pub fn rate_against(
        &self,
        subject: Subject,
        tolerance: &Ratio,
        bound: &Ratio,
        budget: &Budget,
    ) -> Result<Rate> {
        let query = RateQuery {
            system: &subject.system(),
            tolerance,
            at_most: Some(bound),
            is_only_a_gate: true,
        };
        rate::answer(&query, subject.choice, &self.grids, &self.mines, budget)
    }

    /// For a quantized algorithm, after `rounds` rounds.
    pub fn most_values(
        &self,
        subject: Subject,
        rounds: usize,
        budget: &Budget,
    ) -> Result<MostValues> {
        // One step of the grid holds two values, and an execution that is that wide has both.
        let worst = subject.by_gaps().worst(rounds, None, budget)?;
        if worst.lower == worst.upper && worst.upper == subject.algorithm.grid_step() {
            return Ok(MostValues {
                count: 2,
                witness: worst.witness,
                certificate: worst.certificate,
            });
        }

        subject.model.check_searchable()?;
        let system = subject.system();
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
    pub fn settling(&self, subject: Subject, budget: &Budget) -> Result<Settling> {
        // A table of gaps shrinks only under a rule that stays strictly inside the range that it heard. Within
        // one step of the grid such a rule is always rounded the same way, so no value changes twice.
        let step = subject.algorithm.grid_step();
        let depth = Depth::AtMost(limits::ROUNDS);
        let time = self.decision_time(subject.by_gaps(), &step, None, depth, budget)?;
        if let Some(certificate) = time.certificate.filter(|_| step < Ratio::ONE) {
            return Ok(Settling::Settles { certificate });
        }

        subject.model.check_searchable()?;
        let system = subject.system();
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
