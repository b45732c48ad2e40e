//! What one block can do to the states of each order, and how far apart it can leave two values.
//!
//! **Lemma.** The spread after a block is the greatest difference of two processes' values. That depends only
//! on what these two have heard of, and it is linear on each piece, so it is greatest at a vertex.

use std::collections::BTreeMap;
use std::rc::Rc;

use itertools::Itertools;

use super::layout::{Layout, Leaf};
use super::linear_map::LinearMap;
use crate::checker::rejection::Result;
use crate::checker::shared::blocks::endings::endings;
use crate::checker::shared::blocks::moves::{ActionPair, Actions, Move, Order};
use crate::checker::shared::blocks::products::products;
use crate::checker::shared::models::network::Network;
use crate::checker::shared::numbers::{Sign, minus};
use crate::checker::shared::schedule::Block;
use crate::vocabulary::ratio::Ratio;

/// What will be asked of a block. Whole moves need its products, which cost far more than its endings.
#[derive(Clone, Copy)]
pub enum Needs {
    SpreadsOnly,
    Moves,
}

/// What one block can do to the states of one order.
pub struct Options<'a> {
    pub actions: Actions<'a>,
    pairs: Vec<ActionPair>,
    /// `None` if only spreads are needed.
    pub moves: Option<Vec<Move>>,
}

pub struct Dynamics<'a> {
    pub layout: Layout<'a>,
    options: BTreeMap<Order, Options<'a>>,
}

impl<'a> Dynamics<'a> {
    /// Only these `leaves` may be asked about.
    pub fn new<'b>(
        network: &Network,
        block: Block,
        layout: Layout<'a>,
        leaves: impl Iterator<Item = &'b Leaf>,
        needs: Needs,
    ) -> Result<Self> {
        let endings = endings(network, block)?;
        let products: Option<Rc<_>> = match needs {
            Needs::SpreadsOnly => None,
            Needs::Moves => Some(products(network, block, layout.rule)?),
        };

        let mut options = BTreeMap::new();
        for order in leaves.map(|leaf| &leaf.order).unique() {
            network.budget.check()?;
            let actions = Actions::new(layout.rule, order)?;
            let pairs = actions.pairs(&endings);
            let moves = products
                .as_ref()
                .map(|products| actions.moves(products, layout.is_symmetric));

            let of_order = Options {
                actions,
                pairs,
                moves,
            };
            options.insert(order.clone(), of_order);
        }
        Ok(Self { layout, options })
    }

    pub fn options(&self, leaf: &Leaf) -> &Options<'a> {
        &self.options[&leaf.order]
    }

    /// The greatest spread one block after `leaves`.
    pub fn widest(&self, leaves: &[Leaf]) -> Result<Ratio> {
        let mut widest = Ratio::ZERO;
        for leaf in leaves {
            for &pair in &self.options(leaf).pairs {
                self.raise_to_gap(&mut widest, leaf, pair)?;
            }
        }
        Ok(widest)
    }

    /// Raises `widest` to the most by which the upper action of `pair` can end above the lower one.
    fn raise_to_gap(&self, widest: &mut Ratio, leaf: &Leaf, pair: ActionPair) -> Result<()> {
        let actions = &self.options(leaf).actions;
        let gap = |sign: &mut Sign| {
            let upper = actions.range(pair.upper, sign)?;
            let lower = actions.range(pair.lower, sign)?;
            Ok(minus(&upper.high, &lower.low))
        };

        let budget = self.layout.budget;
        leaf.piece.for_each(budget, &gap, &mut |part, gap| {
            let map = LinearMap::new(&[gap], &Ratio::ONE);
            for vertex in part.vertices() {
                let image = map.apply(vertex);
                let denominator = &image[0];
                let numerator = &image[1];
                if numerator * &widest.denominator() > denominator * &widest.numerator() {
                    *widest = Ratio::of(numerator, denominator);
                }
            }
            Ok(())
        })
    }
}
