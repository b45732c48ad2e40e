//! The least spread that any algorithm can guarantee.

mod automaton;
mod distance;
mod one_round;
mod views;
mod words;

use super::{enumerate, stopped};
use crate::evidence::witnesses::{BareRound, Chain, Link};
use crate::evidence::{Body, Evidence};
use crate::vocabulary::budget::{Budget, Stop};
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::{Graph, Set};
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use views::Views;
use words::Words;

/// The executions of a chain; none if there is no chain.
type Executions = Vec<Link>;

/// Chains grow exponentially with the rounds, so no more are ever in reach.
const ROUNDS: usize = 64;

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

/// 1/d for a shortest chain of d executions, and 0 for none.
fn spread_of(executions: usize) -> Ratio {
    if executions == 0 { Ratio::ZERO } else { Ratio::ONE / Ratio::count(executions) }
}

fn link(n: usize, ones: Set, pattern: &[Graph], from: usize, to: usize) -> Link {
    Link {
        initial: (0..n).map(|p| Ratio::from((ones >> p & 1) as i64)).collect(),
        rounds: BareRound::list(pattern),
        from,
        to,
    }
}

pub fn check_question(model: &Model, rounds: usize) -> Result<()> {
    model.check_searchable()?;
    limits::at_most("for the best possible algorithm, the number of rounds", rounds, ROUNDS)
}

/// The least spread that any algorithm can guarantee after `rounds` rounds.
///
/// The search is over 0/1 inputs. Real inputs are no harder, with or without names: an algorithm can run
/// the 0/1 algorithm on each threshold of what it heard, and integrate.
pub fn optimal(model: &Model, rounds: usize, processes: Processes, budget: &Budget) -> Result<Optimal> {
    check_question(model, rounds)?;
    let anonymous = processes == Processes::Anonymous;
    let (mut chain, mut upper) = (Executions::new(), Ratio::ONE);
    let mut search = || {
        if anonymous || rounds == 0 {
            chain = Views::new(model, rounds, anonymous, budget)?.chain();
        } else if rounds == 1 && model.n() < limits::EXACT_PROCESSES {
            chain = one_round::chain(model, budget)?;
        } else {
            deepen(
                &Words::new(model.n(), enumerate::packed(model, budget)?, rounds, budget)?,
                &mut chain,
                &mut upper,
                budget,
            )?;
        }
        upper = spread_of(chain.len());
        Ok(())
    };
    let stopped = stopped(search())?;
    let lower = spread_of(chain.len());
    let witness = (!chain.is_empty())
        .then(|| Evidence::new(model, Body::Chain(Chain { anonymous, executions: chain, spread: lower.clone() })));
    Ok(Optimal { lower, upper, witness, stopped })
}

/// Allows ever longer chains, so that short ones are found without building whole automata.
fn deepen(words: &Words, chain: &mut Executions, upper: &mut Ratio, budget: &Budget) -> Result<()> {
    let mut longest = 1;
    loop {
        let attempt = words.attempt(longest, budget)?;
        if !attempt.chain.is_empty() {
            *chain = attempt.chain;
        }
        if attempt.is_complete || (1..=longest + 1).contains(&chain.len()) {
            return Ok(());
        }
        *upper = spread_of(longest + 1);
        // While the automata grow slowly with the length, larger steps save repeating the work.
        longest += if attempt.states < 40 * longest * longest { longest.div_ceil(2) } else { 1 };
        if !chain.is_empty() {
            longest = longest.min(chain.len() - 1);
        }
    }
}

/// An algorithm that attains [`optimal`], as a table from views to outputs. It lists every view, so it
/// reaches fewer rounds.
pub fn optimal_table(model: &Model, rounds: usize, processes: Processes, budget: &Budget) -> Result<Evidence> {
    check_question(model, rounds)?;
    Ok(Evidence::new(
        model,
        Body::ViewTable(Views::new(model, rounds, processes == Processes::Anonymous, budget)?.table()),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{graphs, sample_models};

    #[test]
    fn words_and_pairs_agree_with_listing_every_view() {
        for model in
            [2, 3].into_iter().flat_map(|n| sample_models(n, 20)).chain(sample_models(4, 20).into_iter().skip(10))
        {
            for rounds in (0..=5).filter(|&rounds| graphs(&model).len().pow(rounds as u32) < 3000) {
                for processes in [Processes::Named, Processes::Anonymous] {
                    let found = optimal(&model, rounds, processes, &Budget::default()).unwrap();
                    let table = optimal_table(&model, rounds, processes, &Budget::default()).unwrap();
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
