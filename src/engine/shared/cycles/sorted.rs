//! A block that keeps values in order.
//!
//! A rule that compares nothing is linear while the order of the values is known. If a block takes every sorted
//! state to a sorted one, it is one matrix without negative entries on the gaps between neighbours, however often
//! it repeats. Its powers then cost no common divisors, and give a rate without an algebraic number.

use std::cmp::Ordering;

use itertools::Itertools;

use super::decay::{Factors, MOST_ITERATIONS, decay_below};
use crate::engine::shared::running::plan::{Picks, Plan};
use crate::engine::shared::running::system::{System, product_of};
use crate::engine::shared::running::update::{Arithmetic, End};
use crate::evidence::witnesses::{BareRound, Decay, SortedPattern};
use crate::evidence::{Body, Evidence};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::{Graph, only};
use crate::vocabulary::integer::{Int, Vector, common_denominator, direction, dot, scaled};
use crate::vocabulary::ratio::Ratio;

/// The blocks between two looks at the factors, each of which costs more than a block.
const BLOCKS_UNCHECKED: usize = 8;

/// A gap with so many bits fewer than the widest may be dying out.
const DYING_BITS: usize = 32;

/// A gap is tried as the simplest fraction within one part in so many of the widest.
const SIMPLE_PARTS: i64 = 10_000;

#[derive(Clone)]
pub struct SortedBlock {
    system: System,
    graphs: Vec<Graph>,
    /// The processes by ascending value, before the block and after it.
    orders: [Vec<usize>; 2],
    /// So many of the lowest take the low end of their range.
    low: usize,
    /// By its rank after the block, each new value less the least old one, as a form on the gaps.
    new_values: Vec<Vec<Ratio>>,
    /// The matrix, times the scale.
    rows: Vec<Vector>,
    scale: Int,
}

/// The gaps between neighbours, over one denominator.
#[derive(Clone)]
pub struct NeighbourGaps {
    gaps: Vector,
    denominator: Int,
}

/// Gaps that add up to 1, and what each block keeps of every one.
pub struct SlowState {
    gaps: Vec<Ratio>,
    pub decay: Decay,
}

/// The gaps that a witness starts from, and their decay if it rests on that.
pub struct Start {
    pub gaps: Vec<Ratio>,
    pub decay: Option<Decay>,
}

/// What a witness states.
pub struct Lasting {
    pub rounds: usize,
    pub spread: Ratio,
    pub bits: Option<usize>,
}

impl From<SlowState> for Start {
    fn from(state: SlowState) -> Self {
        Self {
            gaps: state.gaps,
            decay: Some(state.decay),
        }
    }
}

impl SortedBlock {
    /// `None` unless the block can repeat, and keeps values in order under a rule that is linear on them.
    pub fn new(
        system: &System,
        graphs: Vec<Graph>,
        orders: [Vec<usize>; 2],
        low: usize,
    ) -> Option<Self> {
        let can_repeat = system.has_independent_blocks()
            && (orders[0] == orders[1] || system.model().is_symmetric());
        if !can_repeat || system.is_quantized() || system.rule.low.comparisons() > 0 {
            return None;
        }

        let new_values = new_values(system, &product_of(system.n(), &graphs), &orders, low);
        let difference = |(lower, higher): (&Vec<Ratio>, &Vec<Ratio>)| {
            higher
                .iter()
                .zip(lower)
                .map(|(high, low)| high - low)
                .collect_vec()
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
        Some(Self {
            system: system.clone(),
            graphs,
            orders,
            low,
            new_values,
            rows: rows.iter().map(|row| scaled(row, &scale)).collect(),
            scale,
        })
    }

    /// Whether it is the rule's own map in every block, for inputs that all differ. A rule that merges ties
    /// needs values to stay apart.
    pub fn holds_for_ever(&self) -> bool {
        let closes_a_gap = |row: &Vector| row.iter().all(Int::is_zero);
        !self.system.rule.merges_ties || !self.rows.iter().any(closes_a_gap)
    }

    /// How many bits the denominator gains in a block.
    pub fn growth(&self) -> usize {
        self.scale.bits()
    }

    /// One block. Past a precision of `bits` the gaps are rounded down, as the checker does it.
    pub fn advance(&self, state: &mut NeighbourGaps, bits: Option<usize>) {
        state.gaps = self.apply(&state.gaps);
        state.denominator = &state.denominator * &self.scale;

        let dropped = bits.map_or(0, |bits| state.total().bits().saturating_sub(bits));
        if dropped > 0 {
            state.gaps = state
                .gaps
                .iter()
                .map(|gap| gap.shifted_down(dropped))
                .collect();
            state.denominator = state.denominator.shifted_up(dropped);
        }
    }

    fn apply(&self, gaps: &[Int]) -> Vector {
        self.rows.iter().map(|row| dot(row, gaps)).collect()
    }

    /// The state that shrinks most slowly, as nearly as `tolerance` needs. `None` if all come to agree.
    pub fn slowest_state(
        &self,
        tolerance: &Ratio,
        bits: usize,
        budget: &Budget,
    ) -> Result<Option<SlowState>> {
        if !self.holds_for_ever() {
            return Ok(None);
        }

        let mut state = NeighbourGaps::of(&vec![Ratio::ONE; self.rows.len()]);
        for blocks in 0..MOST_ITERATIONS {
            budget.check()?;
            self.advance(&mut state, Some(bits));
            if state.total().is_zero() {
                return Ok(None);
            }

            let is_due = blocks % BLOCKS_UNCHECKED == 0;
            if is_due
                && self
                    .factors(&state.gaps)
                    .have_settled(tolerance, self.system.block())
            {
                break;
            }
        }
        Ok(self.best_part(&state.gaps, tolerance))
    }

    fn factors(&self, gaps: &[Int]) -> Factors {
        let after = self.apply(gaps);
        Factors::of(gaps.iter().zip(&after).map(<[_; 2]>::from), &self.scale)
    }

    /// Gaps that die out faster than the others hold the least factor down, so they are also tried as 0.
    /// Simple fractions near the gaps are tried too, since only the true state gives a simple rate exactly.
    fn best_part(&self, gaps: &[Int], tolerance: &Ratio) -> Option<SlowState> {
        let widest = gaps.iter().max()?;
        let lasting = |gap: &Int| {
            if gap.bits() + DYING_BITS < widest.bits() {
                Int::ZERO
            } else {
                gap.clone()
            }
        };

        let margin = Ratio::new(1, SIMPLE_PARTS);
        let simplest = |gap: &Int| {
            let share = Ratio::of(gap, widest);
            Ratio::simplest_in(&(&share - &margin).max(Ratio::ZERO), &(&share + &margin))
        };
        let simple = direction(&gaps.iter().map(simplest).collect_vec());

        // Of equally good parts the last is taken.
        let mut parts = vec![gaps.into(), gaps.iter().map(lasting).collect(), simple];
        if self.system.rule.merges_ties {
            parts.retain(|part| !part.iter().any(Int::is_zero));
        }

        let with_factor = parts
            .into_iter()
            .map(|part| (self.factors(&part).least, part));
        let (factor, gaps) = with_factor.max_by(|left, right| left.0.cmp(&right.0))?;
        if factor.is_zero() {
            return None;
        }

        let total = sum(&gaps);
        Some(SlowState {
            gaps: gaps.iter().map(|gap| Ratio::of(gap, &total)).collect(),
            decay: decay_below(&factor, tolerance, self.system.block()),
        })
    }

    /// The inputs with these gaps, from 0 up.
    fn inputs(&self, gaps: &[Ratio]) -> Vec<Ratio> {
        let mut inputs = vec![Ratio::ZERO; self.system.n()];
        for (gap, (&p, &next)) in gaps.iter().zip(self.orders[0].iter().tuple_windows()) {
            inputs[next] = &inputs[p] + gap;
        }
        inputs
    }

    /// The first `rounds` rounds from these gaps. Each block is the first, relabelled to fit.
    pub fn plan(&self, gaps: &[Ratio], rounds: usize) -> Plan {
        let [before, after] = &self.orders;
        let mut names = (0..self.system.n()).collect_vec();
        let mut pattern = Vec::new();
        while pattern.len() < rounds {
            pattern.extend(self.graphs.iter().map(|graph| graph.relabelled(&names)));

            let old_names = names.clone();
            for (&role, &heir) in before.iter().zip(after) {
                names[role] = old_names[heir];
            }
        }
        pattern.truncate(rounds);

        let lows = after[..self.low].iter().fold(0, |set, &p| set | only(p));
        Plan {
            initial: self.inputs(gaps),
            pattern,
            picks: Picks::Low(lows),
        }
    }

    pub fn witness(&self, start: &Start, lasting: Lasting) -> Evidence {
        let mut values = vec![Ratio::ZERO; self.system.n()];
        for (form, &p) in self.new_values.iter().zip(&self.orders[1]) {
            values[p] = form
                .iter()
                .zip(&start.gaps)
                .map(|(weight, gap)| weight * gap)
                .sum();
        }

        self.system.evidence(Body::SortedPattern(SortedPattern {
            algorithm: self.system.algorithm.clone(),
            initial: self.inputs(&start.gaps),
            rounds: BareRound::list(&self.graphs),
            values,
            orders: self.orders.clone(),
            low: self.low,
            bits: lasting.bits,
            lasts: lasting.rounds,
            spread: lasting.spread,
            decay: start.decay.clone(),
        }))
    }

    /// A witness of the state's rate. One that keeps its size is an execution that loops, which is plainer.
    pub fn endless_witness(&self, state: &SlowState) -> Result<Evidence> {
        if state.decay.factor == Ratio::ONE {
            let plan = self.plan(&state.gaps, self.system.n() * self.system.block());
            if let Some(execution) = plan.looping_witness(&self.system)? {
                return Ok(execution);
            }
        }

        let start = Start {
            gaps: state.gaps.clone(),
            decay: Some(state.decay.clone()),
        };
        let at_first = Lasting {
            rounds: 0,
            spread: Ratio::ONE,
            bits: None,
        };
        Ok(self.witness(&start, at_first))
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
        Ratio::of(&self.total(), &self.denominator)
    }

    fn total(&self) -> Int {
        sum(&self.gaps)
    }
}

fn sum(gaps: &[Int]) -> Int {
    gaps.iter().fold(Int::ZERO, |total, gap| &total + gap)
}

/// By its rank in the second order, the weight of each gap of the first in a new value.
fn new_values(
    system: &System,
    product: &Graph,
    orders: &[Vec<usize>; 2],
    low: usize,
) -> Vec<Vec<Ratio>> {
    let [before, after] = orders;
    let ascending = before.iter().map(|&p| p as u8).collect_vec();

    let mut forms = Vec::new();
    for (rank, &process) in after.iter().enumerate() {
        let hearing =
            system
                .update
                .hearing(process, product.rows()[process], &ascending, |_, _| false);
        let end = if rank < low { End::Low } else { End::High };

        let mut weights = vec![Ratio::ZERO; system.n()];
        system
            .update
            .weigh(end, &hearing, &mut NoValues, |weight, senders| {
                let share = weight / Ratio::count(senders.len());
                for &sender in senders {
                    weights[usize::from(sender)] += share.clone();
                }
            });

        // A gap counts with the weights of all that lie above it.
        let mut above = Ratio::ONE;
        let weight_of_gap = |&p: &usize| {
            above = &above - &weights[p];
            above.clone()
        };
        forms.push(before[..system.n() - 1].iter().map(weight_of_gap).collect());
    }
    forms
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
