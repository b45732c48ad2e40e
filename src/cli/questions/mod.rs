//! Questions about one model. Each has a file that puts it to an engine and words the answer.

mod answer;
pub mod atlas;
mod decision;
mod inspect;
mod mine;
mod optimal;
mod rate;
pub mod rows;
mod table;
mod worst;

use serde::{Deserialize, Serialize};

use crate::engine::{Miner, Mining, check_optimal, check_worst};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
pub use answer::Answer;
pub use table::Table;

#[derive(Serialize, Deserialize)]
#[serde(tag = "question", rename_all = "kebab-case")]
pub enum Question {
    Inspect {
        broadcast: bool,
    },
    Worst {
        algorithm: Algorithm,
        rounds: usize,
        at_most: Option<Ratio>,
    },
    DecisionTime {
        algorithm: Algorithm,
        epsilon: Ratio,
        at_most: Option<usize>,
    },
    Rate {
        algorithm: Algorithm,
        tolerance: Ratio,
        at_most: Option<Ratio>,
    },
    Optimal {
        rounds: usize,
        anonymous: bool,
        table: bool,
    },
    Mine {
        algorithm: Algorithm,
        mining: Mining,
    },
    Atlas {
        algorithm: Algorithm,
        amortized: bool,
        rounds: usize,
        epsilon: Ratio,
    },
}

impl Question {
    fn command(&self) -> &'static str {
        match self {
            Self::Inspect { .. } => "inspect",
            Self::Worst { .. } => "worst",
            Self::DecisionTime { .. } => "decision-time",
            Self::Rate { .. } => "rate",
            Self::Optimal { .. } => "optimal",
            Self::Mine { .. } => "mine",
            Self::Atlas { .. } => atlas::COMMAND,
        }
    }

    fn algorithm(&self) -> Option<&Algorithm> {
        match self {
            Self::Inspect { .. } | Self::Optimal { .. } => None,
            Self::Worst { algorithm, .. }
            | Self::DecisionTime { algorithm, .. }
            | Self::Rate { algorithm, .. }
            | Self::Mine { algorithm, .. }
            | Self::Atlas { algorithm, .. } => Some(algorithm),
        }
    }

    fn rounds(&self) -> Option<usize> {
        match self {
            Self::Worst { rounds, .. }
            | Self::Optimal { rounds, .. }
            | Self::Atlas { rounds, .. } => Some(*rounds),
            Self::Mine { mining, .. } => Some(mining.rounds),
            Self::Inspect { .. } | Self::DecisionTime { .. } | Self::Rate { .. } => None,
        }
    }

    /// Refuses bad input, before any question of a table is searched.
    fn validate(&self, model: &Model) -> Result<()> {
        match self {
            Self::Inspect { .. } => model.check_plural(),
            Self::Worst { algorithm, .. }
            | Self::DecisionTime { algorithm, .. }
            | Self::Rate { algorithm, .. } => check_worst(model, algorithm),
            Self::Optimal { rounds, .. } => check_optimal(model, *rounds),
            Self::Mine { algorithm, mining } => Miner::new(model, algorithm, mining).map(drop),
            Self::Atlas {
                algorithm,
                rounds,
                epsilon,
                ..
            } => atlas::validate(model, algorithm, *rounds, epsilon),
        }
    }

    /// Fills in `answer`, which so far says only what was asked.
    fn answer(&self, model: &Model, answer: &mut Answer, budget: &Budget) -> Result<()> {
        match self {
            Self::Inspect { broadcast } => inspect::answer(model, *broadcast, answer, budget),
            Self::Worst {
                algorithm,
                rounds,
                at_most,
            } => worst::answer(model, algorithm, *rounds, at_most.as_ref(), answer, budget),
            Self::DecisionTime {
                algorithm,
                epsilon,
                at_most,
            } => decision::answer(model, algorithm, epsilon, *at_most, answer, budget),
            Self::Rate {
                algorithm,
                tolerance,
                at_most,
            } => rate::answer(
                model,
                algorithm,
                tolerance,
                at_most.as_ref(),
                answer,
                budget,
            ),
            Self::Optimal {
                rounds,
                anonymous,
                table,
            } => optimal::answer(model, *rounds, *anonymous, *table, answer, budget),
            Self::Atlas {
                algorithm,
                amortized,
                rounds,
                epsilon,
            } => {
                answer.set("amortized", amortized);
                atlas::answer(model, algorithm, *rounds, epsilon, answer, budget)
            }
            Self::Mine { .. } => Err(Error::internal("mining is done walk by walk")),
        }
    }
}
