//! A set of bit masks that answers whether any is a subset of a given one.

const LEAF: usize = 32;

pub struct SubsetIndex {
    /// The bits that all masks here have. A query without one of them is answered at once.
    common: u128,
    content: Content,
}

enum Content {
    Masks(Vec<u128>),
    /// The masks with some bit, and those without it.
    Halves(Box<[SubsetIndex; 2]>),
}

impl SubsetIndex {
    pub fn new(masks: Vec<u128>) -> Self {
        let common = masks.iter().fold(u128::MAX, |common, mask| common & mask);
        let sample: Vec<u128> = masks
            .iter()
            .copied()
            .step_by(masks.len() / 48 + 1)
            .collect();
        let imbalance = |bit: &u32| {
            (2 * sample.iter().filter(|&mask| mask >> bit & 1 == 1).count()).abs_diff(sample.len())
        };
        let bit = (masks.len() > LEAF)
            .then(|| (0..128).min_by_key(imbalance))
            .flatten()
            .filter(|bit| imbalance(bit) < sample.len());
        let Some(bit) = bit else {
            return Self {
                common,
                content: Content::Masks(masks),
            };
        };
        let (with, without): (Vec<u128>, Vec<u128>) =
            masks.into_iter().partition(|mask| mask >> bit & 1 == 1);
        Self {
            common,
            content: Content::Halves(Box::new(
                rayon::join(|| Self::new(with), || Self::new(without)).into(),
            )),
        }
    }

    pub fn has_subset_of(&self, query: u128) -> bool {
        self.common & !query == 0
            && match &self.content {
                Content::Masks(masks) => masks.iter().any(|mask| mask & !query == 0),
                Content::Halves(halves) => halves.iter().any(|half| half.has_subset_of(query)),
            }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    #[test]
    fn agrees_with_a_scan() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(5);
        let masks: Vec<u128> = (0..700)
            .map(|_| random.random::<u128>() >> 96 << 80)
            .collect();
        let index = SubsetIndex::new(masks.clone());
        for query in (0..2000).map(|_| random.random::<u128>() | random.random::<u128>()) {
            assert_eq!(
                index.has_subset_of(query),
                masks.iter().any(|mask| mask & !query == 0)
            );
        }
    }
}
