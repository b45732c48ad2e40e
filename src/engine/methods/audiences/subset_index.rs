//! A set of bit masks that answers whether any is a subset of a given one.
//!
//! The masks are halved by one bit after another. A query that lacks a bit which all masks of a
//! half have skips that half.

/// Masks up to which a scan is quicker than halving.
const LEAF: usize = 32;
/// Masks from which the halving bit is chosen, at most.
const SAMPLE: usize = 48;

pub struct SubsetIndex {
    /// The bits that all masks here have.
    common: u128,
    masks: IndexedMasks,
}

enum IndexedMasks {
    Listed(Vec<u128>),
    /// Those with some bit, and those without it.
    Halved(Box<[SubsetIndex; 2]>),
}

impl SubsetIndex {
    pub fn new(masks: Vec<u128>) -> Self {
        let common = masks.iter().fold(u128::MAX, |common, mask| common & mask);
        let Some(bit) = halving_bit(&masks) else {
            let masks = IndexedMasks::Listed(masks);
            return Self { common, masks };
        };

        let (with, without) = masks.into_iter().partition(|&mask| has_bit(mask, bit));
        let halves = rayon::join(|| Self::new(with), || Self::new(without));
        let masks = IndexedMasks::Halved(Box::new(halves.into()));
        Self { common, masks }
    }

    pub fn has_subset_of(&self, query: u128) -> bool {
        if !is_subset(self.common, query) {
            return false;
        }
        match &self.masks {
            IndexedMasks::Listed(masks) => masks.iter().any(|&mask| is_subset(mask, query)),
            IndexedMasks::Halved(halves) => halves.iter().any(|half| half.has_subset_of(query)),
        }
    }
}

#[inline]
pub fn is_subset(mask: u128, of: u128) -> bool {
    mask & !of == 0
}

#[inline]
fn has_bit(mask: u128, bit: u32) -> bool {
    mask >> bit & 1 == 1
}

/// The bit that parts a sample most evenly. `None` if the masks are few, or no bit parts it.
fn halving_bit(masks: &[u128]) -> Option<u32> {
    if masks.len() <= LEAF {
        return None;
    }

    let stride = masks.len() / SAMPLE + 1;
    let sample: Vec<u128> = masks.iter().copied().step_by(stride).collect();
    let imbalance = |&bit: &u32| {
        let with = sample.iter().filter(|&&mask| has_bit(mask, bit)).count();
        (2 * with).abs_diff(sample.len())
    };

    let best = (0..u128::BITS).min_by_key(imbalance)?;
    (imbalance(&best) < sample.len()).then_some(best)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    #[test]
    fn agrees_with_a_scan() {
        // Sparse masks and dense queries give both answers.
        let mut random = Xoshiro256PlusPlus::seed_from_u64(5);
        let masks: Vec<u128> = (0..700)
            .map(|_| random.random::<u128>() >> 96 << 80)
            .collect();
        let index = SubsetIndex::new(masks.clone());

        for _ in 0..2000 {
            let query = random.random::<u128>() | random.random::<u128>();
            let by_scan = masks.iter().any(|mask| mask & !query == 0);
            assert_eq!(index.has_subset_of(query), by_scan);
        }
    }
}
