//! What a block does to the gaps between neighbours, as a matrix.

use std::cmp::Ordering;

use itertools::Itertools;

use crate::engine::shared::running::system::System;
use crate::engine::shared::running::update::{Arithmetic, End};
use crate::vocabulary::graph::{Graph, Set, everyone, has, set_of};
use crate::vocabulary::integer::{Int, Vector, common_denominator, dot, scaled};
use crate::vocabulary::ratio::Ratio;

/// How a block is played on sorted values.
#[derive(Clone)]
pub struct Roles {
    /// The processes by ascending value, before the block and after it.
    pub orders: [Vec<usize>; 2],
    /// So many of the lowest take the low end of their range.
    pub low: usize,
    /// The gaps that are 0 before the block. Only a rule that merges ties has any.
    pub ties: Set,
}

#[derive(Clone)]
pub struct GapMatrix {
    /// By its rank after the block, each new value less the least old one, as a form on the gaps.
    pub new_values: Vec<Vec<Ratio>>,
    /// The matrix, times the scale.
    rows: Vec<Vector>,
    pub scale: Int,
}

/// The gaps between neighbours, over one denominator.
#[derive(Clone)]
pub struct NeighbourGaps {
    pub(super) gaps: Vector,
    denominator: Int,
}

impl GapMatrix {
    /// `None` if an entry is negative. The rule must compare nothing.
    pub fn new(system: &System, product: &Graph, roles: &Roles) -> Option<Self> {
        let new_values = (0..system.n())
            .map(|rank| new_value(system, product, roles, rank))
            .collect_vec();
        let difference = |(lower, higher): (&Vec<Ratio>, &Vec<Ratio>)| {
            let pairs = higher.iter().zip(lower);
            pairs.map(|(high, low)| high - low).collect_vec()
        };

        let rows = new_values
            .iter()
            .tuple_windows()
            .map(difference)
            .collect_vec();
        if rows.iter().flatten().any(|entry| entry.sign().is_lt()) {
            return None;
        }

        let scale = common_denominator(rows.iter().flatten());
        let rows = rows.iter().map(|row| scaled(row, &scale)).collect();
        Some(Self {
            new_values,
            rows,
            scale,
        })
    }

    /// The gaps that are 0 after the block, whatever they were.
    pub fn closed_gaps(&self) -> Set {
        let closed = self
            .rows
            .iter()
            .positions(|row| row.iter().all(Int::is_zero));
        set_of(closed)
    }

    /// The new gaps, times the scale.
    pub fn apply(&self, gaps: &[Int]) -> Vector {
        self.rows.iter().map(|row| dot(row, gaps)).collect()
    }

    /// One block. Past a precision of `bits` the gaps are rounded down, as the checker does it.
    pub fn advance(&self, state: &mut NeighbourGaps, bits: Option<usize>) {
        state.gaps = self.apply(&state.gaps);
        state.denominator = &state.denominator * &self.scale;

        let dropped = bits.map_or(0, |bits| sum(&state.gaps).bits().saturating_sub(bits));
        if dropped > 0 {
            state.gaps = state
                .gaps
                .iter()
                .map(|gap| gap.shifted_down(dropped))
                .collect();
            state.denominator = state.denominator.shifted_up(dropped);
        }
    }
}

impl NeighbourGaps {
    pub fn of(gaps: &[Ratio]) -> Self {
        let denominator = common_denominator(gaps);
        Self {
            gaps: scaled(gaps, &denominator),
            denominator,
        }
    }

    pub fn spread(&self) -> Ratio {
        Ratio::of(&sum(&self.gaps), &self.denominator)
    }
}

pub fn sum(gaps: &[Int]) -> Int {
    gaps.iter().sum()
}

/// The weight of each old gap in the new value of this `rank`.
fn new_value(system: &System, product: &Graph, roles: &Roles, rank: usize) -> Vec<Ratio> {
    let [before, after] = &roles.orders;
    let process = after[rank];
    let ascending = before.iter().map(|&p| p as u8).collect_vec();

    // Two processes are tied if no open gap lies between them.
    let mut open_below = vec![0; system.n()];
    for (place, &p) in before.iter().enumerate() {
        open_below[p] = everyone(place) & !roles.ties;
    }
    let are_tied = |p: usize, q: usize| open_below[p] == open_below[q];

    let update = &system.update;
    let hearing = update.hearing(process, product.rows()[process], &ascending, are_tied);
    let end = if rank < roles.low {
        End::Low
    } else {
        End::High
    };

    let mut weights = vec![Ratio::ZERO; system.n()];
    update.weigh(end, &hearing, &mut NoValues, |weight, senders| {
        let share = weight / Ratio::count(senders.len());
        for &sender in senders {
            weights[usize::from(sender)] += share.clone();
        }
    });

    // A gap counts with the weights of all that lie above it.
    let mut form = Vec::new();
    let mut above = Ratio::ONE;
    for (gap, &p) in before[..system.n() - 1].iter().enumerate() {
        above = above - &weights[p];
        form.push(if has(roles.ties, gap) {
            Ratio::ZERO
        } else {
            above.clone()
        });
    }
    form
}

/// A rule that compares nothing has weights that need no values.
struct NoValues;

impl Arithmetic for NoValues {
    type Weight = Ratio;
    type Number = ();

    fn add_mean(&self, (): &mut (), _: &Ratio, _: &[u8]) {}

    fn compare(&mut self, (): &(), (): &()) -> Ordering {
        Ordering::Equal
    }
}
