//! The worst spread by hulls: deepen block by block, unless the first block repeats.

use super::admission::{Hulls, admit};
use super::repeating::repeating_plan;
use super::search::HullSearch;
use crate::engine::methods::method::{Decline, Method};
use crate::engine::methods::queries::spread::{Searched, SpreadBracket, SpreadDetail, SpreadQuery};
use crate::engine::shared::running::plan::{Plan, slack};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};

impl Method<SpreadQuery<'_>> for Hulls {
    fn admit(&self, query: &SpreadQuery) -> Result<(), Decline> {
        admit(query.system)
    }

    fn narrow(
        &self,
        query: &SpreadQuery,
        bracket: &mut SpreadBracket,
        budget: &Budget,
    ) -> Result<()> {
        let mut search = match HullSearch::new(query.system, budget) {
            Ok(search) => search,
            Err(Error::Stopped(stop)) => {
                query.offer(bracket, nothing_searched(query), budget)?;
                return Err(stop.into());
            }
            Err(error) => return Err(error),
        };

        match worst_plan(query, &mut search, budget) {
            Ok(Some(plan)) => query.offer(bracket, attained(query, &search, plan), budget),
            Ok(None) => query.offer(bracket, so_far(query, &search, Some(false))?, budget),
            Err(Error::Stopped(stop)) => {
                query.offer(bracket, so_far(query, &search, None)?, budget)?;
                Err(stop.into())
            }
            Err(error) => Err(error),
        }
    }
}

/// Searches until the worst case is known, and gives a plan that attains it, if any does.
fn worst_plan(
    query: &SpreadQuery,
    search: &mut HullSearch,
    budget: &Budget,
) -> Result<Option<Plan>> {
    let blocks = query.blocks();
    while search.depth() < blocks && !search.has_agreed() {
        if search.depth() == 1
            && let Some(plan) = repeating_plan(search, blocks, budget)?
        {
            return Ok(Some(plan));
        }

        budget.report(
            "rounds",
            search.depth() * query.system.block(),
            query.rounds,
        );
        search.deepen(budget)?;
    }

    if blocks == 0 || search.has_agreed() {
        return Plan::any(query.system, query.rounds).map(Some);
    }
    search.attaining_plan(budget)
}

/// `plan` meets the bound after all blocks, so the products of bounds before it are exact too.
fn attained(query: &SpreadQuery, search: &HullSearch, plan: Plan) -> Searched {
    let by_block = (1..=query.blocks()).map(|blocks| search.bound_after(blocks));
    Searched {
        detail: SpreadDetail {
            by_block: by_block.collect(),
            attained: Some(true),
        },
        plan,
        certificate: search.certificate(query.rounds),
    }
}

/// The blocks that have been searched, with a plan that comes near to their bound.
fn so_far(query: &SpreadQuery, search: &HullSearch, attained: Option<bool>) -> Result<Searched> {
    let slack = slack(&search.bound_after(search.depth()), query.at_most);
    Ok(Searched {
        detail: SpreadDetail {
            by_block: search.bounds.clone(),
            attained,
        },
        plan: search.plan(search.depth(), &slack)?,
        certificate: search.certificate(query.rounds),
    })
}

fn nothing_searched(query: &SpreadQuery) -> Searched {
    Searched {
        detail: SpreadDetail::default(),
        plan: Plan::start(query.system.n()),
        certificate: query.system.trivial_certificate(query.rounds),
    }
}
