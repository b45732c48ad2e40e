//! Update rules as expressions over the values heard.

use std::ops::Range;

use super::ratio::Ratio;

/// A mean of some of the values heard, picked by their rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Own,
    /// The k-th smallest from 1, or from the top if negative; clamped.
    Nth(i64),
    /// The mean without the f smallest and the f largest; at least the median stays.
    Trimmed(usize),
}

impl Term {
    pub const MIN: Self = Self::Nth(1);
    pub const MAX: Self = Self::Nth(-1);
    pub const MEAN: Self = Self::Trimmed(0);
    pub const MEDIAN: Self = Self::Trimmed(usize::MAX);

    /// The ranks, from 0, that the term averages among `count` values of which `own` is one's own.
    #[inline]
    pub fn ranks(self, own: usize, count: usize) -> Range<usize> {
        let single = |rank: usize| rank..rank + 1;
        match self {
            Self::Own => single(own),
            Self::Nth(k) if k > 0 => single((k as usize).min(count) - 1),
            Self::Nth(k) => single(count.saturating_sub(k.unsigned_abs() as usize)),
            Self::Trimmed(faults) => {
                let dropped = faults.min((count - 1) / 2);
                dropped..count - dropped
            }
        }
    }
}

/// A piecewise linear function of the values heard that commutes with shifting and scaling.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expression {
    Term(Term),
    /// The parts, each after its weight.
    Sum(Vec<(Ratio, Expression)>),
    Min(Box<[Expression; 2]>),
    Max(Box<[Expression; 2]>),
}

impl Expression {
    /// The weighted sum of two terms.
    pub fn mix(parts: [(Ratio, Term); 2]) -> Self {
        let parts = parts.map(|(weight, term)| (weight, Self::Term(term)));
        Self::Sum(parts.into())
    }

    /// Each use of a term, in the order of the text.
    pub fn terms(&self) -> Vec<Term> {
        match self {
            Self::Term(term) => vec![*term],
            Self::Sum(parts) => parts.iter().flat_map(|(_, part)| part.terms()).collect(),
            Self::Min(sides) | Self::Max(sides) => sides.iter().flat_map(Self::terms).collect(),
        }
    }

    /// Whether all its terms are among the `allowed` ones.
    pub fn reads_only(&self, allowed: &[Term]) -> bool {
        match self {
            Self::Term(term) => allowed.contains(term),
            Self::Sum(parts) => parts.iter().all(|(_, part)| part.reads_only(allowed)),
            Self::Min(sides) | Self::Max(sides) => {
                sides.iter().all(|side| side.reads_only(allowed))
            }
        }
    }

    /// The number of uses of `min(a, b)` and `max(a, b)`.
    pub fn comparisons(&self) -> usize {
        match self {
            Self::Term(_) => 0,
            Self::Sum(parts) => parts.iter().map(|(_, part)| part.comparisons()).sum(),
            Self::Min(sides) | Self::Max(sides) => {
                1 + sides[0].comparisons() + sides[1].comparisons()
            }
        }
    }

    /// The bits of the longest product of weights that a term is multiplied by.
    pub fn weight_bits(&self) -> usize {
        match self {
            Self::Term(_) => 0,
            Self::Sum(parts) => parts
                .iter()
                .map(|(weight, part)| weight.bits() + part.weight_bits())
                .max()
                .unwrap_or(0),
            Self::Min(sides) | Self::Max(sides) => {
                sides[0].weight_bits().max(sides[1].weight_bits())
            }
        }
    }

    /// How far the value moves when all values heard move by 1.
    pub fn total_weight(&self) -> Ratio {
        match self {
            Self::Term(_) => Ratio::ONE,
            Self::Sum(parts) => parts
                .iter()
                .map(|(weight, part)| weight * part.total_weight())
                .sum(),
            // The parser accepts only sides of the same weight.
            Self::Min(sides) | Self::Max(sides) => sides[0].total_weight(),
        }
    }
}
