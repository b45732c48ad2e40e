//! The worst spread after some rounds.

use std::time::Duration;

use crate::engine::methods::method::{Bracket, Query};
use crate::engine::shared::running::plan::{Plan, slack};
use crate::engine::shared::running::simplify::simplified;
use crate::engine::shared::running::system::System;
use crate::evidence::Evidence;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::ratio::{Ratio, spread};

/// How long a search that has been stopped may spend on the lower end of its bracket.
const GRACE: Duration = Duration::from_millis(500);

pub struct SpreadQuery<'a> {
    pub system: &'a System,
    pub rounds: usize,
    /// If the supremum exceeds this, the witness must exceed it too.
    pub at_most: Option<&'a Ratio>,
}

#[derive(Default)]
pub struct SpreadDetail {
    /// The exact worst case after each block, as far as it is known.
    pub by_block: Vec<Ratio>,
    /// Whether some execution has exactly the worst spread, if that is known.
    pub attained: Option<bool>,
}

pub type SpreadBracket = Bracket<Ratio, SpreadDetail>;

impl Query for SpreadQuery<'_> {
    type Quantity = Ratio;
    type Detail = SpreadDetail;

    fn nothing_known(&self) -> SpreadBracket {
        Bracket::between(Ratio::ZERO, Ratio::ONE, SpreadDetail::default())
    }
}

/// How far a search got that goes block by block.
pub struct Searched {
    pub detail: SpreadDetail,
    /// The worst plan for the blocks of `detail`.
    pub plan: Plan,
    /// A bound on the spread after all rounds.
    pub certificate: Evidence,
}

impl SpreadQuery<'_> {
    /// The complete blocks. The rounds of an unfinished one change no value.
    pub fn blocks(&self) -> usize {
        self.rounds / self.system.block()
    }

    /// Hands in both sides of a search. Its plan is replayed, and must bear out what the search found.
    pub fn offer(
        &self,
        bracket: &mut SpreadBracket,
        found: Searched,
        budget: &Budget,
    ) -> Result<()> {
        let Searched {
            mut detail,
            plan,
            certificate,
        } = found;
        let upper = certificate.certified_spread().cloned();
        let upper = upper.ok_or_else(|| Error::internal("a certificate bounds no spread"))?;

        let is_exact = detail.by_block.len() >= self.blocks();
        let plan = self.over_all_rounds(plan, is_exact)?;
        let reached = plan.spread(self.system);
        let needed = match detail.attained {
            _ if !is_exact => reached.clone(),
            Some(true) => upper.clone(),
            Some(false) | None => &upper * (Ratio::ONE - slack(&upper, self.at_most)),
        };
        if reached > upper || reached < needed {
            return Err(Error::internal(format!(
                "the witness has spread {reached}, where the search found {upper}"
            )));
        }

        // A simpler plan may happen to be a worse one.
        let witness = simplified(plan, self.system, &needed, budget).witness(self.system)?;
        let reached = witness
            .execution()
            .map_or(reached, |run| run.spread.clone());
        if reached == upper {
            detail.attained = Some(true);
        } else if !is_exact {
            detail.attained = None;
        }

        let lower = if is_exact { upper.clone() } else { reached };
        if bracket.offer_lower(lower, witness) {
            bracket.detail = detail;
        }
        bracket.offer_upper(upper, certificate);
        Ok(())
    }

    fn over_all_rounds(&self, mut plan: Plan, is_exact: bool) -> Result<Plan> {
        if plan.pattern.is_empty() {
            plan = Plan::any(self.system, self.system.block())?;
        }
        if !is_exact {
            plan = self.extended(&plan);
        }
        self.system.resize(&mut plan.pattern, self.rounds)?;
        Ok(plan)
    }

    /// A plan for all blocks made of a shorter one: repeated whole, or by its middle block, whichever is
    /// worse. The budget is spent by now, so if replaying them takes long, it is one whose inputs agree.
    fn extended(&self, plan: &Plan) -> Plan {
        let system = self.system;
        let rounds = self.blocks() * system.block();
        let candidates = [plan.cycled(rounds), stretched(plan, system.block(), rounds)];

        let grace = Budget::default().time(GRACE);
        let replayed = |plan: Plan| {
            let last = plan
                .states(system)
                .take_while(|_| grace.check().is_ok())
                .last();
            grace.check().ok()?;
            Some((spread(last.as_ref().unwrap_or(&plan.initial)), plan))
        };
        let widest = candidates
            .into_iter()
            .filter(|plan| system.adversary.allows(&plan.pattern))
            .filter_map(replayed)
            .max_by(|(first, _), (second, _)| first.cmp(second));

        match widest {
            Some((_, plan)) => plan,
            None => Plan::zero_one(system.n(), 0, Vec::new()),
        }
    }
}

/// The plan with its middle block repeated until it has `rounds` rounds.
fn stretched(plan: &Plan, block: usize, rounds: usize) -> Plan {
    let middle = plan.pattern.len() / block / 2 * block;
    let missing = rounds.saturating_sub(plan.pattern.len());
    let filling = plan.pattern[middle..middle + block]
        .iter()
        .cycle()
        .take(missing);

    let mut stretched = plan.clone();
    stretched.pattern.splice(middle..middle, filling.cloned());
    stretched
}
