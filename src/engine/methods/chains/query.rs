//! The least spread of any algorithm, and how a method hands in the chains that it finds.

use std::cell::OnceCell;

use super::links::{Executions, spread_of};
use crate::engine::methods::method::{Bracket, Decline, Query};
use crate::engine::shared::listing::enumerate;
use crate::engine::shared::listing::packed::Packed;
use crate::evidence::chain_bound::{ChainBound, ChainProof};
use crate::evidence::witnesses::Chain;
use crate::evidence::{Body, Evidence};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

/// A spread that some algorithm is known to guarantee.
#[derive(Clone)]
pub struct Guarantee {
    pub spread: Ratio,
    pub certificate: Evidence,
}

pub struct ChainQuery<'a> {
    pub model: &'a Model,
    pub rounds: usize,
    pub anonymous: bool,
    guaranteed: Guarantee,
    graphs: OnceCell<Vec<Packed>>,
}

impl Query for ChainQuery<'_> {
    type Quantity = Ratio;
    type Detail = ();

    /// A method passes its limit by listing too much, and those after it would list no less.
    const LIMITS_ARE_FINAL: bool = true;

    fn nothing_known(&self) -> Bracket<Ratio> {
        let mut bracket = Bracket::between(Ratio::ZERO, self.guaranteed.spread.clone(), ());
        bracket.upper.evidence = Some(self.guaranteed.certificate.clone());
        bracket
    }
}

impl<'a> ChainQuery<'a> {
    pub fn new(model: &'a Model, rounds: usize, anonymous: bool, guaranteed: Guarantee) -> Self {
        Self {
            model,
            rounds,
            anonymous,
            guaranteed,
            graphs: OnceCell::new(),
        }
    }

    /// The graphs of the model, which are listed once for all methods.
    pub fn graphs(&self, budget: &Budget) -> Result<&[Packed]> {
        if let Some(graphs) = self.graphs.get() {
            return Ok(graphs);
        }
        let graphs = enumerate::packed(self.model, budget)?;
        Ok(self.graphs.get_or_init(|| graphs))
    }

    /// For the methods that list no views. They tell views apart by names and by the graphs of the
    /// rounds, so they need both.
    pub fn admit_named_rounds(&self) -> Result<(), Decline> {
        if self.anonymous || self.rounds == 0 {
            return Err(Decline::OtherKind);
        }
        self.model.check_searchable().map_err(Decline::PastLimit)
    }

    /// Hands in a chain, which may not be shortest.
    pub fn offer_chain(&self, bracket: &mut Bracket<Ratio>, chain: Executions) {
        let spread = spread_of(chain.len());
        if spread > bracket.lower.value {
            bracket.offer_lower(spread, self.witness(chain));
        }
    }

    /// Hands in a shortest chain, or that there is none. It replaces one of equal length, so that
    /// the witness does not depend on what was found before.
    pub fn offer_shortest(&self, bracket: &mut Bracket<Ratio>, chain: Executions) {
        bracket.replace_lower(spread_of(chain.len()), self.witness(chain));
    }

    /// Hands in a bound from above. Its proof is only made if it is the best so far.
    pub fn offer_proof(
        &self,
        bracket: &mut Bracket<Ratio>,
        spread: Ratio,
        proof: impl FnOnce() -> ChainProof,
    ) {
        if spread >= bracket.upper.value {
            return;
        }

        let bound = ChainBound {
            anonymous: self.anonymous,
            rounds: self.rounds,
            spread: spread.clone(),
            proof: proof(),
        };
        bracket.offer_upper(spread, Evidence::new(self.model, Body::ChainBound(bound)));
    }

    fn witness(&self, executions: Executions) -> Option<Evidence> {
        if executions.is_empty() {
            return None;
        }
        let chain = Chain {
            anonymous: self.anonymous,
            spread: spread_of(executions.len()),
            executions,
        };
        Some(Evidence::new(self.model, Body::Chain(chain)))
    }
}
