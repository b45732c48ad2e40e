//! `worst`: the largest spread after some rounds.

use itertools::iproduct;
use serde::{Deserialize, Serialize};

use super::contract::{
    AT_MOST, AnyFindings, AnyQuestion, COUNTEREXAMPLE, Exhibit, Marked, Reached, Search, WITNESS,
};
use super::outline::Outline;
use crate::claims::paper::Guarantee;
use crate::engine::{WorstSearch, check_worst};
use crate::evidence::Evidence;
use crate::evidence::statement::Statement;
use crate::study::gate::Gate;
use crate::study::options::formulas::{rounds_at, value_at};
use crate::study::options::{AlgorithmOptions, method_named};
use crate::study::text::strings;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::method_names::{MethodName, MethodsUsed};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// The options of `worst`, for a [`Sweep`](crate::study::Sweep).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WorstOptions {
    /// The algorithms.
    pub algorithms: AlgorithmOptions,
    /// Rounds: a number, a range such as `1..10`, or a formula in n.
    pub rounds: String,
    /// The bound of a gate on the spread: a number or a formula in n.
    pub at_most: Option<String>,
    /// The one method to ask, by its name. The default is each in turn, the cheapest first.
    pub method: Option<String>,
}

impl WorstOptions {
    /// The midpoint rule after these rounds, with no gate.
    pub fn new(rounds: impl Into<String>) -> Self {
        Self {
            algorithms: AlgorithmOptions::default(),
            rounds: rounds.into(),
            at_most: None,
            method: None,
        }
    }

    /// The questions for `n` processes.
    pub fn at(&self, n: usize) -> Result<impl Iterator<Item = WorstQuestion> + use<>> {
        let at_most = value_at("--at-most", self.at_most.as_deref(), n)?;
        let algorithms = self.algorithms.at(n)?;
        let rounds = rounds_at(&self.rounds, n)?;

        let method = method_named(self.method.as_deref())?;
        let question = move |(algorithm, rounds)| WorstQuestion {
            method,
            algorithm,
            rounds,
            at_most: at_most.clone(),
        };
        Ok(iproduct!(algorithms, rounds).map(question))
    }
}

/// How far apart can the processes be after some rounds? It costs what [`worst`](crate::worst) does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WorstQuestion {
    algorithm: Algorithm,
    rounds: usize,
    at_most: Option<Ratio>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    method: Option<MethodName>,
}

impl WorstQuestion {
    /// The question, with no gate.
    pub fn new(algorithm: Algorithm, rounds: usize) -> Self {
        Self {
            algorithm,
            rounds,
            at_most: None,
            method: None,
        }
    }

    /// Leaves the question to one method, which refuses it if it cannot take it.
    pub fn method(mut self, method: MethodName) -> Self {
        self.method = Some(method);
        self
    }

    /// Sets a gate, which is violated if the spread can exceed `bound`.
    pub fn at_most(mut self, bound: Ratio) -> Self {
        self.at_most = Some(bound);
        self
    }
}

/// The worst spread.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WorstFindings {
    /// It is at least this.
    pub lower: Ratio,
    /// It is at most this.
    pub upper: Ratio,
    /// Whether the two meet.
    pub exact: bool,
    /// Whether some execution attains it and does not only approach it, if that is known.
    pub attained: Option<bool>,
    /// What the paper promises, if it promises anything here.
    pub paper_bound: Option<Ratio>,
    /// What gave the two bounds. A result of the first release does not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub method: Option<MethodsUsed>,
    /// The bound of the gate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_most: Option<Ratio>,
    /// The worst spread round by round, as far as the search came.
    pub by_round: Vec<Ratio>,
    /// The execution behind `lower`, or a sorted pattern where that would be too long to write.
    pub witness: Evidence,
    /// The proof of `upper`.
    pub certificate: Evidence,
}

impl AnyQuestion for WorstQuestion {
    fn command(&self) -> &'static str {
        "worst"
    }

    fn roles(&self) -> Vec<String> {
        strings(&[WITNESS, COUNTEREXAMPLE, "certificate"])
    }

    fn algorithm(&self) -> Option<&Algorithm> {
        Some(&self.algorithm)
    }

    fn method(&self) -> Option<MethodName> {
        self.method
    }

    fn rounds(&self) -> Option<usize> {
        Some(self.rounds)
    }

    fn columns(&self, model: &Model) -> Vec<&'static str> {
        let mut columns = vec!["lower", "upper", "exact", "attained"];
        columns.extend(Guarantee::of(model, &self.algorithm).map(|_| "paper_bound"));
        columns.extend(self.at_most.as_ref().map(|_| AT_MOST));
        columns
    }

    fn validate(&self, model: &Model) -> Result<()> {
        check_worst(model, &self.algorithm, self.method.into())
    }
}

impl Search for WorstQuestion {
    type Findings = WorstFindings;

    fn search(&self, model: &Model, budget: &Budget) -> Result<Reached<WorstFindings>> {
        self.go_on(&self.start(model)?, model, budget)
    }
}

impl WorstQuestion {
    /// The search for this algorithm in `model`, whatever the rounds.
    pub(in crate::study) fn start(&self, model: &Model) -> Result<WorstSearch> {
        WorstSearch::new(model, &self.algorithm, self.method.into())
    }

    /// The figures that such a `search` finds. They decide no gate.
    pub(in crate::study) fn outline(
        &self,
        search: &WorstSearch,
        model: &Model,
        budget: &Budget,
    ) -> Result<Reached<Outline>> {
        let figures = search.figures(self.rounds, budget)?;
        let guarantee = Guarantee::of(model, &self.algorithm);

        let outline = Outline {
            exact: figures.lower == figures.upper,
            lower: figures.lower,
            upper: figures.upper,
            attained: figures.attained,
            paper_bound: guarantee.map(|guarantee| guarantee.spread(self.rounds)),
        };
        Ok(Reached::new(outline, figures.stopped))
    }

    /// The findings of such a `search`, which may have answered for fewer rounds before.
    pub(in crate::study) fn go_on(
        &self,
        search: &WorstSearch,
        model: &Model,
        budget: &Budget,
    ) -> Result<Reached<WorstFindings>> {
        let worst = search.worst(self.rounds, self.at_most.as_ref(), budget)?;
        let guarantee = Guarantee::of(model, &self.algorithm);

        let findings = WorstFindings {
            exact: worst.lower == worst.upper,
            lower: worst.lower,
            upper: worst.upper,
            attained: worst.attained,
            paper_bound: guarantee.map(|guarantee| guarantee.spread(self.rounds)),
            at_most: self.at_most.clone(),
            method: Some(worst.method),
            by_round: worst.by_round,
            witness: worst.witness,
            certificate: worst.certificate,
        };
        Ok(Reached::new(findings, worst.stopped))
    }
}

impl Marked for WorstFindings {
    const MARKS: &[&str] = &["by_round"];
}

impl AnyFindings for WorstFindings {
    fn exhibits(&self) -> Vec<Exhibit<'_>> {
        Exhibit::among([
            (WITNESS, Some(&self.witness)),
            ("certificate", Some(&self.certificate)),
        ])
    }

    fn gate(&self, rounds: Option<usize>) -> Option<Gate> {
        let bound = self.at_most.as_ref()?;
        let statement = Statement::SpreadAtMost {
            rounds: rounds?,
            bound: bound.clone(),
        };
        Some(Gate::new(statement, &self.lower, Some(&self.upper), bound))
    }

    /// The bracket can close although the search was stopped, and only `by_round` is then cut short.
    fn stand_despite_a_stop(&self) -> bool {
        self.lower == self.upper && self.attained.is_some()
    }
}
