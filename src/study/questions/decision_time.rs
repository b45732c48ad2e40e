//! `decision-time`: the least number of rounds after which the spread is at most ε.

use serde::{Deserialize, Serialize};

use super::contract::{
    AT_MOST, AnyFindings, AnyQuestion, COUNTEREXAMPLE, Exhibit, Marked, Reached, Search, WITNESS,
};
use super::fields::{RoundCount, present};
use crate::claims::paper::Guarantee;
use crate::engine::{Depth, Searches, Subject, check_time};
use crate::evidence::Evidence;
use crate::evidence::statement::Statement;
use crate::study::gate::Gate;
use crate::study::options::formulas::value_at;
use crate::study::options::{AlgorithmOptions, method_named};
use crate::study::text::strings;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::method_names::{MethodName, MethodsUsed};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::{formula, limits};

/// The options of `decision-time`, for a [`Sweep`](crate::study::Sweep).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DecisionTimeOptions {
    /// The algorithms.
    pub algorithms: AlgorithmOptions,
    /// The spread to reach: a number or a formula in n. Quantized algorithms have the default 1/Q.
    pub epsilon: Option<String>,
    /// The bound of a gate on the rounds: a number or a formula in n.
    pub at_most: Option<String>,
    /// The one method to ask, by its name. The default is each in turn, the cheapest first.
    pub method: Option<String>,
}

impl DecisionTimeOptions {
    /// The questions for `n` processes.
    pub fn at(&self, n: usize) -> Result<impl Iterator<Item = DecisionTimeQuestion> + use<>> {
        if self.epsilon.is_none() && self.algorithms.quantize.is_none() {
            return Err(Error::input("--epsilon is needed without --quantize"));
        }
        let epsilon = value_at("--epsilon", self.epsilon.as_deref(), n)?;
        let at_most = self.at_most.as_ref();
        let at_most = at_most.map(|text| formula::evaluate_count(text, n));
        let at_most = at_most.transpose().map_err(|error| error.at("--at-most"))?;

        let method = method_named(self.method.as_deref())?;
        let question = move |algorithm: Algorithm| DecisionTimeQuestion {
            method,
            epsilon: epsilon.clone().unwrap_or_else(|| algorithm.grid_step()),
            algorithm,
            at_most,
        };
        Ok(self.algorithms.at(n)?.into_iter().map(question))
    }
}

/// After how many rounds is the spread at most ε? It costs what
/// [`decision_time`](crate::decision_time) does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DecisionTimeQuestion {
    algorithm: Algorithm,
    epsilon: Ratio,
    at_most: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    method: Option<MethodName>,
}

impl DecisionTimeQuestion {
    /// The question, with no gate.
    pub fn new(algorithm: Algorithm, epsilon: Ratio) -> Self {
        Self {
            algorithm,
            epsilon,
            at_most: None,
            method: None,
        }
    }

    /// Leaves the question to one method, which refuses it if it cannot take it.
    pub fn method(mut self, method: MethodName) -> Self {
        self.method = Some(method);
        self
    }

    /// Sets a gate, which is violated if it can take more than `rounds` rounds.
    pub fn at_most(mut self, rounds: usize) -> Self {
        self.at_most = Some(rounds);
        self
    }
}

/// The decision time: `rounds`, or else a bracket on it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DecisionTimeFindings {
    /// The spread to reach.
    pub epsilon: Ratio,
    /// The decision time, unless the search was stopped.
    #[serde(default, deserialize_with = "present")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounds: Option<RoundCount>,
    /// If it was stopped: fewer rounds than this do not suffice.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounds_lower: Option<usize>,
    /// If it was stopped: the rounds that are known to suffice, if any are.
    #[serde(default, deserialize_with = "present")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounds_upper: Option<Option<usize>>,
    /// What the paper promises, if it promises anything here.
    pub paper_bound: Option<usize>,
    /// What gave the two bounds. A result of the first release does not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub method: Option<MethodsUsed>,
    /// The bound of the gate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_most: Option<usize>,
    /// A witness that is too wide one round earlier, or for ever.
    pub witness: Option<Evidence>,
    /// The proof that the rounds suffice.
    pub certificate: Option<Evidence>,
}

impl AnyQuestion for DecisionTimeQuestion {
    fn command(&self) -> &'static str {
        "decision-time"
    }

    fn roles(&self) -> Vec<String> {
        strings(&[WITNESS, COUNTEREXAMPLE, "certificate"])
    }

    fn algorithm(&self) -> Option<&Algorithm> {
        Some(&self.algorithm)
    }

    fn columns(&self, model: &Model) -> Vec<&'static str> {
        let mut columns = vec!["epsilon", "rounds"];
        columns.extend(Guarantee::of(model, &self.algorithm).map(|_| "paper_bound"));
        columns.extend(self.at_most.as_ref().map(|_| AT_MOST));
        columns
    }

    fn open_columns(&self) -> &'static [&'static str] {
        &["rounds_lower", "rounds_upper"]
    }

    fn validate(&self, model: &Model) -> Result<()> {
        check_time(model, &self.algorithm, &self.epsilon, self.method.into())
    }
}

impl Search for DecisionTimeQuestion {
    type Findings = DecisionTimeFindings;

    fn search(&self, model: &Model, budget: &Budget) -> Result<Reached<DecisionTimeFindings>> {
        let subject = Subject {
            model,
            algorithm: &self.algorithm,
            choice: self.method.into(),
        };
        let depth = Depth::AtMost(limits::ROUNDS);
        let time = Searches::default().decision_time(
            subject,
            &self.epsilon,
            self.at_most,
            depth,
            budget,
        )?;

        let guarantee = Guarantee::of(model, &self.algorithm);
        let is_open = time.stopped.is_some();

        let findings = DecisionTimeFindings {
            epsilon: self.epsilon.clone(),
            rounds: (!is_open).then_some(RoundCount::or_never(time.rounds)),
            rounds_lower: is_open.then_some(time.at_least),
            rounds_upper: is_open.then_some(time.at_most),
            paper_bound: guarantee.and_then(|guarantee| guarantee.decision_time(&self.epsilon)),
            at_most: self.at_most,
            method: Some(time.method),
            witness: time.witness,
            certificate: time.certificate,
        };
        Ok(Reached::new(findings, time.stopped))
    }
}

impl Marked for DecisionTimeFindings {
    const MARKS: &[&str] = &["epsilon", "paper_bound"];
}

impl AnyFindings for DecisionTimeFindings {
    fn exhibits(&self) -> Vec<Exhibit<'_>> {
        Exhibit::among([
            (WITNESS, self.witness.as_ref()),
            ("certificate", self.certificate.as_ref()),
        ])
    }

    fn gate(&self, _rounds: Option<usize>) -> Option<Gate> {
        let allowed = self.at_most?;
        let statement = Statement::SpreadAtMost {
            rounds: allowed,
            bound: self.epsilon.clone(),
        };

        let known_lower = RoundCount::Finite(self.rounds_lower.unwrap_or(0));
        let known_upper = self.rounds_upper.flatten().map(RoundCount::Finite);
        let lower = self.rounds.unwrap_or(known_lower);
        let upper = self.rounds.or(known_upper);
        let bound = RoundCount::Finite(allowed);
        Some(Gate::new(statement, &lower, upper.as_ref(), &bound))
    }
}
