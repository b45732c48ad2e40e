//! `atlas`: worst spread, rate and decision time in one row, each as in its own command. A row that is not exact
//! has no verdict unless it was stopped, and a stopped one lacks what it did not reach. In a mined row of the
//! first release there are no certificates.

use super::decision_time::Time;
use super::{rate, worst};
use crate::checker::rejection::{Result, require};
use crate::checker::results::fields::require_equal;
use crate::checker::results::paper::Promise;
use crate::checker::results::row::Row;
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

/// A mined decision time counts blocks up to this many.
const MOST_BLOCKS: usize = (1 << 40) - 1;
/// Bits below ε to which powers are kept.
const PRECISION: usize = 256;
/// Bits of ε within which a power may count as not above it, since the search rounds too.
const NEAR_TIE: usize = 64;

const NO_EVIDENCE: &str = "the search was stopped before it wrote its evidence";

pub fn check(row: &mut Row, rounds: usize) -> Result<Option<Verdict>> {
    let epsilon: Ratio = row.fields.take("epsilon")?;
    require!(
        epsilon.sign().is_gt() && epsilon < Ratio::ONE,
        "`epsilon` does not lie between 0 and 1"
    );
    let amortized: bool = row.fields.take("amortized")?;
    let block = if amortized { row.subject.n - 1 } else { 1 };
    let algorithm = row.algorithm()?;
    require!(
        algorithm.block == block,
        "`amortized` does not fit the block"
    );
    // A mined time rests on a rule that commutes with scaling, which none on a grid does.
    require!(
        algorithm.quantize.is_none() && algorithm.outages == 0,
        "no atlas has a grid or outages"
    );

    let mut is_exact = false;
    if row.is_stopped && !row.fields.has("decision_time") {
        check_unfinished(row, rounds)?;
    } else if row.fields.has("rate_upper") {
        let is_worst_exact = check_worst(row, rounds)?;
        let is_rate_narrow = check_rate(row)?.is_narrow();
        let is_time_exact = check_time(row, &epsilon)?;
        is_exact = is_worst_exact && is_rate_narrow && is_time_exact;
    } else {
        check_worst(row, rounds)?;
        let rate = check_rate(row)?;
        check_mined_time(row, &rate.lower, &epsilon)?;
    }
    check_promises(row, rounds, &epsilon)?;

    let has_verdict = row.is_stopped || is_exact;
    Ok(has_verdict.then(|| row.verdict_without_gate()))
}

/// A row that ends before its decision time. Older files have such figures without their evidence.
fn check_unfinished(row: &mut Row, rounds: usize) -> Result<()> {
    if row.fields.has("worst_witness") {
        check_worst(row, rounds)?;
    } else if row.fields.optional::<Ratio>("worst")?.is_some() {
        row.fields.take::<bool>("worst_exact")?;
        row.doubt("worst", NO_EVIDENCE);
        row.doubt("worst_exact", NO_EVIDENCE);
    }

    if row.fields.has("rate_witness") {
        check_rate(row)?;
    }
    for field in ["rate_lower", "rate_upper"] {
        if row.fields.optional::<Ratio>(field)?.is_some() {
            row.doubt(field, NO_EVIDENCE);
        }
    }
    Ok(())
}

/// Says whether the figure is exact.
fn check_worst(row: &mut Row, rounds: usize) -> Result<bool> {
    let witness = row.evidence("worst_witness")?;
    let reached = worst::reached_spread(&witness, rounds)?;
    let certificate = if row.fields.has("rate_upper") {
        Some(row.evidence("worst_certificate")?)
    } else {
        row.evidence_if_any("worst_certificate")?
    };
    let upper = certificate
        .as_ref()
        .map(|certificate| worst::certified_spread(certificate, rounds));
    let upper = upper.transpose()?;

    let lower = worst::check_lower(row, "worst", reached, upper)?;
    let is_exact = upper == Some(&lower);
    row.fields.expect("worst_exact", &is_exact)?;
    if row.fields.has("worst_upper") {
        row.fields.expect("worst_upper", &upper.cloned())?;
    }
    worst::confirm(row, rounds, reached, upper);
    Ok(is_exact)
}

struct Rate {
    lower: Ratio,
    upper: Option<Ratio>,
}

impl Rate {
    /// Whether it is known to within 10⁻⁶, and its distance from 1 to three digits if it is as near as that.
    fn is_narrow(&self) -> bool {
        let Some(upper) = &self.upper else {
            return false;
        };
        let tolerance = Ratio::new(1, 1_000_000);
        let width = upper - &self.lower;

        let is_near_one = Ratio::ONE - &self.lower <= tolerance;
        let has_three_digits = &width * Ratio::from(1000) <= Ratio::ONE - upper;
        width <= tolerance && (!is_near_one || has_three_digits)
    }
}

fn check_rate(row: &mut Row) -> Result<Rate> {
    let lower = rate::reached_rate(row.evidence_or_null("rate_witness")?.as_ref())?;
    row.fields.expect("rate_lower", &lower)?;

    let mut upper = None;
    if row.fields.has("rate_upper") {
        let certified = rate::certified_rate(&row.evidence("rate_certificate")?)?;
        row.fields.expect("rate_upper", &certified)?;

        upper = Some(certified);
    }
    rate::confirm(row, &lower, upper.as_ref());
    Ok(Rate { lower, upper })
}

/// Says whether the figure is exact.
fn check_time(row: &mut Row, epsilon: &Ratio) -> Result<bool> {
    let witness = row.evidence_or_null("decision_witness")?;
    let certificate = row.evidence_or_null("decision_certificate")?;
    let time = Time::of(witness.as_ref(), certificate.as_ref(), epsilon)?;

    row.fields.expect("decision_time", &time.at_least)?;
    row.fields.expect("decision_exact", &time.is_exact())?;
    if row.fields.has("decision_upper") {
        row.fields.expect("decision_upper", &time.at_most)?;
    }

    time.confirm(row, epsilon);
    Ok(time.is_exact())
}

/// The worst cases of consecutive blocks multiply, so after T rounds of whole blocks the worst is at least
/// rate^T. It stays so until the next block ends.
fn check_mined_time(row: &mut Row, rate: &Ratio, epsilon: &Ratio) -> Result<()> {
    let at_least: Option<usize> = row.fields.take("decision_time")?;
    row.fields.expect("decision_exact", &at_least.is_none())?;

    if *rate >= Ratio::ONE {
        require_equal("decision_time", &at_least, &None)?;
    } else if rate.is_zero() {
        require_equal("decision_time", &at_least, &Some(1))?;
    } else {
        let block = row.algorithm()?.block;
        let factor = rate.pow(block);
        let is_implied = at_least.is_some_and(|rounds| {
            rounds >= block
                && rounds.is_multiple_of(block)
                && is_last_above(&factor, rounds / block - 1, epsilon)
        });
        require!(is_implied, "`decision_time` is not what `rate_lower` gives");
    }

    let time = Time {
        at_least,
        at_most: None,
    };
    time.confirm(row, epsilon);
    Ok(())
}

/// Whether this power of `factor` is above ε, and the next is not, or barely.
fn is_last_above(factor: &Ratio, exponent: usize, epsilon: &Ratio) -> bool {
    let scale = Ratio::from(2).pow(PRECISION) / epsilon;
    let power = power_from_below(factor, exponent, &scale);
    let barely_above = epsilon + epsilon / Ratio::from(2).pow(NEAR_TIE);
    power > *epsilon && (exponent == MOST_BLOCKS || power * factor <= barely_above)
}

/// At most `factor` to the power `exponent`: every product is rounded down to a multiple of 1/`scale`.
fn power_from_below(factor: &Ratio, exponent: usize, scale: &Ratio) -> Ratio {
    let rounded = |value: Ratio| (value * scale).floor() / scale;

    let mut power = Ratio::ONE;
    let mut square = factor.clone();
    let mut bits = exponent;
    while bits > 0 {
        if bits % 2 == 1 {
            power = rounded(power * &square);
        }
        square = rounded(&square * &square);
        bits /= 2;
    }
    power
}

/// The three figures come together, and last.
fn check_promises(row: &mut Row, rounds: usize, epsilon: &Ratio) -> Result<()> {
    let spread: Option<Ratio> = row.fields.optional("paper_worst")?;
    if spread.is_none() && row.is_stopped {
        return Ok(());
    }

    let promise = Promise::of(row)?;
    if spread.is_some() {
        let rate = row.fields.take("paper_rate")?;
        promise.check_rate(row, "paper_rate", Some(rate))?;
        let time = row.fields.take("paper_decision_time")?;
        promise.check_time(row, "paper_decision_time", time, epsilon)?;
    }
    promise.check_spread(row, "paper_worst", spread, rounds)
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;

    #[test]
    fn rounded_powers_decide_as_exact_ones_do() {
        for (fortieths, parts, exponent) in iproduct!((1..40).step_by(3), [2, 64, 1000], 0..24) {
            let factor = Ratio::new(fortieths, 40);
            let epsilon = Ratio::new(1, parts);
            let is_last = factor.pow(exponent) > epsilon && factor.pow(exponent + 1) <= epsilon;
            assert_eq!(is_last_above(&factor, exponent, &epsilon), is_last);
        }
    }
}
