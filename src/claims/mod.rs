//! Claims: statements with a bound, put to the engines. The paper's and a user's run through the same code.

mod file;
mod finding;
mod graphs;
mod junit;
mod keys;
mod later;
mod lower_bounds;
pub mod paper;
mod property;
mod report;
mod spreads;

use std::sync::Arc;

use crate::evidence::report::Outcome;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use property::Property;
#[allow(unused_imports)]
pub use report::Fit;
pub use report::{Report, Verified, Verifier, verify};

/// The largest n for the built-in claims.
const BUILT_IN_SIZE: usize = 6;

/// A statement to verify: one of the paper's, a later result, or one from a claims file.
#[derive(Clone)]
pub struct Claim {
    id: String,
    source: String,
    statement: String,
    expected: Outcome,
    /// The values of n that the claim names itself.
    sizes: Vec<usize>,
    instance: Arc<dyn Fn(usize) -> Result<Instance> + Send + Sync>,
}

/// A claim at one n. It has no cases if it says nothing there.
struct Instance {
    scope: String,
    cases: Vec<Case>,
}

struct Case {
    label: String,
    model: Model,
    property: Property,
    /// Whether the case says that the property fails.
    negated: bool,
}

impl Instance {
    fn new(scope: impl Into<String>, cases: impl IntoIterator<Item = Case>) -> Result<Self> {
        Ok(Self {
            scope: scope.into(),
            cases: cases.into_iter().collect(),
        })
    }
}

impl Case {
    fn new(label: impl ToString, model: &Model, property: Property) -> Self {
        Self {
            label: label.to_string(),
            model: model.clone(),
            property,
            negated: false,
        }
    }

    fn negated_if(self, negated: bool) -> Self {
        Self { negated, ..self }
    }
}

impl Claim {
    /// Every result of *Amortized Averaging Algorithms for Approximate Consensus*, and its slips.
    pub fn paper() -> Vec<Self> {
        paper::claims()
    }

    /// Later results on the best possible algorithm and on broadcast.
    pub fn later() -> Vec<Self> {
        later::claims()
    }

    /// The claim's name.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Where the claim stands in the literature; empty for a claim from a file.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The claim in words.
    pub fn statement(&self) -> &str {
        &self.statement
    }

    /// The outcome that lets the gate pass.
    pub fn expected(&self) -> Outcome {
        self.expected
    }

    fn built_in(
        id: &str,
        source: &str,
        statement: &str,
        instance: impl Fn(usize) -> Result<Instance> + Send + Sync + 'static,
    ) -> Self {
        let instance = move |n: usize| {
            limits::at_most("for the built-in claims, n", n, BUILT_IN_SIZE)
                .and_then(|()| instance(n))
        };
        Self {
            id: id.into(),
            source: source.into(),
            statement: statement.into(),
            expected: Outcome::Holds,
            sizes: Vec::new(),
            instance: Arc::new(instance),
        }
    }

    fn expect_refuted(self) -> Self {
        Self {
            expected: Outcome::Refuted,
            ..self
        }
    }

    /// The claim at `n`, refused at once if no engine would take it.
    fn at(&self, n: usize) -> Result<Instance> {
        if n < 2 {
            return Err(Error::input(format!(
                "n is {n}; agreement needs at least 2 processes"
            )));
        }
        let instance = (self.instance)(n)?;
        instance
            .cases
            .iter()
            .try_for_each(|case| case.property.validate(&case.model))?;
        Ok(instance)
    }
}

impl std::fmt::Debug for Claim {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Claim")
            .field("id", &self.id)
            .field("statement", &self.statement)
            .finish_non_exhaustive()
    }
}
