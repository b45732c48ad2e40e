//! The worst case: the supremum of the spread over all patterns and all real inputs.

#[cfg(test)]
mod tests;

use crate::engine::methods::grid::Grids;
use crate::engine::methods::hulls::KeptHulls;
use crate::engine::methods::method::{Method, ask, check_admitted};
use crate::engine::methods::queries::spread::{SpreadBracket, SpreadQuery};
use crate::engine::shared::running::safeness::check_system;
use crate::engine::shared::running::system::System;
use crate::evidence::Evidence;
use crate::evidence::statement::Statement;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

/// The worst spread after some rounds: exact if `lower` equals `upper`, and otherwise a bracket.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Worst {
    /// The supremum is at least this.
    pub lower: Ratio,
    /// The supremum is at most this.
    pub upper: Ratio,
    /// Whether some execution has exactly this spread; `None` if that was not decided.
    pub attained: Option<bool>,
    /// The exact worst case after 1, 2, … rounds, as far as it was found.
    pub by_round: Vec<Ratio>,
    /// An execution with spread `lower`, or within 10⁻⁶ of it if that is not attained.
    pub witness: Evidence,
    /// That no execution exceeds `upper`.
    pub certificate: Evidence,
    /// Why the search ended early, if it did.
    pub stopped: Option<Stop>,
}

/// The largest spread after `rounds` rounds, over all patterns of the model and all inputs in [0, 1].
///
/// The cost grows steeply with n, and with the rounds as the numbers get longer. If the budget ends
/// first, the answer is a bracket.
///
/// ```
/// use nonsplit::{Budget, Model, worst};
///
/// let rooted = Model::named("rooted", 3)?;
/// let answer = worst(&rooted, &"midpoint".parse()?, 2, &Budget::default())?;
///
/// assert_eq!(answer.upper, "3/4".parse()?);
/// assert_eq!(answer.lower, answer.upper);
/// # Ok::<(), nonsplit::Error>(())
/// ```
pub fn worst(
    model: &Model,
    algorithm: &Algorithm,
    rounds: usize,
    budget: &Budget,
) -> Result<Worst> {
    worst_against(model, algorithm, rounds, None, budget)
}

/// As [`worst`]. If the supremum exceeds `at_most`, so does the witness, which then names that
/// statement as broken; if it does not, the certificate names it as proved.
pub fn worst_against(
    model: &Model,
    algorithm: &Algorithm,
    rounds: usize,
    at_most: Option<&Ratio>,
    budget: &Budget,
) -> Result<Worst> {
    WorstSearch::new(model, algorithm)?.worst(rounds, at_most, budget)
}

/// Refuses a system that makes no sense, or whose worst case no method takes.
pub fn check_worst(model: &Model, algorithm: &Algorithm) -> Result<()> {
    WorstSearch::new(model, algorithm).map(drop)
}

/// What [`Worst`] says without its evidence.
pub struct WorstFigures {
    pub lower: Ratio,
    pub upper: Ratio,
    pub attained: Option<bool>,
    pub stopped: Option<Stop>,
}

/// The worst case of one system, after any number of rounds. Questions in ascending order of their
/// rounds cost one search together, and each has the answer of [`worst_against`].
pub struct WorstSearch {
    system: System,
    hulls: KeptHulls,
    grids: Grids,
}

impl WorstSearch {
    /// Checks the input, and searches nothing yet.
    pub fn new(model: &Model, algorithm: &Algorithm) -> Result<Self> {
        model.check_plural()?;
        let search = Self {
            system: System::new(model, algorithm),
            hulls: KeptHulls::default(),
            grids: Grids::of_one_model(),
        };

        check_admitted(&search.query(algorithm.block), &search.methods())?;
        check_system(model, algorithm)?;
        Ok(search)
    }

    /// The methods, cheapest first.
    fn methods<'query>(&self) -> [&dyn Method<SpreadQuery<'query>>; 2] {
        [&self.hulls, &self.grids]
    }

    fn query(&self, rounds: usize) -> SpreadQuery<'_> {
        SpreadQuery {
            system: &self.system,
            rounds,
            at_most: None,
            wants_evidence: true,
        }
    }

    fn ask(&self, query: &SpreadQuery, budget: &Budget) -> Result<SpreadBracket> {
        limits::at_most("the number of rounds", query.rounds, limits::ROUNDS)?;
        ask(query, &self.methods(), budget)
    }

    /// As [`worst_against`].
    pub fn worst(&self, rounds: usize, at_most: Option<&Ratio>, budget: &Budget) -> Result<Worst> {
        let query = SpreadQuery {
            at_most,
            ..self.query(rounds)
        };
        let mut worst = Worst::of(&query, self.ask(&query, budget)?)?;

        if let Some(bound) = at_most {
            let statement = Statement::SpreadAtMost {
                rounds,
                bound: bound.clone(),
            };
            match Verdict::of_bracket(&worst.lower, &worst.upper, bound) {
                Verdict::Violated => worst.witness = worst.witness.breaking(statement),
                Verdict::Holds => worst.certificate = worst.certificate.proving(statement),
                Verdict::Inconclusive => {}
            }
        }
        Ok(worst)
    }

    /// The figures alone. Beyond the search they cost next to nothing, however many the rounds.
    pub fn figures(&self, rounds: usize, budget: &Budget) -> Result<WorstFigures> {
        let query = SpreadQuery {
            wants_evidence: false,
            ..self.query(rounds)
        };
        let bracket = self.ask(&query, budget)?;
        Ok(WorstFigures {
            lower: bracket.lower.value,
            upper: bracket.upper.value,
            attained: bracket.detail.attained,
            stopped: bracket.stopped,
        })
    }
}

impl Worst {
    fn of(query: &SpreadQuery, bracket: SpreadBracket) -> Result<Self> {
        // The spread changes only when a block ends.
        let by_block = &bracket.detail.by_block;
        let after = |rounds: usize| match rounds / query.system.block() {
            0 => Some(Ratio::ONE),
            blocks => by_block.get(blocks - 1).cloned(),
        };
        let by_round = (1..=query.rounds).map_while(after).collect();

        let missing = || Error::internal("a bound on the spread has no evidence");
        Ok(Self {
            lower: bracket.lower.value,
            upper: bracket.upper.value,
            attained: bracket.detail.attained,
            by_round,
            witness: bracket.lower.evidence.ok_or_else(missing)?,
            certificate: bracket.upper.evidence.ok_or_else(missing)?,
            stopped: bracket.stopped,
        })
    }
}
