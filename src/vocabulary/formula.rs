//! Formulas in n, such as `(1 - 1/n)^2`, for bounds and numbers of rounds.

use super::error::{Error, Result, quoted, suggestion};
use super::limits;
use super::ratio::Ratio;
use super::syntax::{self, Kind, Node, Operation, Operator, error_at};

/// Bits that a computed number may have: room for the largest decimal exponent, twice over.
const BITS: usize = 8 * limits::EXPONENT;

/// The value of `text` at `n`.
pub fn evaluate(text: &str, n: usize) -> Result<Ratio> {
    value(&syntax::parse(text)?, text, n)
}

/// The value of `text` at `n`, which must be a whole number from 0 up.
pub fn evaluate_count(text: &str, n: usize) -> Result<usize> {
    let value = evaluate(text, n)?;
    value.to_usize().ok_or_else(|| {
        Error::input(format!(
            "{} is {} at n={n}, where a whole number from 0 up is needed",
            quoted(text),
            value.brief()
        ))
    })
}

/// The value at `n` of `node`, a piece of `text`.
fn value(node: &Node, text: &str, n: usize) -> Result<Ratio> {
    match &node.kind {
        Kind::Number(number) => Ok(number.clone()),
        Kind::Chain(first, rest) => {
            let mut left = value(first, text, n)?;
            for Operation { operator, operand } in rest {
                let right = value(operand, text, n)?;
                left = operate(&left, *operator, &right, text, operand.at)?;
            }
            Ok(left)
        }
        Kind::Name(name, arguments) => {
            let values = arguments.iter().map(|argument| value(argument, text, n));
            let values: Vec<Ratio> = values.collect::<Result<_>>()?;
            call(name, &values, n).ok_or_else(|| unusable(name, text, node.at))
        }
    }
}

/// None if no function has this name and takes so many arguments.
fn call(name: &str, arguments: &[Ratio], n: usize) -> Option<Ratio> {
    match (name, arguments) {
        ("n", []) => Some(Ratio::count(n)),
        ("floor", [x]) => Some(x.floor()),
        ("ceil", [x]) => Some(x.ceil()),
        ("min", [a, b]) => Some(a.min(b).clone()),
        ("max", [a, b]) => Some(a.max(b).clone()),
        _ => None,
    }
}

fn unusable(name: &str, text: &str, at: usize) -> Error {
    let known = ["n", "floor(x)", "ceil(x)", "min(a, b)", "max(a, b)"];
    let hint = suggestion(name, &known);
    error_at(
        text,
        at,
        format!("cannot use {} here ({hint})", quoted(name)),
    )
}

/// `left operator right`, within the limits on size; `right` stands at character `at` of `text`.
pub fn operate(
    left: &Ratio,
    operator: Operator,
    right: &Ratio,
    text: &str,
    at: usize,
) -> Result<Ratio> {
    let result = match operator {
        Operator::Plus => left + right,
        Operator::Minus => left - right,
        Operator::Times => left * right,
        Operator::Divide => divide(left, right, text, at)?,
        Operator::Power => power(left, right, text, at)?,
    };

    limits::at_most("the size of a number, in bits,", result.bits(), BITS)?;
    Ok(result)
}

fn divide(dividend: &Ratio, divisor: &Ratio, text: &str, at: usize) -> Result<Ratio> {
    if divisor.is_zero() {
        return Err(error_at(text, at, "division by zero"));
    }
    Ok(dividend / divisor)
}

/// Refuses a power that is too large before computing it.
fn power(base: &Ratio, exponent: &Ratio, text: &str, at: usize) -> Result<Ratio> {
    if !exponent.is_integer() {
        return Err(error_at(text, at, "an exponent must be a whole number"));
    }

    let factors = exponent.abs().to_usize().unwrap_or(usize::MAX);
    limits::at_most("an exponent", factors, limits::EXPONENT)?;
    let least_bits = base.bits().saturating_sub(1) * factors;
    limits::at_most("the size of a power, in bits,", least_bits, BITS)?;

    let product = base.pow(factors);
    if exponent.sign().is_ge() {
        Ok(product)
    } else {
        divide(&Ratio::ONE, &product, text, at)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_the_usual_precedence() {
        for (text, expected) in [
            ("(1 - 1/n)^2", "9/16"),
            ("-2^2", "-4"),
            ("2^3^2", "512"),
            ("2^-n", "1/16"),
            ("n-1-1", "2"),
            ("2×n − 3·1e-1", "77/10"),
            ("ceil((3*N-1)/2) - 2", "4"),
        ] {
            assert_eq!(evaluate(text, 4).unwrap().to_string(), expected, "{text}");
        }
    }

    #[test]
    fn refuses_towers_and_points_at_slips() {
        assert!(matches!(evaluate("(9^9999)^9999", 4), Err(Error::Limit(_))));
        assert!(matches!(
            evaluate(&"(".repeat(500), 4),
            Err(Error::Limit(_))
        ));

        let by_zero = evaluate("1/(n-4)", 4).unwrap_err().to_string();
        assert!(by_zero.contains("division by zero, at column 4"));

        let no_count = evaluate_count("n/3", 4).unwrap_err().to_string();
        assert!(no_count.contains("4/3 at n=4"));
    }
}
