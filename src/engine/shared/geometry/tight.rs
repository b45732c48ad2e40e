//! Sets of numbered constraints, one bit for each.

use smallvec::SmallVec;

use crate::vocabulary::graph::members;

const WORD_BITS: usize = u64::BITS as usize;

/// The constraints that a ray meets with equality.
#[derive(Clone, Debug, Default)]
pub struct Tight(SmallVec<[u64; 4]>);

impl Tight {
    pub fn insert(&mut self, index: usize) {
        let word = index / WORD_BITS;
        if self.0.len() <= word {
            self.0.resize(word + 1, 0);
        }
        self.0[word] |= 1 << (index % WORD_BITS);
    }

    pub fn indices(&self) -> impl Iterator<Item = usize> + '_ {
        let words = self.0.iter().enumerate();
        words.flat_map(|(word, &bits)| members(bits).map(move |bit| WORD_BITS * word + bit))
    }

    /// The size of the intersection.
    #[inline]
    pub fn count_shared(&self, other: &Self) -> usize {
        // Most words are empty, and skipping one is cheaper than counting its bits.
        self.shared_words(other)
            .filter(|&both| both != 0)
            .map(|both| both.count_ones() as usize)
            .sum()
    }

    #[inline]
    pub fn intersection(&self, other: &Self) -> Self {
        Self(self.shared_words(other).collect())
    }

    #[inline]
    pub fn is_within(&self, other: &Self) -> bool {
        let wider = other.0.as_slice();
        let mut words = self.0.iter().enumerate();
        words.all(|(word, bits)| bits & !wider.get(word).unwrap_or(&0) == 0)
    }

    #[inline]
    fn shared_words(&self, other: &Self) -> impl Iterator<Item = u64> {
        self.0.iter().zip(&other.0).map(|(a, b)| a & b)
    }
}

impl FromIterator<usize> for Tight {
    fn from_iter<I: IntoIterator<Item = usize>>(indices: I) -> Self {
        let mut tight = Self::default();
        for index in indices {
            tight.insert(index);
        }
        tight
    }
}
