//! Fractions as short text for people.

use super::Ratio;

/// Below this a float has lost digits, or soon will.
const LEAST_FLOAT: f64 = 1e-300;

/// Below this a number is written with an exponent.
const LEAST_PLAIN: f64 = 1e-3;

impl Ratio {
    /// The fraction if it is short, or else a decimal marked as approximate.
    pub(crate) fn brief(&self) -> String {
        if self.bits() <= 40 {
            return self.to_string();
        }

        let value = self.to_f64();
        if (value - 1.0).abs() < 1e-6 {
            self.beside_one()
        } else if value.abs() >= LEAST_PLAIN {
            format!("≈{value:.9}")
        } else if value.abs() >= LEAST_FLOAT {
            format!("≈{value:.6e}")
        } else {
            format!("≈2^{}", self.rough_log2())
        }
    }

    /// As [`Self::brief`], where there is room for only a few digits.
    pub(crate) fn terse(&self) -> String {
        if self.bits() <= 14 {
            return self.to_string();
        }

        let value = self.to_f64();
        if (value - 1.0).abs() < 1e-3 {
            self.beside_one()
        } else if value.abs() >= LEAST_PLAIN {
            format!("≈{value:.4}")
        } else if value.abs() >= LEAST_FLOAT {
            format!("≈{value:.2e}")
        } else {
            self.brief()
        }
    }

    /// A number so close to 1 that its decimals would all be 9 or 0.
    pub(crate) fn beside_one(&self) -> String {
        let gap = (self - Self::ONE).abs().to_f64();
        let sign = if *self < Self::ONE { '-' } else { '+' };
        format!("≈1{sign}{gap:.2e}")
    }

    /// The nearest float, as a spreadsheet reads it.
    pub(crate) fn decimal(&self) -> String {
        format!("{:?}", self.to_f64())
    }
}
