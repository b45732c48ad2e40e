//! The distinct things that a block can do once the order of the values is fixed.
//!
//! In the states of one order, what a process hears is a fixed list of linear forms. Two hearings are the same
//! *action* if the rule reads the same forms from both, and products that give the same actions are one *move*.

use hashbrown::HashSet;
use indexmap::IndexMap;
use itertools::Itertools;

use super::endings::Ending;
use crate::checker::rejection::{Failure, Result, rejected};
use crate::checker::shared::graph::{Rows, Set, possible_rows, table_index};
use crate::checker::shared::numbers::{Ends, Form, Sign, narrowed};
use crate::checker::shared::places::places;
use crate::checker::shared::rules::facts::RuleFacts;

/// The processes by ascending value. Only if the rule merges ties does a group hold several: equal values.
pub type Order = Vec<Vec<usize>>;

/// The number of an action among those of its order.
pub type ActionNumber = u16;

/// The action of each process.
pub type Move = smallvec::SmallVec<[ActionNumber; 8]>;

/// The order that stands for these groups of equal values. In a symmetric model processes are renamed to
/// their places.
pub fn order_of(groups: &[Vec<usize>], rule: RuleFacts, is_symmetric: bool) -> Order {
    let mut order = Order::new();
    let mut place = 0;
    for group in groups {
        let name = |(offset, &p): (usize, &usize)| if is_symmetric { place + offset } else { p };
        let names = group.iter().enumerate().map(name);
        if rule.merges_ties {
            order.push(names.collect());
        } else {
            order.extend(names.map(|p| vec![p]));
        }
        place += group.len();
    }
    order
}

/// The rejection for a rule that asked for the sign of a form, where the reasoning allows no comparison.
pub fn forbidden_comparison(_: Form) -> Failure {
    rejected("the rule compares values where it must not")
}

/// One way to take an action.
#[derive(Clone, Copy)]
struct ActionExample {
    process: usize,
    heard: Set,
}

/// The actions of two processes in the same block, to measure how far one can end above the other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ActionPair {
    pub upper: ActionNumber,
    pub lower: ActionNumber,
}

/// What processes can do in the states of one order.
pub struct Actions<'a> {
    rule: RuleFacts<'a>,
    order: Order,
    /// By process, its value as a form on states.
    values: Vec<Form>,
    /// By action, one way to take it.
    examples: Vec<ActionExample>,
    /// By process and the set heard, the action.
    numbers: Vec<Vec<ActionNumber>>,
}

impl<'a> Actions<'a> {
    pub fn new(rule: RuleFacts<'a>, order: &Order) -> Result<Self> {
        let values = values_by_process(order);
        let n = values.len();

        let mut distinct = IndexMap::new();
        let mut numbers = vec![vec![0; 1 << n]; n];
        for (process, numbers) in numbers.iter_mut().enumerate() {
            for heard in possible_rows(n, process) {
                let hearing = rule.hearing(&values, order, process, heard);
                let read = rule.forms_read(&hearing).map_err(forbidden_comparison)?;

                let entry = distinct.entry(read);
                numbers[table_index(heard)] = narrowed(entry.index())?;
                entry.or_insert(ActionExample { process, heard });
            }
        }

        Ok(Self {
            rule,
            order: order.clone(),
            values,
            examples: distinct.into_values().collect(),
            numbers,
        })
    }

    /// The least and the greatest new value under this action, as forms on states.
    pub fn range(&self, action: ActionNumber, sign: &mut Sign) -> Result<Ends<Form>, Form> {
        self.range_of(self.examples[usize::from(action)], sign)
    }

    /// The range of each process under this move.
    pub fn ranges(&self, step: &Move, sign: &mut Sign) -> Result<Vec<Ends<Form>>, Form> {
        step.iter()
            .map(|&action| self.range(action, sign))
            .collect()
    }

    /// The range of every action, by its number.
    pub fn all_ranges(&self, sign: &mut Sign) -> Result<Vec<Ends<Form>>, Form> {
        let examples = self.examples.iter();
        examples
            .map(|&example| self.range_of(example, sign))
            .collect()
    }

    fn range_of(&self, example: ActionExample, sign: &mut Sign) -> Result<Ends<Form>, Form> {
        let ActionExample { process, heard } = example;
        let hearing = self.rule.hearing(&self.values, &self.order, process, heard);
        self.rule.range(&hearing, sign)
    }

    fn number(&self, process: usize, heard: Set) -> ActionNumber {
        self.numbers[process][table_index(heard)]
    }

    /// The distinct moves, ascending. If they are `nameless`, it does not matter who takes which action.
    pub fn moves(&self, products: &[Rows], nameless: bool) -> Vec<Move> {
        let move_of = |product: &Rows| {
            let rows = product.iter().enumerate();
            let mut step: Move = rows.map(|(q, &heard)| self.number(q, heard)).collect();
            if nameless {
                step.sort_unstable();
            }
            step
        };
        let distinct: HashSet<Move> = products.iter().map(move_of).collect();
        distinct.into_iter().sorted().collect()
    }

    /// The distinct pairs of actions that two processes can take in the same block, both ways round.
    pub fn pairs(&self, endings: &[Ending]) -> Vec<ActionPair> {
        let mut pairs = Vec::with_capacity(2 * endings.len());
        for ending in endings {
            let first = self.number(ending.first, ending.heard.first);
            let second = self.number(ending.second, ending.heard.second);
            pairs.push(ActionPair {
                upper: first,
                lower: second,
            });
            pairs.push(ActionPair {
                upper: second,
                lower: first,
            });
        }

        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }
}

/// The value of each process as a form on states: that of the first place of its group.
fn values_by_process(order: &Order) -> Vec<Form> {
    let n = order.iter().map(Vec::len).sum();
    let by_place = places(n);

    let mut values = vec![Form::new(); n];
    let mut place = 0;
    for group in order {
        for &p in group {
            values[p] = by_place[place].clone();
        }
        place += group.len();
    }
    values
}
