//! What the engines found out about one assertion.

use crate::evidence::Evidence;
use crate::evidence::statement::Statement;
use crate::vocabulary::budget::Stop;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

/// Whether an assertion is true, with the value and the evidence that say so.
#[derive(Default)]
pub struct Finding {
    /// `None` if the assertion is open.
    decision: Option<Decision>,
    pub found: Option<Ratio>,
    /// Whether `found` is the true value, and not only a bound that decides the assertion.
    pub exact: bool,
    pub note: Option<String>,
}

/// An answer to an assertion, which cannot be had without evidence.
struct Decision {
    is_true: bool,
    deciding: Evidence,
    /// That which bounds the value from the other side.
    further: Vec<Evidence>,
}

/// One end of the bracket around a value, with the evidence for it.
pub struct BracketEnd {
    value: Ratio,
    evidence: Option<Evidence>,
}

impl BracketEnd {
    pub fn new(value: Ratio, evidence: impl Into<Option<Evidence>>) -> Self {
        Self {
            value,
            evidence: evidence.into(),
        }
    }
}

impl Finding {
    /// The assertion is true, as `deciding` shows. Without that it stays open.
    pub fn proved(deciding: impl Into<Option<Evidence>>) -> Self {
        Self::decided(true, deciding.into())
    }

    /// The assertion is false, as `deciding` shows. Without that it stays open.
    pub fn broken(deciding: impl Into<Option<Evidence>>) -> Self {
        Self::decided(false, deciding.into())
    }

    fn decided(is_true: bool, deciding: Option<Evidence>) -> Self {
        let Some(deciding) = deciding else {
            return Self::open("the search gave no evidence to check");
        };
        let decision = Decision {
            is_true,
            deciding,
            further: Vec::new(),
        };
        Self {
            decision: Some(decision),
            ..Self::default()
        }
    }

    /// `None` if the assertion is open.
    pub fn is_true(&self) -> Option<bool> {
        self.decision.as_ref().map(|decision| decision.is_true)
    }

    /// The piece that decides the assertion comes first.
    pub fn into_evidence(self) -> Vec<Evidence> {
        let Some(decision) = self.decision else {
            return Vec::new();
        };
        let mut evidence = vec![decision.deciding];
        evidence.extend(decision.further);
        evidence
    }

    pub fn open(reason: impl ToString) -> Self {
        Self::default().noting(reason)
    }

    /// The finding for "the value is at most `bound`".
    pub fn at_most(
        bound: &Ratio,
        lower: BracketEnd,
        upper: BracketEnd,
        stopped: Option<Stop>,
    ) -> Self {
        let is_exact = lower.value == upper.value;
        let range = format!(
            "the value is from {} to {}",
            lower.value.brief(),
            upper.value.brief()
        );

        let finding = match Verdict::of_bracket(&lower.value, &upper.value, bound) {
            Verdict::Holds => Self::proved(upper.evidence)
                .along_with(lower.evidence)
                .with_value(upper.value),
            Verdict::Violated => Self::broken(lower.evidence)
                .along_with(upper.evidence)
                .with_value(lower.value),
            Verdict::Inconclusive => return Self::straddling(&range, stopped),
        };
        finding.exact_or_within(is_exact, &range)
    }

    /// The search ended with the bound inside its bracket, which `range` describes.
    pub fn straddling(range: &str, stopped: Option<Stop>) -> Self {
        Self::open(format!("{}; {range}", stopped.unwrap_or(Stop::Reach)))
    }

    /// Marks the value as exact, or else notes the `range` that it lies in.
    pub fn exact_or_within(mut self, is_exact: bool, range: &str) -> Self {
        self.exact = is_exact;
        if is_exact { self } else { self.noting(range) }
    }

    /// Adds evidence, such as that which bounds the value from the other side.
    pub fn along_with(mut self, evidence: impl Into<Option<Evidence>>) -> Self {
        if let Some(decision) = &mut self.decision {
            decision.further.extend(evidence.into());
        }
        self
    }

    /// Keeps only the evidence that decides the assertion.
    pub fn without_other_side(mut self) -> Self {
        if let Some(decision) = &mut self.decision {
            decision.further.clear();
        }
        self
    }

    /// Records a value that decides the assertion, but may be only a bound on the true one.
    pub fn with_value(mut self, value: impl Into<Option<Ratio>>) -> Self {
        self.found = value.into();
        self
    }

    /// Records the true value.
    pub fn exactly(mut self, value: Ratio) -> Self {
        self.exact = true;
        self.with_value(value)
    }

    pub fn noting(mut self, note: impl ToString) -> Self {
        self.note = Some(note.to_string());
        self
    }

    /// Has the deciding evidence name `statement`, so that `check` confirms that it bears on it.
    pub fn naming(mut self, statement: &Statement) -> Self {
        if let Some(decision) = &mut self.decision {
            let is_true = decision.is_true;
            let deciding = &mut decision.deciding;
            deciding.proves = is_true.then(|| statement.clone());
            deciding.breaks = (!is_true).then(|| statement.clone());
        }
        self
    }
}
