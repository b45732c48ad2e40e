//! What a rule computes. A value is a vector, so that the same code serves numbers, polynomials in an
//! algebraic number, and linear forms on a polytope; a `Sign` says how such values compare.

use std::cmp::Ordering;

use itertools::Itertools;

use super::graph::{Set, has};
use crate::vocabulary::expression::{Expression, Term};
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Rule;

pub type Value = Vec<Ratio>;

/// Gives the sign of a value, or the value back if its sign is not decided.
pub type Sign<'a> = dyn FnMut(Value) -> Result<Ordering, Value> + 'a;

pub fn combination<'a>(parts: impl IntoIterator<Item = (Ratio, &'a Value)>) -> Value {
    let mut total = Value::new();
    for (weight, value) in parts {
        total.resize(total.len().max(value.len()), Ratio::ZERO);
        total
            .iter_mut()
            .zip(value)
            .filter(|(_, entry)| !entry.is_zero())
            .for_each(|(sum, entry)| *sum += &weight * entry);
    }
    total
}

pub fn minus(left: &Value, right: &Value) -> Value {
    combination([(Ratio::ONE, left), (-Ratio::ONE, right)])
}

/// The processes by ascending value, in groups of equal ones. Within a group they ascend by number.
pub fn ranking(values: &[Value], sign: &mut Sign) -> Result<Vec<Vec<usize>>, Value> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    'processes: for (p, value) in values.iter().enumerate() {
        let (mut low, mut high) = (0, groups.len());
        while low < high {
            let middle = (low + high) / 2;
            match sign(minus(value, &values[groups[middle][0]]))? {
                Ordering::Less => high = middle,
                Ordering::Greater => low = middle + 1,
                Ordering::Equal => {
                    groups[middle].push(p);
                    continue 'processes;
                }
            }
        }
        groups.insert(low, vec![p]);
    }
    Ok(groups)
}

/// One's own value, and all values heard in ascending order.
#[derive(Clone)]
pub struct Hearing<'a> {
    pub own: &'a Value,
    pub sorted: Vec<&'a Value>,
}

impl<'a> Hearing<'a> {
    /// Mean-value counts each group of equal values once.
    pub fn new(
        rule: &Rule,
        values: &'a [Value],
        groups: &[Vec<usize>],
        process: usize,
        heard: Set,
    ) -> Self {
        let copies = if *rule == Rule::MeanValue {
            1
        } else {
            usize::MAX
        };
        let senders = groups
            .iter()
            .flat_map(|group| group.iter().filter(|&&p| has(heard, p)).take(copies));
        Self {
            own: &values[process],
            sorted: senders.map(|&p| &values[p]).collect(),
        }
    }

    /// The least and the greatest new value. They differ only under `safe:RHO`.
    pub fn range(&self, rule: &Rule, sign: &mut Sign) -> Result<[Value; 2], Value> {
        let (least, greatest) = (self.sorted[0], self.sorted[self.sorted.len() - 1]);
        let mix = |from: &Value, to: &Value, share: Ratio| {
            combination([(Ratio::ONE - &share, from), (share, to)])
        };
        let value = match rule {
            Rule::Safe(rho) => {
                return Ok([
                    mix(least, greatest, rho.clone()),
                    mix(greatest, least, rho.clone()),
                ]);
            }
            Rule::Midpoint => mix(least, greatest, Ratio::new(1, 2)),
            Rule::EqualNeighbor | Rule::MeanValue => mean(&self.sorted),
            Rule::TwoProcess => mix(
                self.own,
                if self.own == least { greatest } else { least },
                Ratio::new(2, 3),
            ),
            Rule::Custom(_, expression) => self.evaluate(expression, sign)?,
        };
        Ok([value.clone(), value])
    }

    pub fn term(&self, term: Term) -> Value {
        let count = self.sorted.len();
        match term {
            Term::Own => self.own.clone(),
            Term::Nth(k) => self.sorted
                [if k > 0 { k - 1 } else { count as i64 + k }.clamp(0, count as i64 - 1) as usize]
                .clone(),
            Term::Trimmed(faults) => {
                let mut kept = &self.sorted[..];
                while kept.len() > 2 && (count - kept.len()) / 2 < faults {
                    kept = &kept[1..kept.len() - 1];
                }
                mean(kept)
            }
        }
    }

    fn evaluate(&self, expression: &Expression, sign: &mut Sign) -> Result<Value, Value> {
        match expression {
            Expression::Term(term) => Ok(self.term(*term)),
            Expression::Sum(parts) => {
                let values: Vec<Value> = parts
                    .iter()
                    .map(|(_, part)| self.evaluate(part, sign))
                    .try_collect()?;
                Ok(combination(
                    parts.iter().map(|(weight, _)| weight.clone()).zip(&values),
                ))
            }
            Expression::Min(sides) | Expression::Max(sides) => {
                let (left, right) = (
                    self.evaluate(&sides[0], sign)?,
                    self.evaluate(&sides[1], sign)?,
                );
                let left_is_less = sign(minus(&left, &right))?.is_lt();
                Ok(
                    if left_is_less == matches!(expression, Expression::Min(_)) {
                        left
                    } else {
                        right
                    },
                )
            }
        }
    }
}

fn mean(values: &[&Value]) -> Value {
    let sum = combination(values.iter().map(|&value| (Ratio::ONE, value)));
    combination([(Ratio::ONE / Ratio::count(values.len()), &sum)])
}

/// Whether the rule is one linear map per graph, whatever the order of the values.
pub fn is_linear(rule: &Rule) -> bool {
    match rule {
        Rule::Custom(_, expression) => {
            expression.comparisons() == 0
                && expression
                    .terms()
                    .iter()
                    .all(|term| matches!(term, Term::Own | Term::Trimmed(0)))
        }
        _ => matches!(rule, Rule::EqualNeighbor | Rule::TwoProcess),
    }
}

/// The range of each process after a block with this product.
pub fn ranges(
    rule: &Rule,
    values: &[Value],
    product: &[Set],
    sign: &mut Sign,
) -> Result<Vec<[Value; 2]>, Value> {
    let groups = ranking(values, sign)?;
    product
        .iter()
        .enumerate()
        .map(|(q, &heard)| Hearing::new(rule, values, &groups, q, heard).range(rule, sign))
        .collect()
}
