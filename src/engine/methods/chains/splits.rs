//! A chain of one execution, from a split product: one process has seen only 0, and another only 1.

use super::links::link;
use super::query::ChainQuery;
use crate::engine::methods::method::{Bracket, Decline, Method};
use crate::engine::shared::listing::split::{Apart, Split};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::ratio::Ratio;

/// Up to this n the other methods find such a chain at once.
const FEW_PROCESSES: usize = 5;

/// The method. It takes any n, with or without names.
pub struct BySplits;

impl Method<ChainQuery<'_>> for BySplits {
    fn admit(&self, query: &ChainQuery) -> Result<(), Decline> {
        if query.model.n() <= FEW_PROCESSES {
            return Err(Decline::OtherKind);
        }
        Ok(())
    }

    fn narrow(
        &self,
        query: &ChainQuery,
        bracket: &mut Bracket<Ratio>,
        budget: &Budget,
    ) -> Result<()> {
        let n = query.model.n();
        let split = Split::longest(query.model, budget)?;

        if let Some(pattern) = split.of_length(query.rounds)
            && let Some(Apart {
                processes: [from, to],
                ancestors: [_, ones],
            }) = Apart::after(n, &pattern)
        {
            query.offer_chain(bracket, vec![link(n, ones, &pattern, from, to)]);
        }
        Ok(())
    }
}
