//! `decision-time`: the least number of rounds after which the spread is at most ε.

use serde::{Deserialize, Serialize};

use super::contract::{
    AT_MOST, AnyFindings, AnyQuestion, COUNTEREXAMPLE, Exhibit, Marked, Reached, Search, WITNESS,
};
use super::fields::{RoundCount, present};
use crate::claims::paper::Guarantee;
use crate::engine::{check_worst, decision_time};
use crate::evidence::Evidence;
use crate::evidence::statement::Statement;
use crate::study::gate::Gate;
use crate::study::options::AlgorithmOptions;
use crate::study::options::formulas::value_at;
use crate::study::text::strings;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::formula;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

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

        let question = move |algorithm| DecisionTimeQuestion {
            epsilon: epsilon.clone().unwrap_or_else(|| grid_step(&algorithm)),
            algorithm,
            at_most,
        };
        Ok(self.algorithms.at(n)?.into_iter().map(question))
    }
}

/// 1/Q. A Q of 0 is refused later, with its own message.
fn grid_step(algorithm: &Algorithm) -> Ratio {
    let q = algorithm.quantize.unwrap_or(1).max(1);
    Ratio::new(1, q as i64)
}

/// After how many rounds is the spread at most ε? It costs what
/// [`decision_time`](crate::decision_time) does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DecisionTimeQuestion {
    algorithm: Algorithm,
    epsilon: Ratio,
    at_most: Option<usize>,
}

impl DecisionTimeQuestion {
    /// The question, with no gate.
    pub fn new(algorithm: Algorithm, epsilon: Ratio) -> Self {
        Self {
            algorithm,
            epsilon,
            at_most: None,
        }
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
    /// The bound of the gate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_most: Option<usize>,
    /// An execution that is too wide one round earlier, or for ever.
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
        check_worst(model, &self.algorithm)
    }
}

impl Search for DecisionTimeQuestion {
    type Findings = DecisionTimeFindings;

    fn search(&self, model: &Model, budget: &Budget) -> Result<Reached<DecisionTimeFindings>> {
        let time = decision_time(model, &self.algorithm, &self.epsilon, budget)?;
        let guarantee = Guarantee::of(model, &self.algorithm);
        let is_open = time.stopped.is_some();

        let findings = DecisionTimeFindings {
            epsilon: self.epsilon.clone(),
            rounds: (!is_open).then_some(RoundCount::or_never(time.rounds)),
            rounds_lower: is_open.then_some(time.at_least),
            rounds_upper: is_open.then_some(time.at_most),
            paper_bound: guarantee.and_then(|guarantee| guarantee.decision_time(&self.epsilon)),
            at_most: self.at_most,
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
