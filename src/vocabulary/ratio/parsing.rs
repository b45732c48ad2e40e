//! Reading fractions and decimals exactly, within the limits on their size.

use std::str::FromStr;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use serde::{Deserialize, Deserializer, de};

use super::Ratio;
use crate::vocabulary::counts::is_digits;
use crate::vocabulary::error::{Error, Result, quoted};
use crate::vocabulary::limits;

impl FromStr for Ratio {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse(text, limits::DIGITS)
    }
}

impl<'de> Deserialize<'de> for Ratio {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        parse(&text, limits::EVIDENCE_DIGITS).map_err(de::Error::custom)
    }
}

fn parse(text: &str, digit_limit: usize) -> Result<Ratio> {
    let text = text.trim();
    if text.len() > 2 * digit_limit + 2 {
        return Err(too_long(text, digit_limit));
    }

    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    let top = decimal(top, text, digit_limit)?;
    let bottom = decimal(bottom, text, digit_limit)?;
    if bottom.is_zero() {
        return Err(Error::input(format!("{} divides by zero", quoted(text))));
    }
    Ok(Ratio(top / bottom))
}

/// Reads `part`, one side of the fraction `text`.
fn decimal(part: &str, text: &str, digit_limit: usize) -> Result<RBig> {
    let part = part.trim();
    let magnitude = unsigned(part);
    let (mantissa, exponent) = magnitude.split_once(['e', 'E']).unwrap_or((magnitude, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));

    let digits = [whole, fraction].concat();
    if !is_digits(&digits) || !is_digits(unsigned(exponent)) {
        return Err(malformed(text));
    }
    if digits.len() > digit_limit {
        return Err(too_long(text, digit_limit));
    }

    let shift = exponent_size(unsigned(exponent), text)?;
    let mut zeros_above = 0;
    let mut zeros_below = fraction.len();
    if exponent.starts_with('-') {
        zeros_below += shift;
    } else {
        zeros_above += shift;
    }

    let ten = UBig::from(10u8);
    let digits = UBig::from_str(&digits).map_err(|_| malformed(text))?;
    let mut numerator = IBig::from(digits * ten.pow(zeros_above));
    if part.starts_with('-') {
        numerator = -numerator;
    }
    Ok(RBig::from_parts(numerator, ten.pow(zeros_below)))
}

/// Reads the `digits` of an exponent in `text`.
fn exponent_size(digits: &str, text: &str) -> Result<usize> {
    match digits.parse() {
        Ok(size) if size <= limits::EXPONENT => Ok(size),
        _ => Err(Error::limit(format!(
            "the exponent of {} is past the limit of {}",
            quoted(text),
            limits::EXPONENT
        ))),
    }
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['-', '+']).unwrap_or(text)
}

fn malformed(text: &str) -> Error {
    Error::input(format!(
        "{} is not a number; write it like 1/8, 0.125 or 1e-3",
        quoted(text)
    ))
}

fn too_long(text: &str, limit: usize) -> Error {
    Error::limit(format!(
        "{} is past the limit of {limit} digits",
        quoted(text)
    ))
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
}
