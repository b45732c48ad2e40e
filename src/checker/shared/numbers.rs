//! Linear forms, and arithmetic that must not run away or overflow.

use std::cmp::Ordering;

use crate::checker::rejection::{Failure, Result, require};
use crate::evidence::witnesses::Decay;
use crate::vocabulary::error::Error;
use crate::vocabulary::limits;
use crate::vocabulary::ratio::Ratio;

/// Coefficients on some basis, where missing ones are 0.
///
/// A process's value is a form, so that the same code serves numbers, polynomials in an algebraic number,
/// and linear functions on a polytope. A [`Sign`] says how forms compare.
pub type Form = Vec<Ratio>;

/// Gives the sign of a form, or the form back if its sign is not decided.
pub type Sign<'a> = dyn FnMut(Form) -> Result<Ordering, Form> + 'a;

/// The [`Sign`] that decides nothing, for a computation that must not compare.
pub fn no_sign(form: Form) -> Result<Ordering, Form> {
    Err(form)
}

/// The least and the greatest of some values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ends<T> {
    pub low: T,
    pub high: T,
}

impl<T> Ends<T> {
    /// The ends of a single value.
    pub fn exactly(value: T) -> Self
    where
        T: Clone,
    {
        Self {
            low: value.clone(),
            high: value,
        }
    }

    pub fn map<U>(self, change: impl Fn(T) -> U) -> Ends<U> {
        Ends {
            low: change(self.low),
            high: change(self.high),
        }
    }

    pub fn contains(&self, value: &T) -> bool
    where
        T: Ord,
    {
        self.low <= *value && *value <= self.high
    }
}

/// The sum of these forms, each with its weight.
pub fn combination<'a>(parts: impl IntoIterator<Item = (Ratio, &'a Form)>) -> Form {
    let mut total = Form::new();
    for (weight, form) in parts {
        total.resize(total.len().max(form.len()), Ratio::ZERO);
        for (sum, entry) in total.iter_mut().zip(form) {
            if !entry.is_zero() {
                *sum += &weight * entry;
            }
        }
    }
    total
}

pub fn minus(left: &Form, right: &Form) -> Form {
    combination([(Ratio::ONE, left), (-Ratio::ONE, right)])
}

/// 1 if the condition holds, and else 0.
pub fn indicator(condition: bool) -> Ratio {
    if condition { Ratio::ONE } else { Ratio::ZERO }
}

/// `base` to the power `exponent`, unless that is far longer than any number in evidence.
pub fn power(base: &Ratio, exponent: usize) -> Result<Ratio> {
    let bits = base.bits().saturating_sub(1).saturating_mul(exponent);
    limits::at_most(
        "the size of a power, in bits,",
        bits,
        4 * limits::EVIDENCE_DIGITS,
    )?;

    // Of 0, 1 and −1 any power passes the limit, and only the parity of a positive exponent matters.
    if bits == 0 && exponent > 2 {
        return Ok(base.pow(2 - exponent % 2));
    }
    Ok(base.pow(exponent))
}

/// A bound on `base` to the power `exponent`, for a `base` from 0 to 1, with each product `rounded`.
/// It ends early at a power with a lesser exponent if that `is_small`.
pub fn rounded_power(
    base: &Ratio,
    exponent: usize,
    rounded: impl Fn(&Ratio) -> Ratio,
    is_small: impl Fn(&Ratio) -> bool,
) -> Ratio {
    let mut power = Ratio::ONE;
    for bit in (0..usize::BITS).rev() {
        if is_small(&power) {
            break;
        }
        power = rounded(&(&power * &power));
        if exponent >> bit & 1 == 1 {
            power = rounded(&(power * base));
        }
    }
    power
}

/// Rejects a decay that keeps nothing, or more than all.
pub fn require_in_range(Decay { factor, rate }: &Decay) -> Result<()> {
    require!(
        factor.sign().is_gt() && *factor <= Ratio::ONE && rate.sign().is_gt(),
        "the rate must be positive, and the factor above 0 and at most 1"
    );
    Ok(())
}

/// The precision that evidence names, if it is within the limit.
pub fn precision(bits: Option<usize>) -> Result<Option<usize>> {
    if let Some(bits) = bits {
        require!(bits > 0, "`bits` is 0");
        limits::at_most("`bits`", bits, limits::PRECISION_BITS)?;
    }
    Ok(bits)
}

/// `number` in a smaller type. The stated limits make it fit, and if they fail to, there is no verdict.
pub fn narrowed<Wide, Narrow: TryFrom<Wide>>(number: Wide) -> Result<Narrow> {
    Narrow::try_from(number).map_err(|_| overflow())
}

#[cold]
pub fn overflow() -> Failure {
    Error::internal("a number does not fit the checker's machine integers").into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_of_small_bases_are_right_at_any_exponent() {
        for base in [-1, 0, 1, 2].map(Ratio::from) {
            for exponent in 0..7 {
                assert_eq!(power(&base, exponent).unwrap(), base.pow(exponent));
            }
        }
        assert_eq!(power(&-Ratio::ONE, usize::MAX).unwrap(), -Ratio::ONE);
        assert!(power(&Ratio::new(1, 2), usize::MAX).is_err());
    }

    #[test]
    fn a_number_that_does_not_fit_gives_no_verdict() {
        let outcome: Result<u16> = narrowed(1usize << 16);
        assert!(matches!(outcome, Err(Failure::Other(Error::Internal(_)))));
    }
}
