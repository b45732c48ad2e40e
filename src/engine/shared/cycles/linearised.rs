//! An execution with each of its blocks as a linear map.

use std::cmp::Ordering;

use itertools::Itertools;

use crate::engine::shared::geometry::linear::{
    Form, Forms, basis, inner_product, mean_form, minus, plus,
};
use crate::engine::shared::listing::packed::inverse;
use crate::engine::shared::running::plan::Plan;
use crate::engine::shared::running::system::{Allowed, System, product_of};
use crate::engine::shared::running::update::End;
use crate::vocabulary::graph::Graph;
use crate::vocabulary::ratio::{Ratio, spread};

/// What the adversary did in one block.
#[derive(Clone)]
pub struct PlayedBlock {
    pub graphs: Vec<Graph>,
    /// Where in its range each process went, from 0 to 1.
    shares: Vec<Ratio>,
}

impl PlayedBlock {
    fn new(system: &System, graphs: &[Graph], before: &[Ratio], after: &[Ratio]) -> Self {
        let share = |(Allowed { low, high }, value): (Allowed, &Ratio)| {
            if low == high {
                Ratio::ZERO
            } else {
                (value - &low) / (high - low)
            }
        };

        let ranges = system.allowed_after(before, graphs);
        Self {
            graphs: graphs.to_vec(),
            shares: ranges.into_iter().zip(after).map(share).collect(),
        }
    }

    /// The new values, where `sign` orders the old ones and whatever else the rule compares.
    pub fn apply(
        &self,
        system: &System,
        values: &[Form],
        mut sign: impl FnMut(&Form) -> Ordering,
    ) -> Vec<Form> {
        let n = values.len();
        let mut count_below = |value: &Form| {
            let lower = values
                .iter()
                .filter(|other| sign(&minus(other, value)).is_lt());
            lower.count()
        };
        let ranks = values.iter().map(&mut count_below).collect_vec();
        let ascending = (0..n as u8)
            .sorted_by_key(|&p| ranks[usize::from(p)])
            .collect_vec();

        let update = &system.update;
        let mean = |senders: &[u8]| mean_form(values, senders);
        let mut forms = Forms { mean, sign };
        let new_value = |(process, &row)| {
            let hearing = update.hearing(process, row, &ascending, |p, q| ranks[p] == ranks[q]);
            let low = update.value(End::Low, &hearing, &mut forms);
            if !update.has_choice() {
                return low;
            }
            let high = update.value(End::High, &hearing, &mut forms);
            plus(&low, &self.shares[process], &minus(&high, &low))
        };

        let product = product_of(n, &self.graphs);
        product.rows().iter().enumerate().map(new_value).collect()
    }

    /// The block in which process p is called `names[p]`.
    pub fn relabelled(&self, names: &[usize]) -> Self {
        Self {
            graphs: self
                .graphs
                .iter()
                .map(|graph| graph.relabelled(names))
                .collect(),
            shares: inverse(names)
                .into_iter()
                .map(|p| self.shares[p].clone())
                .collect(),
        }
    }
}

/// An execution up to the last block after which values differ.
pub struct Linearised {
    /// The inputs, and the values after each block.
    pub states: Vec<Vec<Ratio>>,
    pub blocks: Vec<PlayedBlock>,
    /// Per block, each new value as a form in the old ones.
    pub matrices: Vec<Vec<Form>>,
}

impl Linearised {
    pub fn new(system: &System, plan: &Plan) -> Self {
        let states = std::iter::once(plan.initial.clone())
            .chain(plan.states(system))
            .take_while(|values| !spread(values).is_zero())
            .collect_vec();
        let n = system.n();
        let identity = (0..n).map(|p| basis(n, p)).collect_vec();

        let mut blocks = Vec::new();
        let mut matrices = Vec::new();
        let patterns = plan.pattern.chunks(system.block());
        for ((before, after), graphs) in states.iter().tuple_windows().zip(patterns) {
            let block = PlayedBlock::new(system, graphs, before, after);
            let sign = |form: &Form| inner_product(form, before).sign();
            matrices.push(block.apply(system, &identity, sign));
            blocks.push(block);
        }

        Self {
            states,
            blocks,
            matrices,
        }
    }
}
