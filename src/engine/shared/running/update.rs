//! The one place where the engines evaluate a rule.
//!
//! A process hears some senders, and its new value is a weighted sum of means of their values. Which
//! senders, and which weights, is worked out here. What a value is (an exact number, a float, a linear
//! form, a polynomial) is left to an [`Arithmetic`].

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::vocabulary::expression::{Expression, Term};
use crate::vocabulary::graph::{Set, has};
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::rule::Definition;

/// A kind of number that a rule's weights can be held in.
pub trait Weight {
    const ONE: Self;

    fn of(weight: &Ratio) -> Self;

    fn times(&self, other: &Self) -> Self;
}

impl Weight for Ratio {
    const ONE: Self = Ratio::ONE;

    fn of(weight: &Ratio) -> Self {
        weight.clone()
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

impl Weight for f64 {
    const ONE: Self = 1.0;

    fn of(weight: &Ratio) -> Self {
        weight.to_f64()
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

/// The values of all processes, with the little that a rule needs to do with them.
pub trait Arithmetic {
    type Weight: Weight;
    /// Its default is zero.
    type Number: Default;

    /// Adds to `sum` the mean of the values of `senders`, times `weight`.
    fn add_mean(&self, sum: &mut Self::Number, weight: &Self::Weight, senders: &[u8]);

    fn compare(&mut self, left: &Self::Number, right: &Self::Number) -> Ordering;
}

/// An end of the range in which the adversary picks a value. Under most rules the two are the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Low,
    High,
}

/// The senders whose values one process reads, by ascending value.
pub struct Hearing {
    senders: SmallVec<[u8; 64]>,
    /// The place of the process itself among them.
    own: usize,
}

impl Hearing {
    /// The senders whose values `term` averages.
    #[inline]
    pub fn averaged(&self, term: Term) -> &[u8] {
        &self.senders[term.ranks(self.own, self.senders.len())]
    }
}

/// A rule, ready to be evaluated with weights of the type `W`.
pub struct Update<W> {
    low: Program<W>,
    high: Option<Program<W>>,
    merges_ties: bool,
    needs_only_extremes: bool,
}

impl<W: Weight> Update<W> {
    pub fn new(rule: &Definition) -> Self {
        Self {
            low: Program::new(&rule.low),
            high: rule.high.as_ref().map(Program::new),
            merges_ties: rule.merges_ties,
            needs_only_extremes: rule.needs_only_extremes(),
        }
    }

    /// Whether the two ends can differ.
    pub fn has_choice(&self) -> bool {
        self.high.is_some()
    }

    /// The ends that are worth evaluating.
    pub fn ends(&self) -> &'static [End] {
        if self.has_choice() {
            &[End::Low, End::High]
        } else {
            &[End::Low]
        }
    }

    /// What `process` reads if it hears `row`, its row of the graph.
    ///
    /// `ascending` lists all processes by their values, and `are_tied` says whether two values are equal.
    #[inline]
    pub fn hearing(
        &self,
        process: usize,
        row: Set,
        ascending: &[u8],
        are_tied: impl Fn(usize, usize) -> bool,
    ) -> Hearing {
        let listener = process as u8;
        let heard = || ascending.iter().copied().filter(|&p| has(row, p.into()));

        if self.needs_only_extremes {
            let least = heard().next().unwrap_or(listener);
            let greatest = heard().next_back().unwrap_or(listener);
            return Hearing {
                senders: SmallVec::from_slice(&[least, listener, greatest]),
                own: 1,
            };
        }

        let mut senders: SmallVec<[u8; 64]> = heard().collect();
        if self.merges_ties {
            senders.dedup_by(|p, q| are_tied((*p).into(), (*q).into()));
        }

        // A process that was merged away is stood for by the sender that it is tied with.
        let own = senders
            .iter()
            .position(|&p| p == listener)
            .or_else(|| senders.iter().position(|&p| are_tied(p.into(), process)));
        Hearing {
            own: own.unwrap_or(0),
            senders,
        }
    }

    /// The new value.
    #[inline]
    pub fn value<A>(&self, end: End, hearing: &Hearing, values: &mut A) -> A::Number
    where
        A: Arithmetic<Weight = W>,
    {
        let program = self.program(end);
        program
            .decide(hearing, values)
            .value(&program.result, values)
    }

    /// Calls `visit` with each weight and group of senders whose mean goes into the new value.
    #[inline]
    pub fn weigh<A>(
        &self,
        end: End,
        hearing: &Hearing,
        values: &mut A,
        mut visit: impl FnMut(&W, &[u8]),
    ) where
        A: Arithmetic<Weight = W>,
    {
        let program = self.program(end);
        let course = program.decide(hearing, values);
        course.weigh(&program.result, &W::ONE, &mut visit);
    }

    #[inline]
    fn program(&self, end: End) -> &Program<W> {
        match (end, &self.high) {
            (End::High, Some(high)) => high,
            (End::High, None) | (End::Low, _) => &self.low,
        }
    }
}

/// An expression with its comparisons taken out, inner ones first. Each is then decided once, and what
/// remains is linear.
struct Program<W> {
    comparisons: Vec<Comparison<W>>,
    result: Operand<W>,
}

enum Operand<W> {
    Term(Term),
    Sum(Vec<(W, Operand<W>)>),
    /// The side that wins the comparison with this index.
    Winner(usize),
}

struct Comparison<W> {
    left: Operand<W>,
    right: Operand<W>,
    /// How the left side compares with the right one if it loses.
    left_loses_if: Ordering,
}

impl<W: Weight> Program<W> {
    fn new(expression: &Expression) -> Self {
        let mut comparisons = Vec::new();
        let result = operand(expression, &mut comparisons);
        Self {
            comparisons,
            result,
        }
    }

    #[inline]
    fn decide<'a, A>(&'a self, hearing: &'a Hearing, values: &mut A) -> Course<'a, W>
    where
        A: Arithmetic<Weight = W>,
    {
        let mut course = Course {
            hearing,
            comparisons: &self.comparisons,
            won_by_right: 0,
        };

        for (index, comparison) in self.comparisons.iter().enumerate() {
            let left = course.value(&comparison.left, values);
            let right = course.value(&comparison.right, values);
            if values.compare(&left, &right) == comparison.left_loses_if {
                course.won_by_right |= 1 << index;
            }
        }
        course
    }
}

/// `expression` as an operand, with its comparisons added to the list.
fn operand<W: Weight>(expression: &Expression, comparisons: &mut Vec<Comparison<W>>) -> Operand<W> {
    let mut compared = |sides: &[Expression; 2], left_loses_if| {
        let comparison = Comparison {
            left: operand(&sides[0], comparisons),
            right: operand(&sides[1], comparisons),
            left_loses_if,
        };
        comparisons.push(comparison);
        Operand::Winner(comparisons.len() - 1)
    };

    match expression {
        Expression::Term(term) => Operand::Term(*term),
        Expression::Min(sides) => compared(sides, Ordering::Greater),
        Expression::Max(sides) => compared(sides, Ordering::Less),
        Expression::Sum(parts) => Operand::Sum(
            parts
                .iter()
                .map(|(weight, part)| (W::of(weight), operand(part, comparisons)))
                .collect(),
        ),
    }
}

/// The way that a program takes on one hearing.
struct Course<'a, W> {
    hearing: &'a Hearing,
    comparisons: &'a [Comparison<W>],
    /// The indices of the comparisons that the right side won. The limit on comparisons is below 64.
    won_by_right: Set,
}

impl<W: Weight> Course<'_, W> {
    #[inline]
    fn value<A: Arithmetic<Weight = W>>(&self, operand: &Operand<W>, values: &A) -> A::Number {
        let mut sum = A::Number::default();
        self.weigh(operand, &W::ONE, &mut |weight, senders| {
            values.add_mean(&mut sum, weight, senders);
        });
        sum
    }

    fn weigh(&self, operand: &Operand<W>, weight: &W, visit: &mut impl FnMut(&W, &[u8])) {
        match operand {
            Operand::Term(term) => visit(weight, self.hearing.averaged(*term)),
            Operand::Sum(parts) => {
                for (factor, part) in parts {
                    let weight = weight.times(factor);

                    // Most parts are terms, and a call for each would slow mining down.
                    if let Operand::Term(term) = part {
                        visit(&weight, self.hearing.averaged(*term));
                    } else {
                        self.weigh(part, &weight, visit);
                    }
                }
            }
            Operand::Winner(index) => {
                let Comparison { left, right, .. } = &self.comparisons[*index];
                let winner = if has(self.won_by_right, *index) {
                    right
                } else {
                    left
                };
                self.weigh(winner, weight, visit);
            }
        }
    }
}
