//! Upper bounds on real inputs: polytopes that each block maps into the next ones.

use std::collections::BTreeMap;

use itertools::Itertools;
use rayon::prelude::*;

use super::cone::Cone;
use super::moves::{Actions, Move, Order};
use super::network::Network;
use super::pieces::{Piece, places};
use super::rejection::{Result, Site, rejected, require};
use super::rule::{Sign, Value, is_linear, minus};
use super::statement::power;
use super::states::{Address, Layout, Leaf, States};
use super::{blocks, safeness};
use crate::evidence::certificates::{HullBound, InvariantSet};
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::integer::{Int, Vector, common_denominator, dot, primitive, scaled};
use crate::vocabulary::limits;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

fn layout<'a>(network: &'a Network, algorithm: &'a Algorithm) -> Result<Layout<'a>> {
    require!(
        algorithm.quantize.is_none(),
        "polytopes say nothing about a quantized algorithm"
    );
    limits::at_most(
        "for a bound by polytopes, n",
        network.n,
        limits::EXACT_PROCESSES,
    )?;
    safeness::check(network.n, &algorithm.rule, &Ratio::ZERO, &network.budget)?;
    Ok(Layout {
        n: network.n,
        rule: &algorithm.rule,
        is_symmetric: network.is_symmetric(),
        budget: &network.budget,
    })
}

pub fn check_bound(network: &Network, bound: &HullBound) -> Result<()> {
    let HullBound {
        algorithm,
        rounds,
        spread,
        bounds,
        states,
    } = bound;
    let layout = layout(network, algorithm)?;
    require!(
        states.len() == bounds.len().saturating_sub(1),
        "{} bounds do not fit {} sets of states",
        bounds.len(),
        states.len()
    );
    // Rules commute with scaling, so the bounds of consecutive stretches multiply.
    let after = |blocks: usize| {
        blocks
            .checked_sub(1)
            .map_or(Ratio::ONE, |index| bounds[index].clone())
    };
    let (blocks, known) = (rounds / algorithm.block, bounds.len().max(1));
    let implied = power(&after(bounds.len()), blocks / known)? * after(blocks % known);
    require!(
        implied <= *spread,
        "the bounds give a spread of {} after {rounds} rounds, not {}",
        implied.brief(),
        spread.brief()
    );
    if bounds.is_empty() {
        return Ok(());
    }
    let inputs = layout.inputs()?;
    let sets = states.par_iter().enumerate().map(|(index, cells)| {
        layout
            .read(cells)
            .map_err(|error| error.at(Site::Round((index + 1) * algorithm.block)))
    });
    let sets: Vec<States> = sets.collect::<Vec<_>>().into_iter().try_collect()?;
    let levels = [&inputs]
        .into_iter()
        .chain(sets.iter().map(|set| &set.leaves))
        .collect_vec();
    let block = Block::new(
        network,
        algorithm,
        layout,
        levels.iter().copied().flatten(),
        !sets.is_empty(),
    )?;
    let check_level = |(index, leaves): (usize, &&Vec<Leaf>)| {
        let round = (index + 1) * algorithm.block;
        let widest = block.widest(leaves)?;
        require!(
            widest <= bounds[index],
            Site::Round(round) => "the spread can reach {}, which is above the bound {}",
            widest.brief(),
            bounds[index].brief()
        );
        sets.get(index)
            .map_or(Ok(()), |next| block.check_images(leaves, next, &Ratio::ONE))
            .map_err(|error| error.at(Site::Round(round)))
    };
    levels
        .par_iter()
        .enumerate()
        .map(check_level)
        .find_first(Result::is_err)
        .unwrap_or(Ok(()))
}

/// After k blocks every state lies in factor^k times a bounded set.
pub fn check_invariant(network: &Network, set: &InvariantSet) -> Result<()> {
    let InvariantSet {
        algorithm,
        rate,
        factor,
        states,
    } = set;
    let layout = layout(network, algorithm)?;
    require!(
        rate.sign().is_gt() && factor.sign().is_gt(),
        "the rate and the factor must be positive"
    );
    require!(
        power(rate, algorithm.block)? >= *factor,
        "a factor of {} per block does not give the rate {}",
        factor.brief(),
        rate.brief()
    );
    let (states, values) = (layout.read(states)?, places(network.n));
    for Leaf { order, piece } in layout.inputs()? {
        piece.for_each(
            layout.budget,
            &|sign| states.route(order.clone(), &values, sign),
            &mut |part, address| {
                require!(
                    states.holds(&address, part.vertices().cloned()),
                    "an input with the order {order:?} lies outside the set"
                );
                Ok(())
            },
        )?;
    }
    Block::new(network, algorithm, layout, states.leaves.iter(), true)?.check_images(
        &states.leaves,
        &states,
        factor,
    )
}

struct Options {
    actions: Actions,
    moves: Vec<Move>,
    pairs: Vec<[u16; 2]>,
}

/// What one block can do to the states of each order.
struct Block<'a> {
    layout: Layout<'a>,
    options: BTreeMap<Order, Options>,
}

impl<'a> Block<'a> {
    fn new<'b>(
        network: &Network,
        algorithm: &Algorithm,
        layout: Layout<'a>,
        leaves: impl Iterator<Item = &'b Leaf>,
        with_moves: bool,
    ) -> Result<Self> {
        let endings = blocks::endings(network, algorithm)?;
        let products = if with_moves {
            blocks::products(network, algorithm)?
        } else {
            Default::default()
        };
        let mut options = BTreeMap::new();
        for order in leaves.map(|leaf| &leaf.order).unique() {
            network.budget.check()?;
            let actions = Actions::new(layout.rule, order);
            options.insert(
                order.clone(),
                Options {
                    moves: actions.moves(&products, layout.is_symmetric),
                    pairs: actions.pairs(&endings),
                    actions,
                },
            );
        }
        Ok(Self { layout, options })
    }

    /// The greatest difference of two values one block after `leaves`. On each piece it is greatest at a vertex.
    fn widest(&self, leaves: &[Leaf]) -> Result<Ratio> {
        let mut widest = Ratio::ZERO;
        for Leaf { order, piece } in leaves {
            let Options { actions, pairs, .. } = &self.options[order];
            for &[high, low] in pairs {
                let gap = |sign: &mut Sign| {
                    Ok(minus(
                        &actions.range(high, sign)?[1],
                        &actions.range(low, sign)?[0],
                    ))
                };
                piece.for_each(self.layout.budget, &gap, &mut |part, gap| {
                    let map = Map::new(&[gap], &Ratio::ONE);
                    for point in part.vertices().map(|vertex| map.apply(vertex)) {
                        if &point[1] * &widest.denominator() > &point[0] * &widest.numerator() {
                            widest = Ratio::of(&point[1], &point[0]);
                        }
                    }
                    Ok(())
                })?;
            }
        }
        Ok(widest)
    }

    /// That every move takes `leaves` into `factor` times `next`.
    fn check_images(&self, leaves: &[Leaf], next: &States, factor: &Ratio) -> Result<()> {
        let work = leaves
            .iter()
            .flat_map(|leaf| {
                self.options[&leaf.order]
                    .moves
                    .iter()
                    .map(move |step| (leaf, step))
            })
            .collect_vec();
        work.par_iter()
            .map(|(leaf, step)| self.check_move(leaf, step, next, factor))
            .find_first(Result::is_err)
            .unwrap_or(Ok(()))
    }

    fn check_move(&self, leaf: &Leaf, step: &Move, next: &States, factor: &Ratio) -> Result<()> {
        let (
            Layout {
                n, rule, budget, ..
            },
            actions,
        ) = (&self.layout, &self.options[&leaf.order].actions);
        let ranges = |sign: &mut Sign| {
            step.iter()
                .map(|&action| actions.range(action, sign))
                .collect::<Result<Vec<_>, _>>()
        };
        let arrive = |values: &[Value], sign: &mut Sign| {
            let (order, by_place) = self.layout.arrange(values, sign)?;
            Ok((next.route(order, &by_place, sign)?, by_place))
        };
        let holds =
            |address: Address, by_place: &[Value], vertices: &mut dyn Iterator<Item = &Vector>| {
                let map = Map::new(&by_place[1..], factor);
                let is_held = next.holds(&address, vertices.map(|vertex| map.apply(vertex)));
                require!(
                    is_held,
                    "a state with the order {:?} moves outside region {} of the order {:?}",
                    leaf.order,
                    address.1,
                    address.0
                );
                Ok(())
            };
        let mut check_piece = |part: &Cone, (address, by_place): (Address, Vec<Value>)| {
            holds(address, &by_place, &mut part.vertices())
        };
        let lows = |ranges: Vec<[Value; 2]>| ranges.into_iter().map(|[low, _]| low).collect_vec();
        let unforced = |_| rejected("the rule compares values where it must not");
        if is_linear(rule) {
            // A linear map takes a hull to the hull of its vertices' images.
            budget.check()?;
            let map = Map::new(&lows(ranges(&mut Err).map_err(unforced)?), factor);
            let address = (leaf.order.clone(), 0);
            let is_held = next.holds(
                &address,
                leaf.piece
                    .polytope
                    .vertices()
                    .map(|vertex| shifted(map.apply(vertex), self.layout.is_symmetric)),
            );
            require!(is_held, "a vertex moves outside the next polytope");
            Ok(())
        } else if matches!(rule, Rule::Safe(rho) if *rho != Ratio::new(1, 2)) {
            // Both ends of each range are linear, so all picks lie in the hull of the ends picked at the vertices.
            let choices = ranges(&mut Err)
                .map_err(unforced)?
                .into_iter()
                .map(|ends| ends.into_iter().dedup().collect_vec())
                .multi_cartesian_product();
            let maps = choices
                .map(|values| Map::new(&values, &Ratio::ONE))
                .collect_vec();
            let corners = leaf
                .piece
                .polytope
                .vertices()
                .cartesian_product(&maps)
                .map(|(vertex, map)| primitive(shifted(map.apply(vertex), false)));
            let picked = places(*n);
            Piece::hull(*n, corners.unique(), None, budget)?.for_each(
                budget,
                &|sign| arrive(&picked, sign),
                &mut check_piece,
            )
        } else {
            leaf.piece.for_each(
                budget,
                &|sign| arrive(&lows(ranges(sign)?), sign),
                &mut check_piece,
            )
        }
    }
}

/// The state for a denominator followed by all n values.
fn shifted(mut point: Vector, sort: bool) -> Vector {
    if sort {
        point[1..].sort_unstable();
    }
    let first = point.remove(1);
    point[1..]
        .iter_mut()
        .for_each(|value| *value = &*value - &first);
    point
}

/// Forms divided by a positive factor, in integers.
struct Map {
    denominator: Int,
    rows: Vec<Vector>,
}

impl Map {
    fn new(forms: &[Value], factor: &Ratio) -> Self {
        let scale = common_denominator(forms.iter().flatten());
        let rows = forms
            .iter()
            .map(|form| scaled(form, &(&scale * &factor.denominator())))
            .collect();
        Self {
            denominator: &scale * &factor.numerator(),
            rows,
        }
    }

    /// The denominator, and then the value of each form.
    fn apply(&self, state: &Vector) -> Vector {
        [&self.denominator * &state[0]]
            .into_iter()
            .chain(self.rows.iter().map(|row| dot(row, state)))
            .collect()
    }
}
