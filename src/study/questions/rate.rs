//! `rate`: a bracket on the rate of convergence per round.

use serde::{Deserialize, Serialize};

use super::contract::{
    AT_MOST, AnyFindings, AnyQuestion, COUNTEREXAMPLE, Exhibit, Marked, Reached, Search, WITNESS,
};
use crate::engine::{Searches, Subject, check_rate};
use crate::evidence::Evidence;
use crate::evidence::statement::Statement;
use crate::study::gate::Gate;
use crate::study::options::formulas::value_at;
use crate::study::options::{AlgorithmOptions, method_named};
use crate::study::text::strings;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::method_names::{MethodName, MethodsUsed};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

/// The options of `rate`, for a [`Sweep`](crate::study::Sweep).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RateOptions {
    /// The algorithms.
    pub algorithms: AlgorithmOptions,
    /// The widest bracket that counts as an answer. The default is `1e-6`.
    pub tolerance: String,
    /// The bound of a gate on the rate: a number or a formula in n.
    pub at_most: Option<String>,
    /// The one method to ask, by its name. The default is each in turn, the cheapest first.
    pub method: Option<String>,
}

impl Default for RateOptions {
    fn default() -> Self {
        Self {
            algorithms: AlgorithmOptions::default(),
            tolerance: "1e-6".to_owned(),
            at_most: None,
            method: None,
        }
    }
}

impl RateOptions {
    /// The questions for `n` processes.
    pub fn at(&self, n: usize) -> Result<impl Iterator<Item = RateQuestion> + use<>> {
        let tolerance = self.tolerance.parse::<Ratio>();
        let tolerance = tolerance.map_err(|error| error.at("--tolerance"))?;
        let at_most = value_at("--at-most", self.at_most.as_deref(), n)?;

        let method = method_named(self.method.as_deref())?;
        let question = move |algorithm| RateQuestion {
            method,
            algorithm,
            tolerance: tolerance.clone(),
            at_most: at_most.clone(),
        };
        Ok(self.algorithms.at(n)?.into_iter().map(question))
    }
}

/// By what factor does the spread shrink per round, in the long run? It costs what
/// [`rate`](crate::rate) does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RateQuestion {
    algorithm: Algorithm,
    tolerance: Ratio,
    at_most: Option<Ratio>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    method: Option<MethodName>,
}

impl RateQuestion {
    /// The question, which a bracket no wider than `tolerance` answers.
    pub fn new(algorithm: Algorithm, tolerance: Ratio) -> Self {
        Self {
            algorithm,
            tolerance,
            at_most: None,
            method: None,
        }
    }

    /// Leaves the question to one method, which refuses it if it cannot take it.
    pub fn method(mut self, method: MethodName) -> Self {
        self.method = Some(method);
        self
    }

    /// Sets a gate, which is violated if the rate exceeds `bound`.
    pub fn at_most(mut self, bound: Ratio) -> Self {
        self.at_most = Some(bound);
        self
    }
}

/// The rate per round.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RateFindings {
    /// The widest bracket that counts as an answer.
    pub tolerance: Ratio,
    /// The rate is at least this.
    pub lower: Ratio,
    /// The rate is at most this.
    pub upper: Ratio,
    /// Whether the two meet.
    pub exact: bool,
    /// What gave the two bounds. A result of the first release does not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub method: Option<MethodsUsed>,
    /// The bound of the gate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_most: Option<Ratio>,
    /// The repeating pattern behind `lower`.
    pub witness: Option<Evidence>,
    /// The proof of `upper`.
    pub certificate: Evidence,
}

impl AnyQuestion for RateQuestion {
    fn command(&self) -> &'static str {
        "rate"
    }

    fn roles(&self) -> Vec<String> {
        strings(&[WITNESS, COUNTEREXAMPLE, "certificate"])
    }

    fn algorithm(&self) -> Option<&Algorithm> {
        Some(&self.algorithm)
    }

    fn columns(&self, _model: &Model) -> Vec<&'static str> {
        let mut columns = vec!["tolerance", "lower", "upper", "exact"];
        columns.extend(self.at_most.as_ref().map(|_| AT_MOST));
        columns
    }

    fn validate(&self, model: &Model) -> Result<()> {
        check_rate(model, &self.algorithm, &self.tolerance, self.method.into())
    }
}

impl Search for RateQuestion {
    type Findings = RateFindings;

    fn search(&self, model: &Model, budget: &Budget) -> Result<Reached<RateFindings>> {
        let subject = Subject {
            model,
            algorithm: &self.algorithm,
            choice: self.method.into(),
        };
        let rate =
            Searches::default().rate(subject, &self.tolerance, self.at_most.as_ref(), budget)?;
        let findings = RateFindings {
            tolerance: self.tolerance.clone(),
            exact: rate.lower == rate.upper,
            lower: rate.lower,
            upper: rate.upper,
            at_most: self.at_most.clone(),
            method: Some(rate.method),
            witness: rate.witness,
            certificate: rate.certificate,
        };
        Ok(Reached::new(findings.labelled(), rate.stopped))
    }
}

impl RateFindings {
    /// Has the evidence that decides the gate name its statement.
    fn labelled(mut self) -> Self {
        let Some(Gate { statement, verdict }) = self.gate(None) else {
            return self;
        };
        match verdict {
            Verdict::Violated => self.witness = self.witness.map(|cycle| cycle.breaking(statement)),
            Verdict::Holds => self.certificate = self.certificate.proving(statement),
            Verdict::Inconclusive => {}
        }
        self
    }
}

impl Marked for RateFindings {
    const MARKS: &[&str] = &["tolerance"];
}

impl AnyFindings for RateFindings {
    fn exhibits(&self) -> Vec<Exhibit<'_>> {
        Exhibit::among([
            (WITNESS, self.witness.as_ref()),
            ("certificate", Some(&self.certificate)),
        ])
    }

    fn gate(&self, _rounds: Option<usize>) -> Option<Gate> {
        let bound = self.at_most.as_ref()?;
        let statement = Statement::RateAtMost {
            bound: bound.clone(),
        };
        Some(Gate::new(statement, &self.lower, Some(&self.upper), bound))
    }
}
