//! Quantized algorithms: the search of their finitely many states, done again.
//!
//! Values count steps of 1/Q. Rounding commutes with shifts by whole steps, so the least value is taken as 0.
//! Every state is an input, so the reachable sets only shrink.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashSet;
use itertools::Itertools;
use petgraph::graphmap::DiGraphMap;
use rayon::prelude::*;

use super::execution::to_whole;
use super::moves::{Actions, Move, Order, order_of};
use super::network::Network;
use super::rejection::{Result, Site, rejected, require};
use super::rule::Value;
use super::{blocks, safeness};
use crate::evidence::certificates::GridBound;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::limits;
use crate::vocabulary::ratio::Ratio;

/// Vectors that may be tried as inputs.
const INPUTS: usize = 300_000_000;

type State = smallvec::SmallVec<[i32; 8]>;

struct Grid<'a> {
    algorithm: &'a Algorithm,
    is_symmetric: bool,
    options: BTreeMap<Order, (Actions, Vec<Move>)>,
}

pub fn check(network: &Network, bound: &GridBound) -> Result<()> {
    let (GridBound { algorithm, .. }, n, budget) = (bound, network.n, &network.budget);
    let q = algorithm
        .quantize
        .ok_or_else(|| rejected("the algorithm is not quantized"))? as i32;
    limits::at_most("for a bound on a grid, n", n, limits::EXACT_PROCESSES)?;
    safeness::check(n, &algorithm.rule, &Ratio::ZERO, budget)?;
    require!(
        bound.settles != Some(false),
        "that values do not settle takes an execution to show"
    );
    let needs_loops = bound.settles.is_some();
    if bound.spread >= Ratio::ONE && bound.values >= n.min(q as usize + 1) && !needs_loops {
        return Ok(());
    }
    let mut states = inputs(network, q)?;
    let mut grid = Grid {
        algorithm,
        is_symmetric: network.is_symmetric(),
        options: BTreeMap::new(),
    };
    grid.prepare(network, &states, grid.is_symmetric)?;
    let (mut blocks, mut is_stable) = (0, false);
    let advance = |states: &mut BTreeSet<State>| -> Result<bool> {
        let add = |mut next: HashSet<State>, state: &State| {
            budget.check()?;
            grid.for_each_outcome(state, |values| _ = next.insert(grid.normal(values)))?;
            Ok(next)
        };
        let parts = states
            .par_iter()
            .try_fold(HashSet::new, add)
            .collect::<Result<Vec<_>>>()?;
        let before = std::mem::replace(states, parts.into_iter().flatten().collect());
        Ok(before == *states)
    };
    loop {
        let widest = Ratio::new(
            states.iter().flatten().copied().max().unwrap_or(0).into(),
            q.into(),
        );
        let most = states
            .iter()
            .map(|state| state.iter().unique().count())
            .max()
            .unwrap_or(0);
        if widest <= bound.spread && most <= bound.values {
            break;
        }
        let (round, may_shrink) = (
            bound.rounds,
            !is_stable && blocks < bound.rounds / algorithm.block,
        );
        require!(
            may_shrink || widest <= bound.spread,
            Site::Round(round) => "the spread can be {widest}, which is above {}",
            bound.spread.brief()
        );
        require!(
            may_shrink,
            Site::Round(round) => "{most} distinct values can remain, which is above {}",
            bound.values
        );
        (blocks, is_stable) = (blocks + 1, advance(&mut states)?);
    }
    if needs_loops {
        while !is_stable {
            is_stable = advance(&mut states)?;
        }
        // Two processes may swap values and leave the sorted state as it was, so names matter here.
        grid.prepare(network, &states, false)?;
        grid.check_settling(network, &states.into_iter().collect_vec())?;
    }
    Ok(())
}

fn inputs(network: &Network, q: i32) -> Result<BTreeSet<State>> {
    let (n, steps) = (network.n, q as usize);
    let count = (1..n).fold(1usize, |count, k| {
        if network.is_symmetric() {
            count.saturating_mul(steps + k) / k
        } else {
            count.saturating_mul(steps + 1)
        }
    });
    limits::at_most(
        "the number of states that the checker lists",
        count,
        INPUTS / n,
    )?;
    network.budget.reserve(count * 3 * size_of::<State>())?;
    let with_zero = |(others, at): (Vec<i32>, usize)| {
        others[..at]
            .iter()
            .chain(&[0])
            .chain(&others[at..])
            .copied()
            .collect()
    };
    Ok(if network.is_symmetric() {
        (0..=q)
            .combinations_with_replacement(n - 1)
            .map(|others| with_zero((others, 0)))
            .collect()
    } else {
        (1..n)
            .map(|_| 0..=q)
            .multi_cartesian_product()
            .cartesian_product(0..n)
            .map(with_zero)
            .collect()
    })
}

impl Grid<'_> {
    fn order(&self, state: &State) -> Order {
        let ascending = (0..state.len()).sorted_by_key(|&p| state[p]).collect_vec();
        let groups = ascending
            .chunk_by(|&p, &q| state[p] == state[q])
            .map(<[usize]>::to_vec)
            .collect_vec();
        order_of(&groups, &self.algorithm.rule, self.is_symmetric)
    }

    fn prepare(
        &mut self,
        network: &Network,
        states: &BTreeSet<State>,
        nameless: bool,
    ) -> Result<()> {
        let products = blocks::products(network, self.algorithm)?;
        for order in states
            .iter()
            .map(|state| self.order(state))
            .collect::<BTreeSet<Order>>()
        {
            network.budget.check()?;
            let actions = Actions::new(&self.algorithm.rule, &order);
            let moves = actions.moves(&products, nameless);
            self.options.insert(order, (actions, moves));
        }
        Ok(())
    }

    fn normal(&self, values: &State) -> State {
        let least = values.iter().copied().min().unwrap_or(0);
        let mut state: State = values.iter().map(|value| value - least).collect();
        if self.is_symmetric {
            state.sort_unstable();
        }
        state
    }

    fn for_each_outcome(&self, state: &State, mut visit: impl FnMut(&State)) -> Result<()> {
        let (actions, moves) = self
            .options
            .get(&self.order(state))
            .ok_or_else(|| rejected("a state is no input"))?;
        let ascending = state
            .iter()
            .sorted()
            .map(|&value| Ratio::from(i64::from(value)))
            .collect_vec();
        let at_state = |form: &Value| {
            form.iter()
                .zip(&ascending)
                .map(|(weight, value)| weight * value)
                .sum::<Ratio>()
        };
        let rounded = |form: Value| {
            to_whole(self.algorithm, &at_state(&form))
                .to_i64()
                .unwrap_or(0) as i32
        };
        let ranges = (0..actions.count()).map(|action| {
            actions
                .range(action, &mut |form| Ok(at_state(&form).sign()))
                .map(|ends| ends.map(rounded))
        });
        let ranges: Vec<[i32; 2]> = ranges
            .try_collect()
            .map_err(|_| rejected("a number has no sign"))?;
        fn pick(
            ranges: &[[i32; 2]],
            step: &[u16],
            values: &mut State,
            visit: &mut impl FnMut(&State),
        ) {
            let Some(&action) = step.get(values.len()) else {
                return visit(values);
            };
            let [low, high] = ranges[usize::from(action)];
            for value in low..=high {
                values.push(value);
                pick(ranges, step, values, visit);
                values.pop();
            }
        }
        moves
            .iter()
            .for_each(|step| pick(&ranges, step, &mut State::new(), &mut visit));
        Ok(())
    }

    /// An infinite execution ends up within one strongly connected component of the stable states.
    fn check_settling(&self, network: &Network, stable: &[State]) -> Result<()> {
        let mut moves: DiGraphMap<usize, bool> = DiGraphMap::new();
        for (from, state) in stable.iter().enumerate() {
            network.budget.check()?;
            self.for_each_outcome(state, |values| {
                let to = stable.partition_point(|other| *other < self.normal(values));
                let changes = values != state || moves.edge_weight(from, to) == Some(&true);
                moves.add_edge(from, to, changes);
            })?;
        }
        for component in petgraph::algo::kosaraju_scc(&moves) {
            let members: HashSet<usize> = component.iter().copied().collect();
            let restless = component.iter().find(|&&from| {
                moves
                    .edges(from)
                    .any(|(_, to, &changes)| changes && members.contains(&to))
            });
            require!(
                restless.is_none(),
                "values can change for ever from the state {:?}, in steps of 1/Q",
                restless.map_or(&[][..], |&at| &stable[at])
            );
        }
        Ok(())
    }
}
