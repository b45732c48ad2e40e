//! `mine`: bad executions where n is too large to be exact.

use itertools::iproduct;
use serde::{Deserialize, Serialize};

use super::contract::{
    AT_MOST, AnyFindings, AnyQuestion, COUNTEREXAMPLE, Exhibit, Marked, Reached, Search, WITNESS,
};
use crate::claims::paper::Guarantee;
use crate::engine::{Mined, Miner, Mining, mine};
use crate::evidence::Evidence;
use crate::evidence::statement::Statement;
use crate::study::gate::Gate;
use crate::study::options::AlgorithmOptions;
use crate::study::options::formulas::{rounds_at, value_at};
use crate::study::text::strings;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// The options of `mine`, for a [`Sweep`](crate::study::Sweep).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MineOptions {
    /// The algorithms.
    pub algorithms: AlgorithmOptions,
    /// Rounds: a number, a range such as `10..20`, or a formula in n.
    pub rounds: String,
    /// The seed, which fixes the result.
    pub seed: u64,
    /// The number of witnesses, no two of which are relabellings of each other.
    pub top: usize,
    /// How many times as long to search.
    pub effort: usize,
    /// The bound of a gate on the spread, which mining can violate but never pass.
    pub at_most: Option<String>,
}

impl MineOptions {
    /// One witness against the midpoint rule after these rounds, with seed 0.
    pub fn new(rounds: impl Into<String>) -> Self {
        Self {
            algorithms: AlgorithmOptions::default(),
            rounds: rounds.into(),
            seed: 0,
            top: 1,
            effort: 1,
            at_most: None,
        }
    }

    /// The questions for `n` processes.
    pub fn at(&self, n: usize) -> Result<impl Iterator<Item = MineQuestion> + use<>> {
        let at_most = value_at("--at-most", self.at_most.as_deref(), n)?;
        let algorithms = self.algorithms.at(n)?;
        let rounds = rounds_at(&self.rounds, n)?;

        let Self {
            seed, top, effort, ..
        } = *self;
        let question = move |(algorithm, rounds)| {
            let mut mining = Mining::new(rounds).seed(seed).top(top).effort(effort);
            mining.at_most = at_most.clone();
            MineQuestion { algorithm, mining }
        };
        Ok(iproduct!(algorithms, rounds).map(question))
    }
}

/// How far apart does a seeded search get the processes? It costs what [`mine`](crate::mine) does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MineQuestion {
    algorithm: Algorithm,
    mining: Mining,
}

impl MineQuestion {
    /// The question. [`Mining::at_most`] sets its gate.
    pub fn new(algorithm: Algorithm, mining: Mining) -> Self {
        Self { algorithm, mining }
    }

    /// The search as walks, which a sweep shares out.
    pub(in crate::study) fn miner<'a>(&'a self, model: &'a Model) -> Result<Miner<'a>> {
        Miner::new(model, &self.algorithm, &self.mining)
    }

    /// The findings, once the walks are done.
    pub(in crate::study) fn conclude(
        &self,
        model: &Model,
        mined: Mined,
    ) -> Result<Reached<MineFindings>> {
        let mut finds = mined.finds.into_iter().map(|find| RunnerUp {
            spread: find.spread,
            period: find.period,
            witness: find.witness,
        });
        let Some(best) = finds.next() else {
            return Err(Error::internal("mining found no execution"));
        };
        let guarantee = Guarantee::of(model, &self.algorithm);

        let findings = MineFindings {
            seed: self.mining.seed,
            effort: self.mining.effort,
            lower: mined.lower,
            period: best.period,
            paper_bound: guarantee.map(|guarantee| guarantee.spread(self.mining.rounds)),
            at_most: self.mining.at_most.clone(),
            witness: best.witness,
            others: finds.collect(),
        };
        Ok(Reached::new(findings, mined.stopped))
    }
}

/// A lower bound on the worst spread, and never more than that.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MineFindings {
    /// The seed.
    pub seed: u64,
    /// The effort.
    pub effort: usize,
    /// The spread of the witness.
    pub lower: Ratio,
    /// The period of its pattern, if that repeats.
    pub period: Option<usize>,
    /// What the paper promises, if it promises anything here.
    pub paper_bound: Option<Ratio>,
    /// The bound of the gate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_most: Option<Ratio>,
    /// The widest execution found.
    pub witness: Evidence,
    /// The next widest, in order.
    pub others: Vec<RunnerUp>,
}

/// A mined execution after the widest.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RunnerUp {
    /// Its spread.
    pub spread: Ratio,
    /// The period of its pattern, if that repeats.
    pub period: Option<usize>,
    /// The execution.
    pub witness: Evidence,
}

impl AnyQuestion for MineQuestion {
    fn command(&self) -> &'static str {
        "mine"
    }

    fn roles(&self) -> Vec<String> {
        let mut roles = strings(&[WITNESS, COUNTEREXAMPLE]);
        roles.extend((2..=limits::TOP).map(|rank| format!("{WITNESS}-{rank}")));
        roles
    }

    fn algorithm(&self) -> Option<&Algorithm> {
        Some(&self.algorithm)
    }

    fn rounds(&self) -> Option<usize> {
        Some(self.mining.rounds)
    }

    fn columns(&self, model: &Model) -> Vec<&'static str> {
        let mut columns = vec!["seed", "effort", "lower", "period"];
        columns.extend(Guarantee::of(model, &self.algorithm).map(|_| "paper_bound"));
        columns.extend(self.mining.at_most.as_ref().map(|_| AT_MOST));
        columns
    }

    fn validate(&self, model: &Model) -> Result<()> {
        self.miner(model).map(drop)
    }
}

impl Search for MineQuestion {
    type Findings = MineFindings;

    fn search(&self, model: &Model, budget: &Budget) -> Result<Reached<MineFindings>> {
        let mined = mine(model, &self.algorithm, &self.mining, budget)?;
        self.conclude(model, mined)
    }
}

impl Marked for MineFindings {
    const MARKS: &[&str] = &["seed"];
}

impl AnyFindings for MineFindings {
    fn exhibits(&self) -> Vec<Exhibit<'_>> {
        let mut exhibits = Exhibit::among([(WITNESS, Some(&self.witness))]);
        for (other, rank) in self.others.iter().zip(2_usize..) {
            exhibits.push(Exhibit {
                role: format!("{WITNESS}-{rank}"),
                evidence: &other.witness,
            });
        }
        exhibits
    }

    fn gate(&self, rounds: Option<usize>) -> Option<Gate> {
        let bound = self.at_most.as_ref()?;
        let statement = Statement::SpreadAtMost {
            rounds: rounds?,
            bound: bound.clone(),
        };
        Some(Gate::new(statement, &self.lower, None, bound))
    }

    fn is_one_sided(&self) -> bool {
        true
    }
}
