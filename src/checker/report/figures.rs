//! `found`, `exact` and `tight` of a decided case, held against the figures of its evidence.
//!
//! `found` is the end of the evidence's bracket that decides the case, and it is `exact` just if the other end
//! meets it. A figure that goes further is rejected, unless a true report can lack the evidence for it.

use super::measure::{End, Measure, Quantity, Side, Value};
use crate::checker::facts::Fact;
use crate::checker::rejection::{Failure, Result, rejected, require};
use crate::vocabulary::ratio::Ratio;

/// What a case says of its quantity.
pub struct Figures<'a> {
    pub found: Option<&'a Ratio>,
    pub exact: bool,
    pub tight: Option<bool>,
}

impl Figures<'_> {
    pub fn are_absent(&self) -> bool {
        self.found.is_none() && !self.exact && self.tight.is_none()
    }
}

/// A field that nothing bears out or contradicts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Gap {
    pub field: &'static str,
    pub why: &'static str,
}

const SHARPER: Gap = Gap {
    field: "found",
    why: "it goes further than the evidence, which is enough to decide the case",
};
const UNMET: Gap = Gap {
    field: "exact",
    why: "the evidence does not reach `found` from both sides",
};
const UNMET_AND_TIGHT: Gap = Gap {
    field: "tight",
    why: "it rests on `exact`",
};
const NEVER: Gap = Gap {
    field: "found",
    why: "it is left out as if no number of rounds were enough, which the evidence does not show",
};

/// What the evidence of a decided case shows of its quantity.
pub struct Bracket<'a> {
    measure: &'a Measure<'a>,
    is_statement_true: bool,
    /// The side from which a bound decides the case.
    side: Side,
    deciding: Option<End>,
    opposite: Option<End>,
}

impl<'a> Bracket<'a> {
    pub fn of(measure: &'a Measure, is_statement_true: bool, facts: &[&Fact]) -> Self {
        let side = if is_statement_true {
            measure.side
        } else {
            measure.side.opposite()
        };
        // A bound that is true of anything is decided with no figure.
        let trivial = measure.quantity.trivial_end(side);
        let deciding = measure.quantity.end(side, facts);

        Self {
            measure,
            is_statement_true,
            side,
            deciding: deciding.or(trivial.as_ref().map(End::at)),
            opposite: measure.quantity.end(side.opposite(), facts),
        }
    }

    /// Rejects figures that are not those of the evidence, and gives those that it leaves unconfirmed.
    pub fn check(&self, figures: &Figures, is_negated: bool) -> Result<Vec<Gap>> {
        let mut gaps = Vec::new();
        if let Some(found) = figures.found {
            gaps.extend(self.check_found(found)?);
            gaps.extend(self.check_exact(found, figures.exact)?);
        } else {
            require!(!figures.exact, "it is `exact`, but has no `found`");
            gaps.extend(self.check_nothing_found()?);
        }

        // A bound on the value that falls short of the claimed one shows slack; one that meets it shows nothing.
        let is_compared = self.is_statement_true && !is_negated;
        let meets = figures.found.map(|found| *found == self.measure.bound);
        let tight = meets.filter(|&meets| is_compared && (figures.exact || !meets));
        require!(
            figures.tight == tight,
            "`tight` does not follow from `bound`, `found` and `exact`"
        );

        if tight == Some(true) && gaps.contains(&UNMET) {
            gaps.push(UNMET_AND_TIGHT);
        }
        Ok(gaps)
    }

    /// As in "the rate is at most 1/2", by the evidence alone.
    pub fn words(&self) -> Option<String> {
        let quantity = self.measure.quantity;
        let value = &self.deciding.as_ref()?.value;

        if *value == Value::Infinite || self.opposite_value().as_ref() == Some(value) {
            return Some(format!("{quantity} is {value}"));
        }
        Some(format!("{quantity} is {} {value}", self.side))
    }

    fn check_found(&self, found: &Ratio) -> Result<Option<Gap>> {
        let Some(end) = &self.deciding else {
            return Err(rejected("it has a `found`, which no evidence gives"));
        };
        let stated = Value::Finite(found.clone());
        if stated == end.value {
            require!(
                !self.side.is_sharper(&self.measure.bound, found),
                "`found` is {stated}, which does not decide the case"
            );
            return Ok(None);
        }

        let decides = self.side.is_sharper(found, &self.measure.bound);
        let is_sharper = self.side.is_sharper(&stated, &end.value);
        if !end.may_fall_short() || !decides || (is_sharper && !end.may_stand_for(found)) {
            return Err(self.mismatch(found, self.side, &end.value));
        }
        Ok(is_sharper.then_some(SHARPER))
    }

    fn check_nothing_found(&self) -> Result<Option<Gap>> {
        let quantity = self.measure.quantity;
        let Some(End { value, .. }) = &self.deciding else {
            return Ok(None);
        };
        if *value == Value::Infinite {
            return Ok(None);
        }

        // For an algorithm that never decides, the first release may show only the rounds that were claimed.
        require!(
            matches!(quantity, Quantity::DecisionTime(_)) && !self.is_statement_true,
            "it has no `found`, but by its evidence {quantity} is {} {value}",
            self.side
        );
        Ok(Some(NEVER))
    }

    fn check_exact(&self, found: &Ratio, exact: bool) -> Result<Option<Gap>> {
        let stated = Value::Finite(found.clone());
        let opposite = self.opposite_value();
        if let Some(opposite) = &opposite
            && self.side.is_sharper(&stated, opposite)
        {
            return Err(self.mismatch(found, self.side.opposite(), opposite));
        }

        if opposite.as_ref() == Some(&stated) {
            require!(
                exact,
                "it is not `exact`, but its evidence meets from both sides"
            );
            return Ok(None);
        }
        if !exact {
            return Ok(None);
        }

        // No true value lies beyond the deciding end.
        if let Some(end) = &self.deciding
            && self.side.is_sharper(&end.value, &stated)
        {
            return Err(self.mismatch(found, self.side, &end.value));
        }
        require!(
            self.may_be_exact_unshown(found),
            "it is `exact`, but its evidence does not show that {} is {} {stated}",
            self.measure.quantity,
            self.side.opposite()
        );
        Ok(Some(UNMET))
    }

    /// Whether a true report can be `exact` though the other end of its evidence does not meet `found`.
    fn may_be_exact_unshown(&self, found: &Ratio) -> bool {
        if let Some(end) = &self.opposite {
            return end.may_stand_for(found);
        }

        // Where the first release wrote only the evidence that decides the case.
        match self.measure.quantity {
            Quantity::Values(_) | Quantity::BestSpread(_) => true,
            Quantity::FinalSpread => false,
            Quantity::Spread(_)
            | Quantity::DecisionTime(_)
            | Quantity::Rate
            | Quantity::Safeness
            | Quantity::Contraction(_)
            | Quantity::NonsplitIndex
            | Quantity::BroadcastTime => !self.is_statement_true,
        }
    }

    /// The other end, by evidence or without any.
    fn opposite_value(&self) -> Option<Value> {
        if let Some(end) = &self.opposite {
            return Some(end.value.clone());
        }
        let trivial = self.measure.quantity.trivial_end(self.side.opposite());
        trivial.map(Value::Finite)
    }

    fn mismatch(&self, found: &Ratio, side: Side, value: &Value) -> Failure {
        rejected(format!(
            "`found` is {}, but by its evidence {} is {side} {value}",
            found.brief(),
            self.measure.quantity
        ))
    }
}
