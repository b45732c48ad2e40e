//! How far apart two means can end.
//!
//! **Lemma.** A mean of values among which is the i-th lowest or a higher one is at least the mean of the ranks
//! 1, …, k − 1 and i, for some k ≤ i. Likewise from above, with j and l ≤ j. Lay the k terms of one such mean
//! side by side on [0, 1], and the l of the other too. The difference of the means is at most the sum of the gaps
//! between terms that overlap, each times the length of the overlap.
//!
//! *Proof.* The r-th least of the values heard is at least the r-th lowest of all, and so is the r-th least of
//! the distinct ones. Terms past the i-th only raise the mean. Each term's overlaps add up to its weight. ∎
//!
//! If k ≥ l, the rank i overlaps only the rank j. So the rest of the sum does not depend on i, and is worked out
//! once. Swapping the two sides gives k < l.

use itertools::Itertools;

use crate::checker::shared::sizes::Sizes;
use crate::vocabulary::integer::{Int, common_denominator};
use crate::vocabulary::ratio::Ratio;

pub struct Means {
    n: usize,
    /// A multiple of the denominator of every length.
    pub scale: Int,
    /// Entry k − 1 has one for each l ≤ k for which the two means can be of disjoint or touching ranks.
    pairings: Vec<Vec<Pairing>>,
}

/// The overlaps of k terms with l, without that of the two last ones.
struct Pairing {
    l: usize,
    /// The ranks of two terms of which neither is last, and the length times the scale.
    inner: Vec<(Sizes, Int)>,
    /// The rank of a term that overlaps the last of the l, and likewise.
    with_last: Vec<(usize, Int)>,
}

impl Means {
    pub fn new(n: usize) -> Self {
        let weights = (1..=n)
            .map(|count| Ratio::ONE / Ratio::count(count))
            .collect_vec();
        let scale = common_denominator(&weights);

        let pairings_of = |k: usize| {
            let counts = 1..=k.min(n + 1 - k);
            counts.map(|l| Pairing::new(k, l, &scale)).collect()
        };
        let pairings = (1..=n).map(pairings_of).collect();
        Self { n, scale, pairings }
    }

    /// w(i, j) times the scale, by the place of (i, j), wherever i + j ≤ n + 1.
    pub fn scaled_distances(&self, gaps: &[Int]) -> Vec<Int> {
        let n = self.n;
        let place = |low, high| Sizes { low, high }.place(n);
        let swapped_place = |low, high| place(high, low);

        let sums = || self.greatest_sums(gaps, place);
        let swapped_sums = || self.greatest_sums(gaps, swapped_place);
        let (sums, swapped_sums) = rayon::join(sums, swapped_sums);
        let pairs = sums.into_iter().zip(swapped_sums);
        pairs.map(|(sum, swapped)| sum.max(swapped)).collect()
    }

    /// The greatest of the sums with k ≥ l, by the `place` of (i, j).
    fn greatest_sums(&self, gaps: &[Int], place: impl Fn(usize, usize) -> usize) -> Vec<Int> {
        let mut distances = vec![Int::ZERO; Sizes::places(self.n)];
        for (k, pairings) in (1..).zip(&self.pairings) {
            let most_j = self.n + 1 - k;
            let mut rests = vec![Int::ZERO; most_j + 1];
            for pairing in pairings {
                let mut inner = Int::ZERO;
                for (ranks, length) in &pairing.inner {
                    inner = &inner + &(length * &gaps[place(ranks.low, ranks.high)]);
                }

                for (j, greatest) in rests.iter_mut().enumerate().skip(pairing.l) {
                    let mut rest = inner.clone();
                    for (rank, length) in &pairing.with_last {
                        rest = &rest + &(length * &gaps[place(*rank, j)]);
                    }
                    *greatest = rest.max(greatest.clone());
                }
            }

            let last_length = self.scale.quotient(&Int::count(k));
            for (j, rest) in rests.iter().enumerate().skip(1) {
                for i in k..=self.n + 1 - j {
                    let sum = rest + &(&last_length * &gaps[place(i, j)]);
                    let distance = &mut distances[place(i, j)];
                    *distance = sum.max(distance.clone());
                }
            }
        }
        distances
    }
}

impl Pairing {
    fn new(k: usize, l: usize, scale: &Int) -> Self {
        let mut inner = Vec::new();
        let mut with_last = Vec::new();

        // In parts of 1/(kl), term r of the k runs up to rl, and term s of the l up to sk.
        for (r, s) in (1..k).cartesian_product(1..=l) {
            let start = ((r - 1) * l).max((s - 1) * k);
            let end = (r * l).min(s * k);
            if start >= end {
                continue;
            }

            let length = (scale * &Int::count(end - start)).quotient(&Int::count(k * l));
            if s < l {
                inner.push((Sizes { low: r, high: s }, length));
            } else {
                with_last.push((r, length));
            }
        }
        Self {
            l,
            inner,
            with_last,
        }
    }
}
