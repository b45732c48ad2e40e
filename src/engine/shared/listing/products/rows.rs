//! Graphs built row by row, for models that are closed under adding edges and so need no list.

use itertools::Itertools;

use crate::engine::shared::listing::packed::Packed;
use crate::vocabulary::graph::{Set, everyone, heard_by, subsets};

/// A row that one process may have in the next graph.
#[derive(Clone, Copy)]
pub struct RowChoice {
    row: Set,
    /// All that the process has heard of after that round.
    heard_of: Set,
}

/// A next graph, and the product that ends with it.
#[derive(Clone, Copy)]
pub struct Extension {
    pub last: Packed,
    pub product: Packed,
}

/// The choices of each process.
pub struct RowChoices(Vec<Vec<RowChoice>>);

impl RowChoices {
    /// For a first graph: the rows that are intervals of processes.
    pub fn intervals(n: usize) -> Self {
        let choices_of = |q: usize| {
            let ends = (0..=q).cartesian_product(q..n);
            ends.map(|(low, high)| everyone(high + 1 - low) << low)
                .map(|row| RowChoice { row, heard_of: row })
                .collect()
        };
        Self((0..n).map(choices_of).collect())
    }

    /// For the graph after `product`: each set that a process can then have heard of, with the widest
    /// row that gives it. If a model is closed under adding edges, some graph has a given effect exactly
    /// when the widest has.
    pub fn widest(product: &[Set]) -> Self {
        let n = product.len();
        let widest_for = |heard_of: Set| {
            let adds_nothing = |&p: &usize| product[p] & !heard_of == 0;
            let row = (0..n).filter(adds_nothing).fold(0, |row, p| row | 1 << p);
            RowChoice { row, heard_of }
        };
        let choices_of = |q: usize| {
            let effects = subsets(everyone(n)).map(|row| heard_by(product, row | 1 << q));
            effects.sorted().dedup().map(widest_for).collect()
        };
        Self((0..n).map(choices_of).collect())
    }

    /// The number of ways in which all can choose, or `usize::MAX` if that is less.
    pub fn combinations(&self) -> usize {
        self.0.iter().map(Vec::len).fold(1, usize::saturating_mul)
    }

    pub fn for_each(&self, visit: &mut impl FnMut(Extension)) {
        let no_rows = Extension {
            last: Packed(0),
            product: Packed(0),
        };
        complete(&self.0, no_rows, visit);
    }
}

/// Puts a row for each of the first processes, whose `choices` these are, before the rows of `partial`.
fn complete(choices: &[Vec<RowChoice>], partial: Extension, visit: &mut impl FnMut(Extension)) {
    let Some((own_choices, earlier)) = choices.split_last() else {
        return visit(partial);
    };

    for choice in own_choices {
        let longer = Extension {
            last: with_first_row(partial.last, choice.row),
            product: with_first_row(partial.product, choice.heard_of),
        };
        complete(earlier, longer, visit);
    }
}

#[inline]
fn with_first_row(later_rows: Packed, row: Set) -> Packed {
    Packed(later_rows.0 << 8 | row)
}
