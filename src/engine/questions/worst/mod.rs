//! The worst case: the supremum of the spread over all patterns and all real inputs.

#[cfg(test)]
mod tests;

use crate::engine::methods::grid::Grid;
use crate::engine::methods::hulls::search::{Search, certificate, plain_plan, product_bound};
use crate::engine::shared::listing::enumerate::any_graph;
use crate::engine::shared::running::plan::Plan;
use crate::engine::shared::running::safeness::check_system;
use crate::engine::shared::running::simplify::simplified;
use crate::engine::shared::stopping::stopped;
use crate::evidence::Evidence;
use crate::evidence::statement::Statement;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::{Ratio, spread};

/// How long a search that has been stopped may spend on the lower end of its bracket.
const GRACE: std::time::Duration = std::time::Duration::from_millis(500);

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
/// The cost is about linear in the rounds, and grows steeply with n. If the budget ends first,
/// the answer is a bracket.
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
    let mut question = Question {
        model,
        algorithm,
        rounds,
        at_most,
        known: Vec::new(),
        plan: None,
        attained: None,
    };
    let (certificate, stop) = if algorithm.quantize.is_some() {
        question.on_grid(budget)?
    } else {
        question.on_reals(budget)?
    };
    let mut answer = question.answer(certificate, stop, budget)?;
    if let Some(bound) = at_most {
        let statement = Statement::SpreadAtMost {
            rounds,
            bound: bound.clone(),
        };
        if answer.lower > *bound {
            answer.witness = answer.witness.breaking(statement);
        } else if answer.upper <= *bound {
            answer.certificate = answer.certificate.proving(statement);
        }
    }
    Ok(answer)
}

/// Refuses what no complete search can take.
pub fn check_worst(model: &Model, algorithm: &Algorithm) -> Result<()> {
    model.check_searchable()?;
    check_system(model, algorithm)
}

/// The share by which a witness may miss `supremum`: it stays within 10⁻⁶, and above `at_most`.
pub fn slack(supremum: &Ratio, at_most: Option<&Ratio>) -> Ratio {
    let room = at_most
        .filter(|&bound| bound < supremum)
        .map_or(Ratio::ONE, |bound| (supremum - bound) / Ratio::from(2));
    let tenth = Ratio::new(1, 10);
    tenth.pow(tenth.powers_to_reach(&room).max(6))
}

struct Question<'a> {
    model: &'a Model,
    algorithm: &'a Algorithm,
    rounds: usize,
    at_most: Option<&'a Ratio>,
    /// The exact worst case after each block, as far as it is known.
    known: Vec<Ratio>,
    /// The worst plan for the known blocks.
    plan: Option<Plan>,
    attained: Option<bool>,
}

impl Question<'_> {
    fn blocks(&self) -> usize {
        self.rounds / self.algorithm.block
    }

    fn on_grid(&mut self, budget: &Budget) -> Result<(Evidence, Option<Stop>)> {
        let mut grid = Grid::new(self.model, self.algorithm)?;
        let stop = stopped(grid.run_until(budget, |grid| grid.blocks() >= self.blocks()))?;
        let reached = if stop.is_some() {
            grid.blocks()
        } else {
            self.blocks()
        };
        self.known = (1..=reached).map(|blocks| grid.spread(blocks)).collect();
        (self.plan, self.attained) = (Some(grid.widest_plan(reached)?), Some(true));
        Ok((grid.certificate(self.rounds, None), stop))
    }

    fn on_reals(&mut self, budget: &Budget) -> Result<(Evidence, Option<Stop>)> {
        let mut search = match Search::new(self.model, self.algorithm, budget) {
            Err(Error::Stopped(stop)) => {
                return Ok((
                    certificate(self.model, self.algorithm, self.rounds, &[], &[]),
                    Some(stop),
                ));
            }
            other => other?,
        };
        let stop = stopped(self.deepen(&mut search, budget))?;
        if self.plan.is_none() {
            self.known = search.bounds.clone();
            self.plan = Some(search.plan(
                self.known.len(),
                &slack(&product_bound(&self.known, self.known.len()), self.at_most),
            )?);
        }
        Ok((search.certificate(self.rounds), stop))
    }

    /// Leaves `plan` empty if the search has the better one.
    fn deepen(&mut self, search: &mut Search, budget: &Budget) -> Result<()> {
        let blocks = self.blocks();
        let mut settle = |search: &Search, plan: Plan| {
            self.known = (1..=blocks)
                .map(|blocks| product_bound(&search.bounds, blocks))
                .collect();
            (self.plan, self.attained) = (Some(plan), Some(true));
            Ok(())
        };
        while search.bounds.len() < blocks && !search.has_agreed() {
            if search.bounds.len() == 1
                && let Some(plan) = search.repeating_plan(blocks, budget)?
            {
                return settle(search, plan);
            }
            budget.report(
                "rounds",
                search.bounds.len() * self.algorithm.block,
                self.rounds,
            );
            search.deepen(budget)?;
        }
        if blocks == 0 || search.has_agreed() {
            return settle(search, plain_plan(self.model, self.rounds));
        }
        if let Some(plan) = search.attaining_plan(budget)? {
            return settle(search, plan);
        }
        self.attained = Some(false);
        Ok(())
    }

    fn answer(
        self,
        certificate: Evidence,
        stopped: Option<Stop>,
        budget: &Budget,
    ) -> Result<Worst> {
        let (model, algorithm, blocks) = (self.model, self.algorithm, self.blocks());
        let upper = certificate
            .certified_spread()
            .cloned()
            .unwrap_or(Ratio::ONE);
        let is_exact = self.known.len() >= blocks;
        let plan = self
            .plan
            .filter(|plan| !plan.pattern.is_empty())
            .unwrap_or_else(|| plain_plan(model, algorithm.block));
        let mut plan = if is_exact {
            plan
        } else {
            extended(&plan, algorithm, blocks)
        };
        // The rounds of an unfinished block change no value.
        plan.pattern.resize(self.rounds, any_graph(model));
        let reached = plan.spread(algorithm);
        let enough = if self.attained == Some(true) {
            upper.clone()
        } else {
            &upper * (Ratio::ONE - slack(&upper, self.at_most))
        };
        if reached > upper || (is_exact && reached < enough) {
            return Err(Error::internal(format!(
                "the witness has spread {reached}, where the search found {upper}"
            )));
        }
        let witness = simplified(
            plan,
            model,
            algorithm,
            if is_exact { &enough } else { &reached },
            budget,
        )
        .evidence(model, algorithm);
        let reached = witness
            .execution()
            .map_or(reached, |execution| execution.spread.clone());
        let attained = if reached == upper {
            Some(true)
        } else {
            self.attained.filter(|_| is_exact)
        };
        let after = |rounds: usize| {
            (rounds / algorithm.block)
                .checked_sub(1)
                .map_or(Some(Ratio::ONE), |index| self.known.get(index).cloned())
        };
        let by_round = (1..=self.rounds).map_while(after).collect();
        Ok(Worst {
            lower: if is_exact { upper.clone() } else { reached },
            upper,
            attained,
            by_round,
            witness,
            certificate,
            stopped,
        })
    }
}

/// A plan of `blocks` blocks made of a shorter one: repeated whole, or by its middle block, whichever is worse.
/// The budget is spent by now, so if replaying them takes long, it is one whose inputs agree.
fn extended(plan: &Plan, algorithm: &Algorithm, blocks: usize) -> Plan {
    let (block, rounds) = (algorithm.block, blocks * algorithm.block);
    let middle = plan.pattern.len() / block / 2 * block;
    let mut stretched = plan.clone();
    let filling = plan.pattern[middle..middle + block]
        .iter()
        .cycle()
        .take(rounds.saturating_sub(plan.pattern.len()));
    stretched.pattern.splice(middle..middle, filling.cloned());
    let whole = plan.repeated(rounds);
    let grace = Budget::default().time(GRACE);
    let replayed = |plan: Plan| {
        let last = plan
            .states(algorithm)
            .take_while(|_| grace.check().is_ok())
            .last();
        grace
            .check()
            .ok()
            .map(|()| (spread(last.as_ref().unwrap_or(&plan.initial)), plan))
    };
    let agreed = Plan {
        initial: vec![Ratio::ZERO; plan.initial.len()],
        ..whole.clone()
    };
    [whole, stretched]
        .into_iter()
        .filter_map(replayed)
        .max_by(|a, b| a.0.cmp(&b.0))
        .map_or(agreed, |(_, plan)| plan)
}
