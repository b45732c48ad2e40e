//! What the engines found out about one property.

use crate::evidence::Evidence;
use crate::evidence::statement::Statement;
use crate::vocabulary::budget::Stop;
use crate::vocabulary::ratio::Ratio;

#[derive(Default)]
pub struct Finding {
    /// Whether the property is true, if that was decided.
    pub is_true: Option<bool>,
    pub found: Option<Ratio>,
    /// Whether `found` is the true value, and not only a bound that decides the property.
    pub exact: bool,
    pub note: Option<String>,
    /// The piece that decides the property comes first.
    pub evidence: Vec<Evidence>,
}

impl Finding {
    /// A property that `deciding` shows to be true or false. `other` bounds the value from the other side.
    pub fn decided(is_true: bool, deciding: Option<Evidence>, other: Option<Evidence>) -> Self {
        Self {
            is_true: Some(is_true),
            evidence: deciding.into_iter().chain(other).collect(),
            ..Self::default()
        }
    }

    pub fn open(reason: impl ToString) -> Self {
        Self {
            note: Some(reason.to_string()),
            ..Self::default()
        }
    }

    pub fn exactly(self, value: Ratio) -> Self {
        Self {
            found: Some(value),
            exact: true,
            ..self
        }
    }

    pub fn noting(self, note: impl ToString) -> Self {
        Self {
            note: Some(note.to_string()),
            ..self
        }
    }

    /// The finding for "the value is at most `bound`", from a bracket with evidence for each end.
    pub fn at_most(
        bound: &Ratio,
        lower: (Ratio, Option<Evidence>),
        upper: (Ratio, Option<Evidence>),
        stopped: Option<Stop>,
    ) -> Self {
        let range = (lower.0 != upper.0).then(|| {
            format!(
                "the value is from {} to {}",
                lower.0.brief(),
                upper.0.brief()
            )
        });
        let finding = if upper.0 <= *bound {
            Self {
                found: Some(upper.0),
                ..Self::decided(true, upper.1, lower.1)
            }
        } else if lower.0 > *bound {
            Self {
                found: Some(lower.0),
                ..Self::decided(false, lower.1, None)
            }
        } else {
            return Self::open(format!(
                "{}; {}",
                stopped.unwrap_or(Stop::Reach),
                range.unwrap_or_default()
            ));
        };
        Self {
            exact: range.is_none(),
            note: range,
            ..finding
        }
    }

    /// Has the deciding evidence name `statement`, so that `check` confirms that it bears on it.
    pub fn label(&mut self, statement: &Statement) {
        if let (Some(is_true), Some(evidence)) = (self.is_true, self.evidence.first_mut()) {
            (evidence.proves, evidence.breaks) = (
                is_true.then(|| statement.clone()),
                (!is_true).then(|| statement.clone()),
            );
        }
    }
}
