//! `rate`: a pattern that repeats gives the lower end of the bracket, and a certificate the upper.

use crate::checker::bounds::{rate_at_least, rate_at_most};
use crate::checker::rejection::{Result, require};
use crate::checker::results::methods::check_methods;
use crate::checker::results::row::{Row, bracket_in_words, misplaced, require_same_gate};
use crate::evidence::statement::Statement;
use crate::evidence::{Body, Evidence};
use crate::vocabulary::ratio::Ratio;
use crate::vocabulary::verdict::Verdict;

pub fn check(row: &mut Row) -> Result<Option<Verdict>> {
    let witness = row.evidence_or_null("witness")?;
    let certificate = row.evidence("certificate")?;
    let lower = reached_rate(witness.as_ref())?;
    let upper = certified_rate(&certificate)?;
    row.fields.expect("lower", &lower)?;
    row.fields.expect("upper", &upper)?;
    row.fields.expect("exact", &(lower == upper))?;
    confirm(row, &lower, Some(&upper));
    check_methods(row, witness.as_ref(), Some(&certificate))?;

    let tolerance: Ratio = row.fields.take("tolerance")?;
    require!(tolerance.sign().is_gt(), "`tolerance` is not above 0");
    row.require_stop_unless(&upper - &lower <= tolerance)?;

    let bound: Option<Ratio> = row.fields.optional("at_most")?;
    let gate = bound.clone().map(|bound| Statement::RateAtMost { bound });
    for evidence in witness.iter().chain([&certificate]) {
        require_same_gate(evidence, gate.as_ref())?;
    }

    Ok(Some(match gate.zip(bound) {
        Some((gate, bound)) => row.decide(&gate, lower > bound, upper <= bound),
        None => row.verdict_without_gate(),
    }))
}

/// The lower bound that a witness shows. Values that stay apart for ever have the rate 1.
pub fn reached_rate(witness: Option<&Evidence>) -> Result<Ratio> {
    let Some(witness) = witness else {
        return Ok(Ratio::ZERO);
    };
    if let Some(rate) = rate_at_least(&witness.body) {
        return Ok(rate.clone());
    }

    let loops_apart = matches!(&witness.body, Body::Execution(run) if run.loop_from.is_some() && !run.spread.is_zero());
    let stays_split =
        matches!(&witness.body, Body::SplitProduct(split) if split.loop_from.is_some());
    if loops_apart || stays_split {
        return Ok(Ratio::ONE);
    }
    Err(misplaced(witness, "witness of a rate"))
}

/// The upper bound that a certificate shows. A spread that never widens has a rate of at most 1.
pub fn certified_rate(certificate: &Evidence) -> Result<Ratio> {
    if let Some(rate) = rate_at_most(&certificate.body) {
        return Ok(rate.clone());
    }
    match certificate.certified_spread() {
        Some(spread) if spread.is_zero() => Ok(Ratio::ZERO),
        Some(_) => Ok(Ratio::ONE),
        None => Err(misplaced(certificate, "certificate of a rate")),
    }
}

pub fn confirm(row: &mut Row, lower: &Ratio, upper: Option<&Ratio>) {
    let figure = match upper {
        Some(upper) => bracket_in_words(lower, upper),
        None if lower.is_zero() => return,
        None => format!("at least {}", lower.brief()),
    };
    row.confirm(format!("the rate is {figure}"));
}
