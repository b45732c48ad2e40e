//! What the rounds of one block can do: all products, or what two processes can have heard of.
//!
//! In a model that is closed under adding edges, some graph has a given effect exactly if the graph with
//! the most edges that has no greater effect is in the model and has it. So those models need no list.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use itertools::Itertools;

use super::graph::{self, Rows, Set, all, has, heard};
use super::network::Network;
use super::rejection::Result;
use crate::vocabulary::algorithm::Algorithm;
use crate::vocabulary::expression::Term;
use crate::vocabulary::families::Family;
use crate::vocabulary::limits;
use crate::vocabulary::rule::Rule;

pub type Pair = [Set; 2];

/// All that the two sets can hear in one round.
pub fn earlier(network: &Network, pair: Pair) -> Result<BTreeSet<Pair>> {
    network.budget.check()?;
    let effect = |rows: &Rows| pair.map(|set| heard(rows, set));
    if !network.is_upward_closed() {
        return Ok(network.graphs()?.iter().map(effect).unique().collect());
    }
    network.check_listable()?;
    let n = network.n;
    let [first, second] = pair.map(|set| {
        (0..=all(n))
            .filter(|wider| wider & set == set)
            .collect_vec()
    });
    let widest = |(&a, &b): (&Set, &Set)| -> Rows {
        (0..n).map(|q| if has(pair[0], q) { a } else { all(n) } & if has(pair[1], q) { b } else { all(n) }).collect()
    };
    Ok(first
        .iter()
        .cartesian_product(&second)
        .map(widest)
        .filter(|rows| network.contains(rows))
        .map(|rows| effect(&rows))
        .collect())
}

/// Each two processes, with each two sets that they can have heard of at the end of the same block.
pub fn endings(network: &Network, algorithm: &Algorithm) -> Result<Vec<([usize; 2], Pair)>> {
    let anything = Network::named(network.n, Family::All, &network.budget);
    let (mut known, mut endings) = (HashMap::new(), Vec::new());
    for processes in (0..network.n).array_combinations::<2>() {
        // Each pair with the fewest outages that lead to it.
        let mut pairs = BTreeMap::from([(processes.map(|p| 1 << p), 0)]);
        for _ in 0..algorithm.block {
            network.budget.check()?;
            let mut next = BTreeMap::new();
            for ((pair, used), cost) in pairs.into_iter().cartesian_product([0, 1]) {
                if used + cost > algorithm.outages {
                    continue;
                }
                if !known.contains_key(&(pair, cost)) {
                    known.insert((pair, cost), earlier([network, &anything][cost], pair)?);
                }
                for &before in &known[&(pair, cost)] {
                    let least = next.entry(before).or_insert(used + cost);
                    *least = (used + cost).min(*least);
                }
            }
            pairs = next;
        }
        endings.extend(pairs.into_keys().map(|pair| (processes, pair)));
    }
    Ok(endings)
}

/// The products of the graphs of one block: all, or enough to give every move on sorted states.
pub fn products(network: &Network, algorithm: &Algorithm) -> Result<Rc<Vec<Rows>>> {
    let key = (algorithm.block, algorithm.outages);
    if key == (1, 0) && network.is_upward_closed() && reads_only_extremes(&algorithm.rule) {
        return intervals(network).map(Rc::new);
    }
    if let Some(products) = network.products.borrow().get(&key) {
        return Ok(products.clone());
    }
    let products = Rc::new(if key == (1, 0) {
        network.graphs()?.to_vec()
    } else {
        multiply(network, algorithm)?
    });
    network.products.borrow_mut().insert(key, products.clone());
    Ok(products)
}

fn reads_only_extremes(rule: &Rule) -> bool {
    match rule {
        Rule::Custom(_, expression) => expression
            .terms()
            .iter()
            .all(|term| [Term::Own, Term::MIN, Term::MAX].contains(term)),
        _ => matches!(rule, Rule::Midpoint | Rule::Safe(_)),
    }
}

/// The graphs in which each row is an interval. Filling a row's gaps keeps its least and its greatest place.
fn intervals(network: &Network) -> Result<Vec<Rows>> {
    let n = network.n;
    let is_interval = |row: &Set| ((row >> row.trailing_zeros()) + 1).is_power_of_two();
    let rows = (0..n)
        .map(|q| {
            (1..=all(n))
                .filter(|&row| has(row, q))
                .filter(is_interval)
                .collect_vec()
        })
        .collect_vec();
    limits::at_most(
        "the number of moves that the checker lists",
        rows.iter().map(Vec::len).product(),
        limits::LISTED_GRAPHS,
    )?;
    Ok(rows
        .into_iter()
        .multi_cartesian_product()
        .map(Rows::from_vec)
        .filter(|rows| network.contains(rows))
        .collect())
}

/// A relabelled product is the product of the relabelled graphs, so only one of each class is extended.
fn multiply(network: &Network, algorithm: &Algorithm) -> Result<Vec<Rows>> {
    let (anything, relabellings) = (
        Network::named(network.n, Family::All, &network.budget),
        network.relabellings(),
    );
    let (mut classes, mut reached) = (vec![(0, graph::silent(network.n))], HashSet::new());
    for _ in 0..algorithm.block {
        reached.clear();
        let mut next = Vec::new();
        let steps = classes
            .iter()
            .flat_map(|(used, product)| [(*used, false, product), (used + 1, true, product)]);
        // Fewest outages first, so that a product is kept with the most that it can have left.
        for (used, is_outage, product) in steps.filter(|step| step.0 <= algorithm.outages).sorted()
        {
            network.budget.check()?;
            let source = if is_outage { &anything } else { network };
            for_each_last(source, product, &mut |last, longer| {
                if !reached.contains(longer) && source.contains(last) {
                    reached.extend(
                        relabellings
                            .iter()
                            .map(|names| graph::renamed(longer, names)),
                    );
                    next.push((used, longer.clone()));
                }
                Ok(limits::at_most(
                    "the number of products that the checker lists",
                    reached.len(),
                    limits::LISTED_GRAPHS,
                )?)
            })?;
        }
        classes = next;
    }
    Ok(reached.into_iter().sorted().collect())
}

/// Visits enough candidates for the next graph to give every longer product, each with that product.
fn for_each_last(
    network: &Network,
    product: &Rows,
    visit: &mut dyn FnMut(&Rows, &Rows) -> Result<()>,
) -> Result<()> {
    if !network.is_upward_closed() {
        return network
            .graphs()?
            .iter()
            .try_for_each(|last| visit(last, &graph::then(product, last)));
    }
    let n = network.n;
    let is_widest =
        |row: Set| (0..n).all(|p| has(row, p) || product[p] & !heard(product, row) != 0);
    let widest = (0..=all(n))
        .filter(|&row| is_widest(row))
        .map(|row| (row, heard(product, row)))
        .collect_vec();
    fn extend(
        widest: &[(Set, Set)],
        q: usize,
        rows: &mut [Rows; 2],
        visit: &mut dyn FnMut(&Rows, &Rows) -> Result<()>,
    ) -> Result<()> {
        if q == rows[0].len() {
            return visit(&rows[0], &rows[1]);
        }
        widest
            .iter()
            .filter(|(row, _)| has(*row, q))
            .try_for_each(|&(row, union)| {
                (rows[0][q], rows[1][q]) = (row, union);
                extend(widest, q + 1, rows, visit)
            })
    }
    let ways = (0..n).fold(1usize, |ways, q| {
        ways.saturating_mul(widest.iter().filter(|(row, _)| has(*row, q)).count())
    });
    limits::at_most(
        "the number of ways in which the checker extends a product",
        ways,
        limits::LISTED_GRAPHS,
    )?;
    extend(&widest, 0, &mut [product.clone(), product.clone()], visit)
}
