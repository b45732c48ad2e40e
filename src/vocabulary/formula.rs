//! Formulas in n, such as `(1 - 1/n)^2`, for bounds and numbers of rounds.

use super::error::{Error, Result, quoted, suggestion};
use super::limits;
use super::ratio::Ratio;
use super::syntax::{self, Kind, Node, error_at};

/// Bits that a computed number may have: room for the largest decimal exponent, twice over.
const BITS: usize = 8 * limits::EXPONENT;

/// The value of `text` at `n`.
pub fn evaluate(text: &str, n: usize) -> Result<Ratio> {
    value(&syntax::parse(text)?, text, n)
}

/// The value of `text` at `n`, which must be a whole number from 0 up.
pub fn evaluate_count(text: &str, n: usize) -> Result<usize> {
    let value = evaluate(text, n)?;
    let complaint = || {
        format!(
            "{} is {} at n={n}, where a whole number from 0 up is needed",
            quoted(text),
            value.brief()
        )
    };
    value.to_usize().ok_or_else(|| Error::input(complaint()))
}

fn value(node: &Node, text: &str, n: usize) -> Result<Ratio> {
    match &node.kind {
        Kind::Number(number) => Ok(number.clone()),
        Kind::Chain(first, rest) => {
            rest.iter()
                .try_fold(value(first, text, n)?, |left, (operator, right)| {
                    operate(&left, *operator, &value(right, text, n)?, text, right.at)
                })
        }
        Kind::Name(name, arguments) => {
            let arguments: Vec<Ratio> = arguments
                .iter()
                .map(|argument| value(argument, text, n))
                .collect::<Result<_>>()?;
            match (name.as_str(), arguments.as_slice()) {
                ("n", []) => Ok(Ratio::count(n)),
                ("floor", [x]) => Ok(x.floor()),
                ("ceil", [x]) => Ok(x.ceil()),
                ("min", [a, b]) => Ok(a.min(b).clone()),
                ("max", [a, b]) => Ok(a.max(b).clone()),
                _ => {
                    let hint = suggestion(
                        name,
                        &["n", "floor(x)", "ceil(x)", "min(a, b)", "max(a, b)"],
                    );
                    Err(error_at(
                        text,
                        node.at,
                        format!("cannot use {} here ({hint})", quoted(name)),
                    ))
                }
            }
        }
    }
}

/// `left operator right`, within the limits on size; `right` stands at character `at` of `text`.
pub fn operate(
    left: &Ratio,
    operator: char,
    right: &Ratio,
    text: &str,
    at: usize,
) -> Result<Ratio> {
    let by_zero = || error_at(text, at, "division by zero");
    let result = match operator {
        '+' => left + right,
        '-' => left - right,
        '*' => left * right,
        '/' if right.is_zero() => return Err(by_zero()),
        '/' => left / right,
        _ if !right.is_integer() => {
            return Err(error_at(text, at, "an exponent must be a whole number"));
        }
        _ => {
            let exponent = right.abs().to_usize().unwrap_or(usize::MAX);
            limits::at_most("an exponent", exponent, limits::EXPONENT)?;
            limits::at_most(
                "the size of a power, in bits,",
                left.bits().saturating_sub(1) * exponent,
                BITS,
            )?;
            match left.pow(exponent) {
                power if right.sign().is_ge() => power,
                power if power.is_zero() => return Err(by_zero()),
                power => Ratio::ONE / power,
            }
        }
    };
    limits::at_most("the size of a number, in bits,", result.bits(), BITS)?;
    Ok(result)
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
        assert!(
            evaluate("1/(n-4)", 4)
                .unwrap_err()
                .to_string()
                .contains("division by zero, at column 4")
        );
        assert!(
            evaluate_count("n/3", 4)
                .unwrap_err()
                .to_string()
                .contains("4/3 at n=4")
        );
    }
}
