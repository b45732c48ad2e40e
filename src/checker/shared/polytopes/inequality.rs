//! Inequalities in long integers, of which a rough product in machine integers settles most.
//!
//! **Lemma.** Scale two vectors of 8 entries to entries of at most 2²⁸, and round each down. Their product
//! changes by less than 8·(2·2²⁸ + 1), which is below 2³³. So if it is above 2³³, the exact one is positive.

use crate::checker::rejection::Result;
use crate::checker::shared::numbers::{narrowed, overflow};
use crate::vocabulary::integer::{Int, Vector, dot};

const ENTRIES: usize = 8;
const ROUGH_BITS: usize = 28;
const SURELY_POSITIVE: i64 = 1 << 33;

/// A vector with its rough copy.
pub struct Estimated {
    exact: Vector,
    rough: [i32; ENTRIES],
}

impl Estimated {
    #[inline]
    pub fn new(exact: Vector) -> Result<Self> {
        if exact.len() > ENTRIES {
            return Err(overflow());
        }

        let bits = exact.iter().map(Int::bits).max().unwrap_or(0);
        let mut rough = [0; ENTRIES];
        for (rough, entry) in rough.iter_mut().zip(&exact) {
            *rough = match entry {
                // A shift by 127 leaves only the sign, as any longer one would.
                Int::Small(value) => narrowed(i128::from(*value) << ROUGH_BITS >> bits.min(127))?,
                Int::Big(value) => narrowed(&**value >> (bits - ROUGH_BITS))?,
            };
        }
        Ok(Self { exact, rough })
    }

    /// Whether this form is at least 0 at `point`.
    #[inline]
    pub fn admits(&self, point: &Self) -> bool {
        let pairs = self.rough.iter().zip(point.rough);
        let estimate: i64 = pairs.map(|(&a, b)| i64::from(a) * i64::from(b)).sum();
        estimate > SURELY_POSITIVE || dot(&self.exact, &point.exact).sign().is_ge()
    }
}
