//! How the states of one level come from those of the level before.

use super::constraint::Constraint;
use crate::engine::shared::listing::dynamics::{Action, Actions, Move, OrderCell};
use crate::vocabulary::integer::{Int, Vector, difference, unit};

/// A linear piece of one move on one leaf of the level before.
#[derive(Debug)]
pub struct Arrival {
    /// The index of that leaf.
    pub source: usize,
    pub source_cell: OrderCell,
    pub step: Move,
    /// The processes by ascending new value.
    pub order: Vec<usize>,
    /// The map to the new state. It and `constraints` act on the old state or, where the adversary
    /// picks the values, on the picked values less that of process 0.
    pub rows: Vec<Vector>,
    /// What cuts the piece out.
    pub constraints: Vec<Constraint>,
    /// The vertices of the image that lie on the outer boundary of the hull.
    pub touching: Vec<Vector>,
}

impl Arrival {
    /// What the piece needs of its own coordinates for the new state to meet `demand`.
    pub fn needs(&self, demand: &[Constraint]) -> Vec<Constraint> {
        let own = self.constraints.iter().cloned();
        let pulled_back = demand.iter().map(|after| after.pulled_back(&self.rows));
        own.chain(pulled_back).collect()
    }
}

/// What each of the `n` processes does in a move.
pub fn actions_taken<'a>(actions: &'a Actions, step: &Move, n: usize) -> Vec<&'a Action> {
    let action = |&index: &u16| &actions.list[usize::from(index)];
    step.actions[..n].iter().map(action).collect()
}

/// The map to the state in which process `order[k]` stands in place k. The new value of process p
/// is `forms[p]` / `scale`.
pub fn sorted_rows(scale: &Int, forms: &[Vector], order: &[usize]) -> Vec<Vector> {
    let mut denominator = unit(forms.len(), 0);
    denominator[0] = scale.clone();

    let first = &forms[order[0]];
    let rest = order[1..].iter().map(|&p| difference(&forms[p], first));
    std::iter::once(denominator).chain(rest).collect()
}
