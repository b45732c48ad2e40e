//! A rule in floating point, with the weight that it gives to each value heard.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::vocabulary::expression::{Expression, Term};
use crate::vocabulary::graph::Set;
use crate::vocabulary::rule::Rule;

/// A value as its distances from 0 and from 1. Slow executions differ by 2⁻ⁿ at both ends of the range,
/// which one float cannot hold.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Value {
    pub up: f64,
    pub down: f64,
}

impl Value {
    /// The smaller distance is the precise one.
    pub fn new(up: f64, down: f64) -> Self {
        if up < down {
            Self { up, down: 1.0 - up }
        } else {
            Self {
                up: 1.0 - down,
                down,
            }
        }
    }

    pub fn minus(self, other: Self) -> f64 {
        if self.up + other.up < 1.0 {
            self.up - other.up
        } else {
            other.down - self.down
        }
    }

    pub fn compare(self, other: Self) -> Ordering {
        self.up
            .total_cmp(&other.up)
            .then(other.down.total_cmp(&self.down))
    }

    fn plus(self, weight: f64, other: Self) -> Self {
        Self {
            up: self.up + weight * other.up,
            down: self.down + weight * other.down,
        }
    }
}

/// The values of all processes.
#[derive(Clone, Debug, Default)]
pub struct State {
    pub values: Vec<Value>,
    /// The processes by ascending value.
    pub order: Vec<u8>,
}

enum Node {
    Term(Term),
    Sum(Vec<(f64, Node)>),
    /// The side whose difference to the other has this sign.
    Pick(f64, Box<[Node; 2]>),
}

/// The processes that one process heard, by ascending value.
struct Heard<'a> {
    values: &'a [Value],
    senders: SmallVec<[u8; 64]>,
    own: usize,
}

impl Node {
    fn of(expression: &Expression) -> Self {
        match expression {
            Expression::Term(term) => Self::Term(*term),
            Expression::Sum(parts) => Self::Sum(
                parts
                    .iter()
                    .map(|(weight, part)| (weight.to_f64(), Self::of(part)))
                    .collect(),
            ),
            Expression::Min(sides) => Self::Pick(-1.0, Box::new(sides.each_ref().map(Self::of))),
            Expression::Max(sides) => Self::Pick(1.0, Box::new(sides.each_ref().map(Self::of))),
        }
    }

    fn value(&self, heard: &Heard) -> Value {
        let mut sum = Value::default();
        self.weigh(heard, 1.0, &mut |p, weight| {
            sum = sum.plus(weight, heard.values[p])
        });
        sum
    }

    fn weigh(&self, heard: &Heard, weight: f64, visit: &mut impl FnMut(usize, f64)) {
        match self {
            Self::Term(term) => {
                let averaged = &heard.senders[term.ranks(heard.own, heard.senders.len())];
                let share = weight / averaged.len() as f64;
                averaged.iter().for_each(|&p| visit(p.into(), share));
            }
            Self::Sum(parts) => parts
                .iter()
                .for_each(|(factor, part)| part.weigh(heard, weight * factor, visit)),
            Self::Pick(sign, sides) => {
                let is_second = sign * sides[0].value(heard).minus(sides[1].value(heard)) < 0.0;
                sides[usize::from(is_second)].weigh(heard, weight, visit);
            }
        }
    }
}

pub struct FloatRule {
    low: Node,
    high: Option<Node>,
    merges_ties: bool,
    needs_only_extremes: bool,
}

impl FloatRule {
    pub fn new(rule: &Rule) -> Self {
        let definition = rule.definition();
        Self {
            low: Node::of(&definition.low),
            high: definition.high.as_ref().map(Node::of),
            merges_ties: definition.merges_ties,
            needs_only_extremes: definition.needs_only_extremes(),
        }
    }

    /// The new value of `q`, which hears `row`. Where the adversary picks, those in `lows` take the lower end.
    pub fn value(&self, state: &State, q: usize, row: Set, lows: Set) -> Value {
        self.node(q, lows).value(&self.heard(state, q, row))
    }

    /// Calls `visit` with the processes whose values make up that value, and their weights.
    pub fn weigh(
        &self,
        state: &State,
        q: usize,
        row: Set,
        lows: Set,
        mut visit: impl FnMut(usize, f64),
    ) {
        self.node(q, lows)
            .weigh(&self.heard(state, q, row), 1.0, &mut visit);
    }

    fn node(&self, q: usize, lows: Set) -> &Node {
        self.high
            .as_ref()
            .filter(|_| lows >> q & 1 == 0)
            .unwrap_or(&self.low)
    }

    #[inline]
    fn heard<'a>(&self, state: &'a State, q: usize, row: Set) -> Heard<'a> {
        let (values, me) = (&state.values[..], q as u8);
        let ascending = || state.order.iter().copied().filter(|&p| row >> p & 1 == 1);
        if self.needs_only_extremes {
            let senders = [
                ascending().next().unwrap_or(me),
                me,
                ascending().next_back().unwrap_or(me),
            ];
            return Heard {
                values,
                senders: SmallVec::from_slice(&senders),
                own: 1,
            };
        }
        let mut senders: SmallVec<[u8; 64]> = ascending().collect();
        if self.merges_ties {
            senders.dedup_by_key(|p| values[usize::from(*p)]);
        }
        Heard {
            values,
            own: senders.iter().position(|&p| p == me).unwrap_or(0),
            senders,
        }
    }
}
