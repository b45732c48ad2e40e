//! How many processes two disjoint sets can have heard of, some rounds back.
//!
//! **Lemma.** Let a model be closed under relabelling and under adding edges, and let disjoint sets of a and b
//! processes hear disjoint sets of a′ and b′ in one of its graphs. Then the model holds the graph in which the
//! first a processes hear the first a′, the last b hear the last b′, and any other hears all.
//!
//! *Proof.* Each process hears itself, so relabelling puts the four sets in those places. The graph then has
//! no edge that this one lacks. ∎
//!
//! Two sets that meet, in a process that is number r in some order, reach that far into the order from one end
//! and to number n + 1 − r from the other. So they count as any sizes that add up to n + 1.
//! Larger sets hear no less, so only the least pairs of sizes are kept.

use itertools::Itertools;

use super::graph::{Rows, all};
use super::models::network::Network;
use crate::checker::rejection::{Result, require};

/// The sizes of two sets. They have met if that is more than n in all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sizes {
    pub low: usize,
    pub high: usize,
}

impl Sizes {
    /// Those of two processes.
    pub const SINGLE: Self = Self { low: 1, high: 1 };

    /// All that two disjoint sets can have.
    pub fn disjoint(n: usize) -> impl Iterator<Item = Self> {
        (1..n).flat_map(move |low| (1..=n - low).map(move |high| Self { low, high }))
    }

    pub fn have_met(self, n: usize) -> bool {
        self.low + self.high > n
    }

    /// Its place in a table with [`Self::places`] places.
    pub fn place(self, n: usize) -> usize {
        self.low * (n + 1) + self.high
    }

    pub fn places(n: usize) -> usize {
        (n + 1) * (n + 1)
    }
}

/// For each pair of sizes, the least that such sets can have heard of.
#[derive(PartialEq)]
pub struct Heard {
    n: usize,
    by_place: Vec<Vec<Sizes>>,
}

impl Heard {
    /// Through `rounds` rounds of the model `within`, which must hold that of `network`.
    pub fn through(network: &Network, within: &str, rounds: usize) -> Result<Self> {
        let cover = network.cover(within)?;
        require!(
            cover.is_upward_closed() && cover.is_symmetric(),
            "`within` is not closed under relabelling and under adding edges"
        );

        let n = network.n;
        let mut heard = Self::tabulate(n, |sizes| vec![sizes]);
        if rounds == 0 {
            return Ok(heard);
        }

        let one_round = Self::tabulate(n, |sizes| in_one_round(&cover, sizes));
        for _ in 0..rounds {
            network.budget.check()?;
            let further = Self::tabulate(n, |sizes| heard.by_any(one_round.by(sizes)));
            if further == heard {
                break;
            }
            heard = further;
        }
        Ok(heard)
    }

    /// `sizes` must be those of disjoint sets.
    pub fn by(&self, sizes: Sizes) -> &[Sizes] {
        &self.by_place[sizes.place(self.n)]
    }

    fn tabulate(n: usize, heard_by: impl Fn(Sizes) -> Vec<Sizes>) -> Self {
        let mut by_place = vec![Vec::new(); Sizes::places(n)];
        for sizes in Sizes::disjoint(n) {
            by_place[sizes.place(n)] = heard_by(sizes);
        }
        Self { n, by_place }
    }

    /// The least that sets with any of these sizes can have heard of. Sets that have met stay so.
    fn by_any(&self, choices: &[Sizes]) -> Vec<Sizes> {
        let mut least_high = vec![usize::MAX; self.n + 1];
        for choice in choices {
            let reached = if choice.have_met(self.n) {
                std::slice::from_ref(choice)
            } else {
                self.by(*choice)
            };
            for sizes in reached {
                least_high[sizes.low] = least_high[sizes.low].min(sizes.high);
            }
        }

        let mut least = Vec::new();
        let mut lowest_so_far = usize::MAX;
        for (low, high) in least_high.into_iter().enumerate() {
            if high < lowest_so_far {
                least.push(Sizes { low, high });
                lowest_so_far = high;
            }
        }
        least
    }
}

/// The least that sets of these sizes can hear in one graph of `cover`.
fn in_one_round(cover: &Network, sizes: Sizes) -> Vec<Sizes> {
    let n = cover.n;
    let mut least = Vec::new();
    let mut lowest_so_far = usize::MAX;

    for low in sizes.low..=n + 1 - sizes.high {
        let is_possible = |high: usize| {
            let heard = Sizes { low, high };
            heard.have_met(n) || cover.contains(&widest(n, sizes, heard))
        };

        // Hearing more only adds edges, so the possible sizes are the greater ones.
        let end = lowest_so_far.min(n + 2 - low);
        let highs = (sizes.high..end).collect_vec();
        if highs.last().is_some_and(|&high| is_possible(high)) {
            lowest_so_far = highs[highs.partition_point(|&high| !is_possible(high))];
            least.push(Sizes {
                low,
                high: lowest_so_far,
            });
        }
    }
    least
}

/// The graph of the lemma.
fn widest(n: usize, sizes: Sizes, heard: Sizes) -> Rows {
    let row = |q: usize| {
        if q < sizes.low {
            all(heard.low)
        } else if q >= n - sizes.high {
            all(heard.high) << (n - heard.high)
        } else {
            all(n)
        }
    };
    (0..n).map(row).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::checker::shared::graph::{Set, are_disjoint, heard, size};
    use crate::checker::shared::testing::naive_products;
    use crate::evidence::ModelSpec;
    use crate::vocabulary::algorithm::Algorithm;
    use crate::vocabulary::budget::Budget;
    use crate::vocabulary::rule::Rule;

    /// The sizes of what each two disjoint sets hear in `product`, where that is disjoint too.
    fn disjoint_hearings(product: &[Set]) -> Vec<[Sizes; 2]> {
        let sets = 1..=all(product.len());
        let pairs = sets.clone().cartesian_product(sets);
        let apart = |&(a, b): &(Set, Set)| are_disjoint(heard(product, a), heard(product, b));
        let sizes_of = |a, b| Sizes {
            low: size(a),
            high: size(b),
        };

        let both = |(a, b)| {
            [
                sizes_of(a, b),
                sizes_of(heard(product, a), heard(product, b)),
            ]
        };
        pairs.filter(apart).map(both).collect()
    }

    #[test]
    fn the_least_sizes_are_those_of_real_products() {
        let names = [
            "all",
            "rooted",
            "nonsplit",
            "strong",
            "async:1",
            "async:2",
            "link-faults:4",
        ];
        for (name, (n, rounds)) in names
            .into_iter()
            .cartesian_product([(3, 1), (3, 2), (4, 1)])
        {
            let model = ModelSpec::Name(name.to_owned());
            let network = Network::new(n, &model, &Budget::default()).unwrap();
            let found = Heard::through(&network, name, rounds).unwrap();

            let products = naive_products(&network, &Algorithm::of(Rule::Midpoint).block(rounds));
            let real = products
                .iter()
                .flat_map(|product| disjoint_hearings(product));
            let real = real.collect_vec();
            for &[sizes, heard] in &real {
                let is_below = |least: &Sizes| least.low <= heard.low && least.high <= heard.high;
                assert!(found.by(sizes).iter().any(is_below), "{name}: {sizes:?}");
            }
            for sizes in Sizes::disjoint(n) {
                let is_real = |&least: &Sizes| least.have_met(n) || real.contains(&[sizes, least]);
                assert!(found.by(sizes).iter().all(is_real), "{name}: {sizes:?}");
            }
        }
    }
}
