//! Quantized algorithms, by complete search of their finitely many states.
//!
//! Rounding commutes with shifts by whole steps, so a state has its least value at 0; in a symmetric model
//! it is also sorted. It does not commute with scaling or mirroring, so neither is used. Every state is
//! an input, so the reachable sets shrink from block to block, and once two are equal all later ones are.

use hashbrown::HashMap;
use itertools::Itertools;
use petgraph::graph::DiGraph;
use rayon::prelude::*;

use crate::engine::shared::listing::dynamics::{Action, Dynamics, Move, OrderCell};
use crate::engine::shared::running::plan::{Picks, Plan};
use crate::evidence::certificates::GridBound;
use crate::evidence::{Body, Evidence};
use crate::vocabulary::algorithm::{Algorithm, Rounding};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::{Error, Result};
use crate::vocabulary::integer::{Int, Vector, dot};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::Ratio;

const STATE_LIMIT: f64 = 3e7;

/// Per process, its value in steps of 1/Q.
type State = [i32; 8];

/// A state, and the state of the layer before and the move that lead to it.
#[derive(Clone, Copy)]
struct Reached {
    state: State,
    parent: u32,
    step: u32,
}

pub struct Grid {
    pub model: Model,
    pub algorithm: Algorithm,
    q: i32,
    dynamics: Option<std::sync::Arc<Dynamics>>,
    /// The reachable states after 0, 1, … blocks, each sorted.
    layers: Vec<Vec<Reached>>,
}

impl Grid {
    pub fn new(model: &Model, algorithm: &Algorithm) -> Result<Self> {
        let (n, q) = (model.n(), algorithm.quantize.unwrap_or(1) as i32);
        let steps = f64::from(q);
        let states = if model.is_symmetric() {
            (1..n).map(|k| (steps + k as f64) / k as f64).product()
        } else {
            (steps + 1.0).powi(n as i32) - steps.powi(n as i32)
        };
        if states > STATE_LIMIT
            || (n as f64 * (steps + 1.0).powi(n as i32 - 1) > 8.0 * STATE_LIMIT
                && !model.is_symmetric())
        {
            return Err(Error::limit(format!(
                "Q={q} at n={n} has too many states; the limit is {STATE_LIMIT}"
            )));
        }
        Ok(Self {
            model: model.clone(),
            algorithm: algorithm.clone(),
            q,
            dynamics: None,
            layers: Vec::new(),
        })
    }

    /// Searches another Q or rounding with the moves that `self` has listed.
    pub fn with_grid(&self, algorithm: &Algorithm) -> Result<Self> {
        Ok(Self {
            dynamics: self.dynamics.clone(),
            ..Self::new(&self.model, algorithm)?
        })
    }

    /// The blocks searched so far.
    pub fn blocks(&self) -> usize {
        self.layers.len().saturating_sub(1)
    }

    /// Whether all later layers equal the last.
    pub fn is_stable(&self) -> bool {
        matches!(&self.layers[..], [.., before, last] if before.len() == last.len())
    }

    pub fn run_until(&mut self, budget: &Budget, is_enough: impl Fn(&Self) -> bool) -> Result<()> {
        while !self.is_stable() && !is_enough(self) {
            if self.dynamics.is_none() {
                self.dynamics = Some(Dynamics::new(&self.model, &self.algorithm, budget)?.into());
            }
            self.dynamics()?.products(budget)?;
            let layer = match self.layers.last() {
                None => self.inputs(budget)?,
                Some(layer) => self.successors(layer, budget)?,
            };
            self.layers.push(layer);
        }
        Ok(())
    }

    fn dynamics(&self) -> Result<&Dynamics> {
        self.dynamics
            .as_deref()
            .ok_or_else(|| Error::internal("the grid search has not started"))
    }

    fn inputs(&self, budget: &Budget) -> Result<Vec<Reached>> {
        let (n, symmetric) = (self.model.n(), self.model.is_symmetric());
        let mut states: Vec<State> = vec![[0; 8]];
        for p in usize::from(symmetric)..n {
            let mut longer = Vec::new();
            for mut state in states {
                let must_be_zero = p == n - 1 && !state[..p].contains(&0);
                if longer.len() + self.q as usize >= longer.capacity() {
                    budget.reserve((longer.len() + self.q as usize) * 3 * size_of::<Reached>())?;
                }
                for value in
                    if symmetric { state[p - 1] } else { 0 }..=if must_be_zero { 0 } else { self.q }
                {
                    state[p] = value;
                    longer.push(state);
                }
            }
            states = longer;
        }
        Ok(states
            .into_iter()
            .map(|state| Reached {
                state,
                parent: 0,
                step: 0,
            })
            .collect())
    }

    fn normal(&self, mut state: State) -> State {
        let values = &mut state[..self.model.n()];
        if self.model.is_symmetric() {
            values.sort_unstable();
        }
        let least = values.iter().copied().min().unwrap_or(0);
        values.iter_mut().for_each(|value| *value -= least);
        state
    }

    /// The state's cell, and for each of that cell's actions the least and the greatest new value.
    fn outlook(&self, dynamics: &Dynamics, state: &State) -> (OrderCell, Vec<(i32, i32)>) {
        let n = dynamics.n;
        let order = (0..n).sorted_by_key(|&p| state[p]).collect_vec();
        let is_tied = |&place: &usize| {
            dynamics.rule.merges_ties && state[order[place]] == state[order[place - 1]]
        };
        let cell = dynamics.cell(
            &order,
            (1..n)
                .filter(is_tied)
                .fold(0, |tied, place| tied | 1 << place),
        );
        let (actions, base) = (dynamics.actions(&cell), state[cell.order[0]]);
        let point: Vector = cell
            .order
            .iter()
            .map(|&p| Int::Small((state[p] - base).into()))
            .collect();
        let rounded = |form: &Vector| {
            // Shifted back, the value is not negative, so the quotient rounds down.
            let scaled = &dot(form, &point) + &(&actions.scale * &Int::Small(base.into()));
            let lift = if self.algorithm.rounding == Some(Rounding::Up) {
                &actions.scale - &Int::ONE
            } else {
                Int::ZERO
            };
            (&scaled + &lift).quotient(&actions.scale).scaled_f64(0) as i32
        };
        let range = |action: &Action| {
            let applies = |conditions: &[Vector]| {
                conditions
                    .iter()
                    .all(|condition| dot(condition, &point).sign().is_ge())
            };
            let low = &action
                .branches
                .iter()
                .find(|branch| applies(&branch.conditions))
                .unwrap_or(&action.branches[0])
                .value;
            (rounded(low), rounded(action.high.as_ref().unwrap_or(low)))
        };
        (cell, actions.list.iter().map(range).collect())
    }

    /// Visits each vector of new values that `step` allows.
    fn outcomes(&self, ranges: &[(i32, i32)], step: &Move, mut visit: impl FnMut(State)) {
        let range = |p: usize| ranges[usize::from(step.actions[p])];
        let n = self.model.n();
        let mut values: State = std::array::from_fn(|p| if p < n { range(p).0 } else { 0 });
        loop {
            visit(values);
            let Some(raised) = (0..n).find(|&p| values[p] < range(p).1) else {
                return;
            };
            values[raised] += 1;
            (0..raised).for_each(|p| values[p] = range(p).0);
        }
    }

    fn successors(&self, layer: &[Reached], budget: &Budget) -> Result<Vec<Reached>> {
        let dynamics = self.dynamics()?;
        let products = dynamics.products(budget)?;
        let mut found: HashMap<State, (u32, u32)> = HashMap::new();
        let (part, window) = (32, 4096);
        for (number, sources) in layer.chunks(window).enumerate() {
            budget.report(
                &format!("states of block {}", self.layers.len()),
                number * window,
                layer.len(),
            );
            let search = |(index, sources): (usize, &[Reached])| {
                let mut new = HashMap::new();
                for (offset, source) in sources.iter().enumerate() {
                    let (cell, ranges) = self.outlook(dynamics, &source.state);
                    let parent = (number * window + index * part + offset) as u32;
                    for (step, taken) in dynamics.moves(products, &cell).iter().enumerate() {
                        if step % 64 == 0 {
                            budget.check()?;
                        }
                        self.outcomes(&ranges, taken, |values| {
                            _ = new
                                .entry(self.normal(values))
                                .or_insert((parent, step as u32))
                        });
                    }
                }
                new.retain(|state, _| !found.contains_key(state));
                Ok(new)
            };
            let parts: Vec<_> = sources
                .par_chunks(part)
                .enumerate()
                .map(search)
                .collect::<Result<_>>()?;
            budget.reserve(found.len() * 3 * size_of::<Reached>())?;
            parts
                .into_iter()
                .flatten()
                .for_each(|(state, way)| _ = found.entry(state).or_insert(way));
        }
        let reached = found.into_iter().map(|(state, (parent, step))| Reached {
            state,
            parent,
            step,
        });
        Ok(reached
            .sorted_unstable_by_key(|reached| reached.state)
            .collect())
    }

    /// The layer after `blocks` blocks, or the last one known, which holds it.
    fn layer(&self, blocks: usize) -> &[Reached] {
        self.layers
            .get(blocks.min(self.blocks()))
            .map_or(&[], Vec::as_slice)
    }

    fn width(state: &State) -> i32 {
        state.iter().copied().max().unwrap_or(0)
    }

    fn distinct(&self, state: &State) -> usize {
        state[..self.model.n()].iter().sorted().dedup().count()
    }

    pub fn spread(&self, blocks: usize) -> Ratio {
        let steps = self
            .layer(blocks)
            .iter()
            .map(|reached| Self::width(&reached.state))
            .max();
        Ratio::new(steps.unwrap_or(self.q).into(), self.q.into())
    }

    pub fn most_values(&self, blocks: usize) -> usize {
        self.layer(blocks)
            .iter()
            .map(|reached| self.distinct(&reached.state))
            .max()
            .unwrap_or(self.model.n())
    }

    pub fn widest_plan(&self, blocks: usize) -> Result<Plan> {
        self.plan_for(blocks, |state| Self::width(state) as usize)
    }

    pub fn most_varied_plan(&self, blocks: usize) -> Result<Plan> {
        self.plan_for(blocks, |state| self.distinct(state))
    }

    /// A plan that leads to the first state with the greatest `measure`.
    fn plan_for(&self, blocks: usize, measure: impl Fn(&State) -> usize) -> Result<Plan> {
        let Some(mut index) = self
            .layer(blocks)
            .iter()
            .position_min_by_key(|reached| std::cmp::Reverse(measure(&reached.state)))
        else {
            return Ok(Plan::zero_one(self.model.n(), !1, Vec::new()));
        };
        let mut way = Vec::new();
        for block in (1..=blocks).rev() {
            let reached = self.layer(block)[index];
            index = reached.parent as usize;
            way.push((
                self.move_from(&self.layer(block - 1)[index].state, reached.step)?,
                reached.state,
            ));
        }
        way.reverse();
        self.replay(&self.layer(0)[index].state, way.into_iter())
    }

    fn move_from(&self, state: &State, step: u32) -> Result<Move> {
        let dynamics = self.dynamics()?;
        Ok(dynamics.moves(
            dynamics.products(&Budget::default())?,
            &self.outlook(dynamics, state).0,
        )[step as usize])
    }

    /// The plan that takes each move to the state beside it, with real names.
    fn replay(&self, start: &State, way: impl Iterator<Item = (Move, State)>) -> Result<Plan> {
        let (n, dynamics) = (self.model.n(), self.dynamics()?);
        let fractions = |values: &State| {
            values[..n]
                .iter()
                .map(|&value| Ratio::new(value.into(), self.q.into()))
                .collect_vec()
        };
        let (mut values, mut pattern, mut picked) = (*start, Vec::new(), Vec::new());
        for (step, target) in way {
            let names = (0..n)
                .sorted_by_key(|&p| if dynamics.symmetric { values[p] } else { 0 })
                .collect_vec();
            let base = values[..n].iter().copied().min().unwrap_or(0);
            let mut outcome = None;
            self.outcomes(
                &self.outlook(dynamics, &self.normal(values)).1,
                &step,
                |new| outcome = outcome.or((self.normal(new) == target).then_some(new)),
            );
            let outcome =
                outcome.ok_or_else(|| Error::internal("a quantized move does not replay"))?;
            (0..n).for_each(|p| values[names[p]] = base + outcome[p]);
            pattern.extend(
                dynamics
                    .products(&Budget::default())?
                    .pattern(step.product as usize)
                    .iter()
                    .map(|graph| graph.relabelled(&names)),
            );
            picked.push(fractions(&values));
        }
        Ok(Plan {
            initial: fractions(start),
            pattern,
            picks: Picks::Given(picked),
        })
    }

    /// Goes round `cycle` until the real names come back too.
    fn looping(&self, cycle: &[(Move, State)]) -> Result<Evidence> {
        // No relabelling of 8 processes has an order above 15, and the first turn may still break ties.
        let turns = cycle.iter().copied().cycle().take(32 * cycle.len());
        let plan = self.replay(&cycle[cycle.len() - 1].1, turns)?;
        plan.looping(&self.model, &self.algorithm)
            .ok_or_else(|| Error::internal("a cycle of states does not loop"))
    }

    /// An execution that keeps the final spread for ever. Needs the search to be stable.
    /// Going back from a widest state never narrows, and must run into a cycle.
    pub fn widest_loop(&self) -> Result<Evidence> {
        let layer = self.layer(usize::MAX);
        let start = layer
            .iter()
            .position_max_by_key(|reached| Self::width(&reached.state));
        let mut seen = indexmap::IndexSet::new();
        let back = std::iter::successors(start, |&index| Some(layer[index].parent as usize));
        let first = back
            .map(|index| seen.insert_full(index))
            .find(|(_, is_new)| !is_new)
            .map_or(0, |(first, _)| first);
        let step = |&index: &usize| {
            Ok((
                self.move_from(
                    &layer[layer[index].parent as usize].state,
                    layer[index].step,
                )?,
                layer[index].state,
            ))
        };
        self.looping(
            &seen
                .iter()
                .skip(first)
                .rev()
                .map(step)
                .collect::<Result<Vec<_>>>()?,
        )
    }

    /// An execution in which some value changes for ever, if there is one. Needs the search to be stable.
    ///
    /// An infinite execution ends within one strongly connected component of the stable states, so
    /// values settle unless a move inside a component changes one. Two processes may swap values and
    /// leave the sorted state as it was, so here moves keep their names.
    pub fn unsettled_loop(&self, budget: &Budget) -> Result<Option<Evidence>> {
        let (dynamics, layer) = (self.dynamics()?, self.layer(usize::MAX));
        let products = dynamics.products(budget)?;
        let mut graph: DiGraph<State, (Move, bool)> = DiGraph::new();
        let nodes: HashMap<State, _> = layer
            .iter()
            .map(|reached| (reached.state, graph.add_node(reached.state)))
            .collect();
        let mut named_moves = HashMap::new();
        for Reached { state, .. } in layer {
            budget.check()?;
            let (cell, ranges) = self.outlook(dynamics, state);
            let mut seen = hashbrown::HashSet::new();
            for step in named_moves
                .entry(cell.clone())
                .or_insert_with(|| dynamics.list_moves(products, &cell, false))
                .iter()
            {
                self.outcomes(&ranges, step, |values| {
                    if seen.insert((self.normal(values), values != *state)) {
                        graph.add_edge(
                            nodes[state],
                            nodes[&self.normal(values)],
                            (*step, values != *state),
                        );
                    }
                });
            }
        }
        let components = petgraph::algo::kosaraju_scc(&graph).into_iter().enumerate();
        let component: HashMap<_, usize> = components
            .flat_map(|(number, nodes)| nodes.into_iter().map(move |node| (node, number)))
            .collect();
        let restless = graph
            .raw_edges()
            .iter()
            .find(|edge| edge.weight.1 && component[&edge.source()] == component[&edge.target()]);
        let Some(edge) = restless else {
            return Ok(None);
        };
        let (_, back) = petgraph::algo::astar(
            &graph,
            edge.target(),
            |node| node == edge.source(),
            |_| 1,
            |_| 0,
        )
        .unwrap_or_default();
        let steps = back
            .iter()
            .tuple_windows()
            .filter_map(|(&from, &to)| Some((graph[graph.find_edge(from, to)?].0, graph[to])));
        self.looping(
            &std::iter::once((edge.weight.0, graph[edge.target()]))
                .chain(steps)
                .collect_vec(),
        )
        .map(Some)
    }

    /// What is known of the states after `rounds` rounds.
    pub fn certificate(&self, rounds: usize, settles: Option<bool>) -> Evidence {
        let blocks = rounds / self.algorithm.block;
        let bound = GridBound {
            algorithm: self.algorithm.clone(),
            rounds,
            spread: self.spread(blocks),
            values: self.most_values(blocks),
            settles,
        };
        Evidence::new(&self.model, Body::GridBound(bound))
    }
}
