//! The worst spread by hulls: deepen block by block, unless the first block repeats.
//!
//! The search after some blocks does not depend on how many are asked about, so a question about more
//! rounds goes on where the last one ended, and gets the answer that it would get alone.

use std::cell::RefCell;

use super::admission::admit;
use super::repeating::repeating_plan;
use super::search::HullSearch;
use crate::engine::methods::method::{Decline, Method};
use crate::engine::methods::queries::spread::{
    Reach, Searched, SpreadBracket, SpreadDetail, SpreadQuery,
};
use crate::engine::shared::running::plan::{Plan, slack};
use crate::engine::shared::stopping::{ending, stopped};
use crate::vocabulary::budget::{Budget, Grace};
use crate::vocabulary::error::Result;
use crate::vocabulary::limits;
use crate::vocabulary::method_names::MethodName;

/// The method. It keeps its search, so all its questions must be about one system.
#[derive(Default)]
pub struct KeptHulls(RefCell<Option<KeptSearch>>);

struct KeptSearch {
    search: HullSearch,
    /// For so many blocks a plan is known to repeat the worst first block.
    repeats_for: usize,
}

impl Method<SpreadQuery<'_>> for KeptHulls {
    fn name(&self) -> Option<MethodName> {
        Some(MethodName::Hulls)
    }

    fn admit(&self, query: &SpreadQuery) -> Result<(), Decline> {
        admit(query.system)
    }

    fn narrow(
        &self,
        query: &SpreadQuery,
        bracket: &mut SpreadBracket,
        budget: &Budget,
    ) -> Result<()> {
        // Later blocks divide the hulls of earlier ones, so a search cannot go back.
        let earlier = self
            .0
            .take()
            .filter(|kept| kept.search.depth() <= query.blocks());
        let mut kept = earlier.map_or_else(|| KeptSearch::new(query, budget), Ok)?;

        let narrowed = if query.wants_evidence {
            kept.offer_evidence(query, bracket, budget)
        } else {
            kept.offer_figure(query, bracket, budget)
        };
        self.0.replace(Some(kept));
        narrowed
    }
}

impl KeptSearch {
    fn new(query: &SpreadQuery, budget: &Budget) -> Result<Self> {
        Ok(Self {
            search: HullSearch::new(query.system, budget)?,
            repeats_for: 0,
        })
    }

    /// Searches until the worst case is known. Gives the plan if that is by repeating the first block.
    fn deepen(&mut self, query: &SpreadQuery, budget: &Budget) -> Result<Option<Plan>> {
        let search = &mut self.search;
        let blocks = query.blocks();
        while search.depth() < blocks && !search.has_agreed() {
            if search.depth() == 1
                && let Some(plan) = repeating_plan(search, blocks, budget)?
            {
                return Ok(Some(plan));
            }

            let rounds = search.depth() * query.system.block();
            budget.report("rounds", rounds, query.rounds);
            search.deepen(budget)?;
        }
        Ok(None)
    }

    /// A plan that attains the worst case, if any does.
    fn worst_plan(&mut self, query: &SpreadQuery, budget: &Budget) -> Result<Option<Plan>> {
        if let Some(plan) = self.deepen(query, budget)? {
            return Ok(Some(plan));
        }
        if query.blocks() == 0 || self.search.has_agreed() {
            return Plan::any(query.system, query.rounds).map(Some);
        }
        self.search.attaining_plan(budget)
    }

    fn offer_evidence(
        &mut self,
        query: &SpreadQuery,
        bracket: &mut SpreadBracket,
        budget: &Budget,
    ) -> Result<()> {
        let mut attaining = None;
        let stop = stopped(self.worst_plan(query, budget).map(|plan| attaining = plan))?;

        let search = &self.search;
        let reporting = budget.with_grace(Grace::Certificate);
        let certified = search.certificate_within(query.rounds, &reporting);
        let stop = stop.or(certified.stop);

        // A plan that meets the bound after all blocks shows the products of bounds before it exact too.
        let is_attained = attaining.is_some() && stop.is_none();
        let known_blocks = if is_attained {
            query.blocks()
        } else {
            certified.blocks
        };
        let plan = match attaining {
            Some(plan) => plan,
            None => {
                let slack = slack(&search.bound_after(search.depth()), query.at_most);
                search.plan(search.depth(), &slack)?
            }
        };

        let by_block = (1..=known_blocks).map(|blocks| search.bound_after(blocks));
        let found = Searched {
            detail: SpreadDetail {
                by_block: by_block.collect(),
                attained: stop.is_none().then_some(is_attained),
            },
            plan,
            certificate: certified.certificate,
        };
        query.offer(bracket, found, budget)?;
        ending(stop)
    }

    fn offer_figure(
        &mut self,
        query: &SpreadQuery,
        bracket: &mut SpreadBracket,
        budget: &Budget,
    ) -> Result<()> {
        let mut attained = None;
        let stop = stopped(
            self.is_attained(query, budget)
                .map(|is| attained = Some(is)),
        )?;

        let reached = if stop.is_none() || self.search.depth() >= query.blocks() {
            Reach::LastBlock { attained }
        } else {
            Reach::Short
        };
        query.offer_figure(bracket, self.search.bound_after(query.blocks()), reached);
        ending(stop)
    }

    /// Searches until the worst case is known, and says whether some execution attains it.
    fn is_attained(&mut self, query: &SpreadQuery, budget: &Budget) -> Result<bool> {
        let blocks = query.blocks();
        if self.search.depth() == 1 && !self.search.has_agreed() && blocks > self.repeats_for.max(1)
        {
            // The start of a plan that repeats does so too. Looking ahead spares each row a replay.
            let ahead = (2 * blocks).min(limits::ROUNDS / query.system.block());
            if repeating_plan(&self.search, ahead, budget)?.is_some() {
                self.repeats_for = ahead;
            }
        }
        if blocks <= self.repeats_for || self.deepen(query, budget)?.is_some() {
            return Ok(true);
        }

        // A continuous rule attains its supremum.
        if !query.system.rule.merges_ties || self.search.has_agreed() {
            return Ok(true);
        }
        Ok(self.search.attaining_plan(budget)?.is_some())
    }
}
