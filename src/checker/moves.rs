//! The distinct things that a block can do once the order of the values is fixed.

use hashbrown::HashSet;
use indexmap::IndexMap;
use itertools::Itertools;

use super::blocks::Pair;
use super::graph::{Rows, Set, all, has};
use super::pieces::places;
use super::rule::{Hearing, Sign, Value};
use crate::vocabulary::rule::Rule;

/// The processes by ascending value. Only under mean-value does a group hold more than one: equal values.
pub type Order = Vec<Vec<usize>>;

/// The action of each process, as a number.
pub type Move = smallvec::SmallVec<[u16; 8]>;

/// The order that stands for these groups of equal values. In a symmetric model processes are renamed to their places.
pub fn order_of(groups: &[Vec<usize>], rule: &Rule, is_symmetric: bool) -> Order {
    let mut place = 0..;
    let renamed = groups.iter().map(|group| {
        group
            .iter()
            .zip(&mut place)
            .map(|(&p, place)| if is_symmetric { place } else { p })
            .collect_vec()
    });
    if *rule == Rule::MeanValue {
        renamed.collect()
    } else {
        renamed.flatten().map(|p| vec![p]).collect()
    }
}

/// What processes can do in the states of one order.
pub struct Actions {
    rule: Rule,
    order: Order,
    /// By process, its value as a form on states.
    values: Vec<Value>,
    /// By action, a process and a set for it to hear.
    examples: Vec<(usize, Set)>,
    /// By process and the set heard, the action.
    numbers: Vec<Vec<u16>>,
}

impl Actions {
    /// Two hearings are the same action if the rule reads the same forms from both.
    pub fn new(rule: &Rule, order: &Order) -> Self {
        let n = order.iter().flatten().count();
        let (by_place, mut values, mut place) = (places(n), vec![Value::new(); n], 0);
        for group in order {
            group
                .iter()
                .for_each(|&p| values[p] = by_place[place].clone());
            place += group.len();
        }
        let (mut distinct, mut numbers) = (IndexMap::new(), vec![vec![0; 1 << n]; n]);
        for (q, heard) in (0..n)
            .cartesian_product(0..=all(n))
            .filter(|&(q, heard)| has(heard, q))
        {
            let hearing = Hearing::new(rule, &values, order, q, heard);
            let read = match rule {
                Rule::Custom(_, expression) => expression
                    .terms()
                    .into_iter()
                    .unique()
                    .map(|term| hearing.term(term))
                    .collect_vec(),
                _ => hearing
                    .range(rule, &mut Err)
                    .into_iter()
                    .flatten()
                    .collect(),
            };
            let entry = distinct.entry(read);
            numbers[q][heard as usize] = entry.index() as u16;
            entry.or_insert((q, heard));
        }
        Self {
            rule: rule.clone(),
            order: order.clone(),
            examples: distinct.into_values().collect(),
            values,
            numbers,
        }
    }

    pub fn count(&self) -> u16 {
        self.examples.len() as u16
    }

    /// The least and the greatest new value, as forms on states.
    pub fn range(&self, action: u16, sign: &mut Sign) -> Result<[Value; 2], Value> {
        let (q, heard) = self.examples[usize::from(action)];
        Hearing::new(&self.rule, &self.values, &self.order, q, heard).range(&self.rule, sign)
    }

    /// The distinct moves. If they are `nameless`, it does not matter who takes which action.
    pub fn moves(&self, products: &[Rows], nameless: bool) -> Vec<Move> {
        let step = |product: &Rows| {
            let mut step: Move = product
                .iter()
                .zip(&self.numbers)
                .map(|(&heard, numbers)| numbers[heard as usize])
                .collect();
            if nameless {
                step.sort_unstable();
            }
            step
        };
        products
            .iter()
            .map(step)
            .collect::<HashSet<Move>>()
            .into_iter()
            .sorted()
            .collect()
    }

    /// The distinct pairs of actions that two processes can take in the same block, both ways round.
    pub fn pairs(&self, endings: &[([usize; 2], Pair)]) -> Vec<[u16; 2]> {
        let actions = endings.iter().map(|(processes, heard)| {
            [0, 1].map(|side| self.numbers[processes[side]][heard[side] as usize])
        });
        actions
            .flat_map(|[a, b]| [[a, b], [b, a]])
            .sorted()
            .dedup()
            .collect()
    }
}
