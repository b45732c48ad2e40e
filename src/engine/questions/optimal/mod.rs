//! The least spread that any algorithm can guarantee.

use super::worst::worst;
use crate::engine::methods::chains::links::{Executions, spread_of};
use crate::engine::methods::chains::{meeting, one_round, views::Views, words::search::WordSearch};
use crate::engine::shared::listing::enumerate;
use crate::engine::shared::stopping::stopped;
use crate::evidence::witnesses::Chain;
use crate::evidence::{Body, Evidence};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::families::Family;
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

/// Chains grow exponentially with the rounds, so no more are ever in reach.
const ROUNDS: usize = 64;

/// The cost of diagrams grows with the number of graphs, and that of words with the length of the chain. So diagrams
/// take models of few graphs from the start, and models of many once words have ruled out the short chains.
const FEW_GRAPHS: usize = 600;
const MANY_GRAPHS: usize = 20_000;
const SHORT_CHAIN: usize = 4;
/// The n up to which the worst case of a simple rule is quickly found, as an upper bound.
pub const QUICK_WORST: usize = 5;

/// What processes know of each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Processes {
    /// Each has a name, and every message is signed.
    Named,
    /// All run the same code, and each receives the multiset of its neighbours' histories.
    Anonymous,
}

/// The least spread of any algorithm: exact if `lower` equals `upper`, and otherwise a bracket.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimal {
    /// No algorithm guarantees less.
    pub lower: Ratio,
    /// Some algorithm guarantees this. It is 0 where exact consensus is possible.
    pub upper: Ratio,
    /// The indistinguishability chain that shows `lower`, unless that is 0.
    pub witness: Option<Evidence>,
    /// Why the search ended early, if it did.
    pub stopped: Option<Stop>,
}

pub fn check_optimal(model: &Model, rounds: usize) -> Result<()> {
    model.check_searchable()?;
    limits::at_most(
        "for the best possible algorithm, the number of rounds",
        rounds,
        ROUNDS,
    )
}

/// The least spread that any algorithm can guarantee after `rounds` rounds.
///
/// The search is over 0/1 inputs. Real inputs are no harder, with or without names: an algorithm can run
/// the 0/1 algorithm on each threshold of what it heard, and integrate.
pub fn optimal(
    model: &Model,
    rounds: usize,
    processes: Processes,
    budget: &Budget,
) -> Result<Optimal> {
    check_optimal(model, rounds)?;
    let is_worth_it = rounds > 1 && model.n() <= QUICK_WORST;
    let midpoint = is_worth_it
        .then(|| worst(model, &Algorithm::of(Rule::Midpoint), rounds, budget))
        .transpose()?;
    optimal_below(
        model,
        rounds,
        processes,
        midpoint.map_or(Ratio::ONE, |worst| worst.upper),
        budget,
    )
}

/// As [`optimal`], where some algorithm is known to guarantee `upper`. A chain that meets it ends the search.
pub fn optimal_below(
    model: &Model,
    rounds: usize,
    processes: Processes,
    upper: Ratio,
    budget: &Budget,
) -> Result<Optimal> {
    check_optimal(model, rounds)?;
    let (anonymous, mut bracket) = (
        processes == Processes::Anonymous,
        Bracket {
            chain: Executions::new(),
            upper,
        },
    );
    let stopped = stopped(bracket.close(model, rounds, anonymous, budget))?;
    let (lower, Bracket { chain, upper }) = (spread_of(bracket.chain.len()), bracket);
    if upper < lower {
        return Err(Error::internal("an algorithm beats the bound of a chain"));
    }
    let witness = (!chain.is_empty()).then(|| {
        Evidence::new(
            model,
            Body::Chain(Chain {
                anonymous,
                executions: chain,
                spread: lower.clone(),
            }),
        )
    });
    Ok(Optimal {
        stopped: stopped.filter(|_| lower != upper),
        lower,
        upper,
        witness,
    })
}

/// The shortest chain so far, and a spread that some algorithm guarantees.
struct Bracket {
    chain: Executions,
    upper: Ratio,
}

impl Bracket {
    fn is_closed(&self) -> bool {
        spread_of(self.chain.len()) >= self.upper
    }

    fn offer(&mut self, chain: Executions) {
        if spread_of(chain.len()) > spread_of(self.chain.len()) {
            self.chain = chain;
        }
    }

    /// A chain in a part of the model is a chain in the model, and the smallest named models are searched at once.
    fn try_submodels(&mut self, model: &Model, rounds: usize, budget: &Budget) -> Result<()> {
        for small in [Family::Psi, Family::Deaf]
            .into_iter()
            .filter_map(|family| Model::of(family, model.n()).ok())
        {
            if enumerate::graphs(&small, budget)?
                .iter()
                .all(|graph| model.contains(graph))
            {
                self.offer(meeting::chain(
                    model.n(),
                    &enumerate::packed(&small, budget)?,
                    rounds,
                    drop,
                    budget,
                )?);
            }
        }
        Ok(())
    }

    /// No chain has fewer than this many executions; 0 if there is none at all.
    fn rule_out_below(&mut self, executions: usize) {
        self.upper = spread_of(executions).min(self.upper.clone());
    }

    fn close(
        &mut self,
        model: &Model,
        rounds: usize,
        anonymous: bool,
        budget: &Budget,
    ) -> Result<()> {
        let n = model.n();
        if anonymous || rounds == 0 {
            self.chain = Views::new(model, rounds, anonymous, budget)?.chain();
        } else if rounds == 1 && n < limits::EXACT_PROCESSES {
            self.chain = one_round::chain(model, budget)?;
        } else {
            let graphs = enumerate::packed(model, budget)?;
            if graphs.len() > FEW_GRAPHS {
                self.try_submodels(model, rounds, budget)?;
            }
            if graphs.len() > FEW_GRAPHS && !self.is_closed() {
                let most = if graphs.len() > MANY_GRAPHS {
                    usize::MAX
                } else {
                    SHORT_CHAIN
                };
                self.deepen(&WordSearch::new(n, &graphs, rounds, budget)?, most, budget)?;
            }
            if self.is_closed() {
                return Ok(());
            }
            self.chain = meeting::chain(
                n,
                &graphs,
                rounds,
                |executions| self.rule_out_below(executions),
                budget,
            )?;
        }
        self.rule_out_below(self.chain.len());
        Ok(())
    }

    /// Allows ever longer chains, up to `most`, so that short ones are found without building whole automata.
    fn deepen(&mut self, words: &WordSearch, most: usize, budget: &Budget) -> Result<()> {
        for longest in 1..=most {
            let attempt = words.attempt(longest, budget)?;
            self.offer(attempt.chain);
            let is_shortest = attempt.is_complete || (1..=longest).contains(&self.chain.len());
            self.rule_out_below(if is_shortest {
                self.chain.len()
            } else {
                longest + 1
            });
            if self.is_closed() {
                break;
            }
        }
        Ok(())
    }
}

/// An algorithm that attains [`optimal`], as a table from views to outputs. It lists every view, so it
/// reaches fewer rounds.
pub fn optimal_table(
    model: &Model,
    rounds: usize,
    processes: Processes,
    budget: &Budget,
) -> Result<Evidence> {
    check_optimal(model, rounds)?;
    Ok(Evidence::new(
        model,
        Body::ViewTable(
            Views::new(model, rounds, processes == Processes::Anonymous, budget)?.table(),
        ),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{graphs, sample_models};

    #[test]
    fn each_method_agrees_with_listing_every_view() {
        for model in [2, 3]
            .into_iter()
            .flat_map(|n| sample_models(n, 20))
            .chain(sample_models(4, 20).into_iter().skip(10))
        {
            for rounds in (0..=5).filter(|&rounds| graphs(&model).len().pow(rounds as u32) < 3000) {
                let (budget, mut by_words) = (
                    Budget::default(),
                    Bracket {
                        chain: Vec::new(),
                        upper: Ratio::ONE,
                    },
                );
                if rounds > 1 {
                    let packed = enumerate::packed(&model, &budget).unwrap();
                    let words = WordSearch::new(model.n(), &packed, rounds, &budget).unwrap();
                    by_words.deepen(&words, 12, &budget).unwrap();
                    let exact = optimal(&model, rounds, Processes::Named, &budget)
                        .unwrap()
                        .lower;
                    assert!(
                        spread_of(by_words.chain.len()) <= exact && exact <= by_words.upper,
                        "{model:?} {rounds}"
                    );
                    assert!(
                        by_words.is_closed() || exact < Ratio::new(1, 12),
                        "{model:?} {rounds}"
                    );
                }
                for processes in [Processes::Named, Processes::Anonymous] {
                    let found = optimal(&model, rounds, processes, &Budget::default()).unwrap();
                    let table =
                        optimal_table(&model, rounds, processes, &Budget::default()).unwrap();
                    assert!(
                        matches!(&table.body, Body::ViewTable(table) if table.spread == found.lower && found.lower == found.upper),
                        "{model:?} {rounds}"
                    );
                    found
                        .witness
                        .iter()
                        .chain([&table])
                        .for_each(|evidence| crate::check(evidence, &Budget::default()).unwrap());
                }
            }
        }
    }
}
