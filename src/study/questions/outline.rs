//! The figures of a worst case without its evidence: where nobody reads that, or no budget is left for it.

use serde::{Deserialize, Serialize};

use crate::vocabulary::ratio::Ratio;

/// The fields of [`WorstFindings`](super::WorstFindings) that hold one value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    pub lower: Ratio,
    pub upper: Ratio,
    pub exact: bool,
    pub attained: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub paper_bound: Option<Ratio>,
}

impl Outline {
    /// What is known with no search: values stay in range.
    pub fn unsearched() -> Self {
        Self {
            lower: Ratio::ZERO,
            upper: Ratio::ONE,
            exact: false,
            attained: None,
            paper_bound: None,
        }
    }

    /// Whether it answers the question, even if the search was stopped.
    pub fn is_complete(&self) -> bool {
        self.exact && self.attained.is_some()
    }
}
