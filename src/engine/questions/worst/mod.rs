//! The worst case: the supremum of the spread over all patterns and all real inputs.

#[cfg(test)]
mod tests;

use crate::engine::methods::grid::Grids;
use crate::engine::methods::hulls::Hulls;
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

/// The methods, cheapest first.
fn methods<'query>(grids: &Grids) -> Vec<&dyn Method<SpreadQuery<'query>>> {
    vec![&Hulls, grids]
}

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
    check_worst(model, algorithm)?;
    limits::at_most("the number of rounds", rounds, limits::ROUNDS)?;

    let query = SpreadQuery {
        system: &System::new(model, algorithm),
        rounds,
        at_most,
    };
    let bracket = ask(&query, &methods(&Grids::default()), budget)?;
    let mut worst = Worst::of(&query, bracket)?;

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

/// Refuses a system that makes no sense, or whose worst case no method takes.
pub fn check_worst(model: &Model, algorithm: &Algorithm) -> Result<()> {
    model.check_plural()?;

    let query = SpreadQuery {
        system: &System::new(model, algorithm),
        rounds: algorithm.block,
        at_most: None,
    };
    check_admitted(&query, &methods(&Grids::default()))?;
    check_system(model, algorithm)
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
