//! Allows ever longer chains, so that short ones are found without building whole automata.

use super::search::WordSearch;
use crate::engine::methods::chains::links::spread_of;
use crate::engine::methods::chains::meeting::FEW_GRAPHS;
use crate::engine::methods::chains::query::ChainQuery;
use crate::engine::methods::method::{Bracket, Decline, Method, Query};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::ratio::Ratio;

/// The cost of words grows with the length of the chain, and that of diagrams with the number of
/// graphs. So up to this many graphs, words leave all but the short chains to diagrams.
const MANY_GRAPHS: usize = 20_000;
const SHORT_CHAIN: usize = 4;

pub struct ByWords;

impl Method<ChainQuery<'_>> for ByWords {
    fn admit(&self, query: &ChainQuery) -> Result<(), Decline> {
        query.admit_named_rounds()
    }

    fn narrow(
        &self,
        query: &ChainQuery,
        bracket: &mut Bracket<Ratio>,
        budget: &Budget,
    ) -> Result<()> {
        if query.is_settled(bracket) {
            return Ok(());
        }

        let graphs = query.graphs(budget)?.len();
        if graphs <= FEW_GRAPHS {
            Ok(())
        } else if graphs <= MANY_GRAPHS {
            deepen(query, bracket, SHORT_CHAIN, budget)
        } else {
            deepen(query, bracket, usize::MAX, budget)
        }
    }
}

/// Finds or rules out the chains of up to `most` executions.
pub fn deepen(
    query: &ChainQuery,
    bracket: &mut Bracket<Ratio>,
    most: usize,
    budget: &Budget,
) -> Result<()> {
    let search = WordSearch::new(query.model.n(), query.graphs(budget)?, query.rounds, budget)?;
    for longest in 1..=most {
        let attempt = search.attempt(longest, budget)?;
        query.offer_chain(bracket, attempt.chain);

        let is_within_limit = bracket.lower.value >= spread_of(longest);
        let upper = if attempt.is_complete || is_within_limit {
            // The attempt would have found any shorter chain.
            bracket.lower.value.clone()
        } else {
            spread_of(longest + 1)
        };
        query.offer_proof(bracket, upper, || search.proof(&attempt.automata));

        if bracket.lower.value >= bracket.upper.value {
            break;
        }
    }
    Ok(())
}
