//! How far apart two means can end.
//!
//! A mean that takes in the i-th lowest value or a higher one is at least that of the ranks 1, …, k − 1 and i,
//! for some k. That holds of the distinct values too, and likewise from above with l and j. Laid side by side
//! on [0, 1], the k terms overlap the l, and the gaps between overlapping terms bound the difference.
//!
//! If k ≥ l, the rank i overlaps only the rank j. The rest of the sum does not depend on i, so a block costs n³
//! operations and not n⁵. The two sides are alike, so k < l is the same with i and j swapped.

use itertools::Itertools;
use rayon::prelude::*;

use crate::engine::shared::listing::sizes::{BySizes, Sizes};
use crate::vocabulary::integer::{Int, common_denominator, dot};
use crate::vocabulary::ratio::Ratio;

/// Below this n a block takes less time than waking a thread.
const MANY_PROCESSES: usize = 20;

pub struct Means {
    n: usize,
    /// A multiple of the denominator of every length.
    pub scale: Int,
    /// By k and then by l, for l ≤ k and k + l ≤ n + 1.
    pairings: Vec<Pairing>,
}

/// How k terms overlap l, without the last of the k.
struct Pairing {
    k: usize,
    l: usize,
    /// The overlaps that leave out the last of the l too.
    inner: Overlaps,
    /// Those with the last of the l, whose rank is left open.
    with_last: Overlaps,
}

#[derive(Default)]
struct Overlaps {
    ranks: Vec<Sizes>,
    /// Times the scale.
    lengths: Vec<Int>,
}

impl Means {
    pub fn new(n: usize) -> Self {
        let weights = (1..=n)
            .map(|count| Ratio::ONE / Ratio::count(count))
            .collect_vec();
        let scale = common_denominator(&weights);

        let counts = (1..=n).flat_map(|k| (1..=k.min(n + 1 - k)).map(move |l| (k, l)));
        let pairings = counts.map(|(k, l)| Pairing::new(k, l, &scale)).collect();
        Self { n, scale, pairings }
    }

    /// For i + j ≤ n + 1, how far a mean that takes in the j-th highest value can end above one that takes in
    /// the i-th lowest, times the scale. The `gaps` must be the same with their sides swapped.
    pub fn scaled_distances(&self, gaps: &BySizes<Int>) -> BySizes<Int> {
        let n = self.n;
        let grain = if n < MANY_PROCESSES { usize::MAX } else { 1 };

        let pairings = self.pairings.par_iter().with_min_len(grain);
        let inner: Vec<Int> = pairings
            .map(|pairing| pairing.inner.sum(|ranks| &gaps[ranks]))
            .collect();
        let highs = (1..n + 1).into_par_iter().with_min_len(grain);
        let columns: Vec<Vec<Int>> = highs.map(|j| self.column(gaps, &inner, j)).collect();

        let mut distances = BySizes::filled(n, Int::ZERO);
        for (high, column) in (1..).zip(&columns) {
            for (low, distance) in (1..).zip(column) {
                let swapped = &columns[low - 1][high - 1];
                distances[Sizes { low, high }] = distance.max(swapped).clone();
            }
        }
        distances
    }

    /// The greatest sum with k ≥ l, for each i from 1. `inner` has that part of each pairing.
    fn column(&self, gaps: &BySizes<Int>, inner: &[Int], j: usize) -> Vec<Int> {
        let most_i = self.n + 1 - j;
        let with_j = |low| &gaps[Sizes { low, high: j }];

        let mut rests = vec![Int::ZERO; most_i];
        for (pairing, inner) in self.pairings.iter().zip(inner) {
            if pairing.k <= most_i && pairing.l <= j {
                let rest = inner + &pairing.with_last.sum(|ranks| with_j(ranks.low));
                raise(&mut rests[pairing.k - 1], rest);
            }
        }

        let mut column = vec![Int::ZERO; most_i];
        for (k, rest) in (1..).zip(&rests) {
            let last_length = self.scale.quotient(&Int::count(k));
            for i in k..=most_i {
                raise(&mut column[i - 1], rest + &(&last_length * with_j(i)));
            }
        }
        column
    }
}

fn raise(greatest: &mut Int, candidate: Int) {
    if candidate > *greatest {
        *greatest = candidate;
    }
}

impl Pairing {
    fn new(k: usize, l: usize, scale: &Int) -> Self {
        let mut inner = Overlaps::default();
        let mut with_last = Overlaps::default();

        // In parts of 1/(kl), a term of the k has the length l, and one of the l the length k.
        let mut start = 0;
        while start < (k - 1) * l {
            let ranks = Sizes {
                low: start / l + 1,
                high: start / k + 1,
            };
            let end = (ranks.low * l).min(ranks.high * k);
            let length = (scale * &Int::count(end - start)).quotient(&Int::count(k * l));

            let overlaps = if ranks.high < l {
                &mut inner
            } else {
                &mut with_last
            };
            overlaps.ranks.push(ranks);
            overlaps.lengths.push(length);
            start = end;
        }
        Self {
            k,
            l,
            inner,
            with_last,
        }
    }
}

impl Overlaps {
    fn sum<'a>(&self, gap_of: impl Fn(Sizes) -> &'a Int) -> Int {
        let gaps = self.ranks.iter().map(|&ranks| gap_of(ranks).clone());
        dot(&self.lengths, &gaps.collect_vec())
    }
}
