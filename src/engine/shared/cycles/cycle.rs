//! Lower bounds on the rate: a stretch of a bad execution, repeated from the state that it only scales.
//!
//! Along one execution each block is a linear map. Floats rank the stretches by their growth; for the best,
//! the invariant state is found exactly, and the rule itself is then run on it.

use hashbrown::HashMap;
use itertools::Itertools;

use super::algebraic::{Root, bracket_root, times_z};
use crate::engine::shared::geometry::linear::{Form, basis, evaluate, minus, plus, term_form};
use crate::engine::shared::running::plan::{Picks, Plan, block_ranges};
use crate::evidence::witnesses::{Cycle, Polynomial, Round};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::budget::Budget;
use crate::vocabulary::graph::{Graph, members};
use crate::vocabulary::model::Model;
use crate::vocabulary::ratio::{Ratio, spread};
use crate::vocabulary::rule::Definition;

const LONGEST_STRETCH: usize = 16;
const EXACT_TRIES: usize = 40;

/// One block of an execution. `shares` says where in its range each process went, from 0 to 1.
#[derive(Clone)]
struct Block {
    graphs: Vec<Graph>,
    shares: Vec<Ratio>,
}

impl Block {
    /// The new values, where `sign` orders the old ones and whatever else the rule compares.
    fn apply(
        &self,
        rule: &Definition,
        values: &[Form],
        sign: &mut impl FnMut(&Form) -> std::cmp::Ordering,
    ) -> Vec<Form> {
        let n = values.len();
        let product = self
            .graphs
            .iter()
            .fold(Graph::empty(n), |product, graph| product.then(graph));
        let rank = (0..n)
            .map(|p| {
                (0..n)
                    .filter(|&q| sign(&minus(&values[q], &values[p])).is_lt())
                    .count()
            })
            .collect_vec();
        let new_value = |q: usize| {
            let heard = members(product.rows()[q])
                .sorted_by_key(|&p| rank[p])
                .dedup_by(|&a, &b| rule.merges_ties && rank[a] == rank[b])
                .collect_vec();
            let own = heard
                .iter()
                .position(|&p| p == q)
                .unwrap_or_else(|| heard.partition_point(|&p| rank[p] < rank[q]));
            let sorted = heard.iter().map(|&p| &values[p]).collect_vec();
            let mut value =
                |expression| evaluate(expression, &|term| term_form(term, own, &sorted), sign);
            let low = value(&rule.low);
            rule.high.as_ref().map_or(low.clone(), |high| {
                plus(&low, &self.shares[q], &minus(&value(high), &low))
            })
        };
        (0..n).map(new_value).collect()
    }

    fn relabelled(&self, names: &[usize]) -> Self {
        let shares = (0..names.len())
            .sorted_by_key(|&p| names[p])
            .map(|p| self.shares[p].clone())
            .collect();
        Self {
            graphs: self
                .graphs
                .iter()
                .map(|graph| graph.relabelled(names))
                .collect(),
            shares,
        }
    }
}

struct Stretch {
    blocks: std::ops::Range<usize>,
    /// After the stretch, process `heirs[p]` has the role that p had before it.
    heirs: Vec<usize>,
    growth: f64,
}

struct Trace<'a> {
    algorithm: &'a Algorithm,
    rule: Definition,
    states: Vec<Vec<Ratio>>,
    blocks: Vec<Block>,
    matrices: Vec<Vec<Form>>,
}

fn apply(matrix: &[Form], vector: &[Ratio]) -> Vec<Ratio> {
    matrix
        .iter()
        .map(|row| {
            row.iter()
                .zip(vector)
                .map(|(weight, value)| weight * value)
                .sum()
        })
        .collect()
}

/// The cycle with the highest rate found in `plan`, among those whose rate per block may lie in `wanted`.
/// Its `rate` is within `precision` of the true one.
pub fn best_cycle(
    model: &Model,
    algorithm: &Algorithm,
    plan: &Plan,
    wanted: std::ops::RangeInclusive<f64>,
    precision: &Ratio,
    budget: &Budget,
) -> Option<Cycle> {
    let trace = Trace::new(algorithm, plan);
    let mut tries: HashMap<u64, usize> = HashMap::new();
    let level = |stretch: &Stretch| (stretch.growth * 1e9).round() as u64;
    let stretches = trace
        .stretches(model.is_symmetric())
        .into_iter()
        .filter(|stretch| wanted.contains(&stretch.growth));
    let ranked = stretches
        .sorted_by_key(|stretch| (std::cmp::Reverse(level(stretch)), stretch.blocks.len()));
    let varied = ranked.filter(|stretch| {
        *tries
            .entry(level(stretch))
            .and_modify(|count| *count += 1)
            .or_default()
            < 4
    });
    varied
        .take(EXACT_TRIES)
        .take_while(|_| budget.check().is_ok())
        .find_map(|stretch| trace.cycle(&stretch, precision))
}

impl<'a> Trace<'a> {
    fn new(algorithm: &'a Algorithm, plan: &Plan) -> Self {
        let rule = algorithm.rule.definition();
        let states = std::iter::once(plan.initial.clone())
            .chain(plan.states(algorithm))
            .take_while(|values| !spread(values).is_zero())
            .collect_vec();
        let n = plan.initial.len();
        let identity = (0..n).map(|p| basis(n, p)).collect_vec();
        let (mut blocks, mut matrices) = (Vec::new(), Vec::new());
        for ((before, after), graphs) in states
            .iter()
            .tuple_windows()
            .zip(plan.pattern.chunks(algorithm.block))
        {
            let share = |((low, high), value): ((Ratio, Ratio), &Ratio)| {
                if low == high {
                    Ratio::ZERO
                } else {
                    (value - &low) / (high - low)
                }
            };
            let block = Block {
                graphs: graphs.to_vec(),
                shares: block_ranges(algorithm, &rule, before, graphs)
                    .into_iter()
                    .zip(after)
                    .map(share)
                    .collect(),
            };
            matrices.push(block.apply(&rule, &identity, &mut |form| {
                apply(std::slice::from_ref(form), before)[0].sign()
            }));
            blocks.push(block);
        }
        Self {
            algorithm,
            rule,
            states,
            blocks,
            matrices,
        }
    }

    fn stretches(&self, symmetric: bool) -> Vec<Stretch> {
        let floats = |row: &[Ratio]| row.iter().map(Ratio::to_f64).collect_vec();
        let matrices = self
            .matrices
            .iter()
            .map(|matrix| matrix.iter().map(|row| floats(row)).collect_vec())
            .collect_vec();
        let order = |at: usize| {
            (0..self.states[at].len())
                .sorted_by_key(|&p| &self.states[at][p])
                .collect_vec()
        };
        let mut stretches = Vec::new();
        for (first, length) in (0..matrices.len())
            .cartesian_product(1..=LONGEST_STRETCH)
            .filter(|(first, length)| first + length <= matrices.len())
        {
            let (before, after) = (order(first), order(first + length));
            let mut heirs = (0..before.len()).collect_vec();
            before
                .iter()
                .zip(&after)
                .filter(|_| symmetric)
                .for_each(|(&p, &heir)| heirs[p] = heir);
            let state = &self.states[first];
            let mut values = floats(
                &state
                    .iter()
                    .map(|value| (value - &state[before[0]]) / spread(state))
                    .collect_vec(),
            );
            let mut growth = 0.0;
            for _ in 0..200 / length {
                for matrix in &matrices[first..first + length] {
                    values = matrix
                        .iter()
                        .map(|row| {
                            row.iter()
                                .zip(&values)
                                .map(|(weight, value)| weight * value)
                                .sum()
                        })
                        .collect();
                }
                let (low, high) = values
                    .iter()
                    .fold((f64::MAX, f64::MIN), |(low, high), &value| {
                        (low.min(value), high.max(value))
                    });
                growth = high - low;
                values = heirs
                    .iter()
                    .map(|&heir| (values[heir] - low) / growth)
                    .collect();
            }
            let keeps_order = self.rule.is_linear()
                || before
                    .iter()
                    .tuple_windows()
                    .all(|(&p, &q)| values[p] <= values[q] + 1e-6);
            if keeps_order && growth > 1e-12 {
                stretches.push(Stretch {
                    blocks: first..first + length,
                    heirs,
                    growth: growth.powf(1.0 / length as f64),
                });
            }
        }
        stretches
    }

    /// Repeats the stretch, relabelled, until every process is back in its role.
    fn cycle(&self, stretch: &Stretch, precision: &Ratio) -> Option<Cycle> {
        let identity = (0..stretch.heirs.len()).collect_vec();
        let next = |names: &Vec<usize>| {
            Some(names.iter().map(|&p| stretch.heirs[p]).collect_vec())
                .filter(|names| *names != identity)
        };
        let turns = std::iter::successors(Some(identity.clone()), next).collect_vec();
        let blocks = turns
            .iter()
            .flat_map(|names| {
                self.blocks[stretch.blocks.clone()]
                    .iter()
                    .map(|block| block.relabelled(names))
            })
            .collect_vec();
        let turn = |values: Vec<Ratio>, _| {
            let after = self.matrices[stretch.blocks.clone()]
                .iter()
                .fold(values, |values, matrix| apply(matrix, &values));
            stretch
                .heirs
                .iter()
                .map(|&heir| &after[heir] - &after[stretch.heirs[0]])
                .collect_vec()
        };
        let start = &self.states[stretch.blocks.start];
        let (mut root, eigenvector) = dominant(
            start.iter().map(|value| value - &start[0]).collect(),
            |values| turns.iter().fold(values, turn),
        )?;
        root.narrow_to(&(precision / Ratio::from(64)));
        loop {
            let degree = root.polynomial.len();
            let mut states = vec![
                eigenvector
                    .iter()
                    .map(|value| root.reduce(value))
                    .collect_vec(),
            ];
            for block in &blocks {
                states.push(
                    block.apply(&self.rule, &states[states.len() - 1], &mut |form| {
                        root.sign(form)
                    }),
                );
            }
            let shifts = states[0]
                .iter()
                .zip(&states[blocks.len()])
                .map(|(before, after)| minus(after, &times_z(before)))
                .collect_vec();
            if shifts
                .iter()
                .any(|shift| root.sign(&minus(shift, &shifts[0])).is_ne())
                || states[0].iter().all(|value| root.sign(value).is_eq())
            {
                return None;
            }
            // A smaller polynomial has shown itself, so the values have a shorter form.
            if root.polynomial.len() == degree {
                return Some(self.evidence(root, &blocks, states, precision));
            }
        }
    }

    fn evidence(
        &self,
        root: Root,
        blocks: &[Block],
        states: Vec<Vec<Polynomial>>,
        precision: &Ratio,
    ) -> Cycle {
        let graphs = blocks.iter().flat_map(|block| &block.graphs).enumerate();
        let rounds = graphs
            .map(|(index, graph)| Round {
                edges: graph.edges(),
                values: states[(index + 1) / self.algorithm.block].clone(),
            })
            .collect_vec();
        let rate = bracket_root(&root.low, rounds.len(), precision).0;
        Cycle {
            algorithm: self.algorithm.clone(),
            polynomial: root.polynomial,
            root: [root.low, root.high],
            initial: states[0].clone(),
            rounds,
            rate,
        }
    }
}

/// The greatest real eigenvalue z of `map` that shows in `start`, and its eigenvector as polynomials in z.
/// If μ is the least polynomial with μ(map)·start = 0, that vector is (μ(Z) / (Z − z))(map)·start.
fn dominant(
    start: Vec<Ratio>,
    map: impl Fn(Vec<Ratio>) -> Vec<Ratio>,
) -> Option<(Root, Vec<Polynomial>)> {
    let n = start.len();
    let mut powers = vec![start];
    // Gaussian elimination: each row is a reduced power, with the polynomial that gives it.
    let mut rows: Vec<(usize, Form, Polynomial)> = Vec::new();
    let least = loop {
        let (mut vector, mut polynomial) =
            (powers[rows.len()].clone(), basis(powers.len(), rows.len()));
        for (pivot, row, row_polynomial) in &rows {
            let factor = -(&vector[*pivot] / &row[*pivot]);
            (vector, polynomial) = (
                plus(&vector, &factor, row),
                plus(&polynomial, &factor, row_polynomial),
            );
        }
        let Some(pivot) = vector.iter().position(|value| !value.is_zero()) else {
            break polynomial;
        };
        powers.push(map(powers[rows.len()].clone()));
        rows.push((pivot, vector, polynomial));
    };
    let root = Root::greatest(&least)?;
    let entry = |p: usize| {
        (0..rows.len()).fold(Polynomial::new(), |sum, power| {
            plus(&sum, &powers[power][p], &least[power + 1..])
        })
    };
    let vector = (0..n).map(|p| root.reduce(&entry(p))).collect_vec();
    let size = vector
        .iter()
        .flatten()
        .map(Ratio::abs)
        .max()
        .filter(|size| !size.is_zero())?;
    Some((
        root,
        vector
            .iter()
            .map(|value| plus(&[], &(Ratio::ONE / &size), value))
            .collect(),
    ))
}

/// One turn of a cycle that keeps its size, as a plan with inputs from 0 to 1.
pub fn steady_plan(n: usize, cycle: &Cycle) -> Option<Plan> {
    let numbers = |values: &[Polynomial]| {
        values
            .iter()
            .map(|value| value.first().cloned().unwrap_or_default())
            .collect_vec()
    };
    let start = numbers(&cycle.initial);
    let (least, size) = (
        start.iter().min().filter(|_| cycle.root[0] == Ratio::ONE)?,
        spread(&start),
    );
    let scaled = |values: &[Polynomial]| {
        numbers(values)
            .into_iter()
            .map(|value| (value - least) / &size)
            .collect_vec()
    };
    let picks = Picks::Given(
        cycle
            .rounds
            .chunks(cycle.algorithm.block)
            .map(|block| scaled(&block[block.len() - 1].values))
            .collect(),
    );
    let pattern = cycle
        .rounds
        .iter()
        .map(|round| Graph::from_edges(n, &round.edges).ok())
        .collect::<Option<_>>()?;
    Some(Plan {
        initial: scaled(&cycle.initial),
        pattern,
        picks,
    })
}
