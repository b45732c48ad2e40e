//! The values that a process heard, in order, and what an expression makes of them.

use std::cmp::Ordering;

use itertools::Itertools;

use crate::checker::shared::numbers::{Ends, Form, Sign, combination, minus};
use crate::vocabulary::expression::{Expression, Term};
use crate::vocabulary::ratio::Ratio;

/// The processes by ascending value, in groups of equal ones. Within a group they ascend by number.
pub fn ranking(values: &[Form], sign: &mut Sign) -> Result<Vec<Vec<usize>>, Form> {
    let mut groups = Vec::new();
    for p in 0..values.len() {
        insert_ranked(&mut groups, p, values, sign)?;
    }
    Ok(groups)
}

/// Finds the group of p by binary search, or gives it a new one.
fn insert_ranked(
    groups: &mut Vec<Vec<usize>>,
    p: usize,
    values: &[Form],
    sign: &mut Sign,
) -> Result<(), Form> {
    let mut low = 0;
    let mut high = groups.len();
    while low < high {
        let middle = (low + high) / 2;
        let member = groups[middle][0];
        match sign(minus(&values[p], &values[member]))? {
            Ordering::Less => high = middle,
            Ordering::Greater => low = middle + 1,
            Ordering::Equal => {
                groups[middle].push(p);
                return Ok(());
            }
        }
    }
    groups.insert(low, vec![p]);
    Ok(())
}

/// What a rule may read.
pub struct Hearing<'a> {
    pub own: &'a Form,
    /// All values heard, ascending. One's own is among them, so there is at least one.
    pub sorted: Vec<&'a Form>,
}

impl Hearing<'_> {
    pub fn least(&self) -> &Form {
        self.sorted[0]
    }

    pub fn greatest(&self) -> &Form {
        self.sorted[self.sorted.len() - 1]
    }

    pub fn mean(&self) -> Form {
        mean(&self.sorted)
    }

    pub fn term(&self, term: Term) -> Form {
        match term {
            Term::Own => self.own.clone(),
            Term::Nth(k) => self.nth(k).clone(),
            Term::Trimmed(faults) => {
                // At least the median stays.
                let count = self.sorted.len();
                let dropped = faults.min((count - 1) / 2);
                mean(&self.sorted[dropped..count - dropped])
            }
        }
    }

    /// The k-th smallest from 1, or the −k-th largest. If there are too few, the last in that direction.
    fn nth(&self, k: i64) -> &Form {
        let last = self.sorted.len() - 1;
        let passed = k.unsigned_abs().saturating_sub(1);
        let passed = usize::try_from(passed).map_or(last, |passed| passed.min(last));
        if k > 0 {
            self.sorted[passed]
        } else {
            self.sorted[last - passed]
        }
    }

    pub fn evaluate(&self, expression: &Expression, sign: &mut Sign) -> Result<Form, Form> {
        match expression {
            Expression::Term(term) => Ok(self.term(*term)),
            Expression::Sum(parts) => {
                let weights = parts.iter().map(|(weight, _)| weight.clone());
                let values: Vec<Form> = parts
                    .iter()
                    .map(|(_, part)| self.evaluate(part, sign))
                    .try_collect()?;
                Ok(combination(weights.zip(&values)))
            }
            Expression::Min(sides) => Ok(self.compare(sides, sign)?.low),
            Expression::Max(sides) => Ok(self.compare(sides, sign)?.high),
        }
    }

    /// The lesser and the greater value of two expressions.
    fn compare(&self, sides: &[Expression; 2], sign: &mut Sign) -> Result<Ends<Form>, Form> {
        let mut ends = Ends {
            low: self.evaluate(&sides[0], sign)?,
            high: self.evaluate(&sides[1], sign)?,
        };
        if sign(minus(&ends.low, &ends.high))?.is_ge() {
            std::mem::swap(&mut ends.low, &mut ends.high);
        }
        Ok(ends)
    }
}

fn mean(values: &[&Form]) -> Form {
    let sum = combination(values.iter().map(|&value| (Ratio::ONE, value)));
    combination([(Ratio::ONE / Ratio::count(values.len()), &sum)])
}
