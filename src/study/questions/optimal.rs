//! `optimal`: the least spread that any algorithm can guarantee.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::contract::{AnyFindings, AnyQuestion, Exhibit, Marked, Reached, Search, WITNESS};
use crate::engine::{
    Choice, Processes, QUICK_WORST, Subject, Worst, check_optimal, optimal_below, optimal_table,
};
use crate::evidence::Evidence;
use crate::study::options::formulas::rounds_at;
use crate::study::text::strings;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::method_names::MethodName;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

/// The options of `optimal`, for a [`Sweep`](crate::study::Sweep).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OptimalOptions {
    /// Rounds: a number, a range such as `1..4`, or a formula in n.
    pub rounds: String,
    /// Whether to allow only algorithms whose processes have no names.
    pub anonymous: bool,
    /// Whether to ask for a best algorithm too.
    pub table: bool,
}

impl OptimalOptions {
    /// All algorithms after these rounds.
    pub fn new(rounds: impl Into<String>) -> Self {
        Self {
            rounds: rounds.into(),
            anonymous: false,
            table: false,
        }
    }

    /// The questions for `n` processes.
    pub fn at(&self, n: usize) -> Result<impl Iterator<Item = OptimalQuestion> + use<>> {
        let Self {
            anonymous, table, ..
        } = *self;
        let question = move |rounds| OptimalQuestion {
            rounds,
            anonymous,
            table,
        };
        Ok(rounds_at(&self.rounds, n)?.into_iter().map(question))
    }
}

/// How close can any algorithm bring the processes in some rounds? It costs what
/// [`optimal`](crate::optimal) does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OptimalQuestion {
    rounds: usize,
    anonymous: bool,
    table: bool,
}

impl OptimalQuestion {
    /// The question about all algorithms.
    pub fn new(rounds: usize) -> Self {
        Self {
            rounds,
            anonymous: false,
            table: false,
        }
    }

    /// Allows only algorithms whose processes have no names.
    pub fn anonymous(mut self) -> Self {
        self.anonymous = true;
        self
    }

    /// Also asks for a best algorithm, as a table from views to outputs.
    pub fn table(mut self) -> Self {
        self.table = true;
        self
    }

    fn processes(&self) -> Processes {
        if self.anonymous {
            Processes::Anonymous
        } else {
            Processes::Named
        }
    }
}

/// The least spread that an algorithm can guarantee.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OptimalFindings {
    /// Whether only algorithms without names count.
    pub anonymous: bool,
    /// The least spread, if `lower` and `upper` meet.
    pub spread: Option<Ratio>,
    /// No algorithm guarantees less.
    pub lower: Ratio,
    /// Some algorithm guarantees this.
    pub upper: Ratio,
    /// Whether a spread of 0 can be guaranteed, if that is known.
    pub exact_consensus: Option<bool>,
    /// Whether `spread` is known, and for real inputs as well as for 0 and 1.
    pub exact_for_real_inputs: bool,
    #[serde(rename = "algorithms")]
    compared: IndexMap<String, Ratio>,
    /// The chain of executions behind `lower`.
    pub witness: Option<Evidence>,
    /// The proof of `upper`. Only a result that the first release wrote has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub certificate: Option<Evidence>,
    /// A best algorithm, if that was asked for and found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub table: Option<Evidence>,
    /// By the names of `compared`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    algorithm_evidence: Option<IndexMap<String, WorstEvidence>>,
}

/// What shows the worst case of one algorithm, from both sides.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct WorstEvidence {
    witness: Evidence,
    certificate: Evidence,
}

impl OptimalFindings {
    /// The name and the worst spread of each of the paper's algorithms that was quick to search.
    pub fn algorithms(&self) -> impl Iterator<Item = (&str, &Ratio)> {
        let compared = self.compared.iter();
        compared.map(|(name, spread)| (name.as_str(), spread))
    }
}

impl AnyQuestion for OptimalQuestion {
    fn command(&self) -> &'static str {
        "optimal"
    }

    fn roles(&self) -> Vec<String> {
        strings(&[WITNESS, "certificate", "table"])
    }

    fn rounds(&self) -> Option<usize> {
        Some(self.rounds)
    }

    fn exports(&self) -> bool {
        self.table
    }

    fn columns(&self, model: &Model) -> Vec<&'static str> {
        let mut columns = vec![
            "anonymous",
            "spread",
            "lower",
            "upper",
            "exact_consensus",
            "exact_for_real_inputs",
        ];
        if model.n() <= QUICK_WORST + usize::from(self.rounds == 1) {
            columns.extend(paper_algorithms(model.n()).into_keys());
        }
        columns
    }

    fn validate(&self, model: &Model) -> Result<()> {
        check_optimal(model, self.rounds)?;
        if self.table {
            model
                .check_searchable()
                .map_err(|error| error.at("--table"))?;
        }
        Ok(())
    }
}

impl Search for OptimalQuestion {
    type Findings = OptimalFindings;

    fn search(&self, model: &Model, budget: &Budget) -> Result<Reached<OptimalFindings>> {
        let mut compared = IndexMap::new();
        let mut evidence = IndexMap::new();
        let mut known = Vec::new();
        for (name, worst) in paper_worst_cases(model, self.rounds, budget)? {
            compared.insert(name.to_owned(), worst.upper.clone());
            let pieces = WorstEvidence {
                witness: worst.witness.clone(),
                certificate: worst.certificate.clone(),
            };
            evidence.insert(name.to_owned(), pieces);
            known.push(worst);
        }
        let best = optimal_below(model, self.rounds, self.processes(), &known, budget)?;

        let is_exact = best.lower == best.upper;
        let is_consensus_decided = best.upper.is_zero() || !best.lower.is_zero();
        let findings = OptimalFindings {
            anonymous: self.anonymous,
            spread: is_exact.then(|| best.upper.clone()),
            exact_consensus: is_consensus_decided.then_some(best.upper.is_zero()),
            exact_for_real_inputs: is_exact,
            lower: best.lower,
            upper: best.upper,
            compared,
            witness: best.witness,
            certificate: Some(best.certificate),
            table: None,
            algorithm_evidence: Some(evidence),
        };

        let mut reached = Reached::new(findings, best.stopped);
        if self.table {
            match optimal_table(model, self.rounds, self.processes(), budget) {
                Ok(table) => reached.findings.table = Some(table),
                Err(error) => reached.failure = Some(error),
            }
        }
        Ok(reached)
    }
}

/// The paper's algorithms for `n` processes, by name. None of them needs names for the processes.
fn paper_algorithms(n: usize) -> IndexMap<&'static str, Algorithm> {
    let midpoint = Algorithm::of(Rule::Midpoint);
    let mut algorithms = IndexMap::new();
    if n == 2 {
        algorithms.insert("two-process", Algorithm::of(Rule::TwoProcess));
    }
    algorithms.insert("midpoint", midpoint.clone());
    algorithms.insert("equal-neighbor", Algorithm::of(Rule::EqualNeighbor));
    if n > 2 {
        algorithms.insert("amortized midpoint", midpoint.block(n - 1));
    }
    algorithms
}

/// The worst case of each of them that is quick to search.
fn paper_worst_cases(
    model: &Model,
    rounds: usize,
    budget: &Budget,
) -> Result<IndexMap<&'static str, Worst>> {
    let mut cases = IndexMap::new();
    let largest_quick = if rounds == 1 {
        QUICK_WORST + 1
    } else {
        QUICK_WORST
    };
    if model.n() > largest_quick {
        return Ok(cases);
    }

    for (name, algorithm) in paper_algorithms(model.n()) {
        // Only an exact figure is shown, and mining gives none.
        let exact_by = |name| {
            Subject {
                model,
                algorithm: &algorithm,
                choice: Choice::Only(name),
            }
            .worst(rounds, None, budget)
        };
        let found = match exact_by(MethodName::Gaps)? {
            worst if worst.lower == worst.upper => Ok(worst),
            _ => exact_by(MethodName::Hulls),
        };
        match found {
            Ok(worst) if worst.lower == worst.upper => {
                cases.insert(name, worst);
            }
            Ok(_) | Err(Error::Limit(_)) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(cases)
}

impl Marked for OptimalFindings {
    const MARKS: &[&str] = &["anonymous"];
}

impl AnyFindings for OptimalFindings {
    fn exhibits(&self) -> Vec<Exhibit<'_>> {
        Exhibit::among([
            (WITNESS, self.witness.as_ref()),
            ("certificate", self.certificate.as_ref()),
            ("table", self.table.as_ref()),
        ])
    }
}
