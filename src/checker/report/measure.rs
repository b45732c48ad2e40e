//! The quantity that a case's `found` gives, and the ends between which facts put it.

use std::fmt;

use crate::checker::facts::{Fact, Run, SPREAD_PARTS};
use crate::evidence::statement::Statement;
use crate::vocabulary::ratio::Ratio;

/// What a statement bounds.
#[derive(Clone, Copy)]
pub enum Quantity<'a> {
    /// The worst spread after so many rounds.
    Spread(usize),
    /// The least number of rounds whose worst spread is at most this.
    DecisionTime(&'a Ratio),
    /// What the worst spread comes down to.
    FinalSpread,
    Rate,
    /// The most distinct values after so many rounds.
    Values(usize),
    /// The greatest ρ for which the rule is ρ-safe.
    Safeness,
    /// The worst spread after so many rounds whose product is nonsplit.
    Contraction(usize),
    NonsplitIndex,
    BroadcastTime,
    /// The least worst spread of any algorithm after so many rounds.
    BestSpread(usize),
}

/// From where a quantity is bounded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Below,
    Above,
}

/// A statement, as a bound on a quantity.
pub struct Measure<'a> {
    pub quantity: Quantity<'a>,
    pub bound: Ratio,
    /// From where the statement bounds the quantity.
    pub side: Side,
}

/// The value of a quantity. A number of rounds may be infinite.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Finite(Ratio),
    Infinite,
}

/// A bound that evidence gives.
pub struct End {
    pub value: Value,
    /// The share by which `verify` may know a better bound than evidence of this kind can show.
    leeway: Ratio,
}

/// As [`SPREAD_PARTS`], for a safeness. The ties of all processes are parted, and each takes its share.
const SAFENESS_PARTS: i64 = 100_000;
/// The worst case of one rule may miss the best spread by the whole of it.
const ONE_RULE_PARTS: i64 = 1;

impl<'a> Measure<'a> {
    /// `None` if the statement has no figure. A bound on the spread may be put as one on the rounds.
    pub fn of(statement: &'a Statement, counts_rounds: bool) -> Option<Self> {
        use Side::{Above, Below};
        let measure = |quantity, side, bound: &Ratio| Self {
            quantity,
            bound: bound.clone(),
            side,
        };

        Some(match statement {
            Statement::SpreadAtMost { rounds, bound } if counts_rounds => {
                measure(Quantity::DecisionTime(bound), Above, &Ratio::count(*rounds))
            }
            Statement::SpreadAtMost { rounds, bound } => {
                measure(Quantity::Spread(*rounds), Above, bound)
            }
            Statement::EventuallyWithin { bound } => measure(Quantity::FinalSpread, Above, bound),
            Statement::RateAtMost { bound } => measure(Quantity::Rate, Above, bound),
            Statement::ValuesAtMost { rounds, count } => {
                measure(Quantity::Values(*rounds), Above, &Ratio::count(*count))
            }
            Statement::Safe { rho } => measure(Quantity::Safeness, Below, rho),
            Statement::NonsplitProductsContract { rounds, bound } => {
                measure(Quantity::Contraction(*rounds), Above, bound)
            }
            Statement::NonsplitAfter { rounds } => {
                measure(Quantity::NonsplitIndex, Above, &Ratio::count(*rounds))
            }
            Statement::BroadcastWithin { rounds } => {
                measure(Quantity::BroadcastTime, Above, &Ratio::count(*rounds))
            }
            Statement::NoAlgorithmBeats { rounds, bound }
            | Statement::NoAlgorithmAttains { rounds, bound } => {
                measure(Quantity::BestSpread(*rounds), Below, bound)
            }
            Statement::Settles {} | Statement::YieldsAValue {} => return None,
        })
    }
}

impl Quantity<'_> {
    /// The best bound from `side` that any of the facts gives.
    pub fn end(self, side: Side, facts: &[&Fact]) -> Option<End> {
        let facts = facts.iter();
        match side {
            Side::Below => {
                let ends = facts.filter_map(|fact| self.lower_end(fact));
                ends.max_by_key(|end| (end.value.clone(), !end.may_fall_short()))
            }
            Side::Above => {
                let ends = facts.filter_map(|fact| self.upper_end(fact));
                ends.min_by_key(|end| (end.value.clone(), end.may_fall_short()))
            }
        }
    }

    /// The bound from `side` that needs no evidence.
    pub fn trivial_end(self, side: Side) -> Option<Ratio> {
        let is_share = matches!(
            self,
            Self::Spread(_) | Self::Rate | Self::Contraction(_) | Self::BestSpread(_)
        );
        match side {
            Side::Below if is_share || matches!(self, Self::DecisionTime(_)) => Some(Ratio::ZERO),
            Side::Above if is_share => Some(Ratio::ONE),
            Side::Below | Side::Above => None,
        }
    }

    fn lower_end(self, fact: &Fact) -> Option<End> {
        match (self, fact) {
            (_, Fact::Run(run)) => self.lower_end_of_run(run),
            (
                Self::Spread(asked),
                Fact::Wide {
                    rounds,
                    spread,
                    may_fall_short,
                },
            ) if rounds.is_none_or(|rounds| rounds == asked) => {
                Some(End::at(spread).short_if(*may_fall_short, SPREAD_PARTS))
            }
            (Self::DecisionTime(epsilon), Fact::Wide { rounds, spread, .. })
                if spread > epsilon =>
            {
                Some(End::after(*rounds))
            }
            (Self::Spread(_) | Self::Rate, Fact::SplitFor(None)) => Some(End::at(&Ratio::ONE)),
            (Self::DecisionTime(epsilon), Fact::SplitFor(None)) if *epsilon < Ratio::ONE => {
                Some(End::after(None))
            }
            // A cycle never ends in agreement.
            (Self::DecisionTime(epsilon), Fact::RateAtLeast(_)) if epsilon.is_zero() => {
                Some(End::after(None))
            }
            (Self::Rate, Fact::RateAtLeast(rate)) => Some(End::at(rate)),
            (Self::NonsplitIndex, Fact::SplitFor(rounds))
            | (Self::BroadcastTime, Fact::NoBroadcastFor(rounds)) => Some(End::after(*rounds)),
            (Self::Safeness, Fact::SafeFor(rho)) => Some(End::at(rho)),
            (Self::BestSpread(asked), Fact::Unavoidable { rounds, spread }) if *rounds >= asked => {
                Some(End::at(spread))
            }
            _ => None,
        }
    }

    fn lower_end_of_run(self, run: &Run) -> Option<End> {
        match self {
            Self::Spread(rounds) if rounds == run.rounds => {
                Some(End::at(&run.last_spread).short_if(run.may_fall_short, SPREAD_PARTS))
            }
            Self::Spread(_) | Self::FinalSpread => run.loops.then(|| End::at(&run.least_spread)),
            Self::DecisionTime(epsilon) => {
                let too_wide_for = (!run.loops).then_some(run.rounds);
                (run.least_spread > *epsilon).then(|| End::after(too_wide_for))
            }
            Self::Rate => {
                let stays_apart = run.loops && run.last_spread.sign().is_gt();
                stays_apart.then(|| End::at(&Ratio::ONE))
            }
            Self::Values(rounds) => (rounds == run.rounds).then(|| End::count(run.last_values)),
            Self::Contraction(rounds) => {
                let is_such = rounds == run.rounds && run.has_nonsplit_product;
                is_such.then(|| End::at(&run.last_spread))
            }
            Self::Safeness | Self::NonsplitIndex | Self::BroadcastTime | Self::BestSpread(_) => {
                None
            }
        }
    }

    fn upper_end(self, fact: &Fact) -> Option<End> {
        match (self, fact) {
            (Self::Spread(asked), Fact::Narrow { rounds, spread }) if *rounds <= asked => {
                Some(End::at(spread))
            }
            (Self::DecisionTime(epsilon), Fact::Narrow { rounds, spread }) if spread <= epsilon => {
                Some(End::count(*rounds))
            }
            (Self::FinalSpread, Fact::Narrow { spread, .. }) => Some(End::at(spread)),
            (Self::Rate, Fact::Narrow { spread, .. }) if spread.is_zero() => Some(End::at(spread)),
            (Self::Rate, Fact::Narrow { .. }) => Some(End::at(&Ratio::ONE)),
            (Self::Rate, Fact::RateAtMost(rate)) => Some(End::at(rate)),
            (Self::Values(asked), Fact::FewValues { rounds, count }) if *rounds <= asked => {
                Some(End::count(*count))
            }
            (Self::Safeness, Fact::Run(run)) => {
                Some(End::at(run.margin.as_ref()?).short_if(run.may_fall_short, SAFENESS_PARTS))
            }
            (Self::Contraction(asked), Fact::Contracts { rounds, spread }) if *rounds == asked => {
                Some(End::at(spread))
            }
            (Self::NonsplitIndex, Fact::NonsplitAfter(rounds))
            | (Self::BroadcastTime, Fact::BroadcastAfter(rounds)) => Some(End::count(*rounds)),
            (
                Self::BestSpread(asked),
                Fact::Achievable {
                    rounds,
                    spread,
                    is_of_one_rule,
                },
            ) if *rounds <= asked => {
                Some(End::at(spread).short_if(*is_of_one_rule, ONE_RULE_PARTS))
            }
            _ => None,
        }
    }
}

impl Side {
    pub fn opposite(self) -> Self {
        match self {
            Self::Below => Self::Above,
            Self::Above => Self::Below,
        }
    }

    /// Whether, as a bound from this side, `one` says more than `other`.
    pub fn is_sharper<T: Ord>(self, one: &T, other: &T) -> bool {
        match self {
            Self::Below => one > other,
            Self::Above => one < other,
        }
    }
}

impl End {
    pub fn at(value: &Ratio) -> Self {
        Self {
            value: Value::Finite(value.clone()),
            leeway: Ratio::ZERO,
        }
    }

    fn count(count: usize) -> Self {
        Self::at(&Ratio::count(count))
    }

    /// One round more than those that are not enough, of which `None` means all.
    fn after(rounds: Option<usize>) -> Self {
        match rounds {
            Some(rounds) => Self::at(&(Ratio::count(rounds) + Ratio::ONE)),
            None => Self {
                value: Value::Infinite,
                leeway: Ratio::ZERO,
            },
        }
    }

    /// It may then miss the true value by one in so many `parts`.
    fn short_if(mut self, may_fall_short: bool, parts: i64) -> Self {
        if may_fall_short {
            self.leeway = Ratio::new(1, parts);
        }
        self
    }

    pub fn may_fall_short(&self) -> bool {
        !self.leeway.is_zero()
    }

    /// Whether this can be the evidence that `verify` has for `figure`.
    pub fn may_stand_for(&self, figure: &Ratio) -> bool {
        let Value::Finite(value) = &self.value else {
            return false;
        };
        (figure - value).abs() <= &self.leeway * figure.max(value)
    }
}

impl fmt::Display for Quantity<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Spread(_) | Self::Contraction(_) => "the worst spread",
            Self::DecisionTime(_) => "the decision time",
            Self::FinalSpread => "the worst spread in the end",
            Self::Rate => "the rate",
            Self::Values(_) => "the greatest number of values",
            Self::Safeness => "the greatest ρ",
            Self::NonsplitIndex => "the nonsplit index",
            Self::BroadcastTime => "the broadcast time",
            Self::BestSpread(_) => "the best spread",
        })
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Below => "at least",
            Self::Above => "at most",
        })
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(value) => f.write_str(&value.brief()),
            Self::Infinite => f.write_str("infinite"),
        }
    }
}
