//! Exact fractions of any size.

use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};
use std::str::FromStr;

use dashu_base::{Abs, BitTest};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::error::{Error, Result, quoted};
use super::integer::Int;
use super::limits;

/// An exact fraction. It parses from `1/8`, `0.125` and `1e-3`, and prints in lowest terms.
///
/// ```
/// use nonsplit::Ratio;
/// assert_eq!("0.125".parse::<Ratio>()?, Ratio::from(1) / Ratio::from(8));
/// # Ok::<(), nonsplit::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ratio(RBig);

impl Ratio {
    /// Zero.
    pub const ZERO: Self = Self(RBig::ZERO);
    /// One.
    pub const ONE: Self = Self(RBig::ONE);

    /// `self` to the power `exponent`.
    pub fn pow(&self, exponent: usize) -> Self {
        Self(RBig::from_parts(
            self.0.numerator().pow(exponent),
            self.0.denominator().pow(exponent),
        ))
    }

    /// The nearest float, for display and plots.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().value()
    }

    /// The denominator must not be zero.
    pub(crate) fn new(numerator: i64, denominator: i64) -> Self {
        Self(RBig::from_parts_signed(
            numerator.into(),
            denominator.into(),
        ))
    }

    /// The denominator must not be zero.
    pub(crate) fn of(numerator: &Int, denominator: &Int) -> Self {
        Self(RBig::from_parts_signed(
            numerator.to_big(),
            denominator.to_big(),
        ))
    }

    pub(crate) fn count(value: usize) -> Self {
        Self(RBig::from(value))
    }

    /// The exact value of a finite float.
    pub(crate) fn from_f64(value: f64) -> Option<Self> {
        RBig::try_from(value).ok().map(Self)
    }

    /// The fraction of least denominator in the closed interval.
    pub(crate) fn simplest_in(low: &Self, high: &Self) -> Self {
        let inside = Self(RBig::simplest_in(low.0.clone(), high.0.clone()));
        let simpler = |best: Self, end: &Self| {
            if end.0.denominator() <= best.0.denominator() {
                end.clone()
            } else {
                best
            }
        };
        [high, low].into_iter().fold(inside, simpler)
    }

    pub(crate) fn numerator(&self) -> Int {
        self.0.numerator().clone().into()
    }

    pub(crate) fn denominator(&self) -> Int {
        IBig::from(self.0.denominator().clone()).into()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    pub(crate) fn is_integer(&self) -> bool {
        self.0.is_int()
    }

    pub(crate) fn sign(&self) -> std::cmp::Ordering {
        self.0.numerator().cmp(&IBig::ZERO)
    }

    pub(crate) fn abs(&self) -> Self {
        Self(self.0.clone().abs())
    }

    pub(crate) fn floor(&self) -> Self {
        Self(self.0.floor().into())
    }

    pub(crate) fn ceil(&self) -> Self {
        Self(self.0.ceil().into())
    }

    pub(crate) fn to_i64(&self) -> Option<i64> {
        i64::try_from(self.0.numerator())
            .ok()
            .filter(|_| self.is_integer())
    }

    pub(crate) fn to_usize(&self) -> Option<usize> {
        usize::try_from(self.to_i64()?).ok()
    }

    /// Bits of the longer of numerator and denominator.
    pub(crate) fn bits(&self) -> usize {
        self.0
            .numerator()
            .bit_len()
            .max(self.0.denominator().bit_len())
    }

    /// The least k with `self`^k ≤ `target`, for `self` in [0, 1) and a positive `target`.
    pub(crate) fn powers_to_reach(&self, target: &Self) -> usize {
        std::iter::successors(Some(Self::ONE), |power| Some(power * self))
            .take_while(|power| power > target)
            .count()
    }

    /// The fraction if it is short, or else a decimal marked as approximate.
    pub(crate) fn brief(&self) -> String {
        match self.to_f64() {
            _ if self.bits() <= 40 => self.to_string(),
            value if (value - 1.0).abs() < 1e-6 => self.beside_one(),
            value if value.abs() >= 1e-3 => format!("≈{value:.9}"),
            value if value.abs() >= 1e-300 => format!("≈{value:.6e}"),
            _ => format!(
                "≈2^-{}",
                self.0.denominator().bit_len() - self.0.numerator().bit_len()
            ),
        }
    }

    /// A number so close to 1 that its decimals would all be 9 or 0.
    pub(crate) fn beside_one(&self) -> String {
        let gap = (self - Self::ONE).abs().to_f64();
        format!("≈1{}{gap:.2e}", if *self < Self::ONE { '-' } else { '+' })
    }

    /// The nearest float, as a spreadsheet reads it.
    pub(crate) fn decimal(&self) -> String {
        format!("{:?}", self.to_f64())
    }

    /// As [`Self::brief`], where there is room for only a few digits.
    pub(crate) fn terse(&self) -> String {
        match self.to_f64() {
            _ if self.bits() <= 14 => self.to_string(),
            value if (value - 1.0).abs() < 1e-3 => self.beside_one(),
            value if value.abs() >= 1e-3 => format!("≈{value:.4}"),
            value if value.abs() >= 1e-300 => format!("≈{value:.2e}"),
            _ => self.brief(),
        }
    }

    /// Roughly, the logarithm of a positive number, even if no float holds the number.
    pub(crate) fn log10(&self) -> Option<f64> {
        let by_bits = || {
            (self.0.numerator().bit_len() as f64 - self.0.denominator().bit_len() as f64)
                * std::f64::consts::LOG10_2
        };
        self.sign().is_gt().then(|| {
            if self.to_f64().is_normal() {
                self.to_f64().log10()
            } else {
                by_bits()
            }
        })
    }

    fn parse(text: &str, digit_limit: usize) -> Result<Self> {
        let text = text.trim();
        if text.len() > 2 * digit_limit + 2 {
            return Err(too_long(text, digit_limit));
        }
        let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
        let (top, bottom) = (
            decimal(top, text, digit_limit)?,
            decimal(bottom, text, digit_limit)?,
        );
        if bottom.is_zero() {
            return Err(Error::input(format!("{} divides by zero", quoted(text))));
        }
        Ok(Self(top / bottom))
    }
}

fn too_long(text: &str, limit: usize) -> Error {
    Error::limit(format!(
        "{} is past the limit of {limit} digits",
        quoted(text)
    ))
}

/// Reads `part`, one side of the fraction `text`.
fn decimal(part: &str, text: &str, digit_limit: usize) -> Result<RBig> {
    let malformed = || {
        Error::input(format!(
            "{} is not a number; write it like 1/8, 0.125 or 1e-3",
            quoted(text)
        ))
    };
    let is_digits =
        |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let (negative, part) = split_sign(part.trim());
    let (mantissa, exponent) = part.split_once(['e', 'E']).unwrap_or((part, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (shrinks, exponent) = split_sign(exponent);
    let digits = [whole, fraction].concat();
    if !is_digits(&digits) || !is_digits(exponent) {
        return Err(malformed());
    }
    if digits.len() > digit_limit {
        return Err(too_long(text, digit_limit));
    }
    let exponent = exponent
        .parse()
        .ok()
        .filter(|&exponent: &usize| exponent <= limits::EXPONENT)
        .ok_or_else(|| {
            Error::limit(format!(
                "the exponent of {} is past the limit of {}",
                quoted(text),
                limits::EXPONENT
            ))
        })?;
    let (up, down) = if shrinks {
        (0, fraction.len() + exponent)
    } else {
        (exponent, fraction.len())
    };
    let ten = UBig::from(10u8);
    let magnitude = IBig::from(UBig::from_str(&digits).map_err(|_| malformed())? * ten.pow(up));
    Ok(RBig::from_parts(
        if negative { -magnitude } else { magnitude },
        ten.pow(down),
    ))
}

fn split_sign(text: &str) -> (bool, &str) {
    (
        text.starts_with('-'),
        text.strip_prefix(['-', '+']).unwrap_or(text),
    )
}

impl FromStr for Ratio {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, limits::DIGITS)
    }
}

impl From<i64> for Ratio {
    fn from(value: i64) -> Self {
        Self(value.into())
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.to_string())
    }
}

impl fmt::Debug for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for Ratio {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Ratio {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::parse(&String::deserialize(deserializer)?, limits::EVIDENCE_DIGITS)
            .map_err(de::Error::custom)
    }
}

macro_rules! operator {
    ($name:ident, $method:ident) => {
        operator!($name, $method, Ratio, Ratio);
        operator!($name, $method, Ratio, &Ratio);
        operator!($name, $method, &Ratio, Ratio);
        operator!($name, $method, &Ratio, &Ratio);
    };
    ($name:ident, $method:ident, $left:ty, $right:ty) => {
        impl $name<$right> for $left {
            type Output = Ratio;
            fn $method(self, other: $right) -> Ratio {
                Ratio($name::$method(&self.0, &other.0))
            }
        }
    };
}
operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);
operator!(Div, div);

impl AddAssign for Ratio {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl Neg for Ratio {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl std::iter::Sum for Ratio {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |total, term| total + term)
    }
}

/// max − min; zero for no values.
pub fn spread(values: &[Ratio]) -> Ratio {
    values
        .iter()
        .max()
        .zip(values.iter().min())
        .map_or(Ratio::ZERO, |(high, low)| high - low)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_every_spelling_exactly() {
        for text in [
            "1/8",
            "0.125",
            ".125",
            "125e-3",
            "1.25E-1",
            " +2 / 16 ",
            "-1/-8",
        ] {
            assert_eq!(text.parse::<Ratio>().unwrap(), Ratio::new(1, 8), "{text}");
        }
    }

    #[test]
    fn refuses_what_is_no_number() {
        for text in [
            "", ".", "1/0", "1/2/3", "nan", "1e", "0x10", "1_0", "0,5", "--1",
        ] {
            assert!(
                matches!(text.parse::<Ratio>(), Err(Error::Input(_))),
                "{text}"
            );
        }
        for text in [
            "1e999999999",
            "1e-99999999999999999999999",
            &"9".repeat(1001),
        ] {
            assert!(
                matches!(text.parse::<Ratio>(), Err(Error::Limit(_))),
                "{text}"
            );
        }
    }

    #[test]
    fn counts_powers_in_integers() {
        let half = Ratio::new(1, 2);
        assert_eq!(half.powers_to_reach(&Ratio::new(1, 8)), 3);
        assert_eq!(half.powers_to_reach(&Ratio::new(1, 9)), 4);
        assert_eq!(half.powers_to_reach(&Ratio::ONE), 0);
    }
}
