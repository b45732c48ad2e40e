//! The products of one block's graphs. An amortized algorithm sees only who has heard of whom at the
//! end of a block, so it acts on the product as the plain rule acts on one graph.

use hashbrown::HashSet;
use itertools::Itertools;

use super::enumerate;
use super::packed::{Packed, Relabelling};
use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::graph::{Graph, Set, everyone, heard_by, subsets};
use crate::vocabulary::limits;
use crate::vocabulary::model::Model;

pub struct Products {
    n: usize,
    pub graphs: Vec<Packed>,
    /// Per product, its representative in the last round and the relabelling that leads from there.
    origins: Vec<(u32, u32)>,
    rounds: Vec<Vec<Representative>>,
    relabellings: Vec<Relabelling>,
}

#[derive(Clone, Copy)]
struct Representative {
    product: Packed,
    outages: usize,
    parent: usize,
    last: Packed,
}

/// A set of graphs. Nearly all products repeat, so lookups are the whole cost, and up to n=5 they are one bit each.
enum Seen {
    Bits(Vec<u64>),
    Hashed(HashSet<Packed>),
}

impl Seen {
    fn new(n: usize) -> Self {
        if n <= 5 {
            Self::Bits(vec![0; 1 << (5 * n).saturating_sub(6)])
        } else {
            Self::Hashed(HashSet::new())
        }
    }

    /// The word and the bit of a graph whose rows have five bits each.
    #[inline]
    fn place(graph: Packed) -> (usize, u64) {
        let index = (0..5).fold(0, |index, q| index | graph.0 >> (3 * q) & 31 << (5 * q));
        (index as usize / 64, 1 << (index % 64))
    }

    #[inline]
    fn contains(&self, graph: Packed) -> bool {
        let (word, bit) = Self::place(graph);
        match self {
            Self::Bits(words) => words[word] & bit != 0,
            Self::Hashed(graphs) => graphs.contains(&graph),
        }
    }

    fn insert(&mut self, graph: Packed) -> bool {
        let (word, bit) = Self::place(graph);
        match self {
            Self::Bits(words) => {
                let is_new = words[word] & bit == 0;
                words[word] |= bit;
                is_new
            }
            Self::Hashed(graphs) => graphs.insert(graph),
        }
    }
}

impl Products {
    /// In a symmetric model a relabelled product is a product of relabelled graphs. So it is enough to
    /// extend one product of each class, by every labelled graph, and to relabel the results.
    pub fn new(model: &Model, block: usize, outages: usize, budget: &Budget) -> Result<Self> {
        let n = model.n();
        let mut products = Self {
            n,
            graphs: Vec::new(),
            origins: Vec::new(),
            rounds: Vec::new(),
            relabellings: Vec::new(),
        };
        if (block, outages) == (1, 0) {
            products.graphs = enumerate::packed(model, budget)?;
            return Ok(products);
        }
        products.relabellings = Relabelling::allowed(n, model.is_symmetric());
        let listed = if model.is_upward_closed() {
            Vec::new()
        } else {
            enumerate::packed(model, budget)?
        };
        let identity = Packed::from_rows(Graph::empty(n).rows());
        let mut current = vec![Representative {
            product: identity,
            outages: 0,
            parent: 0,
            last: identity,
        }];
        for round in 0..block {
            budget.report("multiplying graphs", round, block);
            current = products.extend(&current, model, &listed, outages, budget)?;
            products.rounds.push(current.clone());
        }
        Ok(products)
    }

    /// Enough graphs for a rule that reads only the least and the greatest value, on sorted states, in a model that is
    /// closed under adding edges. Hearing all the places between those two changes nothing and stays in the model,
    /// so each row can be an interval: (n!)² graphs at most, against 2^(n²−n).
    pub fn intervals(model: &Model) -> Result<Self> {
        let n = model.n();
        let around = |q: usize| {
            (0..=q)
                .cartesian_product(q..n)
                .map(|(low, high)| everyone(high + 1 - low) << low)
        };
        let options = (0..n)
            .map(|q| around(q).map(|row| (row, row)).collect_vec())
            .collect_vec();
        let count = options.iter().map(Vec::len).product();
        limits::at_most(
            &format!("at n={n}, the number of moves"),
            count,
            limits::LISTED_GRAPHS,
        )?;
        let mut graphs = Vec::new();
        combine(&options, Packed(0), Packed(0), &mut |graph, _| {
            graphs.extend(model.contains_rows(&graph.rows()[..n]).then_some(graph))
        });
        Ok(Self {
            n,
            graphs,
            origins: Vec::new(),
            rounds: Vec::new(),
            relabellings: Vec::new(),
        })
    }

    fn extend(
        &mut self,
        current: &[Representative],
        model: &Model,
        listed: &[Packed],
        outages: usize,
        budget: &Budget,
    ) -> Result<Vec<Representative>> {
        let n = self.n;
        let (mut next, mut seen) = (Vec::new(), Seen::new(n));
        self.graphs.clear();
        self.origins.clear();
        // Fewer outages come first: a product is kept with the least that it needs, which leaves the most.
        let steps = current.iter().enumerate().flat_map(|(parent, from)| {
            [
                (from.outages, parent, false),
                (from.outages + 1, parent, true),
            ]
        });
        for (used, parent, is_outage) in steps.filter(|step| step.0 <= outages).sorted() {
            budget.check()?;
            let rows = current[parent].product.rows();
            let mut offer = |product: Packed, last: Packed| {
                let is_open = self.graphs.len() <= limits::LISTED_GRAPHS;
                if is_open
                    && !seen.contains(product)
                    && (is_outage || !listed.is_empty() || model.contains_rows(&last.rows()[..n]))
                {
                    for (index, relabelling) in self.relabellings.iter().enumerate() {
                        let relabelled = relabelling.graph(product);
                        if seen.insert(relabelled) {
                            self.graphs.push(relabelled);
                            self.origins.push((next.len() as u32, index as u32));
                        }
                    }
                    next.push(Representative {
                        product,
                        outages: used,
                        parent,
                        last,
                    });
                }
            };
            if is_outage || listed.is_empty() {
                let options = widest_rows(&rows[..n]);
                let combinations = options
                    .iter()
                    .fold(1usize, |count, row| count.saturating_mul(row.len()));
                limits::at_most(
                    &format!("at n={n}, the number of ways to extend a product"),
                    combinations,
                    limits::LISTED_GRAPHS,
                )?;
                combine(&options, Packed(0), Packed(0), &mut offer);
            } else {
                let unions: Vec<Set> = (0..=everyone(n)).map(|set| heard_by(&rows, set)).collect();
                listed.iter().for_each(|&last| {
                    offer(
                        Packed::from_rows(&last.rows().map(|row| unions[row as usize])),
                        last,
                    )
                });
            }
            limits::at_most(
                &format!("at n={n}, the number of products of a block"),
                self.graphs.len(),
                limits::LISTED_GRAPHS,
            )?;
        }
        Ok(next)
    }

    /// The graphs of single rounds whose product is `self.graphs[index]`.
    pub fn pattern(&self, index: usize) -> Vec<Graph> {
        let Some(&(representative, relabelling)) = self.origins.get(index) else {
            return vec![self.graphs[index].graph(self.n)];
        };
        let mut at = representative as usize;
        let mut pattern = Vec::new();
        for round in self.rounds.iter().rev() {
            pattern.push(
                self.relabellings[relabelling as usize]
                    .graph(round[at].last)
                    .graph(self.n),
            );
            at = round[at].parent;
        }
        pattern.reverse();
        pattern
    }
}

/// Per process, each set that it can have heard of after one more round, with the widest row that gives it.
/// If a model is closed under adding edges, some graph has a given effect exactly when the widest has.
fn widest_rows(product: &[Set]) -> Vec<Vec<(Set, Set)>> {
    let n = product.len();
    let widest = |union: Set| {
        (0..n)
            .filter(|&p| product[p] & !union == 0)
            .fold(0, |row, p| row | 1 << p)
    };
    let unions = |q: usize| {
        subsets(everyone(n))
            .map(|row| heard_by(product, row | 1 << q))
            .sorted()
            .dedup()
    };
    (0..n)
        .map(|q| unions(q).map(|union| (union, widest(union))).collect())
        .collect()
}

fn combine(
    options: &[Vec<(Set, Set)>],
    product: Packed,
    last: Packed,
    offer: &mut impl FnMut(Packed, Packed),
) {
    let Some((row_options, earlier)) = options.split_last() else {
        return offer(product, last);
    };
    for &(union, row) in row_options {
        combine(
            earlier,
            Packed(product.0 << 8 | union),
            Packed(last.0 << 8 | row),
            offer,
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{naive_products, sample_models};

    #[test]
    fn agrees_with_multiplying_every_pattern() {
        for (model, (block, outages)) in
            sample_models(3, 12)
                .iter()
                .cartesian_product([(1, 1), (2, 0), (2, 1), (3, 0), (3, 1)])
        {
            let products = Products::new(model, block, outages, &Budget::default()).unwrap();
            assert_eq!(
                products
                    .graphs
                    .iter()
                    .map(|graph| graph.graph(3))
                    .sorted()
                    .collect_vec(),
                naive_products(model, block, outages)
            );
            for (index, product) in products.graphs.iter().enumerate() {
                let pattern = products.pattern(index);
                assert!(
                    pattern
                        .iter()
                        .filter(|graph| !model.contains(graph))
                        .count()
                        <= outages
                );
                assert_eq!(
                    pattern
                        .iter()
                        .fold(Graph::empty(3), |product, graph| product.then(graph)),
                    product.graph(3)
                );
            }
        }
    }

    #[test]
    fn intervals_give_the_same_moves_as_all_graphs() {
        let budget = Budget::default();
        for (name, rule) in ["rooted", "nonsplit", "strong", "async:1", "link-faults:5"]
            .into_iter()
            .cartesian_product(["midpoint", "own/2 + max/2"])
        {
            let model = Model::named(name, 4).unwrap();
            let dynamics = crate::engine::shared::listing::dynamics::Dynamics::new(
                &model,
                &rule.parse().unwrap(),
                &budget,
            )
            .unwrap();
            let moves = |products: Products| {
                dynamics
                    .list_moves(&products, &dynamics.cells()[0], false)
                    .iter()
                    .map(|step| step.actions)
                    .sorted()
                    .collect_vec()
            };
            assert_eq!(
                moves(Products::intervals(&model).unwrap()),
                moves(Products::new(&model, 1, 0, &budget).unwrap())
            );
        }
    }

    #[test]
    fn two_rooted_graphs_give_37_of_the_39_nonsplit_ones() {
        assert_eq!(
            Products::new(
                &Model::named("rooted", 3).unwrap(),
                2,
                0,
                &Budget::default()
            )
            .unwrap()
            .graphs
            .len(),
            37
        );
    }
}
