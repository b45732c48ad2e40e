//! From the text of a rule to an [`Expression`].
//!
//! The engines work up to shift and scale, so only rules that commute with both are accepted.

use super::error::{Error, Result, quoted, suggestion};
use super::expression::{Expression, Term};
use super::formula::operate;
use super::limits;
use super::ratio::Ratio;
use super::syntax::{self, Kind, Node, Operation, Operator, error_at};

const NAMES: [&str; 7] = ["own", "min", "max", "mean", "median", "nth", "trimmed"];
const FORMS: &str = "own, min, max, mean, median, nth(k), trimmed(f), min(a, b) and max(a, b)";

pub fn parse_expression(text: &str) -> Result<Expression> {
    let Affine { constant, parts } = lower(&syntax::parse(text)?, text)?;
    let expression = Expression::Sum(parts);
    limits::at_most(
        "the number of min(a, b) and max(a, b) in the rule",
        expression.comparisons(),
        limits::COMPARISONS,
    )?;

    for heard in [Ratio::ZERO, Ratio::ONE] {
        let result = &constant + &heard * expression.total_weight();
        if result != heard {
            return Err(Error::input(format!(
                "the rule {} can leave the range that it heard: hearing only {heard}, it gives {}",
                quoted(text),
                result.brief()
            )));
        }
    }
    Ok(expression)
}

/// An expression while it is being read, when it may still have a constant.
struct Affine {
    constant: Ratio,
    parts: Vec<(Ratio, Expression)>,
}

impl Affine {
    fn is_number(&self) -> bool {
        self.parts.is_empty()
    }

    /// Applies `change` to each weight and to the constant.
    fn map(mut self, change: impl Fn(&Ratio) -> Result<Ratio>) -> Result<Self> {
        for (weight, _) in &mut self.parts {
            *weight = change(weight)?;
        }
        self.constant = change(&self.constant)?;
        Ok(self)
    }
}

fn lower(node: &Node, text: &str) -> Result<Affine> {
    match &node.kind {
        Kind::Number(number) => Ok(Affine {
            constant: number.clone(),
            parts: Vec::new(),
        }),
        Kind::Name(name, arguments) => Ok(Affine {
            constant: Ratio::ZERO,
            parts: vec![(Ratio::ONE, call(name, arguments, node.at, text)?)],
        }),
        Kind::Chain(first, rest) => {
            let mut result = lower(first, text)?;
            for Operation { operator, operand } in rest {
                result = combine(result, *operator, operand, text)?;
            }
            Ok(result)
        }
    }
}

/// `left operator operand`, if that is still linear in the values heard.
fn combine(mut left: Affine, operator: Operator, operand: &Node, text: &str) -> Result<Affine> {
    let right = lower(operand, text)?;
    let apply = |a: &Ratio, b: &Ratio| operate(a, operator, b, text, operand.at);

    match operator {
        Operator::Plus | Operator::Minus => {
            let signed = right.map(|weight| apply(&Ratio::ZERO, weight))?;
            left.constant += signed.constant;
            left.parts.extend(signed.parts);
            Ok(left)
        }
        Operator::Times | Operator::Divide if right.is_number() => {
            left.map(|weight| apply(weight, &right.constant))
        }
        Operator::Times if left.is_number() => right.map(|weight| apply(&left.constant, weight)),
        Operator::Power if left.is_number() && right.is_number() => {
            left.map(|base| apply(base, &right.constant))
        }
        _ => Err(error_at(
            text,
            operand.at,
            "a rule may only multiply or divide values by numbers",
        )),
    }
}

/// The term or comparison `name(arguments)`, which stands at character `at`.
fn call(name: &str, arguments: &[Node], at: usize, text: &str) -> Result<Expression> {
    let term = match (name, arguments) {
        ("own", []) => Term::Own,
        ("min", []) => Term::MIN,
        ("max", []) => Term::MAX,
        ("mean", []) => Term::MEAN,
        ("median", []) => Term::MEDIAN,
        ("nth", [rank]) => nth(rank, text)?,
        ("trimmed", [count]) => trimmed(count, text)?,
        ("min", [left, right]) => return sides(left, right, text).map(Expression::Min),
        ("max", [left, right]) => return sides(left, right, text).map(Expression::Max),
        _ if NAMES.contains(&name) => {
            let message = format!("wrong arguments for `{name}`; the forms are {FORMS}");
            return Err(error_at(text, at, message));
        }
        _ => {
            let hint = suggestion(name, &NAMES);
            let message = format!("unknown term {} ({hint})", quoted(name));
            return Err(error_at(text, at, message));
        }
    };
    Ok(Expression::Term(term))
}

fn nth(rank: &Node, text: &str) -> Result<Term> {
    let hint = "nth takes a whole number: 1 is the smallest, -1 the largest";
    match whole_number(rank, text)? {
        None | Some(0) => Err(error_at(text, rank.at, hint)),
        Some(rank) => Ok(Term::Nth(rank)),
    }
}

fn trimmed(count: &Node, text: &str) -> Result<Term> {
    let hint = "trimmed takes a whole number from 0 up";
    match whole_number(count, text)? {
        Some(count @ 0..) => Ok(Term::Trimmed(count as usize)),
        _ => Err(error_at(text, count.at, hint)),
    }
}

fn whole_number(node: &Node, text: &str) -> Result<Option<i64>> {
    let argument = lower(node, text)?;
    Ok(argument.constant.to_i64().filter(|_| argument.is_number()))
}

/// The two sides of a comparison, whose outcome must not depend on a shift or a scale.
fn sides(left: &Node, right: &Node, text: &str) -> Result<Box<[Expression; 2]>> {
    let sides = [lower(left, text)?, lower(right, text)?];
    let has_constant = sides.iter().any(|side| !side.constant.is_zero());
    let sides = sides.map(|side| Expression::Sum(side.parts));

    if has_constant || sides[0].total_weight() != sides[1].total_weight() {
        let message = "a rule must commute with shifting and scaling: both sides need the same \
                       total weight and no constant";
        return Err(error_at(text, left.at, message));
    }
    Ok(Box::new(sides))
}
