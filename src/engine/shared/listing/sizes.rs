//! The sizes of the sets that two disjoint sets of processes have heard of, followed backwards.
//!
//! In a model that is closed under relabelling and under adding edges, the sizes alone decide what is possible:
//! one membership test of the widest graph stands for all graphs with those sizes. That leaves n² states of the
//! 3ⁿ pairs of sets. Any other model is followed in such a model that holds it, which gives a bound.
//!
//! Larger sets hear no less, so only the least pairs of sizes are kept. Sets that share a process count as
//! any sizes that add up to n + 1: in a sorted state, that is how far the shared one lies from both ends.

use itertools::Itertools;

use crate::vocabulary::budget::Budget;
use crate::vocabulary::error::Result;
use crate::vocabulary::families::Family;
use crate::vocabulary::graph::{Graph, Set, everyone};
use crate::vocabulary::model::Model;

/// The sizes of two sets: one of the first processes, and one of the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sizes {
    pub low: usize,
    pub high: usize,
}

impl Sizes {
    /// Those of two processes.
    pub const SINGLE: Self = Self { low: 1, high: 1 };

    /// All that two disjoint sets of `n` processes can have.
    pub fn disjoint(n: usize) -> impl Iterator<Item = Self> {
        (1..n).flat_map(move |low| (1..=n - low).map(move |high| Self { low, high }))
    }

    pub fn have_met(self, n: usize) -> bool {
        self.low + self.high > n
    }

    /// Whether both sets are at most as large as those of `other`.
    fn are_within(self, other: Self) -> bool {
        self.low <= other.low && self.high <= other.high
    }
}

/// One value for each pair of sizes up to n.
#[derive(Clone, PartialEq)]
pub struct BySizes<T> {
    n: usize,
    entries: Vec<T>,
}

impl<T: Clone> BySizes<T> {
    pub fn filled(n: usize, value: T) -> Self {
        let entries = vec![value; (n + 1) * (n + 1)];
        Self { n, entries }
    }

    /// Sets that have met get the value `met`.
    pub fn tabulate(n: usize, met: T, mut value_of: impl FnMut(Sizes) -> T) -> Self {
        let mut table = Self::filled(n, met);
        for sizes in Sizes::disjoint(n) {
            table[sizes] = value_of(sizes);
        }
        table
    }

    pub fn n(&self) -> usize {
        self.n
    }

    pub fn map<U>(&self, change: impl FnMut(&T) -> U) -> BySizes<U> {
        let entries = self.entries.iter().map(change).collect();
        BySizes { n: self.n, entries }
    }
}

impl<T> std::ops::Index<Sizes> for BySizes<T> {
    type Output = T;

    fn index(&self, sizes: Sizes) -> &T {
        &self.entries[sizes.low * (self.n + 1) + sizes.high]
    }
}

impl<T> std::ops::IndexMut<Sizes> for BySizes<T> {
    fn index_mut(&mut self, sizes: Sizes) -> &mut T {
        &mut self.entries[sizes.low * (self.n + 1) + sizes.high]
    }
}

/// The closed model in which the sizes are followed.
#[derive(Clone, Copy)]
pub struct Cover {
    pub family: Family,
    pub n: usize,
}

impl Cover {
    pub fn of(model: &Model) -> Self {
        Self {
            family: model.cover(),
            n: model.n(),
        }
    }

    pub fn contains(self, graph: &Graph) -> bool {
        self.family.contains(graph.rows())
    }

    /// The graph with the most edges in which disjoint sets of these `sizes` hear no more than `heard`.
    pub fn widest(self, sizes: Sizes, heard: Sizes) -> Graph {
        let n = self.n;
        Graph::from_rows((0..n).map(|q| match q {
            _ if q < sizes.low => everyone(heard.low),
            _ if q >= n - sizes.high => last(heard.high, n),
            _ => everyone(n),
        }))
    }

    /// The least that disjoint sets of these sizes can hear in one round.
    pub fn in_one_round(self, sizes: Sizes) -> Vec<Sizes> {
        let n = self.n;
        let mut least: Vec<Sizes> = Vec::new();

        for low in sizes.low..=n + 1 - sizes.high {
            let is_possible = |&high: &usize| {
                let heard = Sizes { low, high };
                heard.have_met(n) || self.contains(&self.widest(sizes, heard))
            };

            // Hearing more only adds edges, so the possible sizes are the greater ones.
            let end = least.last().map_or(n + 2 - low, |found| found.high);
            let highs = (sizes.high..end).collect_vec();
            if highs.last().is_some_and(is_possible) {
                let high = highs[highs.partition_point(|high| !is_possible(high))];
                least.push(Sizes { low, high });
            }
        }
        least
    }

    /// For all sizes of disjoint sets, the least that they can have heard of through `rounds` rounds.
    pub fn through(self, rounds: usize, budget: &Budget) -> Result<BySizes<Vec<Sizes>>> {
        let n = self.n;
        let mut heard = BySizes::tabulate(n, Vec::new(), |sizes| vec![sizes]);
        if rounds == 0 {
            return Ok(heard);
        }

        let one_round = BySizes::tabulate(n, Vec::new(), |sizes| self.in_one_round(sizes));
        for _ in 0..rounds {
            budget.check()?;
            let further = BySizes::tabulate(n, Vec::new(), |sizes| {
                let reached = one_round[sizes].iter().flat_map(|first| {
                    if first.have_met(n) {
                        std::slice::from_ref(first)
                    } else {
                        &heard[*first]
                    }
                });
                least_of(n, reached.copied())
            });

            if further == heard {
                break;
            }
            heard = further;
        }
        Ok(heard)
    }
}

/// The set of the last `count` of `n` processes.
pub fn last(count: usize, n: usize) -> Set {
    everyone(n) & !everyone(n - count)
}

/// Those of `all` that lie above no other.
pub fn least_of(n: usize, all: impl Iterator<Item = Sizes>) -> Vec<Sizes> {
    let mut least_high = vec![usize::MAX; n + 1];
    for sizes in all {
        least_high[sizes.low] = least_high[sizes.low].min(sizes.high);
    }

    let mut least: Vec<Sizes> = Vec::new();
    for (low, high) in least_high.into_iter().enumerate() {
        let sizes = Sizes { low, high };
        if high <= n && least.last().is_none_or(|kept| !kept.are_within(sizes)) {
            least.push(sizes);
        }
    }
    least
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{naive_products, sample_models};
    use crate::vocabulary::graph::heard_by;

    /// The sizes of each two sets that hear disjoint sets in `product`, and of what they hear.
    fn disjoint_hearings(product: &Graph) -> Vec<[Sizes; 2]> {
        let sizes_of = |[low, high]: [Set; 2]| Sizes {
            low: low.count_ones() as usize,
            high: high.count_ones() as usize,
        };

        let sets = 1..=everyone(product.n());
        let mut hearings = Vec::new();
        for (first, second) in sets.clone().cartesian_product(sets) {
            let heard = [first, second].map(|set| heard_by(product.rows(), set));
            if heard[0] & heard[1] == 0 {
                hearings.push([sizes_of([first, second]), sizes_of(heard)]);
            }
        }
        hearings
    }

    #[test]
    fn the_least_sizes_are_those_of_real_products() {
        for (n, rounds) in [(3, 1), (3, 2), (3, 3), (4, 1)] {
            for model in sample_models(n, 6) {
                let found = Cover::of(&model)
                    .through(rounds, &Budget::default())
                    .unwrap();
                let products = naive_products(&model, rounds, 0);
                let real = products
                    .iter()
                    .flat_map(disjoint_hearings)
                    .unique()
                    .collect_vec();

                for &[sizes, heard] in &real {
                    let is_covered = found[sizes].iter().any(|least| least.are_within(heard));
                    assert!(is_covered, "{model}: {sizes:?} hear {heard:?}");
                }
                for sizes in Sizes::disjoint(n).filter(|_| model.is_upward_closed()) {
                    let is_real =
                        |&least: &Sizes| least.have_met(n) || real.contains(&[sizes, least]);
                    assert!(found[sizes].iter().all(is_real), "{model}: {sizes:?}");
                }
            }
        }
    }
}
