//! What one block can do to a state, as linear maps.
//!
//! Rules commute with shifting, so the value in the first place is 0, and a state is the vector
//! (h, x₁, …, xₙ₋₁) of the other places over the denominator h. Once the order of the values is fixed,
//! many graphs act alike, and a *move* stands for all of them. In a symmetric model names do not matter,
//! so states are kept sorted, and moves that differ only in who gets which value are one.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use hashbrown::{HashMap, HashSet};
use indexmap::IndexSet;
use itertools::Itertools;

use super::ancestry::Endings;
use super::packed::{Relabelling, inverse};
use super::products::Products;
use crate::engine::shared::geometry::cone::Cone;
use crate::engine::shared::geometry::linear::{Form, basis, pieces, term_form};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::expression::Expression;
use crate::vocabulary::graph::{Set, everyone, members};
use crate::vocabulary::integer::{Int, Vector, common_denominator, difference, scaled, unit};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Definition;

/// The states whose values have one order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OrderCell {
    /// The places whose value equals the one before. Only rules that merge ties have any, and
    /// for them all other places are strictly above the one before.
    pub tied: Set,
    /// The process in each place.
    pub order: Vec<usize>,
}

impl OrderCell {
    /// The cell's states of spread at most 1: the origin and one step at each place that is not tied.
    pub fn simplex(&self) -> Cone {
        let n = self.order.len();
        let step = |at: usize| {
            (0..n)
                .map(|place| Int::Small((place == 0 || place >= at).into()))
                .collect()
        };
        Cone::simplex(std::iter::once(n).chain(self.rises()).map(step).collect())
    }

    fn rises(&self) -> impl Iterator<Item = usize> {
        members(everyone(self.order.len()) & !self.tied & !1)
    }

    /// The differences between neighbouring places that are not tied.
    pub fn gaps(&self) -> Vec<Vector> {
        let n = self.order.len();
        self.rises()
            .map(|place| difference(&place_form(n, place), &place_form(n, place - 1)))
            .collect()
    }
}

/// The form that gives the value in a place.
pub fn place_form(n: usize, place: usize) -> Vector {
    let mut form = unit(n, place);
    form[0] = Int::ZERO;
    form
}

/// A linear piece of what one process does: where all `conditions` are at least 0, it takes `value`.
#[derive(Clone, Debug)]
pub struct Branch {
    pub conditions: Vec<Vector>,
    pub value: Vector,
}

/// What a process does on hearing a certain set of places.
#[derive(Clone, Debug)]
pub struct Action {
    pub branches: Vec<Branch>,
    /// If the adversary picks the value: the top of its range, which starts at the one branch.
    pub high: Option<Vector>,
}

/// The distinct actions under one pattern of ties. All their values are `scale` times too large.
pub struct Actions {
    pub scale: Int,
    pub list: Vec<Action>,
    /// By one's own place and the set of places heard.
    table: Vec<Vec<u16>>,
}

impl Actions {
    fn new(rule: &Definition, n: usize, tied: Set) -> Self {
        let cone = OrderCell {
            tied,
            order: (0..n).collect(),
        }
        .simplex();
        let places: Vec<Form> = (0..n)
            .map(|place| {
                if place == 0 {
                    vec![Ratio::ZERO; n]
                } else {
                    basis(n, place)
                }
            })
            .collect();
        let first_equal = |place: usize| {
            (0..=place)
                .rev()
                .find(|&earlier| tied >> earlier & 1 == 0)
                .unwrap_or(0)
        };
        let terms = rule.low.terms().into_iter().unique().collect_vec();
        // Two hearings act alike if each term averages the same places in both.
        let mut distinct: IndexSet<Vec<Set>> = IndexSet::new();
        let mut found = Vec::new();
        let mut table = vec![vec![0; 1 << n]; n];
        for (own, heard) in (0..n)
            .cartesian_product(0..=everyone(n))
            .filter(|(own, heard)| heard >> own & 1 == 1)
        {
            let sorted = members(heard).map(first_equal).dedup().collect_vec();
            let rank = sorted.partition_point(|&place| place < first_equal(own));
            let key = terms.iter().map(|term| {
                sorted[term.ranks(rank, sorted.len())]
                    .iter()
                    .fold(0, |set, place| set | 1 << place)
            });
            let (index, is_new) = distinct.insert_full(key.collect());
            table[own][heard as usize] = index as u16;
            if is_new {
                let forms = sorted.iter().map(|&place| &places[place]).collect_vec();
                let linear = |expression: &Expression| {
                    pieces(expression, &|term| term_form(term, rank, &forms), &cone)
                };
                found.push((
                    linear(&rule.low),
                    rule.high.as_ref().map(linear).unwrap_or_default(),
                ));
            }
        }
        let scale = common_denominator(
            found
                .iter()
                .flat_map(|(low, high)| low.iter().chain(high))
                .flat_map(|piece| &piece.value),
        );
        let list = found.into_iter().map(|(low, high)| Action {
            high: high.first().map(|piece| scaled(&piece.value, &scale)),
            branches: low
                .into_iter()
                .map(|piece| Branch {
                    value: scaled(&piece.value, &scale),
                    conditions: piece.conditions,
                })
                .collect(),
        });
        Self {
            list: list.collect(),
            scale,
            table,
        }
    }
}

/// The action of each process, and a product of the block's graphs that has this effect.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub actions: [u16; 8],
    pub product: u32,
}

/// The actions of two processes in one block, with the one to go high first.
#[derive(Clone, Copy, Debug)]
pub struct Finish {
    pub actions: [u16; 2],
    pub processes: [usize; 2],
    pub ending: usize,
}

/// Values that are computed once, on first use, by whichever thread asks first.
struct Memo<K, V>(Mutex<HashMap<K, Arc<OnceLock<Arc<V>>>>>);

impl<K: Clone + Eq + std::hash::Hash, V> Memo<K, V> {
    fn new() -> Self {
        Self(Mutex::default())
    }

    fn get(&self, key: &K, compute: impl FnOnce() -> V) -> Arc<V> {
        let slot = self
            .0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(key.clone())
            .or_default()
            .clone();
        slot.get_or_init(|| Arc::new(compute())).clone()
    }
}

pub struct Dynamics {
    pub n: usize,
    pub model: Model,
    pub algorithm: Algorithm,
    pub rule: Definition,
    pub symmetric: bool,
    /// Whether the order of the values plays no part, so that places are processes.
    pub unordered: bool,
    pub endings: Endings,
    products: OnceLock<Products>,
    actions: Memo<Set, Actions>,
    moves: Memo<OrderCell, Vec<Move>>,
    finishes: Memo<OrderCell, Vec<Finish>>,
}

impl Dynamics {
    pub fn new(model: &Model, algorithm: &Algorithm, budget: &Budget) -> Result<Self> {
        let (rule, symmetric) = (algorithm.rule.definition(), model.is_symmetric());
        Ok(Self {
            n: model.n(),
            model: model.clone(),
            algorithm: algorithm.clone(),
            unordered: rule.is_linear() && !symmetric,
            rule,
            symmetric,
            endings: Endings::new(model, algorithm.block, algorithm.outages, budget)?,
            products: OnceLock::new(),
            actions: Memo::new(),
            moves: Memo::new(),
            finishes: Memo::new(),
        })
    }

    /// Listing the products is the costly part, and a search of one block never needs it.
    pub fn products(&self, budget: &Budget) -> Result<&Products> {
        if let Some(products) = self.products.get() {
            return Ok(products);
        }
        let products = match (self.algorithm.block, self.algorithm.outages) {
            (1, 0) if self.model.is_upward_closed() && self.rule.needs_only_extremes() => {
                Products::intervals(&self.model)?
            }
            (block, outages) => Products::new(&self.model, block, outages, budget)?,
        };
        Ok(self.products.get_or_init(|| products))
    }

    /// The cell of the states in which `order` lists the processes by ascending value.
    pub fn cell(&self, order: &[usize], tied: Set) -> OrderCell {
        OrderCell {
            tied,
            order: if self.symmetric || self.unordered {
                (0..self.n).collect()
            } else {
                order.to_vec()
            },
        }
    }

    /// Every cell but that of agreement. Tied processes stand in ascending order.
    pub fn cells(&self) -> Vec<OrderCell> {
        let all_tied = everyone(self.n) & !1;
        let ties =
            crate::vocabulary::graph::subsets(if self.rule.merges_ties { all_tied } else { 0 })
                .filter(|&tied| tied != all_tied);
        let orders = (0..self.n)
            .permutations(self.n)
            .take(if self.symmetric || self.unordered {
                1
            } else {
                usize::MAX
            });
        let cells = orders
            .cartesian_product(ties)
            .map(|(order, tied)| OrderCell { tied, order });
        cells
            .filter(|cell| {
                members(cell.tied).all(|place| cell.order[place - 1] < cell.order[place])
            })
            .collect()
    }

    pub fn actions(&self, cell: &OrderCell) -> Arc<Actions> {
        self.actions
            .get(&cell.tied, || Actions::new(&self.rule, self.n, cell.tied))
    }

    /// By process and the set that it hears, its action in this cell.
    fn action_table(&self, cell: &OrderCell) -> Vec<Vec<u16>> {
        let (actions, places) = (self.actions(cell), Relabelling::new(inverse(&cell.order)));
        let row = |&place: &usize| {
            (0..=everyone(self.n))
                .map(|heard| actions.table[place][places.set(heard) as usize])
                .collect()
        };
        places.names.iter().map(row).collect()
    }

    pub fn moves(&self, products: &Products, cell: &OrderCell) -> Arc<Vec<Move>> {
        self.moves
            .get(cell, || self.list_moves(products, cell, self.symmetric))
    }

    /// The distinct moves; if `nameless`, distinct as multisets of actions.
    pub fn list_moves(&self, products: &Products, cell: &OrderCell, nameless: bool) -> Vec<Move> {
        let table = self.action_table(cell);
        let mut seen = HashSet::new();
        let mut moves = Vec::new();
        for (index, product) in products.graphs.iter().enumerate() {
            let mut actions = [0; 8];
            table
                .iter()
                .enumerate()
                .for_each(|(p, row)| actions[p] = row[product.row(p) as usize]);
            let mut key = actions;
            if nameless {
                key[..self.n].sort_unstable();
            }
            if seen.insert(key) {
                moves.push(Move {
                    actions,
                    product: index as u32,
                });
            }
        }
        moves
    }

    /// The distinct ways for two processes to end a block. The spread is the greatest difference
    /// of two values, so in the last block nothing else matters.
    pub fn finishes(&self, cell: &OrderCell) -> Arc<Vec<Finish>> {
        self.finishes.get(cell, || {
            let table = self.action_table(cell);
            let both_ways = self
                .endings
                .all
                .iter()
                .enumerate()
                .flat_map(|(index, ending)| {
                    [[1, 0], [0, 1]].map(|sides| Finish {
                        actions: sides
                            .map(|side| table[ending.processes[side]][ending.heard[side] as usize]),
                        processes: sides.map(|side| ending.processes[side]),
                        ending: index,
                    })
                });
            let mut seen = HashSet::new();
            both_ways
                .filter(|finish| seen.insert(finish.actions))
                .collect()
        })
    }
}
