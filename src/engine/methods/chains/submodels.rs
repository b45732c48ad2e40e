//! Chains from the smallest named models, which are searched at once.
//!
//! A chain in a part of the model is a chain in the model. It may not be shortest there, so this
//! bounds the spread from below only.

use super::meeting::{FEW_GRAPHS, Meeting};
use super::query::ChainQuery;
use crate::engine::methods::method::{Bracket, Decline, Method, Query};
use crate::engine::shared::listing::enumerate;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::families::Family;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

const SMALL_FAMILIES: [Family; 2] = [Family::Psi, Family::Deaf];

pub struct BySubmodels;

impl Method<ChainQuery<'_>> for BySubmodels {
    fn admit(&self, query: &ChainQuery) -> Result<(), Decline> {
        query.admit_named_rounds()
    }

    fn narrow(
        &self,
        query: &ChainQuery,
        bracket: &mut Bracket<Ratio>,
        budget: &Budget,
    ) -> Result<()> {
        if query.is_settled(bracket) || query.graphs(budget)?.len() <= FEW_GRAPHS {
            return Ok(());
        }

        let n = query.model.n();
        for family in SMALL_FAMILIES {
            // Not every family exists at every n.
            let Ok(small) = Model::of(family, n) else {
                continue;
            };
            let graphs = enumerate::packed(&small, budget)?;
            if graphs
                .iter()
                .all(|graph| query.model.contains(&graph.graph(n)))
            {
                // What is ruled out in a part is not ruled out in the model.
                let chain = Meeting::new(n, &graphs, query.rounds, budget).shortest_chain()?;
                query.offer_chain(bracket, chain);
            }
        }
        Ok(())
    }
}
