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

impl Products {
    /// In a symmetric model a relabelled product is a product of relabelled graphs. So it is enough to
    /// extend one product of each class, by every labelled graph, and to relabel the results.
    pub fn new(model: &Model, block: usize, outages: usize, budget: &Budget) -> Result<Self> {
        let n = model.n();
        let mut products =
            Self { n, graphs: Vec::new(), origins: Vec::new(), rounds: Vec::new(), relabellings: Vec::new() };
        if (block, outages) == (1, 0) {
            products.graphs = enumerate::packed(model, budget)?;
            return Ok(products);
        }
        products.relabellings = Relabelling::allowed(n, model.is_symmetric());
        let listed = if model.is_upward_closed() { Vec::new() } else { enumerate::packed(model, budget)? };
        let identity = Packed::from_rows(Graph::empty(n).rows());
        let mut current = vec![Representative { product: identity, outages: 0, parent: 0, last: identity }];
        for round in 0..block {
            budget.report("multiplying graphs", round, block);
            current = products.extend(&current, model, &listed, outages, budget)?;
            products.rounds.push(current.clone());
        }
        Ok(products)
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
        let (mut next, mut seen) = (Vec::new(), HashSet::new());
        self.graphs.clear();
        self.origins.clear();
        // Fewer outages come first: a product is kept with the least that it needs, which leaves the most.
        let steps = current
            .iter()
            .enumerate()
            .flat_map(|(parent, from)| [(from.outages, parent, false), (from.outages + 1, parent, true)]);
        for (used, parent, is_outage) in steps.filter(|step| step.0 <= outages).sorted() {
            budget.check()?;
            let rows = current[parent].product.rows();
            let mut offer = |product: Packed, last: Packed| {
                let is_open = self.graphs.len() <= limits::LISTED_GRAPHS;
                if is_open
                    && !seen.contains(&product)
                    && (is_outage || !listed.is_empty() || model.contains_rows(&last.rows()[..n]))
                {
                    for (index, relabelling) in self.relabellings.iter().enumerate() {
                        let relabelled = relabelling.graph(product);
                        if seen.insert(relabelled) {
                            self.graphs.push(relabelled);
                            self.origins.push((next.len() as u32, index as u32));
                        }
                    }
                    next.push(Representative { product, outages: used, parent, last });
                }
            };
            if is_outage || listed.is_empty() {
                let options = widest_rows(&rows[..n]);
                let combinations = options.iter().fold(1usize, |count, row| count.saturating_mul(row.len()));
                limits::at_most(
                    &format!("at n={n}, the number of ways to extend a product"),
                    combinations,
                    limits::LISTED_GRAPHS,
                )?;
                combine(&options, Packed(0), Packed(0), &mut offer);
            } else {
                let unions: Vec<Set> = (0..=everyone(n)).map(|set| heard_by(&rows, set)).collect();
                listed
                    .iter()
                    .for_each(|&last| offer(Packed::from_rows(&last.rows().map(|row| unions[row as usize])), last));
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
            pattern.push(self.relabellings[relabelling as usize].graph(round[at].last).graph(self.n));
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
    let widest = |union: Set| (0..n).filter(|&p| product[p] & !union == 0).fold(0, |row, p| row | 1 << p);
    let unions = |q: usize| subsets(everyone(n)).map(|row| heard_by(product, row | 1 << q)).sorted().dedup();
    (0..n).map(|q| unions(q).map(|union| (union, widest(union))).collect()).collect()
}

fn combine(options: &[Vec<(Set, Set)>], product: Packed, last: Packed, offer: &mut impl FnMut(Packed, Packed)) {
    let Some((row_options, earlier)) = options.split_last() else {
        return offer(product, last);
    };
    for &(union, row) in row_options {
        combine(earlier, Packed(product.0 << 8 | union), Packed(last.0 << 8 | row), offer);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{naive_products, sample_models};

    #[test]
    fn agrees_with_multiplying_every_pattern() {
        for (model, (block, outages)) in
            sample_models(3, 12).iter().cartesian_product([(1, 1), (2, 0), (2, 1), (3, 0), (3, 1)])
        {
            let products = Products::new(model, block, outages, &Budget::default()).unwrap();
            assert_eq!(
                products.graphs.iter().map(|graph| graph.graph(3)).sorted().collect_vec(),
                naive_products(model, block, outages)
            );
            for (index, product) in products.graphs.iter().enumerate() {
                let pattern = products.pattern(index);
                assert!(pattern.iter().filter(|graph| !model.contains(graph)).count() <= outages);
                assert_eq!(
                    pattern.iter().fold(Graph::empty(3), |product, graph| product.then(graph)),
                    product.graph(3)
                );
            }
        }
    }

    #[test]
    fn two_rooted_graphs_give_37_of_the_39_nonsplit_ones() {
        assert_eq!(
            Products::new(&Model::named("rooted", 3).unwrap(), 2, 0, &Budget::default()).unwrap().graphs.len(),
            37
        );
    }
}
