//! A case: one statement about one model and, for most statements, one algorithm.

use crate::engine::{Choice, Depth, Subject};
use crate::evidence::statement::Statement;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::method_names::MethodName;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// The smallest part of a claim, which one search decides.
pub struct Case {
    /// Its name in the report, and in the names of its evidence files.
    pub label: String,
    pub model: Model,
    /// `None` if the case is about graphs alone, or about every algorithm.
    pub algorithm: Option<Algorithm>,
    pub assertion: Assertion,
    /// Whether the case says that the assertion is false.
    pub negated: bool,
    pub hints: Hints,
}

/// What a case says of its model and algorithm.
pub enum Assertion {
    /// A statement that evidence proves or breaks.
    Statement(Statement),
    /// On every graph the fast tests agree with petgraph, and nonsplit implies rooted.
    FastTestsAgree,
    /// For every graph that is not rooted, some input keeps the spread at 1.
    UnrootedGraphsStall,
}

/// How to search for a case. No hint changes what the case says.
pub struct Hints {
    /// How narrow the first bracket of a rate is.
    pub tolerance: Ratio,
    /// How far hulls go in search of a decision time.
    pub depth: Depth,
    /// Whether a bound on the spread is reported by the rounds that it takes to reach it.
    pub counts_rounds: bool,
    /// The methods for a spread, a rate or a decision time.
    pub choice: Choice,
}

impl Default for Hints {
    fn default() -> Self {
        Self {
            tolerance: Ratio::new(1, 1_000_000),
            depth: Depth::AtMost(1),
            counts_rounds: false,
            choice: Choice::Any,
        }
    }
}

impl From<Statement> for Assertion {
    fn from(statement: Statement) -> Self {
        Self::Statement(statement)
    }
}

impl Case {
    pub fn new(label: impl ToString, model: &Model, assertion: impl Into<Assertion>) -> Self {
        Self {
            label: label.to_string(),
            model: model.clone(),
            algorithm: None,
            assertion: assertion.into(),
            negated: false,
            hints: Hints::default(),
        }
    }

    pub fn about(mut self, algorithm: &Algorithm) -> Self {
        self.algorithm = Some(algorithm.clone());
        self
    }

    pub fn negated(mut self) -> Self {
        self.negated = true;
        self
    }

    /// Reports a bound on the spread as a decision time, which is searched to `depth`.
    pub fn counting_rounds(mut self, depth: Depth) -> Self {
        self.hints.counts_rounds = true;
        self.hints.depth = depth;
        self
    }

    /// Leaves the case to one method, if any is named.
    pub fn by(mut self, method: impl Into<Option<MethodName>>) -> Self {
        self.hints.choice = method.into().into();
        self
    }

    pub fn with_tolerance(mut self, tolerance: Ratio) -> Self {
        self.hints.tolerance = tolerance;
        self
    }

    /// The statement for evidence to prove or break. A census has none.
    pub fn statement(&self) -> Option<&Statement> {
        match &self.assertion {
            Assertion::Statement(statement) => Some(statement),
            Assertion::FastTestsAgree | Assertion::UnrootedGraphsStall => None,
        }
    }

    /// For a statement that means nothing without an algorithm.
    pub fn subject(&self) -> Result<Subject<'_>> {
        let missing = || Error::internal(format!("the case `{}` has no algorithm", self.label));
        Ok(Subject {
            model: &self.model,
            algorithm: self.algorithm.as_ref().ok_or_else(missing)?,
            choice: self.hints.choice,
        })
    }

    /// The figure that the report sets beside the value found.
    pub fn bound(&self) -> Option<Ratio> {
        let Some(statement) = self.statement() else {
            // A census counts the graphs that fail.
            return Some(Ratio::ZERO);
        };

        match statement {
            Statement::SpreadAtMost { rounds, .. } if self.hints.counts_rounds => {
                Some(Ratio::count(*rounds))
            }
            Statement::SpreadAtMost { bound, .. }
            | Statement::EventuallyWithin { bound }
            | Statement::RateAtMost { bound }
            | Statement::NonsplitProductsContract { bound, .. }
            | Statement::NoAlgorithmBeats { bound, .. }
            | Statement::NoAlgorithmAttains { bound, .. } => Some(bound.clone()),
            Statement::Safe { rho } => Some(rho.clone()),
            Statement::ValuesAtMost { count, .. } => Some(Ratio::count(*count)),
            Statement::NonsplitAfter { rounds } | Statement::BroadcastWithin { rounds } => {
                Some(Ratio::count(*rounds))
            }
            Statement::Settles {} | Statement::YieldsAValue {} => None,
        }
    }
}
