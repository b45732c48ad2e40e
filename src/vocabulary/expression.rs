//! Update rules as expressions over the values heard.

use std::ops::Range;

use super::error::{Error, Result, quoted, suggestion};
use super::formula::operate;
use super::limits;
use super::ratio::Ratio;
use super::syntax::{self, Kind, Node, error_at};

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

    /// The ranks, from 0, that the term averages among `count` values of which `own` is one's own.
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
    Sum(Vec<(Ratio, Expression)>),
    Min(Box<[Expression; 2]>),
    Max(Box<[Expression; 2]>),
}

const NAMES: [&str; 7] = ["own", "min", "max", "mean", "median", "nth", "trimmed"];

impl Expression {
    pub fn parse(text: &str) -> Result<Self> {
        let Affine { constant, parts } = lower(&syntax::parse(text)?, text)?;
        let expression = Self::Sum(parts);
        limits::at_most(
            "the number of min(a, b) and max(a, b) in the rule",
            expression.comparisons(),
            limits::COMPARISONS,
        )?;
        for (heard, result) in [
            (Ratio::ZERO, constant.clone()),
            (Ratio::ONE, constant + expression.weight()),
        ] {
            if heard != result {
                return Err(Error::input(format!(
                    "the rule {} can leave the range that it heard: hearing only {heard}, it gives {}",
                    quoted(text),
                    result.brief()
                )));
            }
        }
        Ok(expression)
    }

    pub fn mix(parts: [(Ratio, Term); 2]) -> Self {
        Self::Sum(
            parts
                .into_iter()
                .map(|(weight, term)| (weight, Self::Term(term)))
                .collect(),
        )
    }

    /// The value on `sorted`, the values heard in ascending order, of which `own` indexes one's own.
    pub fn apply(&self, own: usize, sorted: &[Ratio]) -> Ratio {
        match self {
            Self::Term(term) => match &sorted[term.ranks(own, sorted.len())] {
                [single] => single.clone(),
                several => several.iter().cloned().sum::<Ratio>() / Ratio::count(several.len()),
            },
            Self::Sum(parts) => parts
                .iter()
                .map(|(weight, part)| weight * part.apply(own, sorted))
                .sum(),
            Self::Min(sides) => sides[0].apply(own, sorted).min(sides[1].apply(own, sorted)),
            Self::Max(sides) => sides[0].apply(own, sorted).max(sides[1].apply(own, sorted)),
        }
    }

    pub fn terms(&self) -> Vec<Term> {
        match self {
            Self::Term(term) => vec![*term],
            Self::Sum(parts) => parts.iter().flat_map(|(_, part)| part.terms()).collect(),
            Self::Min(sides) | Self::Max(sides) => sides.iter().flat_map(Self::terms).collect(),
        }
    }

    pub fn comparisons(&self) -> usize {
        match self {
            Self::Term(_) => 0,
            Self::Sum(parts) => parts.iter().map(|(_, part)| part.comparisons()).sum(),
            Self::Min(sides) | Self::Max(sides) => {
                1 + sides.iter().map(Self::comparisons).sum::<usize>()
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
    fn weight(&self) -> Ratio {
        self.apply(0, &[Ratio::ONE])
    }
}

/// An expression while it is being read, when it may still have a constant.
#[derive(Default)]
struct Affine {
    constant: Ratio,
    parts: Vec<(Ratio, Expression)>,
}

impl Affine {
    fn of(expression: Expression) -> Self {
        Self {
            constant: Ratio::ZERO,
            parts: vec![(Ratio::ONE, expression)],
        }
    }

    fn map(self, change: impl Fn(&Ratio) -> Result<Ratio>) -> Result<Self> {
        let parts = self
            .parts
            .into_iter()
            .map(|(weight, part)| Ok((change(&weight)?, part)))
            .collect::<Result<_>>()?;
        Ok(Self {
            constant: change(&self.constant)?,
            parts,
        })
    }
}

fn lower(node: &Node, text: &str) -> Result<Affine> {
    match &node.kind {
        Kind::Number(number) => Ok(Affine {
            constant: number.clone(),
            parts: Vec::new(),
        }),
        Kind::Name(name, arguments) => call(name, arguments, node.at, text).map(Affine::of),
        Kind::Chain(first, rest) => {
            rest.iter()
                .try_fold(lower(first, text)?, |mut left, (operator, operand)| {
                    let right = lower(operand, text)?;
                    let apply = |a: &Ratio, b: &Ratio| operate(a, *operator, b, text, operand.at);
                    match (operator, left.parts.is_empty(), right.parts.is_empty()) {
                        ('+' | '-', _, _) => {
                            let right = right.map(|weight| apply(&Ratio::ZERO, weight))?;
                            left.constant += right.constant;
                            left.parts.extend(right.parts);
                            Ok(left)
                        }
                        ('*' | '/', _, true) | ('^', true, true) => {
                            left.map(|weight| apply(weight, &right.constant))
                        }
                        ('*', true, _) => right.map(|weight| apply(&left.constant, weight)),
                        _ => Err(error_at(
                            text,
                            operand.at,
                            "a rule may only multiply or divide values by numbers",
                        )),
                    }
                })
        }
    }
}

fn call(name: &str, arguments: &[Node], at: usize, text: &str) -> Result<Expression> {
    let whole = |node: &Node, valid: fn(i64) -> bool, hint: &str| {
        let Affine { constant, parts } = lower(node, text)?;
        constant
            .to_i64()
            .filter(|&value| parts.is_empty() && valid(value))
            .ok_or_else(|| error_at(text, node.at, hint))
    };
    let term = match (name, arguments) {
        ("own", []) => Term::Own,
        ("min", []) => Term::MIN,
        ("max", []) => Term::MAX,
        ("mean", []) => Term::MEAN,
        ("median", []) => Term::Trimmed(usize::MAX),
        ("nth", [k]) => Term::Nth(whole(
            k,
            |k| k != 0,
            "nth takes a whole number: 1 is the smallest, -1 the largest",
        )?),
        ("trimmed", [f]) => {
            Term::Trimmed(whole(f, |f| f >= 0, "trimmed takes a whole number from 0 up")? as usize)
        }
        ("min", [a, b]) => return Ok(Expression::Min(sides(a, b, text)?)),
        ("max", [a, b]) => return Ok(Expression::Max(sides(a, b, text)?)),
        _ if NAMES.contains(&name) => {
            let forms = "own, min, max, mean, median, nth(k), trimmed(f), min(a, b) and max(a, b)";
            return Err(error_at(
                text,
                at,
                format!("wrong arguments for `{name}`; the forms are {forms}"),
            ));
        }
        _ => {
            return Err(error_at(
                text,
                at,
                format!(
                    "unknown term {} ({})",
                    quoted(name),
                    suggestion(name, &NAMES)
                ),
            ));
        }
    };
    Ok(Expression::Term(term))
}

/// The engines work up to shift and scale, so a comparison must not depend on either.
fn sides(a: &Node, b: &Node, text: &str) -> Result<Box<[Expression; 2]>> {
    let (left, right) = (lower(a, text)?, lower(b, text)?);
    let has_constant = !left.constant.is_zero() || !right.constant.is_zero();
    let sides = [Expression::Sum(left.parts), Expression::Sum(right.parts)];
    if has_constant || sides[0].weight() != sides[1].weight() {
        let message = "a rule must commute with shifting and scaling: both sides need the same total weight and no constant";
        return Err(error_at(text, a.at, message));
    }
    Ok(Box::new(sides))
}
