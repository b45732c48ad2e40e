//! The list of questions. Each has a file with its options, its parameters and its findings.

mod atlas;
mod contract;
mod decision_time;
mod fields;
mod inspect;
mod mine;
mod optimal;
mod outline;
mod rate;
mod worst;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
pub(super) use contract::{
    AT_MOST, AnyFindings, AnyQuestion, COUNTEREXAMPLE, Exhibit, Reached, WITNESS,
};
use contract::{Marked, Search};
pub use fields::RoundCount;
pub(super) use outline::Outline;

/// Makes [`Question`] and [`Findings`] from lines `Variant: file::{its question, its findings}`.
macro_rules! questions {
    ($($variant:ident: $file:ident::{$question:ident, $findings:ident},)*) => {
        $(pub use $file::*;)*

        /// What can be asked of a model.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(tag = "question", rename_all = "kebab-case")]
        #[non_exhaustive]
        pub enum Question {
            $(
                #[doc = concat!("See [`", stringify!($question), "`].")]
                $variant($question),
            )*
        }

        /// What a search found. The variant is that of its [`Question`].
        #[derive(Clone, Debug, PartialEq, Serialize)]
        #[serde(untagged)]
        #[non_exhaustive]
        pub enum Findings {
            $(
                #[doc = concat!("See [`", stringify!($findings), "`].")]
                $variant(Box<$findings>),
            )*
        }

        $(
            impl From<$question> for Question {
                fn from(question: $question) -> Self {
                    Self::$variant(question)
                }
            }
        )*

        impl Question {
            pub(super) fn as_any(&self) -> &dyn AnyQuestion {
                match self {
                    $(Self::$variant(question) => question,)*
                }
            }

            pub(super) fn search(&self, model: &Model, budget: &Budget) -> Result<Reached<Findings>> {
                Ok(match self {
                    $(Self::$variant(question) => question.search(model, budget)?.map(Findings::$variant),)*
                })
            }
        }

        impl Findings {
            pub(super) fn as_any(&self) -> &dyn AnyFindings {
                match self {
                    $(Self::$variant(findings) => findings.as_ref(),)*
                }
            }

            /// The findings among the fields of an answer, if it has any.
            pub(super) fn among(fields: &Value) -> serde_json::Result<Option<Self>> {
                $(
                    if $findings::MARKS.iter().all(|mark| fields.get(mark).is_some()) {
                        return Ok(Some(Self::$variant(Deserialize::deserialize(fields)?)));
                    }
                )*
                Ok(None)
            }
        }
    };
}

questions! {
    Inspect: inspect::{InspectQuestion, InspectFindings},
    Worst: worst::{WorstQuestion, WorstFindings},
    DecisionTime: decision_time::{DecisionTimeQuestion, DecisionTimeFindings},
    Rate: rate::{RateQuestion, RateFindings},
    Optimal: optimal::{OptimalQuestion, OptimalFindings},
    Mine: mine::{MineQuestion, MineFindings},
    Atlas: atlas::{AtlasQuestion, AtlasFindings},
}
